import { SparkContext } from "tsrdd";
import { folderWith } from "../support/folders";
import { WORDS_IN_LINE, writeLines, writeText } from "./data";
import { executorUsage, figure, MIB, mustEqual, printTable, timed } from "./figures";

/** Runs a job on fresh executors. `idle` is their peak memory before it. */
function measured(settings, job) {
  const sc = new SparkContext({ master: "local[2]", ...settings });
  let spilled = 0;
  sc.addSparkListener(event => (spilled += event.type === "taskEnd" ? (event.metrics?.spilledBytes ?? 0) : 0));
  const before = executorUsage(sc);
  const { result, seconds } = timed(() => job(sc));
  const after = executorUsage(sc);
  sc.stop();
  const [idle, peak] = [before, after].map(usages => Math.max(...usages.map(usage => usage.peak)));
  const cpu = usages => usages.reduce((sum, usage) => sum + usage.cpu, 0);
  return { result, seconds, idle, peak, spilled: spilled / MIB, cores: (cpu(after) - cpu(before)) / seconds };
}

export function wordCount() {
  const { file, lines } = writeText(folderWith(), 200e6);
  const { result, seconds, peak, cores } = measured({}, sc =>
    sc
      .textFile(file)
      .flatMap(line => line.split(" "))
      .map(word => [word, 1])
      .reduceByKey((a, b) => a + b)
      .values()
      .sum(),
  );
  mustEqual("word count", result, lines * WORDS_IN_LINE);
  printTable(
    ["", "seconds", "cores busy", "peak MiB, larger executor"],
    [["word count, 200 MB", ...[seconds, cores, peak].map(figure)]],
  );
}

const EXECUTOR_MIB = Number(process.env.EXECUTOR_MIB ?? 64);

/** The input is ten times the memory of both executors. Every key has two rows, and all shuffles have two partitions. */
export function largerThanMemory() {
  const keyOf = line => (Math.imul(line >> 1, 0x9e3779b1) >>> 0).toString(36);
  const { file, lines } = writeLines(
    folderWith(),
    "pairs.txt",
    20 * EXECUTOR_MIB * MIB,
    line => `${keyOf(line)},${String(line >> 1).padEnd(190, "x")}`,
  );
  const jobs = {
    reduceByKey: [pairs => pairs.reduceByKey((a, b) => (a < b ? a : b), 2), lines / 2],
    groupByKey: [pairs => pairs.groupByKey(2), lines / 2],
    sortByKey: [pairs => pairs.sortByKey(true, 2), lines],
    join: [
      pairs =>
        pairs.join(
          pairs.mapValues(value => value.length),
          2,
        ),
      lines * 2,
    ],
    cogroup: [
      pairs =>
        pairs.cogroup(
          pairs.mapValues(value => value.length),
          2,
        ),
      lines / 2,
    ],
    distinct: [pairs => pairs.distinct(2), lines / 2],
  };
  const rows = Object.entries(jobs).map(([name, [transform, expected]]) => {
    const { result, seconds, idle, peak, spilled } = measured({ "spark.executor.memory": `${EXECUTOR_MIB}m` }, sc =>
      transform(sc.textFile(file).map(line => line.split(","))).count(),
    );
    mustEqual(name, result, expected);
    return [name, ...[seconds, spilled, idle, peak, (peak - idle) / EXECUTOR_MIB].map(figure)];
  });
  console.log(`${20 * EXECUTOR_MIB} MiB in ${figure(lines)} rows, on two executors of ${EXECUTOR_MIB} MiB`);
  printTable(["", "seconds", "spilled MiB", "idle MiB", "peak MiB", "(peak - idle) / setting"], rows);
}
