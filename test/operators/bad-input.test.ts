import { HashPartitioner, Partitioner, RangePartitioner, TaskError } from "tsrdd";
import { describe, expect, it } from "vitest";
import { add, ownContext, sharedContext, thrownBy } from "../support/contexts";

const sc = sharedContext();
const numbers = sc.parallelize([1, 2, 3, 4]);
const pairs = numbers.keyBy(x => x);

describe("a wrong argument fails at the call, by name", () => {
  it.each([
    ["map: f must be a function, not 5", () => numbers.map(5)],
    ["parallelize: data must be an array or another iterable, not 5", () => sc.parallelize(5)],
    ["parallelize: data must be an array or another iterable, not an RDD", () => sc.parallelize(numbers)],
    ["parallelize: numSlices must be a whole number, 1 or more, not '2'", () => sc.parallelize([], "2")],
    ["repartition: numPartitions must be a whole number, at most 1,000,000", () => numbers.repartition(1e9)],
    ["coalesce: shuffle must be true or false", () => numbers.coalesce(1, "yes")],
    ["take: num must be a whole number, 0 or more, not -1", () => numbers.take(-1)],
    ["take: num must be a whole number, 0 or more, not undefined", () => numbers.take()],
    ["sample: withReplacement must be true or false, not 0.5", () => numbers.sample(0.5)],
    ["sample: fraction must be a number from 0 to 1, not 2", () => numbers.sample(false, 2)],
    ["sample: seed must be a whole number", () => numbers.sample(false, 0.5, 0.5)],
    ["randomSplit: weights must be numbers with a sum above 0", () => numbers.randomSplit([0])],
    ["union: other must be an RDD, not [1]", () => numbers.union([1])],
    ["sortByKey: ascending must be true or false, not 2", () => pairs.sortByKey(2)],
    ["reduceByKey: numPartitions must be a number or a Partitioner", () => pairs.reduceByKey(add, "2")],
    ["aggregateByKey: combOp must be a function", () => pairs.aggregateByKey(0, add)],
    ["partitionBy: partitioner must be", () => pairs.partitionBy()],
    ["the partitioner's numPartitions must be", () => pairs.partitionBy(new (class extends Partitioner {})())],
    ["HashPartitioner: numPartitions must be", () => new HashPartitioner(1.5)],
    ["RangePartitioner: rdd must be an RDD of pairs", () => new RangePartitioner(2, [1])],
    ["cogroup: the number of other RDDs must be 1, 2 or 3, not 4", () => pairs.cogroup(pairs, pairs, pairs, pairs)],
    ["top: comparator must be a function of two rows", () => pairs.top(1, pair => pair[1])],
    ["histogram: buckets must be", () => numbers.histogram([3, 1])],
    ["sampleByKey: the fraction for 'a' must be a number from 0 to 1", () => pairs.sampleByKey(false, { a: 7 })],
    ["pipe: env must be an object whose values are strings", () => numbers.pipe("cat", { N: 1 })],
    ["persist: level must be a StorageLevel", () => numbers.persist("MEMORY_ONLY")],
    ["countApprox: confidence must be a number from 0 to 1", () => numbers.countApprox(10, 95)],
    ["countAsync: options must be an object", () => numbers.countAsync(5)],
    ["runJob: each of partitions must be a whole number, at most 1", () => sc.runJob(numbers, () => 0, [2])],
    ["setLogLevel: level must be one of", () => sc.setLogLevel("LOUD")],
    ["accumulator: zero must be", () => sc.accumulator({})],
  ])("%s", (message, call) => expect(call).toThrow(message));

  it("and so does an RDD of another context", () => {
    expect(() => numbers.union(ownContext().range(1))).toThrow("other belongs to another SparkContext");
  });
});

describe("a wrong row fails with the row shown", () => {
  class Stray extends Partitioner {
    numPartitions = 2;
    getPartition(key) {
      return key === 3 ? 2 : 0;
    }
  }
  const one = row => sc.parallelize([row], 1);

  it.each([
    [
      "reduceByKey",
      "'ab'",
      "must be a [key, value] pair, but this is a string",
      () => one("ab").reduceByKey(add).count(),
    ],
    ["groupByKey", "[1, 2, 3]", "an array of 3 items", () => one([1, 2, 3]).groupByKey().count()],
    ["join", "7", "pair, but this is a number", () => pairs.join(one(7)).count()],
    [
      "mapValues",
      "{ k: 1 }",
      "pair, but this is an object",
      () =>
        one({ k: 1 })
          .mapValues(x => x)
          .count(),
    ],
    ["keys", "null", "pair, but this is null", () => one(null).keys().count()],
    ["sortByKey", "7", "pair", () => one(7).sortByKey(true, 2).count()],
    ["collectAsMap", "7", "pair", () => one(7).collectAsMap()],
    [
      "flatMap",
      "7",
      "must return an array or another iterable, but it returned 7",
      () =>
        one(7)
          .flatMap(x => x)
          .count(),
    ],
    [
      "flatMapValues",
      "[1, 2]",
      "but it returned undefined",
      () =>
        one([1, 2])
          .flatMapValues(() => {})
          .count(),
    ],
    ["partitionBy", "[3, 3]", "from 0 to 1, but it returned 2", () => pairs.partitionBy(new Stray()).count()],
    ["sum", "'1'", "must be a number, but this is a string. Convert", () => one("1").sum()],
    ["max", "'a'", "cannot order 1 (a number) against 'a' (a string)", () => sc.parallelize([1, "a"], 1).max()],
    ["sampleByKey", "[1, 2]", "no entry for the key 1", () => one([1, 2]).sampleByKey(false, { a: 1 }).count()],
  ])("in %s", (operator, row, message, run) => {
    const error = thrownBy(run);
    expect(error).toBeInstanceOf(TaskError);
    expect(error).toMatchObject({ operator, row });
    expect(error.message).toContain(message);
  });

  it.each([1, 2])("in a sort of unlike keys into %i partitions", count => {
    const unlike = sc.parallelize(
      [
        [1, "x"],
        ["a", "y"],
      ],
      1,
    );
    expect(() => unlike.sortByKey(true, count).collect()).toThrow(/^sortByKey at .*cannot order (1 .* 'a'|'a' .* 1)/);
  });

  it("in a sort of one key that can never be ordered", () => {
    expect(() =>
      sc
        .parallelize([{ a: 1 }, { a: 2 }])
        .sortBy(row => row.b)
        .collect(),
    ).toThrow("cannot order undefined");
  });

  it("in a comparator that gives true or false", () => {
    expect(() => numbers.takeOrdered(2, (a, b) => a > b)).toThrow(/a comparator must return .*, not (true|false)/);
  });

  it("and zip shows both sizes", () => {
    expect(() =>
      sc
        .range(0, 3, 1, 1)
        .zip(sc.range(0, 5, 1, 1))
        .count(),
    ).toThrow("the first has 3 rows and the second has 5");
    expect(() =>
      sc
        .range(0, 3, 1, 2)
        .zip(sc.range(0, 3, 1, 3))
        .count(),
    ).toThrow("unequal numbers of partitions: 2 and 3");
  });
});
