import fc from "fast-check";
import { HashPartitioner, StorageLevel } from "tsrdd";

/**
 * Random chains of operators over pairs of a key and a whole number. Each operator comes with its meaning on a plain
 * array. The model knows nothing of partitions, so results are compared in any order, and only operators whose rows
 * do not depend on the layout are here.
 */

const id = key => JSON.stringify(key);
const sum = values => values.reduce((a, b) => a + b, 0);
const small = n => n % 1009;
const uniqueBy = (rows, name) => [...new Map(rows.map(row => [name(row), row])).values()];

function cogrouped(...sides) {
  const groups = new Map();
  sides.forEach((rows, side) => {
    for (const [key, value] of rows) {
      if (!groups.has(id(key))) groups.set(id(key), [key, sides.map(() => [])]);
      groups.get(id(key))[1][side].push(value);
    }
  });
  return [...groups.values()];
}

const byKey = (rows, f) => cogrouped(rows).map(([key, [values]]) => [key, f(values)]);
const mixed = ([a, b]) => small((a ?? 7) * 3 + (b ?? 11));
const firstOfEach = rows => byKey(rows, values => Math.min(...values));
const same = rows => rows;

function joining(name, keepLeft, keepRight) {
  const orNull = (values, keep) => (values.length === 0 && keep ? [null] : values);
  return [
    (rdd, n, other) => rdd[name](other.reduceByKey(Math.min), n).mapValues(mixed),
    (rows, _, other) =>
      cogrouped(rows, firstOfEach(other)).flatMap(([key, [lefts, rights]]) =>
        orNull(lefts, keepRight).flatMap(left => orNull(rights, keepLeft).map(right => [key, mixed([left, right])])),
      ),
  ];
}

const LEVELS = ["MEMORY_ONLY", "MEMORY_AND_DISK", "DISK_ONLY", "MEMORY_ONLY_2", "MEMORY_AND_DISK_SER_2", "DISK_ONLY_2"];

/** For each operator: [on an RDD, on an array]. Both take the rows, a number from 1 to 6, and a second input. */
const OPERATORS = {
  map: [(rdd, n) => rdd.map(([k, v]) => [k, small(v * n)]), (rows, n) => rows.map(([k, v]) => [k, small(v * n)])],
  filter: [(rdd, n) => rdd.filter(([, v]) => v % 7 !== n), (rows, n) => rows.filter(([, v]) => v % 7 !== n)],
  flatMap: [
    rdd => rdd.flatMap(row => Array(row[1] % 3).fill(row)),
    rows => rows.flatMap(row => Array(row[1] % 3).fill(row)),
  ],
  flatMapValues: [
    rdd => rdd.flatMapValues(v => new Set([v, v >> 1])),
    rows => rows.flatMap(([k, v]) => [...new Set([v, v >> 1])].map(w => [k, w])),
  ],
  mapPartitions: [rdd => rdd.mapPartitions(rows => rows.toArray().reverse()), same],
  glom: [rdd => rdd.glom().flatMap(rows => rows), same],
  coalesce: [(rdd, n) => rdd.coalesce(n), same],
  repartition: [(rdd, n) => rdd.repartition(n), same],
  partitionBy: [(rdd, n) => rdd.partitionBy(new HashPartitioner(n)), same],
  sortByKey: [(rdd, n) => rdd.sortByKey(n % 2 === 0, n), same],
  sortBy: [(rdd, n) => rdd.sortBy(([, v]) => v, true, n), same],
  sortWithin: [(rdd, n) => rdd.repartitionAndSortWithinPartitions(n), same],
  zipWithIndex: [rdd => rdd.zipWithIndex().keys(), same],
  zip: [rdd => rdd.keys().zip(rdd.values()), same],
  randomSplit: [(rdd, n) => rdd.context.union(rdd.randomSplit([1, n], n)), same],
  persist: [(rdd, n) => rdd.mapValues(v => v).persist(StorageLevel[LEVELS[n - 1]]), same],
  localCheckpoint: [rdd => rdd.mapValues(v => v).localCheckpoint(), same],
  union: [(rdd, _, other) => rdd.union(other), (rows, _, other) => [...rows, ...other]],
  cartesian: [
    rdd => rdd.cartesian(rdd.context.range(0, 2)).map(([[k, v], n]) => [k, v + n]),
    rows =>
      rows.flatMap(([k, v]) => [
        [k, v],
        [k, v + 1],
      ]),
  ],
  distinct: [(rdd, n) => rdd.distinct(n), rows => uniqueBy(rows, id)],
  reduceByKey: [
    (rdd, n) => rdd.reduceByKey((a, b) => small(a + b), n).mapValues(small),
    rows => byKey(rows, values => small(sum(values))),
  ],
  groupByKey: [
    rdd => rdd.groupByKey().mapValues(values => values.length),
    rows => byKey(rows, values => values.length),
  ],
  aggregateByKey: [
    (rdd, n) =>
      rdd
        .aggregateByKey(
          new Set(),
          (seen, v) => seen.add(v),
          (a, b) => new Set([...a, ...b]),
          n,
        )
        .mapValues(seen => seen.size),
    rows => byKey(rows, values => new Set(values).size),
  ],
  join: joining("join", false, false),
  leftOuterJoin: joining("leftOuterJoin", true, false),
  rightOuterJoin: joining("rightOuterJoin", false, true),
  fullOuterJoin: joining("fullOuterJoin", true, true),
  cogroup: [
    (rdd, _, other) => rdd.cogroup(other, rdd).mapValues(([a, b, c]) => small(sum(a) + b.length + c.length)),
    (rows, _, other) => cogrouped(rows, other).map(([k, [a, b]]) => [k, small(sum(a) + b.length + a.length)]),
  ],
  subtractByKey: [
    (rdd, n, other) => rdd.subtractByKey(other.filter(([, v]) => v % 9 === n)),
    (rows, n, other) =>
      without(
        rows,
        other.filter(([, v]) => v % 9 === n),
        ([k]) => id(k),
      ),
  ],
  subtract: [(rdd, _, other) => rdd.subtract(other), (rows, _, other) => without(rows, other, id)],
  intersection: [
    (rdd, n, other) => rdd.intersection(other, n),
    (rows, _, other) => uniqueBy(without(rows, without(rows, other, id), id), id),
  ],
};

function without(rows, unwanted, name) {
  const names = new Set(unwanted.map(name));
  return rows.filter(row => !names.has(name(row)));
}

const KEY_KINDS = [n => n - 5, n => `key ${n} 北`, n => [n % 3, `k${n}`], n => n / 4, n => n * 2 ** 33];

export function pipelines({ maxRows, maxSteps }) {
  const input = fc.record({
    rows: fc.nat(maxRows),
    keys: fc.integer({ min: 1, max: Math.ceil(maxRows / 2) }),
    slices: fc.integer({ min: 1, max: 5 }),
    salt: fc.nat(1000),
  });
  const step = fc.tuple(fc.constantFrom(...Object.keys(OPERATORS)), fc.integer({ min: 1, max: 6 }));
  const steps = fc.array(step, { minLength: 1, maxLength: maxSteps });
  return fc.record({ kind: fc.nat(KEY_KINDS.length - 1), first: input, second: input, steps });
}

function rowsOf({ rows, keys, salt }, kind) {
  const scrambled = i => (Math.imul(i + salt, 0x9e3779b1) >>> 8) % 100_003;
  return Array.from({ length: rows }, (_, i) => [KEY_KINDS[kind](scrambled(i) % keys), scrambled(i * 3) % 12]);
}

/** `between` may add something that changes no rows before each step. */
export function onEngine(sc, { kind, first, second, steps }, between = rdd => rdd) {
  const [rdd, other] = [first, second].map(input => sc.parallelize(rowsOf(input, kind), input.slices));
  return between(steps.reduce((result, [name, n]) => OPERATORS[name][0](between(result), n, other), rdd));
}

export function onArrays({ kind, first, second, steps }) {
  return steps.reduce((rows, [name, n]) => OPERATORS[name][1](rows, n, rowsOf(second, kind)), rowsOf(first, kind));
}

export const inAnyOrder = rows => rows.map(id).sort();
