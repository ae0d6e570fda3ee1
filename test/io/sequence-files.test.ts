import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { observe, sharedContext } from "../support/contexts";
import { fileOf } from "../support/files";
import { folderWith } from "../support/folders";

const sc = sharedContext();

function saved(rdd, options = undefined) {
  const out = path.join(folderWith(), "out");
  rdd.saveAsSequenceFile(out, options);
  return out;
}

const firstPart = folder => fs.readFileSync(path.join(folder, "part-00000"));

describe("SequenceFiles", () => {
  it.each([
    ["Text", ["", "北京", "x".repeat(300)]],
    ["IntWritable", [1, -(2 ** 31)]],
    ["LongWritable", [1, 2 ** 40, -(2n ** 63n)]],
    ["DoubleWritable", [1, 2 ** 40, 0.1, NaN]],
    ["BooleanWritable", [true, false]],
    ["BytesWritable", [Buffer.of(), Buffer.of(0, 255)]],
    ["NullWritable", [null]],
  ])("hold %s, found from all the rows", (writable, values) => {
    const pairs = values.map(value => [value, value]);
    const out = saved(sc.parallelize(pairs, 4));
    expect(firstPart(out).toString("latin1").split(`org.apache.hadoop.io.${writable}`)).toHaveLength(3);
    expect(sc.sequenceFile(out).collect()).toEqual(pairs);
  });

  it("need one job if their types are given", () => {
    const { result, jobs } = observe(sc, () =>
      saved(sc.parallelize([[1, 0.1]]), { keyType: "long", valueType: "FloatWritable" }),
    );
    expect([jobs, sc.sequenceFile(result).collect()]).toEqual([1, [[1, Math.fround(0.1)]]]);
  });

  it.each([
    [undefined, 60_000],
    ...["gzip", "bzip2", "zstd", "deflate", "snappy"].map(compression => [{ compression }, 60_000]),
    [{ compressionType: "record" }, 6000],
    [{ compression: "snappy", compressionType: "record" }, 6000],
  ])("split at their sync marks, with %j", (options, count) => {
    const pairs = sc.range(0, count, 1, 1).map(n => [n, `${Math.sin(n)} ${Math.cos(n)}`]);
    const [out, expected] = [saved(pairs, options), JSON.stringify(pairs.collect())];
    for (const splits of [1, 2, 23]) expect(JSON.stringify(sc.sequenceFile(out, splits).collect())).toBe(expected);
    expect(
      sc
        .sequenceFile(out, 23)
        .glom()
        .filter(rows => rows.length > 0)
        .count(),
    ).toBeGreaterThan(1);
  });

  it.each([
    [[["a", { x: 1 }]], "its value is an object that does not fit any Writable"],
    [
      [
        ["a", 1],
        [2, 1],
      ],
      "the keys are not all of one type",
    ],
    [["a"], "must be a [key, value] pair"],
  ])("refuse the rows %j", (rows, message) => expect(() => saved(sc.parallelize(rows, 2))).toThrow(message));

  it("refuse a row that does not fit a given type", () => {
    expect(() => saved(sc.parallelize([[0.5, 1]]), { keyType: "int", valueType: "int" })).toThrow(
      "does not fit the file's IntWritable",
    );
  });

  it("fail when cut off, or when they are something else", () => {
    for (const options of [undefined, "gzip"]) {
      const whole = firstPart(
        saved(
          sc.parallelize(
            [
              ["a", 1],
              ["b", 2],
            ],
            1,
          ),
          options,
        ),
      );
      expect(() => sc.sequenceFile(fileOf(whole.subarray(0, -3))).count()).toThrow("in.txt is cut off or damaged");
      expect(() => sc.textFile(fileOf(whole)).count()).toThrow("Use sequenceFile");
    }
    expect(() => sc.sequenceFile(fileOf("text")).count()).toThrow("not a SequenceFile");
    expect(() => sc.sequenceFile(fileOf("SEQ\x06\x06my.Key")).count()).toThrow(
      "keys of the class 'my.Key', which only Java can read",
    );
  });
});
