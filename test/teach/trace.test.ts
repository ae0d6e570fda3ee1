import { describe, expect, it } from "vitest";
import { typed } from "../support/processes";

const session = lines => typed([":set types off", ":report off", ":set hints off", ...lines]);

describe(":trace", () => {
  it("draws each operator's partitions and each shuffle's crossings, also when those have run and are cached", () => {
    const { stdout } = session([
      "const r = sc.parallelize([1, 2, 3, 5], 2).cache().keyBy(n => n % 2).groupByKey(); r.count()",
      ":trace r",
    ]);
    expect(stdout).toMatch(
      /This runs the job[^]*keyBy · MapPartitionsRDD\[1\] · 4 rows[^]*│ \[1, 1\] +│ \[1, 3\] +│\n│ \[0, 2\] +│ \[1, 5\] +│/,
    );
    expect(stdout).toMatch(
      /shuffle of \[1\] by hash · 4 rows cross\n[^]*│ from 0 │ +1 │ +1 │\n│ from 1 │ +0 │ +2 │[^]*│ \[0, \[2\]\] +│ \[1, \[1, 3, 5\]\] │/,
    );
  });

  it("leaves accumulators, caches and ids as they were, also through a sort's sampling", () => {
    const setUp = [
      "const seen = sc.longAccumulator()",
      "const r = sc.range(0, 10, 1, 2).map(n => { seen.add(1); return [n % 3, n] }).cache().reduceByKey(Math.max).sortByKey()",
    ];
    const after = ["[seen.value, sc.getBlocks().length]", "[r.count(), seen.value, sc.range(1).id]"];
    const [traced, plain] = [[":trace r"], []].map(trace =>
      session([...setUp, ...trace, ...after]).stdout.match(/^res.*/gm),
    );
    expect(traced).toEqual(plain);
    expect(traced).toEqual(["res0 = [0, 0]", expect.stringContaining("[3, 10, ")]);
  });

  it("caps rows, partitions and RDDs, names both sides of a join, and reports an error as an action does", () => {
    const { stdout, stderr } = session([
      "let r = sc.range(0, 1e5, 1, 100).keyBy(String); for (let i = 0; i < 40; i++) r = r.mapValues(n => n + 1)",
      ":trace r.join(sc.parallelize([['\\x1b', 1]]))",
      ":trace sc.range(3).map(n => n.x.y)",
      "sc.longAccumulator().value + r.count()",
    ]);
    expect(stdout).toMatch(
      /… \d+ earlier RDDs[^]*… 994 more[^]*… 96 more partitions[^]*too many partitions to draw[^]*CoGroupedRDD\[\d+\] · from \[\d+\] and \[\d+\]/,
    );
    expect(stdout.split("\n").filter(line => line.length > 80 && !line.startsWith("r ="))).toEqual([]);
    expect(stdout).toMatch(/res0 = 100000\n$/);
    expect(stderr).toMatch(/^TaskError: map at <console>:1 failed/);
  });
});
