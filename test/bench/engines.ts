import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { folderWith } from "../support/folders";
import { compileScala, SPARK_FLAGS, sparkCommand, sparkEnvironment } from "../support/spark";

/** The programs that run the jobs. Each has two cores and 4 GiB. */

const program = name => path.join(__dirname, "jobs", name);
let jar;

function spark(...args) {
  return {
    command: [sparkCommand("spark-submit"), ...SPARK_FLAGS, "--driver-memory", "4g", ...args],
    env: sparkEnvironment(),
  };
}

function scala(...flags) {
  jar ??= compileScala(folderWith(), fs.readFileSync(program("Main.scala"), "utf8"));
  return spark(...flags, "--class", "Main", jar);
}

export const ENGINES = {
  tsrdd: (env = {}) => ({
    command: [process.execPath, program("tsrdd.mjs")],
    env: { ...process.env, MEMORY: "2g", ...env },
  }),
  java: () => scala(),
  kryo: () => scala("--conf", "spark.serializer=org.apache.spark.serializer.KryoSerializer"),
  python: () => spark(program("main.py")),
  node: () => ({ command: [process.execPath, "--max-old-space-size=4096", program("node.mjs")] }),
};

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

/** Runs jobs in one process. Gives each run's seconds and answer, by job, and the most memory that was seen in use. */
export async function runJobs({ command: [executable, ...args], env }: any, runs) {
  const described = runs.map(({ name, size, text, log }) => [name, size, text, log].join("|"));
  const child = spawn(executable, [...args, ...described], {
    cwd: folderWith(),
    env,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const closed = once(child, "close");
  let [peak, complaints] = [0, ""];
  child.stderr.on("data", text => (complaints = (complaints + text).slice(-4000)));
  const watch = setInterval(() => memoryOf(child.pid, now => (peak = Math.max(peak, now))), 400);
  const results: Record<string, { seconds: number; answer: number }[]> = {};
  for await (const line of createInterface({ input: child.stdout })) {
    const [word, name, seconds, answer] = line.split(" ");
    if (word === "result") (results[name] ??= []).push({ seconds: Number(seconds), answer: Number(answer) });
  }
  const [status] = await closed;
  clearInterval(watch);
  if (status !== 0) throw new Error(`${[executable, ...args].join(" ")} failed:\n${complaints}`);
  return { results, peak };
}
