import { type Code, code } from "./code";
import { callMethod, methodsOf, type Translating } from "./methods";
import type { Argument } from "./syntax";
import { typeOf } from "./types";

/** Spark's classes and constants, which are globals of the shell. */

const LEVELS = /^StorageLevel\.(?:NONE|(?:MEMORY_ONLY|MEMORY_AND_DISK)(?:_SER)?(?:_2)?|DISK_ONLY(?:_2)?)$/;

const CONSTRUCTORS = methodsOf(
  "Spark",
  `HashPartitioner(partitions: Int): Partitioner = new HashPartitioner($1)
  RangePartitioner(partitions: Int, rdd: RDD<T>): Partitioner = new RangePartitioner($1, $2)
  SparkConf(): SparkConf = new SparkConf()
  SparkContext(): SparkContext = new SparkContext()
  SparkContext(conf|config: SparkConf): SparkContext = new SparkContext($1)
  SparkContext(master: String): SparkContext = new SparkContext($1)
  SparkContext(master: String, appName: String): SparkContext = new SparkContext($1, $2)`,
);

export function sparkGlobal(name: string): Code | undefined {
  if (LEVELS.test(name)) return code(name, typeOf("StorageLevel"));
  if (name === "sc" || name === "spark.sparkContext") return code("sc", typeOf("SparkContext"));
  return name === "SparkFiles" ? code(name, typeOf(name)) : undefined;
}

export function construct(name: string, args: Argument[], by: Translating): Code | undefined {
  return callMethod(CONSTRUCTORS, code("", typeOf("Spark")), name, args, by);
}
