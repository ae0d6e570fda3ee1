import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { folderWith } from "../support/folders";
import { SHELL } from "../support/processes";
import { SPARK_FLAGS, sparkCommand, sparkEnvironment } from "../support/spark";
import { figure, median, printTable } from "./figures";

// Each shell gets a word count of four short lines on its input. The clock runs from spawning it to its answer. Then it
// runs the job 200 times to warm up, and gives the median of 200 more. tsrdd's reports are on.

const LAUNCHES = 3;
const SHELLS = {
  "tsrdd-shell": () => ({
    command: [process.execPath, SHELL, "--master", "local[2]"],
    input: `const job = () => sc.parallelize(["a b", "b c", "c a", "a a"]).flatMap(l => l.split(" ")).map(w => [w, 1]).reduceByKey((a, b) => a + b).collect(); print("first=" + job().length)
      print("warm=" + range(400).map(() => { const t = performance.now(); job(); return performance.now() - t }).slice(200).sort((a, b) => a - b)[100])\n`,
  }),
  "spark-shell": () => ({
    command: [sparkCommand("spark-shell"), ...SPARK_FLAGS],
    env: sparkEnvironment(),
    input: `def job() = sc.parallelize(Seq("a b", "b c", "c a", "a a")).flatMap(_.split(" ")).map(w => (w, 1)).reduceByKey(_ + _).collect(); println("first=" + job().length)
      println("warm=" + (1 to 400).map { _ => val t = System.nanoTime; job(); (System.nanoTime - t) / 1e6 }.drop(200).sorted.apply(100))\n`,
  }),
};

async function measure({ command: [program, ...args], env, input }) {
  const started = performance.now();
  const child = spawn(program, args, { cwd: folderWith(), env, stdio: ["pipe", "pipe", "ignore"] });
  const closed = once(child, "close");
  child.stdin.end(input);
  let first, warm;
  for await (const line of createInterface({ input: child.stdout })) {
    if (/first=3/.test(line)) first ??= (performance.now() - started) / 1000;
    warm ??= /warm=([\d.]+)/.exec(line)?.[1];
  }
  await closed;
  if (!first || !warm) throw new Error(`${program} gave no answer`);
  return { first, warm: Number(warm) };
}

export async function launch() {
  const runs = Object.keys(SHELLS).map(() => []);
  for (let round = 0; round < LAUNCHES; round++) {
    for (const [at, shell] of Object.values(SHELLS).entries()) runs[at].push(await measure(shell()));
  }
  const row = (title, name) => {
    const [ours, sparks] = runs.map(each => median(each.map(run => run[name])));
    return [title, figure(ours), figure(sparks), `${figure(sparks / ours)}×`];
  };
  printTable(
    ["", ...Object.keys(SHELLS), "ratio"],
    [row("launch to first result, s", "first"), row("warm two-stage job, ms", "warm")],
  );
}
