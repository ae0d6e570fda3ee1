import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import * as tsrdd from "tsrdd";
import { describe, expect, it } from "vitest";
import { add, ownContext, sharedContext } from "../support/contexts";
import { folderWith, ROOT } from "../support/folders";

const sc = sharedContext();
sc.setCheckpointDir(folderWith());

function checkpointed() {
  const rdd = sc.range(0, 5000, 1, 1);
  rdd.checkpoint();
  rdd.count();
  return { rdd, file: path.join(rdd.getCheckpointFile(), "part-00000") };
}

describe.each([
  ["checkpoint", "ReliableCheckpointRDD"],
  ["localCheckpoint", "LocalCheckpointRDD"],
])("%s", (method, className) => {
  it("cuts the lineage, keeps the layout, and outlives every executor", () => {
    const computed = sc.accumulator(0);
    const sums = sc
      .range(0, 100)
      .keyBy(x => x % 7)
      .reduceByKey(add, 3)
      .mapValues(x => (computed.add(1), x))
      .cache();
    sums[method]();
    expect(sums.isCheckpointed()).toBe(false);
    const layout = sums.glom().collect();
    for (const { id } of sc.getExecutors()) sc.killExecutor(id);

    expect([sums.isCheckpointed(), sums.glom().collect(), computed.value, sums.partitioner.numPartitions]).toEqual([
      true,
      layout,
      7,
      3,
    ]);
    expect(sums.toDebugString().match(/\w+RDD/g)).toEqual(["MapPartitionsRDD", className]);
  });

  it("lets an iteration go on for longer than lineage could", () => {
    let rdd = sc.range(0, 4);
    for (let round = 0; round < 6; round++) {
      for (let step = 0; step < 200; step++) rdd = rdd.mapPartitions(rows => rows.map(x => x + 1));
      rdd[method]();
      rdd.first();
    }
    expect(rdd.collect()).toEqual([1200, 1201, 1202, 1203]);
  });
});

describe("a checkpoint", () => {
  it("needs a folder", () => expect(() => ownContext().range(1).checkpoint()).toThrow("sc.setCheckpointDir"));

  it("of an ancestor does not stop a later shuffle from being recomputed", () => {
    const first = sc
      .range(0, 10)
      .keyBy(x => x % 2)
      .reduceByKey(add);
    first.checkpoint();
    const second = first.map(([k, v]) => [k + 1, v]).groupByKey();
    const rows = second.collect();
    sc.runner.cleaner.sweep();
    for (const { id } of sc.getExecutors()) sc.killExecutor(id);
    expect(second.collect()).toEqual(rows);
  });

  it.each([
    ["missing", file => fs.rmSync(file)],
    ["cut short", file => fs.truncateSync(file, fs.statSync(file).size - 8)],
    ["damaged", file => fs.writeFileSync(file, fs.readFileSync(file).fill(9, 5000, 5001))],
  ])("that is %s is an error, never a short answer", (how, damage) => {
    const { rdd, file } = checkpointed();
    damage(file);
    expect(() => rdd.count()).toThrow(`the checkpoint file ${file} is ${how}`);
  });

  it("of a later format is refused by its number", () => {
    const { rdd, file } = checkpointed();
    fs.writeFileSync(file, fs.readFileSync(file).fill(5, 7, 8));
    expect(() => rdd.count()).toThrow("a checkpoint of format 5, and this tsrdd reads formats 1 to 4");
  });

  it("of format 1 opens whole", () => {
    const [pairs, records, general, instances] = sc
      .checkpointFile(path.join(ROOT, "test/fixtures/checkpoint-1"))
      .glom()
      .collect();
    expect(pairs).toStrictEqual([
      ["北京", 1],
      ["b", 2.5],
      ["c", null],
    ]);
    expect(records).toStrictEqual([
      { id: 1n, at: new Date(5), tags: ["x"], ok: true },
      { id: 2n, at: new Date(6), tags: [], ok: undefined },
    ]);
    expect(general).toStrictEqual([new Map([["k", new Set([1])]]), new Float64Array([0.5]), /a/g]);
    expect(instances.map(point => [point.constructor.name, point.scaled()])).toEqual([["Point", 30]]);
  });
});

it("a checkpoint of format 2 opens whole", () => {
  const rdd = sc.checkpointFile<any>(path.join(ROOT, "test/fixtures/checkpoint-2/rdd"));
  const [frozen, suits, odd, imported] = rdd.glom().collect();
  expect(frozen.map(row => [row, Object.isFrozen(row)])).toEqual([
    [{ a: [1] }, true],
    [{ a: [2] }, true],
  ]);
  expect(suits.map(suit => suit === suit.constructor.HEARTS)).toEqual([true, false]);
  expect([1 in odd[0], odd[0].length, odd[0].label, odd[1].twice]).toEqual([false, 3, "x", 4]);
  expect([imported[0].constructor.name, imported[0].area(), imported[1].mean]).toEqual(["Square", 9, 2]);
});

it("a checkpoint of format 3 opens whole", () => {
  expect(sc.checkpointFile(path.join(ROOT, "test/fixtures/checkpoint-3")).collect()).toStrictEqual([
    [new Set([1, 2]), new Map([["a", [1]]])],
    [new Set(["x"]), new Map()],
  ]);
});

it("a checkpoint of format 4 opens whole", () => {
  const [first, second] = sc.checkpointFile<any>(path.join(ROOT, "test/fixtures/checkpoint-4")).collect();
  expect([{ ...first }, { ...second }]).toStrictEqual(["-ab", "a"].map(text => ({ .../(a)(b)?/.exec(text) })));
});

describe("a checkpoint that names tsrdd's own files by the paths of an earlier release", () => {
  const fixture = path.join(ROOT, "test/fixtures/checkpoint-1-engine");

  /** A copy of the fixture, with a name replaced by another of the same length. The fixture has one frame. */
  function edited(from, to) {
    const bytes = fs.readFileSync(path.join(fixture, "part-00000"));
    bytes.write(to, bytes.indexOf(from));
    bytes.writeUInt32LE(crc32(bytes.subarray(16, 16 + bytes.readUInt32LE(8))), 12);
    return sc.checkpointFile<any>(folderWith({ "part-00000": bytes, _SUCCESS: "" }));
  }

  it("gives instances of today's classes", () => {
    const held = Object.fromEntries(sc.checkpointFile<any>(fixture).collect());
    expect(held.stats).toStrictEqual(sc.parallelize([1, 2, 3]).stats());
    expect(held.range).toStrictEqual(tsrdd.range(1, 10, 3));
    expect([held.counts.get([1, "a"]), held.counts.get([2, "b"])]).toEqual([2, 1]);
    expect(held.hash).toStrictEqual(new tsrdd.HashPartitioner(3));
    expect(held.ranges).toBeInstanceOf(tsrdd.RangePartitioner);
    expect([held.ranges.getPartition(0), held.ranges.getPartition(9)]).toEqual([0, 1]);
    expect(held.level).toStrictEqual(tsrdd.StorageLevel.MEMORY_AND_DISK);
    expect(held.bounded).toBeInstanceOf(tsrdd.BoundedDouble);
    expect(held.bounded.mean).toBe(4);
    expect(held.error).toBeInstanceOf(tsrdd.SparkError);
    expect(held.conf.get("spark.app.name")).toBe("stored");
    expect([held.split, held.compare]).toEqual([tsrdd.split, tsrdd.compare]);
  });

  it.each([
    ["is gone", "values/other-map.js"],
    ["no longer exports it", "values/built-ins.js"],
  ])("finds a class that is not public, when its file %s", (_, file) => {
    const [counts] = edited("values/value-map.js", file).lookup("counts");
    expect(counts.get([1, "a"])).toBe(2);
  });

  it("is refused if nothing has the class's name now", () => {
    expect(() => edited("StatCounter", "LostCounter").collect()).toThrow(
      "need LostCounter from tsrdd's own operators/stat-counter.js, and this release has nothing of that name",
    );
  });
});
