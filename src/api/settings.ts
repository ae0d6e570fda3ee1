import { randomBytes } from "node:crypto";
import os from "node:os";
import path from "node:path";
import { SparkError } from "../errors";
import { MOST_PARTITIONS } from "../plan/limits";
import type { BackendSettings } from "../scheduler/backend";
import { byteSize } from "../values/describe";
import { nearest } from "../values/nearest";
import type { SparkConf } from "./spark-conf";

/** Reads and checks a context's settings. */

const MIB = 2 ** 20;
const LEAST_EXECUTOR_MEMORY = 32 * MIB;
const MOST_CORES = 1024;

const USED = `master app.name default.parallelism executor.memory memory.fraction memory.storageFraction
  driver.maxResultSize task.maxFailures local.dir files ui.enabled ui.port log.level network.timeout hadoop.fs.defaultFS hadoop.dfs.http.port
  hadoop.fs.s3a.endpoint hadoop.fs.s3a.path.style.access hadoop.fs.s3a.access.key hadoop.fs.s3a.secret.key`;
/** Spark's settings that tutorials use, and that change nothing here. */
const IDLE = `driver.memory driver.cores driver.host driver.port driver.bindAddress executor.cores executor.instances
  cores.max serializer rdd.compress shuffle.compress ui.showConsoleProgress eventLog.enabled
  eventLog.dir jars scheduler.mode speculation task.cpus python.worker.memory sql.shuffle.partitions`;
const named = (names: string): string[] => names.split(/\s+/).map(name => `spark.${name}`);

export interface Settings {
  backend: BackendSettings;
  parallelism: number | undefined;
  networkTimeout: number | undefined;
  /** `enabled` is absent unless it is set. */
  ui: { enabled?: boolean; port: number };
  warnings: string[];
}

export function readSettings(conf: SparkConf): Settings {
  const warnings = conf.getAll().flatMap(([key]) => warningFor(key) ?? []);
  const read = <T>(key: string, parse: (text: string, key: string) => T): T | undefined =>
    conf.contains(key) ? parse(conf.get(key).trim(), key) : undefined;

  const { cores, maxFailures } = parseMaster(conf.get("spark.master"));
  const executorMemory = read("spark.executor.memory", parseSize) ?? defaultMemory(cores);
  if (executorMemory < LEAST_EXECUTOR_MEMORY) {
    throw new SparkError(`spark.executor.memory must be 32m or more, not ${byteSize(executorMemory)}`);
  }
  const managed = executorMemory * (read("spark.memory.fraction", parseShare) ?? 0.6);
  const storageShare = read("spark.memory.storageFraction", parseShare) ?? 0.5;
  const folder = path.resolve(conf.get("spark.local.dir", os.tmpdir()), `tsrdd-${randomBytes(12).toString("hex")}`);
  const backend = {
    cores,
    maxFailures: maxFailures ?? read("spark.task.maxFailures", parseCount) ?? 1,
    executorMemory,
    executionMemory: Math.max(managed * (1 - storageShare), 1024),
    storageMemory: managed * storageShare,
    maxResultSize: (read("spark.driver.maxResultSize", parseSize) ?? 1024 * MIB) || Infinity,
    folder,
  };
  const parallelism = read("spark.default.parallelism", parseCount);
  const ui = { enabled: read("spark.ui.enabled", parseFlag), port: read("spark.ui.port", parsePort) ?? 4040 };
  return { backend, parallelism, ui, networkTimeout: read("spark.network.timeout", parseDuration), warnings };
}

function warningFor(key: string): string | undefined {
  if (named(USED).includes(key)) return undefined;
  if (named(IDLE).includes(key)) return `${key} has no effect in tsrdd`;
  // Hadoop has many settings with names alike, such as those of s3a and s3n.
  const meant = nearest(key, [...named(USED), ...named(IDLE)], key.startsWith("spark.hadoop.") ? 0 : 2);
  if (meant) throw new SparkError(`there is no setting ${key}. Did you mean ${meant}?`);
  if (key.startsWith("fs.")) return `${key} has no effect. Did you mean spark.hadoop.${key}?`;
  if (!key.startsWith("spark.") || key.startsWith("spark.hadoop.")) return undefined;
  const similar = nearest(key, named(USED), key.length / 4);
  return `${key} is not a setting that tsrdd knows, and has no effect${similar ? `. Did you mean ${similar}?` : ""}`;
}

function parseMaster(master: string): { cores: number; maxFailures?: number } {
  const match = /^local(?:\[\s*(\d+|\*)\s*(?:,\s*(\d+)\s*)?\])?$/.exec(master);
  if (!match) throw new SparkError(`the master must be local, local[N], local[*] or local[N,F], not "${master}"`);
  const [, count = "1", failures] = match as (string | undefined)[];
  const cores = count === "*" ? os.availableParallelism() : Number(count);
  if (cores < 1 || cores > MOST_CORES)
    throw new SparkError(`the master ${master} must have from 1 to ${MOST_CORES} executors`);
  return { cores, maxFailures: failures === undefined ? undefined : parseCount(failures, `the F of ${master}`) };
}

/** Half the machine's memory, or the container's, shared among the executors. */
function defaultMemory(cores: number): number {
  const total = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(256, Math.min(4096, Math.floor(total / 2 / cores / MIB))) * MIB;
}

function parseCount(text: string, key: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_PARTITIONS) return Number(text);
  throw new SparkError(`${key} must be a whole number from 1 to ${MOST_PARTITIONS}, not "${text}"`);
}

/** In milliseconds. As in Spark, a bare number is seconds. */
function parseDuration(text: string, key: string): number {
  const units: Record<string, number> = { ms: 1, "": 1000, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };
  const match = /^([1-9]\d*)(ms|s|min|m|h|)$/.exec(text);
  if (!match) throw new SparkError(`${key} must be a time such as 30s or 2min, not "${text}"`);
  return Math.min(Number(match[1]) * units[match[2]], 2 ** 31 - 1);
}

function parseFlag(text: string, key: string): boolean {
  if (/^(?:true|false)$/i.test(text)) return /^t/i.test(text);
  throw new SparkError(`${key} must be true or false, not "${text}"`);
}

function parsePort(text: string, key: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new SparkError(`${key} must be a port from 1 to 65535, or 0 for any, not "${text}"`);
}

function parseShare(text: string, key: string): number {
  if (text !== "" && Number(text) >= 0 && Number(text) <= 1) return Number(text);
  throw new SparkError(`${key} must be a number from 0 to 1, not "${text}"`);
}

/** As in Spark, a bare number is MiB for `spark.executor.memory`, and bytes elsewhere. */
function parseSize(text: string, key: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?(b?)$/i.exec(text) as (string | undefined)[] | null;
  if (!match) throw new SparkError(`${key} must be a size such as 512m or 2g, not "${text}"`);
  const unit = match[2] ?? (match[3] || key !== "spark.executor.memory" ? "b" : "m");
  return Math.floor(Number(match[1]) * 1024 ** "bkmgt".indexOf(unit.toLowerCase()));
}
