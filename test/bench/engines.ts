import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { folderWith } from "../support/folders";
import { mustRun, SHELL } from "../support/processes";
import { compileScala, pythonWith, SPARK_FLAGS, sparkCommand, sparkEnvironment, sparkHome } from "../support/spark";

/** The programs that run the jobs. Each has two cores and 4 GiB. */

const DUCKDB = "1.4.1";

const program = name => path.join(__dirname, "jobs", name);
const sourceOf = name => fs.readFileSync(program(name), "utf8");

function spark(...args) {
  return {
    command: [sparkCommand("spark-submit"), ...SPARK_FLAGS, "--driver-memory", "4g", ...args],
    env: sparkEnvironment(),
  };
}

function scala() {
  const jar = compileScala(folderWith(), ["Main.scala", "Course.scala"].map(sourceOf).join("\n"));
  return spark("--conf", "spark.serializer=org.apache.spark.serializer.KryoSerializer", "--class", "Main", jar);
}

export const ENGINES = {
  tsrdd: (env = {}) => ({
    command: [process.execPath, program("tsrdd.mjs")],
    env: { ...process.env, MEMORY: "2g", ...env },
  }),
  scala,
  duckdb: () => ({ command: [pythonWith(`duckdb-${DUCKDB}`, "duckdb", [`duckdb==${DUCKDB}`]), program("queries.py")] }),
};

/** A program in each language: as tsrdd translates it, and on its own Spark. */
export const TRANSLATED = {
  Scala: {
    ours: () => translated("Films.scala"),
    spark: () => spark("--class", "Films", compileScala(folderWith(), sourceOf("Films.scala"))),
  },
  Python: { ours: () => translated("films.py"), spark: () => spark(program("films.py")) },
  Java: { ours: () => translated("Films.java"), spark: () => spark("--class", "Films", compileJava("Films.java")) },
};

const translated = name => ({
  command: [process.execPath, SHELL, "--master", "local[2]", "--conf", "spark.executor.memory=2g", program(name)],
});

function compileJava(name) {
  const folder = folderWith();
  const jar = path.join(folderWith(), "main.jar");
  mustRun("javac", ["-proc:none", "-cp", path.join(sparkHome(), "jars", "*"), "-d", folder, program(name)]);
  mustRun("jar", ["cf", jar, "-C", folder, "."]);
  return jar;
}

/** The engines that are compared on a cluster. Each has an executor of one core on each worker. */
export function enginesOn(master) {
  const settings = ["--master", master, "--conf", "spark.ui.enabled=false", "--executor-memory", "2g"];
  return {
    ours: ENGINES.tsrdd({ ...sparkEnvironment(), MASTER: master }),
    python: { command: [sparkCommand("spark-submit"), ...settings, program("main.py")], env: sparkEnvironment() },
  };
}

/** The resident MiB of a process and all its descendants. */
function memoryOf(root, report) {
  execFile("ps", ["-A", "-o", "pid=,ppid=,rss="], (_, listing) => {
    const all = listing
      .trim()
      .split("\n")
      .map(line => line.trim().split(/\s+/).map(Number));
    const family = all.filter(([pid]) => pid === root);
    for (const [parent] of family) family.push(...all.filter(([, ppid]) => ppid === parent));
    report(family.reduce((sum, [, , kib]) => sum + kib, 0) / 1024);
  });
}

/** Waits, for a few seconds at most, while the engine that ran last goes on compiling and collecting garbage. */
async function quiet() {
  const busy = () => os.cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0);
  for (let tries = 0; tries < 30; tries++) {
    const before = busy();
    await setTimeout(100);
    if (busy() - before <= 20) return;
  }
}

/**
 * Runs jobs in one process for each engine. The engines take turns at each run, so that a machine whose speed drifts
 * slows them alike: a program waits for a line of input before each run, or for the input's end.
 */
export async function runJobs(engines, runs) {
  const running = engines.map(engine => start(engine, runs));
  if (running.length === 1) running[0].child.stdin.end();
  for (const { name } of runs) {
    for (const { child, lines, results } of running) {
      if (running.length > 1) await quiet().then(() => child.stdin.write("\n"));
      let line;
      do line = await lines.next();
      while (!line.done && !line.value.startsWith("result "));
      const [, , seconds, answer] = line.value?.split(" ") ?? [];
      if (seconds) (results[name] ??= []).push({ seconds: Number(seconds), answer: Number(answer) });
    }
  }
  return Promise.all(running.map(({ finish }) => finish()));
}

/** `finish` gives each run's seconds and answer, by job, and the most memory that was seen in use. */
function start({ command: [executable, ...args], env }, runs) {
  const described = runs.map(({ name, size, folder }) => [name, size, folder].join("|"));
  const child = spawn(executable, [...args, ...described], { cwd: folderWith(), env });
  const closed = once(child, "close");
  let [peak, complaints] = [0, ""];
  child.stdin.on("error", () => undefined);
  child.stderr.on("data", text => (complaints = (complaints + text).slice(-4000)));
  const watch = setInterval(() => memoryOf(child.pid, now => (peak = Math.max(peak, now))), 1000);
  const results: Record<string, { seconds: number; answer: number }[]> = {};
  async function finish() {
    child.stdin.end();
    const [status] = await closed;
    clearInterval(watch);
    if (status !== 0) throw new Error(`${[executable, ...args].join(" ")} failed:\n${complaints}`);
    return { results, peak };
  }
  return { child, lines: createInterface({ input: child.stdout })[Symbol.asyncIterator](), results, finish };
}
