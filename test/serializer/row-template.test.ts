import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeRows, encodeBuffers } from "../../src/serializer/batches";
import { RowBuffer } from "../../src/serializer/columns/row-buffer";
import { RowCodec } from "../../src/serializer/row-codec";
import { cook, recipes } from "../support/any-value";
import { encodeBatch } from "../support/batches";

class Rating {
  constructor(
    public film,
    public stars,
  ) {}
}

function cellsOf(rows, rowsToLearn) {
  const buffer = new RowBuffer(new RowCodec(), rowsToLearn);
  for (const row of rows) buffer.add(row);
  return (buffer.flat?.toCells() ?? buffer.cells).map(cell =>
    cell?.is ? [cell.is, cell.frozen, cell.structure?.keys, cell.structure?.prototype] : cell,
  );
}

describe("a row's template", () => {
  const builds = [
    (a, b) => new Rating(a, b),
    (a, b) => ({ film: a, stars: b }),
    (a, b) => ({ stars: b, film: a }),
    (a, b) => [a, b],
    (a, b) => [a, [b, 1]],
    (a, b) => [new Rating(a, b), { tags: [a, b] }],
    (a, b) => [[a], [b]],
    (a, b) => [a, Array.from(String(b === 1 ? "" : typeof b))],
    (a, b) => ({ when: new Date(a === 0.5 ? NaN : 5), b }),
    (a, b) => ({ when: Object.assign(new Date(5), { a }), b }),
    a => Array(2).fill([a]),
    a => Object.assign(Array(2), [a]),
    (a, b) => Object.assign([a, b], { label: 1 }),
    (a, b) => Object.assign(new Rating(a, b), { 0: "numbered" }),
    (a, b) => Object.freeze(new Rating(a, b)),
    (a, b) => Object.defineProperty(new Rating(a, b), "stars", { get: () => 5 }),
    (a, b) => Object.defineProperty(new Rating(a, b), "hidden", { value: 5 }),
  ];

  it("gives the cells of the general code, whatever follows its model", () => {
    const { make } = cook();
    const part = fc.oneof({ weight: 6, arbitrary: fc.constantFrom(1, -0, 0.5, "a", null, true) }, recipes());
    const row = fc.tuple(fc.nat(builds.length - 1), part, part);
    const agree = plans => {
      const rows = plans.map(([build, a, b]) => builds[build](make(a), make(b)));
      expect(cellsOf(rows, 0)).toEqual(cellsOf(rows, Infinity));
    };
    fc.assert(fc.property(fc.array(row, { minLength: 20, maxLength: 40 }), agree), { seed: 3, numRuns: 150 });
  });

  it("encodes rows that read back as they were, in batch after batch", () => {
    const part = fc.oneof(
      { weight: 9, arbitrary: fc.nat(9) },
      fc.constantFrom(-0, 0.5, 2 ** 31, "北", null, undefined, 1n),
    );
    const stretch = fc.tuple(fc.nat(9), fc.array(fc.tuple(part, part), { maxLength: 30, size: "max" }));
    const agree = batches => {
      const buffer = new RowBuffer(new RowCodec(), 2);
      for (const stretches of batches) {
        const rows = stretches.flatMap(([build, parts]) => parts.map(([a, b]) => builds[build](a, b)));
        for (const row of rows) buffer.add(row);
        expect(decodeRows(encodeBuffers(buffer))).toStrictEqual(rows);
        buffer.clear();
      }
    };
    fc.assert(fc.property(fc.array(fc.array(stretch, { maxLength: 2 })), agree), { seed: 4, numRuns: 200 });
  });

  it("takes a row as it is when it is added", () => {
    const buffer = new RowBuffer(new RowCodec());
    const row = { n: 0, list: [] };
    for (; row.n < 100; row.list.push(row.n++)) buffer.add(row);
    expect(decodeRows(encodeBuffers(buffer)).map(({ n, list }) => n - list.length)).toEqual(Array(100).fill(0));
  });
});

describe("a decoded instance", () => {
  it("runs no constructor, and no setter that its field hides", () => {
    let calls = 0;
    class Guarded {
      constructor() {
        calls++;
        Object.defineProperty(this, "n", { value: 1, enumerable: true, writable: true, configurable: true });
      }
      set n(_) {
        calls++;
      }
    }
    const [guarded, rating] = decodeRows(encodeBatch([new Guarded(), new Rating(1, 2)]));
    expect([calls, Object.entries(guarded), guarded instanceof Guarded]).toEqual([1, [["n", 1]], true]);
    expect(rating).toStrictEqual(new Rating(1, 2));
  });
});

it("keeps Sets and Maps of numbers in columns", () => {
  const rows = Array.from({ length: 1000 }, (_, n) => [new Set([n, -n - 1]), new Map([[n, 1]])]);
  const batch = encodeBatch(rows);
  expect(decodeRows(batch)).toStrictEqual(rows);
  expect(batch.length).toBeLessThan(16_100);
});

it("keeps a pattern's matches in columns, and copies of them too", () => {
  const rows = Array.from({ length: 1000 }, (_, n) => /(\d)(5)?/.exec(`-${n}`));
  const copies = decodeRows(encodeBatch(rows));
  expect(copies.map(copy => [Array.isArray(copy), Object.entries(copy)])).toStrictEqual(
    rows.map(row => [true, Object.entries(row)]),
  );
  expect([rows, copies].map(each => encodeBatch(each).length < 35_000)).toEqual([true, true]);
});
