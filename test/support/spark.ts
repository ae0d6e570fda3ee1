import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { mustRun } from "./processes";

/** A real Spark, from the pyspark package, kept in the user's cache folder. It needs Python 3 and Java 17 or 21. */

export const SPARK_VERSION = "4.3.0";
const PEERS = process.env.TSRDD_PEERS ?? path.join(os.homedir(), ".cache", "tsrdd-peers");
const ENVIRONMENT = path.join(PEERS, `pyspark-${SPARK_VERSION}`);
export const PYTHON = path.join(ENVIRONMENT, process.platform === "win32" ? "Scripts" : "bin", "python");

let home;

export function sparkHome() {
  const locate = ["-c", "import os, pyspark; print(os.path.dirname(pyspark.__file__))"];
  if (!home && spawnSync(PYTHON, locate).status !== 0) {
    mustRun(process.platform === "win32" ? "python" : "python3", ["-m", "venv", ENVIRONMENT]);
    mustRun(PYTHON, ["-m", "pip", "install", "--quiet", `pyspark==${SPARK_VERSION}`]);
  }
  return (home ??= mustRun(PYTHON, locate).trim());
}

/** Keeps Spark on loopback. */
export function sparkEnvironment() {
  const loopback = { SPARK_LOCAL_IP: "127.0.0.1", SPARK_LOCAL_HOSTNAME: "localhost" };
  return { ...process.env, ...loopback, SPARK_HOME: sparkHome(), PYSPARK_PYTHON: PYTHON, LC_ALL: "C.UTF-8" };
}

export const SPARK_FLAGS = ["--master", "local[2]", "--conf", "spark.ui.enabled=false"];

export const sparkCommand = name => path.join(sparkHome(), "bin", name);

/** Compiles Scala with the compiler that comes with Spark, and gives the jar. */
export function compileScala(folder, source) {
  const [file, jar] = [path.join(folder, "Main.scala"), path.join(folder, "main.jar")];
  fs.writeFileSync(file, source);
  const compiler = ["-Xmx2g", "-Xss8m", "-cp", path.join(sparkHome(), "jars", "*"), "scala.tools.nsc.Main"];
  mustRun("java", [...compiler, "-usejavacp", "-nowarn", "-encoding", "UTF-8", "-d", jar, file]);
  return jar;
}

/** Runs the object `Main` of a Scala program, and gives what it printed. */
export function runScala(folder, source) {
  const args = [...SPARK_FLAGS, "--class", "Main", compileScala(folder, source)];
  return mustRun(sparkCommand("spark-submit"), args, { cwd: folder, env: sparkEnvironment() });
}
