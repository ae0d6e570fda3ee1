import { type Method, methodsOf } from "../methods";
import { SPARK_METHODS } from "../spark-methods";

/** Python's built-in functions and types, as far as tutorials use them. */

const SAME_IN_MATH = ["sqrt", "exp", "log", "log10", "sin", "cos"];

export const PYTHON_METHODS: Method[] = [
  ...SPARK_METHODS,
  ...methodsOf("RDD<N>", "sum(): N \n histogram(buckets: List<N>): [List<N>, List<Natural>] = [$1, $0.histogram($1)]"),
  ...methodsOf(
    "String",
    `split(): List<String> = $0.split(/\\s+/).filter(Boolean)
    split(sep: String): List<String>
    lower(): String = $0.toLowerCase()
    upper(): String = $0.toUpperCase()
    strip(): String = $0.trim()
    lstrip(): String = $0.trimStart()
    rstrip(): String = $0.trimEnd()
    startswith(prefix: String): Boolean = $0.startsWith($1)
    endswith(suffix: String): Boolean = $0.endsWith($1)
    find(sub: String): Int = $0.indexOf($1)
    count(sub: String): Natural = $0.split($1).length - 1
    replace(old: String, new: String): String = $0.split($1).join($2)
    isdigit(): Boolean = /^\\p{Nd}+$/u.test($0)
    isalpha(): Boolean = /^\\p{L}+$/u.test($0)
    decode(encoding?: String): String = $0`,
  ),
  ...methodsOf("List<P>", "index(item: P): Natural = $0.indexOf($1)"),
  ...methodsOf("List<T>", "append(item: T): Unit = $0.push($1) \n extend(items: Iterable<T>): Unit = $0.push(...$1)"),
  ...methodsOf("Set<P>", "add(item: P): Unit"),
  ...methodsOf(
    "Map<K, V>",
    `get(key: K): V = $0.get($1) ?? null
    get(key: K, otherwise: V): V = $0.get($1) ?? $2
    items(): List<[K, V]> = [...$0]
    keys(): List<K> = [...$0.keys()]
    values(): List<V> = [...$0.values()]`,
  ),
  ...methodsOf(
    "math",
    `floor(x: Number): Int = Math.floor($1)
    ceil(x: Number): Int = Math.ceil($1)
    pow(x: Number, y: Number): Double = $1 ** $2
    pi(): Double = Math.PI
    ${SAME_IN_MATH.map(name => `${name}(x: Number): Double = Math.${name}($1)`).join("\n")}`,
  ),
  ...methodsOf("random", "random(): Double = Math.random()"),
];

export const BUILT_INS: Method[] = methodsOf(
  "builtins",
  `len(items: String): Natural = $1.length
  len(items: Map<K, V>): Natural = $1.size
  len(items: Set<T>): Natural = $1.size
  len(items: Items<T>): Natural = $1.length
  range|xrange(stop: Int): Range<Natural> = range($1)
  range|xrange(start: Natural, stop: Int): Range<Natural> = range($1, $2)
  range|xrange(start: Natural, stop: Int, step: Natural): Range<Natural> = range($1, $2, $3)
  range|xrange(start: Int, stop: Int): Range<Int> = range($1, $2)
  range|xrange(start: Int, stop: Int, step: Int): Range<Int> = range($1, $2, $3)
  int(x: Number): Int = Math.trunc($1)
  int(x: String): Int = Number($1)
  float(x: String): Double = Number($1)
  float(x: Number): Double = $1
  abs(x: N): N = Math.abs($1)
  list(): List<Nothing> = []
  list|tuple(items: Iterable<T>): List<T> = [...$1]
  iter(items: Iterable<T>): Generator<T> = $1
  set(): Set<Nothing> = new Set()
  set(items: Iterable<P>): Set<P> = new Set($1)
  dict(): Map<Nothing, Nothing> = new Map()
  dict(items: List<[P, V]>): Map<P, V> = new Map($1)
  sum(items: Items<N>): N = $1.reduce((a, b) => a + b, 0)
  max(a: N, b: N): N = Math.max($1, $2)
  min(a: N, b: N): N = Math.min($1, $2)
  max(items: Items<N>): N = $1.reduce((a, b) => Math.max(a, b))
  min(items: Items<N>): N = $1.reduce((a, b) => Math.min(a, b))
  max(a: T, b: T): T = compare($2, $1) > 0 ? $2 : $1
  min(a: T, b: T): T = compare($2, $1) < 0 ? $2 : $1
  max(items: Items<T>): T = $1.reduce((a, b) => (compare(b, a) > 0 ? b : a))
  min(items: Items<T>): T = $1.reduce((a, b) => (compare(b, a) < 0 ? b : a))
  reversed(items: Items<T>): List<T> = $1.toReversed()
  enumerate(items: Items<T>): List<[Natural, T]> = [...$1.entries()]
  any(items: Items<Boolean>): Boolean = $1.some(Boolean)
  all(items: Items<Boolean>): Boolean = $1.every(Boolean)
  map(f: T => U, items: Items<T>): List<U> = $2.map($1)
  filter(f: T => Boolean, items: Items<T>): List<T> = $2.filter($1)`,
);

export const OPERATORS: Record<string, string> = { add: "+", sub: "-", mul: "*", truediv: "/" };

const PLACED = "Rows lie in partitions as in Scala Spark, which is not always where PySpark puts them.";
const SAMPLED = "A seed draws the sample of Scala Spark, which is not that of PySpark.";

/** Where PySpark and Scala Spark differ, tsrdd follows Scala. */
export const NOTES = new Map([
  ..."glom mapPartitions mapPartitionsWithIndex foreachPartition zipWithUniqueId"
    .split(" ")
    .map(name => [name, PLACED] as const),
  ..."sample takeSample randomSplit sampleByKey".split(" ").map(name => [name, SAMPLED] as const),
  ["saveAsTextFile", "Rows are written as Scala Spark writes them: (a,1), not ('a', 1)."],
]);
