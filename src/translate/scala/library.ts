import { type Method, methodsOf } from "../methods";
import { SPARK_METHODS } from "../spark-methods";

/** Scala's standard library, as far as tutorials use it. */

const SAME_IN_MATH = ["sqrt", "exp", "log", "log10", "sin", "cos", "floor", "ceil"];

/** These also serve other collections, once those are made arrays. */
export const LIST_METHODS: Method[] = [
  ...methodsOf(
    "List<T>",
    `size|length(): Natural = $0.length
    isEmpty(): Boolean = $0.length === 0
    nonEmpty(): Boolean = $0.length > 0
    head(): T = $0[0]
    last(): T = $0.at(-1)
    apply(i: Int): T = $0[$1]
    tail(): List<T> = $0.slice(1)
    init(): List<T> = $0.slice(0, -1)
    take(n: Natural): List<T> = $0.slice(0, $1)
    take(n: Int): List<T> = $0.slice(0, Math.max($1, 0))
    drop(n: Natural): List<T> = $0.slice($1)
    drop(n: Int): List<T> = $0.slice(Math.max($1, 0))
    slice(from: Natural, until: Natural): List<T> = $0.slice($1, $2)
    takeRight(n: Natural): List<T> = $0.slice(Math.max($0.length - $1, 0))
    reverse(): List<T> = $0.toReversed()
    toList|toSeq|toArray|toVector|toIterable|iterator|toIterator(): List<T> = $0
    map(f: T => U): List<U> = $0.map($1)
    filter(f: T => Boolean): List<T> = $0.filter($1)
    flatMap(f: T => List<U>): List<U> = $0.flatMap($1)
    foreach(f: T => any): Unit = $0.forEach($1)
    exists(f: T => Boolean): Boolean = $0.some($1)
    forall(f: T => Boolean): Boolean = $0.every($1)
    count(f: T => Boolean): Natural = $0.filter($1).length
    find(f: T => Boolean): Option<T> = $0.find($1) ?? null
    reduce|reduceLeft(f: T T => T): T = $0.reduce($1)
    foldLeft|fold(zero: U, f: U T => U): U = $0.reduce($2, $1)
    zipWithIndex(): List<[T, Natural]> = $0.map((item, i) => [item, i])`,
  ),
  ...methodsOf("List<List<T>>", "flatten(): List<T> = $0.flat()"),
  ...methodsOf(
    "List<P>",
    `contains(item: P): Boolean = $0.includes($1)
    indexOf(item: P): Int = $0.indexOf($1)
    distinct(): List<P> = [...new Set($0)]
    toSet(): Set<P> = new Set($0)`,
  ),
  ...methodsOf("List<[P, V]>", "toMap(): Map<P, V> = new Map($0)"),
  ...methodsOf(
    "List<N>",
    `sum(): N = $0.reduce((a, b) => a + b, 0)
    product(): N = $0.reduce((a, b) => a * b, 1)
    max(): N = $0.reduce((a, b) => Math.max(a, b))
    min(): N = $0.reduce((a, b) => Math.min(a, b))
    sorted(): List<N> = $0.toSorted((a, b) => a - b)`,
  ),
  ...methodsOf(
    "List<T>",
    `max(): T = $0.reduce((a, b) => (compare(b, a) > 0 ? b : a))
    min(): T = $0.reduce((a, b) => (compare(b, a) < 0 ? b : a))
    sorted(): List<T> = $0.toSorted(compare)`,
  ),
];

export const SCALA_METHODS: Method[] = [
  ...SPARK_METHODS,
  ...methodsOf(
    "RDD<T>",
    `partitions(): List<Partition> = $0.partitions
    dependencies(): List<Dependency> = $0.dependencies
    saveAsObjectFile(path: String): Unit`,
  ),
  ...methodsOf("RDD<N>", "sum(): Double \n histogram(buckets: List<Number>, evenBuckets?: Boolean): List<Natural>"),
  ...methodsOf(
    "SparkContext",
    "collectionAccumulator(name?: String): Accumulator<List<any>> \n objectFile(path: String): RDD<any>",
  ),
  ...methodsOf("Partition", "index(): Natural = $0.index"),
  ...methodsOf("Whole", "toInt|toLong(): Int = $0"),
  ...methodsOf(
    "N",
    `abs(): N = Math.abs($0)
    max(other: N): N = Math.max($0, $1)
    min(other: N): N = Math.min($0, $1)`,
  ),
  ...methodsOf(
    "Char",
    `toInt(): Natural = $0.charCodeAt(0)
    toUpper(): Char = $0.toUpperCase()
    toLower(): Char = $0.toLowerCase()
    isDigit(): Boolean = /\\p{Nd}/u.test($0)
    isLetter(): Boolean = /\\p{L}/u.test($0)`,
  ),
  ...methodsOf(
    "String",
    `length|size(): Natural = $0.length
    isEmpty(): Boolean = $0.length === 0
    nonEmpty(): Boolean = $0.length > 0
    contains(part: String): Boolean = $0.includes($1)
    startsWith(start: String): Boolean
    endsWith(end: String): Boolean
    indexOf(part: String): Int
    toUpperCase(): String
    toLowerCase(): String
    trim(): String
    substring(from: Int, until?: Int): String
    take(n: Int): String = $0.substring(0, $1)
    drop(n: Int): String = $0.substring($1)
    charAt|apply(i: Int): Char = $0[$1]
    head(): Char = $0[0]
    last(): Char = $0.at(-1)
    reverse(): String = [...$0].reverse().join("")
    concat(other: String): String = $0 + $1
    toList|toSeq|toArray|toCharArray(): List<Char> = [...$0]
    toInt|toLong(): Int = Number($0)
    toDouble|toFloat(): Double = Number($0)
    equalsIgnoreCase(other: String): Boolean = $0.toLowerCase() === $1.toLowerCase()`,
  ),
  ...methodsOf(
    "Number",
    "toInt|toLong(): Int = Math.trunc($0) \n toDouble|toFloat(): Double = $0 \n round(): Int = Math.round($0)",
  ),
  ...LIST_METHODS,
  ...methodsOf("[A, B]", "swap(): [B, A] = [$0[1], $0[0]]"),
  ...methodsOf(
    "Range<T>",
    "size|length(): Natural = $0.length \n map(f: T => U): List<U> \n filter(f: T => Boolean): List<T>",
  ),
  ...methodsOf(
    "Iterator<T>",
    "map(f: T => U): Iterator<U> \n filter(f: T => Boolean): Iterator<T> \n drop(n: Natural): Iterator<T>",
  ),
  ...methodsOf("Set<T>", "size(): Natural = $0.size \n contains|apply(item: T): Boolean = $0.has($1)"),
  ...methodsOf(
    "Map<K, V>",
    `size(): Natural = $0.size
    apply(key: K): V = $0.get($1)
    get(key: K): Option<V> = $0.get($1) ?? null
    getOrElse(key: K, otherwise: V): V = $0.get($1) ?? $2
    contains(key: K): Boolean = $0.has($1)
    keys(): List<K> = [...$0.keys()]
    values(): List<V> = [...$0.values()]`,
  ),
  ...methodsOf(
    "Option<T>",
    `get(): T = $0
    getOrElse(otherwise: T): T = $0 ?? $1
    isDefined|nonEmpty(): Boolean = $0 !== null
    isEmpty(): Boolean = $0 === null`,
  ),
  ...methodsOf(
    "math",
    `max(a: N, b: N): N = Math.max($1, $2)
    min(a: N, b: N): N = Math.min($1, $2)
    abs(a: N): N = Math.abs($1)
    pow(a: Number, b: Number): Double = $1 ** $2
    round(a: Number): Int = Math.round($1)
    random(): Double = Math.random()
    Pi|PI(): Double = Math.PI
    ${SAME_IN_MATH.map(name => `${name}(a: Number): Double = Math.${name}($1)`).join("\n")}`,
  ),
  ...methodsOf("Integer", "parseInt(text: String): Int = Number($1)"),
];
