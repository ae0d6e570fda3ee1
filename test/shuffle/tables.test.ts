import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodePairs } from "../../src/serializer/batches";
import { CountingTable } from "../../src/shuffle/tuned/counting-table";
import { encodeBatch } from "../support/batches";
import { observe, sharedContext } from "../support/contexts";

describe("CountingTable", () => {
  const pair = fc.tuple(fc.nat(9), fc.oneof(fc.integer(), fc.string(), fc.array(fc.nat())));
  const batch = fc.record({ side: fc.nat(2), encoded: fc.boolean(), pairs: fc.array(pair, { size: "medium" }) });

  it("groups as a Map of arrays does, whether values come encoded or one by one", () => {
    fc.assert(
      fc.property(fc.array(batch), batches => {
        const table = Object.assign(new CountingTable(3), { watch: { tick() {} } });
        const plain = new Map();
        for (const { side, encoded, pairs } of batches) {
          table.side = side;
          const [keys, values] = [0, 1].map(at => pairs.map(each => each[at]));
          const taken = encoded && table.addBatch(...decodePairs(encodeBatch(keys, values)));
          for (const [key, value] of pairs) {
            if (!taken) table.add(key, value);
            if (!plain.has(key)) plain.set(key, [[], [], []]);
            plain.get(key)[side].push(value);
          }
        }
        expect(Array.from({ length: table.keys.size }, (_, at) => [table.keys.keyAt(at), table.resultAt(at)])).toEqual([
          ...plain,
        ]);
      }),
      { numRuns: 40 },
    );
  });
});

describe("combining on the map side", () => {
  const sc = sharedContext();
  const run = (keyOf, combine) =>
    observe(sc, () => JSON.stringify(combine(sc.range(0, 450_000, 1, 1).map(n => [keyOf(n), String(n)])).collect()));
  function plainly(keyOf, zero) {
    const sums = new Map();
    for (let n = 0; n < 450_000; n++) sums.set(keyOf(n), (sums.get(keyOf(n)) ?? zero) + n);
    return JSON.stringify([...sums]);
  }
  const [seldom, often] = [n => n % 300_000, n => n % 1000];
  const join = (a, b) => a + b;

  it("is given up when it saves few rows, with the same answer in the same order", () => {
    const { result, shuffleRows } = run(seldom, pairs => pairs.reduceByKey(join));
    expect(result === plainly(seldom, "")).toBe(true);
    expect(shuffleRows).toBe(450_000);
  });

  it("goes on when it saves many", () => {
    const { result, shuffleRows } = run(often, pairs => pairs.reduceByKey(join));
    expect(result === plainly(often, "")).toBe(true);
    expect(shuffleRows).toBe(1000);
  });

  it("goes on for a fold, whose zero must count once in a partition", () => {
    const { result, shuffleRows } = run(seldom, pairs => pairs.foldByKey("z", join));
    expect(result === plainly(seldom, "z")).toBe(true);
    expect(shuffleRows).toBe(300_000);
  });
});
