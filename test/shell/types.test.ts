import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { CASE_FILES, readCases } from "../conformance/cases";
import { folderWith } from "../support/folders";
import { typed } from "../support/processes";
import { EXAMPLES } from "../translate/examples";

const require = createRequire(__filename);
const { SessionTypes } = require("../../dist/shell/types/session-types");
const { translate } = require("../../dist/translate/translate");

describe("at the prompt", () => {
  it("results have their types, which follow names through redeclaring, assigning and importing", () => {
    const cwd = folderWith({ "shapes.ts": "export const origin = { x: 0, y: 0 };" });
    const { stdout, stderr } = typed(
      [
        ":report off",
        'const list = [["a", 1], ["b", 2]]',
        "const r = sc.parallelize(list)",
        "const r = r.leftOuterJoin(r)",
        "r.countByKey()",
        "x = [res0.size]",
        "x = x.map(String)",
        'import { origin } from "./shapes"',
        "interface Named { name: string }",
        'sc.parallelize([{ name: "a" } as Named])',
        ".map(row => [row, origin])",
      ].flatMap(line => [line, ":report off"]),
      { cwd },
    );
    expect(stdout.match(/^\w+: .*?(?= = )/gm)).toEqual([
      "list: [string, number][]",
      "r: RDD<[string, number]>",
      "r: RDD<[string, [number, number | null]]>",
      "res0: Map<string, number>",
      "x: number[]",
      "x: string[]",
      "res1: RDD<Named>",
      "res2: RDD<[Named, { x: number; y: number; }]>",
    ]);
    expect(stderr).toBe("");
  });

  it("plain data is labelled by what it holds, until the checker has started", () => {
    const { stdout } = typed(['[["a", [1, 2]]]', "new Map([[1, [true]]])", "[]", "[1, null]"]);
    expect(stdout.match(/^res.*?(?= = )/gm)).toEqual([
      "res0: [string, number[]][]",
      "res1: Map<number, boolean[]>",
      "res2: never[]",
      "res3: (number | null)[]",
    ]);
  });

  it("a type error is a warning, and the code runs", () => {
    const { stdout, stderr } = typed([
      'const n: number = "a"',
      'sc.parallelize(["a"])',
      ".map(w => w.lenght)",
      ":set types off",
      "n.nothing",
    ]);
    expect(stdout).toMatch(/n: string = 'a'\nres0: RDD<any>/);
    expect(stderr).toMatch(
      /^type warning: Type 'string' is not assignable to type 'number'\.\ntype warning: [^]*Did you\s+mean\s+'length'\? \(line 2\)\n$/,
    );
  });
});

describe("correct code draws no warning:", () => {
  const types = new SessionTypes();
  const folder = folderWith();
  const complaints = sources =>
    sources.flatMap(source => types.analyse(source, folder).warnings.map(({ text }) => `${source}\n${text}`));

  it.each(CASE_FILES.filter(file => file !== "closures.jsonl"))("the cases of %s", file => {
    const sources = readCases(file).flatMap(({ code, throws }) => (throws ? [] : `() => ${code};`));
    expect(complaints([sources.join("\n")]).map(text => text.split("\n").at(-1))).toEqual([]);
  });

  it("translations", () => {
    expect(complaints([...EXAMPLES.Scala, ...EXAMPLES.Python].map(source => translate(source).typescript))).toEqual([]);
  });

  it("what beginners write", () => {
    expect(
      complaints([
        'function toPair(w: string) { return [w, 1] }; sc.textFile("a").map(toPair).reduceByKey((a, b) => a + b)',
        'const toPair = w => [w, 1]; sc.textFile("a").map(toPair).reduceByKey((a, b) => a + b).values().sum()',
        "const rows = []; rows.push([1, 2]); sc.parallelize(rows).groupByKey()",
        'const pair = ["a", 1]; sc.parallelize([pair]).mapValues(n => n * 2)',
        "const zero = [0, 0]; sc.range(3).aggregate(zero, (c, x) => [c[0] + x, c[1] + 1], (c, d) => [c[0] + d[0], c[1] + d[1]])",
        'sc.textFile("a").map(l => l.split(",")).reduceByKey((a, b) => a + b)',
        'sc.textFile("a").map(l => { const p = [l, l.length]; return p }).reduceByKey((a, b) => a + b)',
        'sc.parallelize(["a"]).countByValue().get("a") + 1',
        "const o = {}; o.a = 1; o.a + 1",
        "let best = null; for (const x of sc.range(3).collect()) best = x; best + 1",
        "const r = sc.range(3).keyBy(x => x); r.leftOuterJoin(r).mapValues(([a, b]) => a + b).values().sum()",
        'sc.parallelize([["a", 1]]).aggregateByKey(new Set(), (s, v) => s.add(v), (a, b) => new Set([...a, ...b]))',
        "sc.range(3).aggregate({}, (m, x) => ({ ...m, [x]: 1 }), (a, b) => ({ ...a, ...b }))",
        'sc.textFile("a").map(parseInt).sum(); sc.textFile("a").map(JSON.parse).map(row => row.age)',
        "new Date() - new Date()",
        "class Point { constructor(x) { this.x = x } }; new Point(1).x",
      ]),
    ).toEqual([]);
  });
});
