import fc from "fast-check";

/**
 * Seeded random pipelines, each written in TypeScript and in Scala. Rows are always a key and an Int.
 *
 * Spark leaves the order inside a shuffled partition unspecified, so a step whose result depends on order is
 * preceded, after a shuffle, by a sort of each partition.
 */

const WORDS = ["", "a b", "Fox", "café", "北京", "😀", "10", "9"];

/** For each type of key: how to make the nth, in both languages. */
const KEYS = {
  Int: ["n * 37 - 500", "n * 37 - 500"],
  Long: ["(n % 2 ? -1 : 1) * (n + 1) * 8589934609", "(if (n % 2 == 1) -1 else 1) * (n + 1) * 8589934609L"],
  Double: ["n * 0.3 - 4.25 + 0.001", "n * 0.3 - 4.25 + 0.001"],
  String: ["words[n % 8] + (n >> 3)", "words(n % 8) + (n >> 3)"],
  Boolean: ["n % 3 === 0", "n % 3 == 0"],
  "(String, Int)": ["[words[n % 8], (n >> 3) - 2]", "(words(n % 8), (n >> 3) - 2)"],
  "((Int, String), Double)": ["[[n % 5, words[n % 8]], n * 0.25 + 0.125]", "((n % 5, words(n % 8)), n * 0.25 + 0.125)"],
  "(Long, Boolean, Double)": [
    "[n * 2147483659 - 7, n % 2 === 0, n * 0.1]",
    "(n * 2147483659L - 7, n % 2 == 0, n * 0.1)",
  ],
};

const both = text => ({ ts: text, scala: text });
const SORT_EACH = {
  ts: ".mapPartitions(rows => rows.toArray().sort(order), true)",
  scala: ".mapPartitions(_.toSeq.sorted.iterator, true)",
};
const TO_INT = {
  ts: ".mapValues(([a, b]) => ((a ?? 7) * 3 + (b ?? 11)) % 1009)",
  scala: ".mapValues(p => (int(p._1, 7) * 3 + int(p._2, 11)) % 1009)",
};
const PLUS = { ts: "(a, b) => (a + b) % 1009", scala: "(a: Int, b: Int) => (a + b) % 1009" };

/** `place` is a last argument: nothing, a count or a partitioner. `o` is the second input. */
function stepsFor({ n, seed, flag, place, fraction }) {
  const last = place ? `, ${place}` : "";
  const shuffling = (ts, scala = ts) => ({ ts, scala, shuffles: true });
  const needingOrder = (ts, scala = ts) => ({ ts, scala, needsOrder: true });
  const joining = name => shuffling(`.${name}(few${last})${TO_INT.ts}`, `.${name}(few${last})${TO_INT.scala}`);
  const share = flag ? fraction : Math.min(fraction, 0.9);
  const byKey = method =>
    needingOrder(
      `.${method}(${flag}, keys.map(k => [k, ${share}]), ${seed})`,
      `.${method}(${flag}, keys.map(k => (k, ${share})).toMap, ${seed}L)`,
    );
  const reduceScala = place.startsWith("new") ? `${place}, ${PLUS.scala}` : `${PLUS.scala}${last}`;
  return {
    map: { ts: `.map(([k, v]) => [k, v * ${n} % 101])`, scala: `.map(p => (p._1, p._2 * ${n} % 101))` },
    mapValues: both(`.mapValues(v => v + ${n})`),
    filter: { ts: `.filter(p => p[1] % 4 < ${n % 4})`, scala: `.filter(p => p._2 % 4 < ${n % 4})` },
    flatMapValues: { ts: ".flatMapValues(v => range(v % 3))", scala: ".flatMapValues(v => 0 until v % 3)" },
    withIndex: {
      ts: ".mapPartitionsWithIndex((i, rows) => rows.map(([k, v]) => [k, v + i]))",
      scala: ".mapPartitionsWithIndex((i, rows) => rows.map(p => (p._1, p._2 + i)))",
    },
    union: both(".union(o)"),
    unionPlaced: shuffling(
      `.partitionBy(new HashPartitioner(${n})).union(o.partitionBy(new HashPartitioner(${flag ? n : 2})))`,
    ),
    cartesian: {
      ts: ".cartesian(sc.parallelize([1, 2], 2)).map(([[k, v], w]) => [k, v * w])",
      scala: ".cartesian(sc.parallelize(Seq(1, 2), 2)).map(p => (p._1._1, p._1._2 * p._2))",
    },
    coalesce: { ...both(`.coalesce(${n})`), placesByHost: true },
    repartition: { ...shuffling(`.repartition(${n})`), needsOrder: true },
    partitionBy: shuffling(`.partitionBy(new HashPartitioner(${n}))`),
    distinct: shuffling(`.distinct(${flag ? n : ""})`),
    reduceByKey: shuffling(`.reduceByKey(${PLUS.ts}${last})`, `.reduceByKey(${reduceScala})`),
    foldByKey: shuffling(`.foldByKey(${n}, ${PLUS.ts}${last})`, `.foldByKey(${n}${last})(${PLUS.scala})`),
    aggregateByKey: shuffling(
      `.aggregateByKey(${n}, Math.max, ${PLUS.ts}${last})`,
      `.aggregateByKey(${n}${last})(math.max(_, _), ${PLUS.scala})`,
    ),
    groupByKey: shuffling(
      `.groupByKey(${place}).mapValues(vs => vs.length)`,
      `.groupByKey(${place}).mapValues(_.size)`,
    ),
    distinctByKey: shuffling(
      `.countApproxDistinctByKey(0.02${last}).mapValues(c => c)`,
      `.countApproxDistinctByKey(0.02${last}).mapValues(_.toInt)`,
    ),
    join: joining("join"),
    leftOuterJoin: joining("leftOuterJoin"),
    rightOuterJoin: joining("rightOuterJoin"),
    fullOuterJoin: joining("fullOuterJoin"),
    cogroup: shuffling(
      `.cogroup(o, few${last}).mapValues(([a, b, c]) => a.length + 2 * b.length + c.length)`,
      `.cogroup(o, few${last}).mapValues(g => g._1.size + 2 * g._2.size + g._3.size)`,
    ),
    subtractByKey: shuffling(`.subtractByKey(few${last})`),
    subtract: shuffling(`.subtract(o${flag ? `, ${n}` : ""})`),
    intersection: shuffling(`.intersection(o${last})`),
    sortByKey: { ...shuffling(`.sortByKey(${flag}${place ? `, ${n}` : ""})`), needsOrder: true },
    sortBy: {
      ...shuffling(`.sortBy(([k, v]) => [v, k], ${flag}, ${n})`, `.sortBy(p => (p._2, p._1), ${flag}, ${n})`),
      needsOrder: true,
    },
    filterByRange: { ...shuffling(`.sortByKey(${flag}, ${n}).filterByRange(low, high)`), needsOrder: true },
    sortWithin: shuffling(`.repartitionAndSortWithinPartitions(new HashPartitioner(${n}))`),
    zipWithIndex: {
      ...needingOrder(".zipWithIndex().map(([[k], i]) => [k, i])", ".zipWithIndex().map(p => (p._1._1, p._2.toInt))"),
      runsJob: true,
    },
    zipWithUniqueId: needingOrder(
      ".zipWithUniqueId().map(([[k], i]) => [k, i])",
      ".zipWithUniqueId().map(p => (p._1._1, p._2.toInt))",
    ),
    sample: needingOrder(`.sample(${flag}, ${share}, ${seed})`),
    randomSplit: needingOrder(
      `.randomSplit([${n}, 2], ${seed})[${+flag}]`,
      `.randomSplit(Array(${n}.0, 2.0), ${seed}).apply(${+flag})`,
    ),
    sampleByKey: byKey("sampleByKey"),
    sampleByKeyExact: { ...byKey("sampleByKeyExact"), runsJob: true },
  };
}

/** Each is an expression in `r`, whose partitions are sorted, and `v`, its values. */
function actionsFor({ n, seed, flag }) {
  return [
    both(`r.take(${n * 3})`),
    both(`r.takeSample(${flag}, ${n}, ${seed})`),
    both(`r.top(${n})`),
    both(`r.takeOrdered(${n})`),
    both("r.lookup(low)"),
    both("v.countApproxDistinct(0.01)"),
    both("v.sum()"),
    both("v.sampleStdev()"),
    { ts: "v.histogram([0, 1, 5, 50])", scala: "v.histogram(Array(0.0, 1, 5, 50))" },
    { ts: `v.union(sc.parallelize([3])).histogram(${n})`, scala: `v.union(sc.parallelize(Seq(3))).histogram(${n})` },
    { ts: `v.fold(${n}, ${PLUS.ts})`, scala: `v.fold(${n})(${PLUS.scala})` },
    {
      ts: `v.treeAggregate(${n}, ${PLUS.ts}, ${PLUS.ts})`,
      scala: `v.treeAggregate(${n})(${PLUS.scala}, ${PLUS.scala})`,
    },
    { ts: "[...r.countByKey()].sort(order)", scala: "r.countByKey().toSeq.sorted" },
    {
      ts: `sc.parallelize([1, 2]).sample(true, ${n * 17.3}, ${seed}).count()`,
      scala: `sc.parallelize(Seq(1, 2)).sample(true, ${n * 17.3}, ${seed}).count()`,
    },
  ];
}

const parameters = fc.record({
  n: fc.integer({ min: 1, max: 7 }),
  seed: fc.integer({ min: -99_999, max: 99_999 }),
  flag: fc.boolean(),
  place: fc.constantFrom("", "", "3", "13", "new HashPartitioner(2)"),
  fraction: fc.constantFrom(0.05, 0.4, 0.55, 1.5),
});
// Few rows in many slices leave partitions empty. Skew gives one key most rows, and one partition most of them too.
const input = fc.record({
  rows: fc.constantFrom(0, 3, 12, 40, 90, 700),
  keys: fc.constantFrom(1, 4, 30, 200),
  slices: fc.integer({ min: 1, max: 9 }),
  salt: fc.nat(999),
  skewed: fc.boolean(),
});
const NAMES = Object.keys(stepsFor(fc.sample(parameters, 1)[0]));
const pipeline = fc.record({
  type: fc.constantFrom(...Object.keys(KEYS)),
  first: input,
  second: input,
  steps: fc.array(fc.tuple(fc.constantFrom(...NAMES), parameters), { minLength: 1, maxLength: 5 }),
  action: fc.tuple(fc.nat(), parameters),
});

function chainOf(steps) {
  const chain = [];
  let [ordered, shuffled, hasHosts] = [true, false, false];
  for (const [name, chosen] of steps) {
    const step = stepsFor(chosen)[name];
    // Once a shuffle has run, Spark's coalesce groups at random by host: see docs/differences.md.
    if (step.placesByHost && hasHosts) continue;
    if (step.needsOrder && !ordered) chain.push(SORT_EACH);
    chain.push(step);
    hasHosts = !step.shuffles && (hasHosts || (shuffled && step.runsJob));
    ordered = !step.shuffles && (ordered || step.needsOrder);
    shuffled ||= step.shuffles;
    if (name === "unionPlaced" || name === "partitionBy") hasHosts = true;
  }
  return chain;
}

function bodyOf({ type, first, second, steps, action: [choice, chosen] }) {
  const source = ({ rows, keys, slices, salt, skewed }) =>
    `source(sc, keys, ${rows}, ${keys}, ${slices}, ${salt}, ${skewed})`;
  const actions = actionsFor(chosen);
  const action = actions[choice % actions.length];
  const chain = language =>
    chainOf(steps)
      .map(step => step[language])
      .join("");
  return {
    ts: `const keys = range(200).map(n => ${KEYS[type][0]}), [low, high] = [keys[2], keys[3]].sort(order);
      const o = ${source(second)}, few = sc.parallelize(keys.slice(1, 4).map(k => [k, 5]), 3);
      const p = ${source(first)}${chain("ts")};
      const shape = [p.toDebugString(), p.partitioner !== null], r = p${SORT_EACH.ts}, v = r.values();
      return [shape, r.glom().collect(), ${action.ts}];`,
    scala: `val keys: Seq[${type}] = (0 until 200).map(n => ${KEYS[type][1]}); val Seq(low, high) = Seq(keys(2), keys(3)).sorted
      val o = ${source(second)}; val few = sc.parallelize(keys.slice(1, 4).map(k => (k, 5)), 3)
      val p = ${source(first)}${chain("scala")}
      val shape = (p.toDebugString, p.partitioner.isDefined); val r = p${SORT_EACH.scala}; val v = r.values
      (shape, r.glom().collect(), ${action.scala})`,
  };
}

export function randomPipelines(count, seed) {
  return fc.sample(fc.noBias(pipeline), { numRuns: count, seed }).map(bodyOf);
}

/** A sort's sample is seeded by RDD ids, so both programs start each pipeline at the same id. */
const IDS_EACH = 120;

export function typeScriptProgram(pipelines, compare) {
  const opening = `import { compare as order } from ${JSON.stringify(compare)};
    const words = ${JSON.stringify(WORDS)};
    function source(sc, keys, rows, count, slices, salt, skewed) {
      const row = i => [keys[skewed && i % 4 > 0 ? 0 : (i * i + salt * i) % count], (i * 7 + salt) % 23];
      const all = sc.parallelize(range(rows).map(row), slices);
      return skewed ? all.mapPartitionsWithIndex((i, part) => (i === 0 ? part : part.take(1))) : all;
    }
    function run(id, body) {
      while (sc.emptyRDD().id < id * ${IDS_EACH});
      try { print(id, JSON.stringify(body())); } catch (error) { print(id, JSON.stringify({ error: String(error) })); }
    }`;
  return [opening, ...pipelines.map(({ ts }, id) => `run(${id}, () => { ${ts} });`)].join("\n");
}

export function scalaProgram(pipelines) {
  const objects = pipelines.map(
    ({ scala }, id) => `object P${id} { import Tools._; def run(sc: SparkContext): Any = { ${scala} } }`,
  );
  return `import org.apache.spark._
    object Tools {
      val words = Seq(${WORDS.map(word => JSON.stringify(word))})
      def int(side: Any, missing: Int): Int = side match { case n: Int => n; case Some(n: Int) => n; case None => missing }
      def source[K: scala.reflect.ClassTag](sc: SparkContext, keys: Seq[K], rows: Int, count: Int, slices: Int, salt: Int, skewed: Boolean) = {
        val all = sc.parallelize((0 until rows).map(i => (keys(if (skewed && i % 4 > 0) 0 else (i * i + salt * i) % count), (i * 7 + salt) % 23)), slices)
        if (skewed) all.mapPartitionsWithIndex((i, part) => if (i == 0) part else part.take(1)) else all
      }
      def json(value: Any): String = value match {
        case text: String => "\\"" + text.flatMap(c => if (c < ' ' || c > '~' || c == '"' || c == '\\\\') "\\\\" + "u%04x".format(c.toInt) else c.toString) + "\\""
        case number: Double if number.isNaN => "null"
        case items: Array[_] => json(items.toSeq)
        case items: Iterable[_] => items.map(json).mkString("[", ",", "]")
        case tuple: Product => json(tuple.productIterator.toSeq)
        case other => other.toString
      }
    }
    ${objects.join("\n")}
    object Main {
      def main(args: Array[String]): Unit = {
        val sc = new SparkContext()
        sc.setLogLevel("OFF")
        for ((run, id) <- Seq[SparkContext => Any](${pipelines.map((_, id) => `P${id}.run`)}).zipWithIndex) {
          while (sc.emptyRDD[Int].id < id * ${IDS_EACH}) {}
          println(s"$id " + (try Tools.json(run(sc)) catch { case e: Exception => "{\\"error\\":" + Tools.json(e.toString) + "}" }))
        }
        sc.stop()
      }
    }`;
}
