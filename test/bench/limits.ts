import fs from "node:fs";
import { SparkContext } from "tsrdd";
import { filesUnder, folderWith } from "../support/folders";
import { figure, MIB, mustEqual, printTable, timed } from "./figures";

const chained = (times, rdd, step) => Array.from({ length: times }).reduce(step, rdd);

/** Each job at a tenth of its size and at its full size, and what it must count. */
const JOBS = {
  "chained maps": [20_000, (sc, n) => chained(n, sc.range(100), rdd => rdd.map(x => x + 1)).count() / 100],
  "chained shuffles": [1000, (sc, n) => chained(n, sc.range(100), rdd => rdd.repartition(2)).count() / 100],
  "partitions on each side": [
    10_000,
    (sc, n) =>
      sc
        .range(0, n * 10, 1, n)
        .keyBy(x => x * 7919)
        .groupByKey(n)
        .count() /
      (n * 10),
  ],
};

export function limits() {
  const rows = Object.entries(JOBS).map(([name, [size, job]]) => {
    const folder = folderWith();
    const sc = new SparkContext({ master: "local[2]", "spark.local.dir": folder });
    job(sc, size / 10);
    const [tenth, whole] = [size / 10, size].map(n => timed(() => mustEqual(name, job(sc, n), 1)).seconds);
    const files = filesUnder(folder).length;
    sc.stop();
    return [`${figure(size)} ${name}`, figure(tenth), figure(whole), `${figure(whole / tenth)}×`, files];
  });
  printTable(["", "a tenth, s", "all, s", "ratio", "files"], rows);
}

/** Open files can be counted only where /proc lists them. */
function footprint() {
  return {
    mib: process.memoryUsage.rss() / MIB,
    open: fs.existsSync("/proc/self/fd") ? fs.readdirSync("/proc/self/fd").length : NaN,
  };
}

/** 10,000 jobs in one synchronous loop, each with a broadcast, a shuffle and a cached RDD that it then drops. */
export function endurance() {
  const folder = folderWith();
  const sc = new SparkContext({ master: "local[2]", "spark.local.dir": folder });
  const rows = [];
  let mostFiles = 0;
  for (let job = 1; job <= 10_000; job++) {
    const table = sc.broadcast(new Array(10_000).fill(job));
    const sums = sc
      .range(2000)
      .map(x => [x % 500, table.value[x]])
      .reduceByKey((a, b) => a + b);
    mustEqual("a job", sums.cache().values().sum(), 2000 * job);
    if (job % 10 === 0)
      mostFiles = Math.max(mostFiles, fs.readdirSync(`${folder}/${fs.readdirSync(folder)[0]}`).length);
    if (job % 2000 !== 0) continue;
    const [driver, executors] = [footprint(), sc.range(0, 2, 1, 2).map(footprint).collect()];
    const most = name => Math.max(...executors.map(executor => executor[name]));
    rows.push([figure(job), figure(driver.mib), figure(most("mib")), driver.open, most("open"), mostFiles]);
    mostFiles = 0;
  }
  sc.stop();
  printTable(["jobs", "driver MiB", "executor MiB", "driver's open files", "executor's", "most files on disk"], rows);
}
