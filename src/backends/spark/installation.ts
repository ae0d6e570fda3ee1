import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { SparkError } from "../../errors";

/** Finds the Spark and the Java that are on this machine. */

export interface Installation {
  home: string;
  version: string;
  java: string;
}

const GET_SPARK = "Install Spark 4, for instance with `pip install pyspark`, or use --master local[*].";

export function findInstallation(): Installation {
  if (process.platform === "win32") {
    throw new SparkError(
      "the Spark backend needs Linux or macOS. On Windows, run it in WSL, or use --master local[*].",
    );
  }
  const java = findJava();
  const home = findHome();
  const version = versionAt(home);
  if (version === undefined) {
    throw new SparkError(
      `SPARK_HOME is ${home}, which has no jars/spark-core. Set it to the folder that holds Spark's bin and jars.`,
    );
  }
  if (parseInt(version) < 4) throw new SparkError(`the Spark in ${home} is ${version}, which is too old. ${GET_SPARK}`);
  return { home, version, java };
}

function findJava(): string {
  const { JAVA_HOME } = process.env;
  const java = JAVA_HOME ? path.join(JAVA_HOME, "bin", "java") : onPath("java");
  const said = java && spawnSync(java, ["-version"], { encoding: "utf8" }).stderr;
  const version = /version "(?:1\.)?(\d+)/.exec(said ?? "")?.[1];
  if (java && Number(version) >= 17) return java;
  const problem = version
    ? `${java} is Java ${version}`
    : JAVA_HOME
      ? `JAVA_HOME is ${JAVA_HOME}, which has no bin/java that runs`
      : "there is no java on the PATH";
  throw new SparkError(
    `Spark needs Java 17 or later, and ${problem}. Install it and set JAVA_HOME, or use --master local[*].`,
  );
}

function findHome(): string {
  if (process.env.SPARK_HOME) return path.resolve(process.env.SPARK_HOME);
  const submit = onPath("spark-submit");
  if (!submit)
    throw new SparkError(
      `Spark was not found: SPARK_HOME is not set, and spark-submit is not on the PATH. ${GET_SPARK}`,
    );

  const prefix = path.dirname(path.dirname(fs.realpathSync(submit)));
  const ofPip = namesIn(path.join(prefix, "lib")).map(python =>
    path.join(prefix, "lib", python, "site-packages", "pyspark"),
  );
  const home = [prefix, ...ofPip].find(versionAt) ?? homeBehind(submit);
  if (home !== undefined && versionAt(home)) return home;
  throw new SparkError(`Spark's jars were not found from ${submit}. Set SPARK_HOME to the folder that holds them.`);
}

/** A wrapper, such as Homebrew's or pyenv's, gives it away in the command that it runs. */
function homeBehind(submit: string): string | undefined {
  const env = { ...process.env, SPARK_PRINT_LAUNCH_COMMAND: "1" };
  const { stderr } = spawnSync(submit, ["--version"], { encoding: "utf8", env, timeout: 60_000 });
  return /(?:-cp |:)(\/[^:]*)\/jars\/\*/.exec(stderr ?? "")?.[1];
}

function versionAt(home: string): string | undefined {
  return /^spark-core_[\d.]+-(.*)\.jar$/m.exec(namesIn(path.join(home, "jars")).join("\n"))?.[1];
}

function onPath(command: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  return folders.map(folder => path.resolve(folder, command)).find(file => fs.existsSync(file));
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}
