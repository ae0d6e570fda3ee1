import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { syntaxOf } from "../../src/closures/function-syntax";
import { PlainKeyIndex } from "../../src/values/key-index";
import { PooledKeyIndex } from "../../src/values/tuned/pooled-key-index";
import { observe, sharedContext, thrownBy } from "../support/contexts";

describe("a function's syntax", () => {
  it.each([
    ["(a, b) => [a[0] + b[0], [1, f(a)]]", [0, [0, 0]]],
    [
      "function (a) { if (a) return { n: 1 }; const f = () => { return 1; }; return { n: f }; }",
      { fields: [["n", 0]] },
    ],
    ["a => [{ ...a }, { get n() {} }, { m() {} }, { __proto__: a }, { [a]: 1 }, [...a], [, 1]]", Array(7).fill(0)],
    ["a => { if (a) return a; return [1]; }", undefined],
    ["a => { if (a) return [1]; }", undefined],
    ["a => { const kept = [1]; return kept; }", undefined],
    ["async a => [a]", undefined],
  ])("shows the literal that %s returns", (source, skeleton) => {
    expect(syntaxOf(source).returns).toEqual(skeleton);
  });

  it.each([
    ["(a, b) => a + b", true],
    ["function max(a, b) { return a > b ? a : b; }", true],
    ["(a, b) => a + b + limit", false],
    ["(a, b) => a + 1n", false],
    ["(a, b = seen++) => a + b", false],
    ["(a, b) => { print(a); return a + b; }", false],
    ["(a, b) => a in b", false],
  ])("shows whether %s only does sums", (source, verdict) => {
    expect(syntaxOf(source).isArithmetic).toBe(verdict);
  });
});

it("keys that queue get the numbers that they would get one by one", () => {
  const key = fc.oneof(
    fc.nat(3000),
    fc.constantFrom(-1, -0, 0.5, NaN, 2 ** 31, null, 1n, "x".repeat(500)),
    fc.nat(300).map(String),
    fc.string({ unit: fc.constantFrom("\0", "\x01", "\x02", "ÿ", "Ā", "北"), maxLength: 13, size: "max" }),
    fc.tuple(fc.nat(9), fc.constantFrom("a", "北")),
  );
  const agree = keys => {
    const [plain, pooled, numbers] = [new PlainKeyIndex(), new PooledKeyIndex(), []];
    const settle = (count = pooled.queued) => count > 0 && numbers.push(...pooled.addQueued().subarray(0, count));
    for (const each of keys) {
      const waits = pooled.enqueue(each);
      if (!waits || pooled.isQueueFull) settle();
      if (!waits) numbers.push(pooled.add(each));
    }
    settle();
    expect(numbers).toEqual(keys.map(each => plain.add(each)));
    expect(keys.map(each => pooled.find(each))).toEqual(numbers);
  };
  fc.assert(fc.property(fc.array(key, { minLength: 500, maxLength: 3000, size: "max" }), agree), {
    seed: 8,
    numRuns: 15,
  });
});

it("a key that is made again from the pool cannot be told from the first of its kind", () => {
  class Point {
    constructor(
      public x,
      public y,
    ) {}
  }
  const text = fc.string({ unit: fc.constantFrom("a", "\0", "ÿ"), maxLength: 9 });
  const part = fc.oneof(
    text,
    text.map(each => `${each}北\udc00`),
    fc.constantFrom(0, -0, -1, 0.5, NaN, 2 ** 31, true, null, undefined, [1]),
  );
  const builds = [
    (x, y) => [x, y],
    (x, y) => Object.freeze([x, y]),
    (x, y) => ({ x, y }),
    (x, y) => ({ y, x }),
    (x, y) => Object.freeze({ x, y }),
    (x, y) => Object.assign(Object.create(null), { x, y }),
    (x, y) => ({ ["__proto__"]: x, 1: y }),
    (x, y) => new Point(x, y),
    x => x,
  ];
  const key = fc.tuple(fc.constantFrom(...builds), part, part).map(([build, x, y]) => build(x, y));
  const shown = each => [inspect(each), Object.isFrozen(each)];
  const agree = keys => {
    const [plain, pooled] = [new PlainKeyIndex(), new PooledKeyIndex(true)];
    const numbers = keys.map(each => plain.add(each));
    expect(keys.map(each => pooled.add(each))).toEqual(numbers);
    expect(numbers.map(at => shown(pooled.keyAt(at)))).toEqual(numbers.map(at => shown(plain.keyAt(at))));
  };
  fc.assert(fc.property(fc.array(key, { maxLength: 80, size: "max" }), agree), { seed: 9, numRuns: 150 });
});

describe("the tuned tables give the plain ones' rows", () => {
  const settings = { master: "local[1]", "spark.default.parallelism": 2 };
  const [tuned, plain] = [sharedContext(settings), sharedContext({ ...settings, "spark.tsrdd.tuned": false })];
  const spilling = sharedContext({ ...settings, "spark.executor.memory": "128m", "spark.memory.fraction": 1 / 1024 });
  const keyed = (sc, valueOf) => sc.range(0, 24_000).map(n => [`k${(n * 7919) % 5003}`, valueOf(n)]);
  const pushed = (list, value) => (list.push(value), list);
  const joined = (a, b) => a.concat(b);

  it.each([
    ["a sum whose order matters", sc => keyed(sc, n => n / 7).reduceByKey((a, b) => a * 0.5 + b)],
    ["a sum that meets text", sc => keyed(sc, n => (n === 9000 ? "x" : n)).reduceByKey((a, b) => a + b)],
    ["a sum of nulls and numbers", sc => keyed(sc, n => (n % 3 ? n : null)).reduceByKey((a, b) => a ?? b)],
    [
      "distinct tuples",
      sc =>
        sc
          .range(0, 24_000)
          .map(n => [n % 97, String(n % 89)])
          .distinct(),
    ],
    [
      "one key that is used again and again",
      sc => {
        const key = [0, 0];
        return sc
          .range(0, 24_000)
          .map(n => [Object.assign(key, [n % 5003, n % 9 ? 1 : -0]), 1])
          .reduceByKey((a, b) => a + b)
          .map(String);
      },
    ],
    ["lists, in their order", sc => keyed(sc, n => (n % 7000 ? n : [n])).aggregateByKey([], pushed, joined)],
    ["lists that a function begins", sc => keyed(sc, String).combineByKey(first => [first, "!"], pushed, joined)],
    [
      "lists that count calls outside them",
      sc => {
        let calls = 0;
        return keyed(sc, n => n).aggregateByKey([], list => [...list, calls++], joined);
      },
    ],
    [
      "groups of instances",
      sc => keyed(sc, n => ({ n: n > 20_000 ? n / 7 : n, text: `北${n}`, is: n % 2 === 0 })).groupByKey(),
    ],
    ["groups of several builds", sc => keyed(sc, n => (n > 20_000 ? [n] : { n })).groupByKey()],
    [
      "an order of tuples",
      sc =>
        keyed(sc, n => [n % 3, `a long shared start ${n % 2} and more ${n % 11}`, -n % 5]).sortBy(
          ([, key]) => key,
          false,
        ),
    ],
    [
      "an order of text",
      sc => keyed(sc, n => `${n % 2} a long middle part ${"\0".repeat(n % 3)}`).sortBy(([, key]) => key),
    ],
    ["pairs", sc => keyed(sc, n => [n, 1]).reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]])],
    [
      "values of another build than the result",
      sc =>
        keyed(sc, n => ({
          get n() {
            return n;
          },
          extra: [n],
        })).reduceByKey((a, b) => ({ n: a.n + b.n, extra: [Object.keys(a).join()] })),
    ],
    [
      "a function that changes its arguments",
      sc =>
        keyed(sc, n => [[n], 1]).reduceByKey((a, b) => {
          a[0].push(a.length, ...b[0]);
          a.push("more");
          return [a[0], a[1] + b[1]];
        }),
    ],
    [
      "a result that holds its argument",
      sc =>
        keyed(sc, n => n).aggregateByKey(
          { before: null },
          (a, n) => ({ before: a, n: -0 * n }),
          (a, b) => [a, b],
        ),
    ],
  ])("for %s", (_, job) => {
    const run = sc => observe(sc, () => job(sc).glom().collect());
    const [ours, defined] = [run(tuned), run(plain)];
    expect(JSON.stringify(ours.result) === JSON.stringify(defined.result)).toBe(true);
    expect(ours.shuffleRows).toBe(defined.shuffleRows);
  });

  it("and blame the first value that fails, though it waited", () => {
    const failing = (list, n) => (n > 9000 && n % 500 === 0 ? list.missing.length : list);
    const [ours, defined] = [tuned, plain].map(sc =>
      thrownBy(() =>
        keyed(sc, n => n)
          .aggregateByKey([], failing, joined)
          .count(),
      ),
    );
    expect(ours.message).toMatch("9500");
    expect(ours.message).toBe(defined.message);
  });

  it.each([
    ["only the values of groups", pairs => pairs.map(([, n]) => [n % 200, n]).groupByKey()],
    ["values, and later keys too,", pairs => pairs.map(([key, n]) => [n < 9000 ? n % 200 : key, { n }]).groupByKey()],
    [
      "both sides of a join",
      pairs =>
        pairs.map(([, n]) => [n % 300, n]).join(pairs.filter(([, n]) => n < 600).map(([key, n]) => [n % 400, key])),
    ],
    ["pairs", pairs => pairs.mapValues(n => [n, 1]).reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]])],
    [
      "Sets",
      pairs =>
        pairs
          .aggregateByKey(
            new Set(),
            (all, n) => all.add(n),
            (a, b) => new Set([...a, ...b]),
          )
          .mapValues(all => [...all]),
    ],
    [
      "three sides",
      pairs =>
        pairs.cogroup(
          pairs.filter(([, n]) => n % 50 === 0),
          pairs.map(([key, n]) => [key + (n % 2 || ""), n]),
        ),
    ],
  ])("when %s spill", (_, job) => {
    const run = sc =>
      observe(sc, () =>
        JSON.stringify(
          job(keyed(sc, n => n))
            .glom()
            .collect(),
        ),
      );
    const { result, spilledBytes } = run(spilling);
    expect(result === run(plain).result).toBe(true);
    expect(spilledBytes).toBeGreaterThan(0);
  });
});
