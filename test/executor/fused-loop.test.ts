import { describe, expect, it } from "vitest";
import { add, observe, sharedContext } from "../support/contexts";

const sc = sharedContext();

describe("a stage", () => {
  it("takes each row through every operator before the next row", () => {
    const log = sc.collectionAccumulator();
    const noted = label => x => (log.add(label + x), x);
    sc.range(0, 2, 1, 1)
      .map(noted("a"))
      .mapPartitions(rows => rows.map(noted("b")))
      .foreach(noted("c"));
    expect(log.value).toEqual(["a0", "b0", "c0", "a1", "b1", "c1"]);
  });

  it("stops inside an endless flatMap or mapPartitions when take has enough", () => {
    function* forever() {
      for (let i = 0; ; i++) yield i;
    }
    expect(sc.range(1).flatMap(forever).take(2)).toEqual([0, 1]);
    expect(
      sc
        .range(1)
        .mapPartitions(forever)
        .filter(x => x > 5)
        .first(),
    ).toBe(6);
  });

  it("counts the rows of every RDD in it", () => {
    const rdd = sc
      .range(0, 10, 1, 1)
      .filter(x => x < 4)
      .flatMap(x => [x, x, x])
      .glom();
    expect(observe(sc, () => rdd.count()).tasks[0].metrics.rows).toEqual([10, 10, 4, 12, 1]);
  });
});

describe("the limits", () => {
  const repeat = (times, rdd, step) => Array.from({ length: times }).reduce(step, rdd);

  it("allow 20,000 chained maps", () => {
    const rdd = repeat(20_000, sc.range(0, 4), last => last.map(x => x + 1));
    expect(rdd.collect()).toEqual([20_000, 20_001, 20_002, 20_003]);
    expect(rdd.toDebugString().split("\n")).toHaveLength(20_002);
  });

  it("allow 1,000 chained shuffles", () => {
    const rdd = repeat(
      1000,
      sc.range(0, 4).keyBy(x => x),
      last => last.map(([k, v]) => [(k + 1) % 4, v + 1]).reduceByKey(add),
    );
    expect(rdd.values().sum()).toBe(4006);
  });

  it("allow 2,000 chained unions", () => {
    const one = sc.parallelize([1], 1);
    expect(
      repeat(2000, one, last => last.union(one))
        .coalesce(2)
        .count(),
    ).toBe(2001);
  });

  it("allow 900 nested whole-partition operators, and refuse 1,001 before any task", () => {
    const step = last => last.mapPartitions(rows => rows.map(x => x + 1));
    expect(repeat(900, sc.range(0, 2), step).collect()).toEqual([900, 901]);
    expect(() => repeat(1001, sc.range(0, 2), step).count()).toThrow(
      /more than 1,000 whole-partition operators.*localCheckpoint/,
    );
  });

  it("refuse a product of too many partitions", () => {
    const wide = sc.range(0, 1, 1, 2000);
    expect(() => wide.cartesian(wide).count()).toThrow("would make 4,000,000 partitions, and the limit is 1,000,000");
  });
});
