import { describe, expect, it } from "vitest";
import { folderWith } from "../support/folders";
import { runShell, typed } from "../support/processes";

/** What the prompt prints for these lines, with reports off. */
function session(lines, options = {}) {
  const { stdout, stderr, status } = typed([":report off", ":set types off", ...lines], options);
  expect(status).toBe(0);
  return { printed: stdout.trimEnd().split("\n").slice(2), errors: stderr };
}

describe("at the prompt", () => {
  it("results are numbered, and an RDD prints as Spark's does without running", () => {
    const { printed } = session([
      "1 + 1",
      "undefined",
      "res0 * 2",
      "sc.range(3).map(x => print(x))",
      "const [a, { b }] = [1, { b: 2 }]",
      "{ k: 1 }",
      "type T = number",
    ]);
    expect(printed).toEqual([
      "res0 = 2",
      "res1 = 4",
      "res2 = MapPartitionsRDD[2] at map at <console>:1",
      "a = 1",
      "b = 2",
      "res3 = { k: 1 }",
    ]);
  });

  it("a name can be declared again, and what captured the earlier one keeps it", () => {
    const { printed, errors } = session([
      "const k = 1",
      "const r = sc.range(2).map(x => x + k)",
      "function getK() { return k }",
      "let k = 10",
      "const r = r.map(x => x * k)",
      "k = 100",
      "[r.collect(), getK()]",
      "const total = 4",
      "const total = r.map(x => x / total).sum()",
      "const total = { total }",
      "const f = n => 0",
      "const f = n => (n ? n * f(n - 1) : 1)",
      "class getK {}; const twice = 1; const twice = twice * 2; [f(4), twice]",
      "const range = [...range(2)]",
    ]);
    expect(errors).toBe("");
    expect(printed).toEqual(
      expect.arrayContaining(["res0 = [[100, 200], 1]", "total = { total: 75 }", "res1 = [24, 2]", "range = [0, 1]"]),
    );
  });

  it("a bare assignment declares, and one variable is shared by the functions of several inputs", () => {
    const { printed, errors } = session([
      "n = 0; function bump() { n++ }",
      "function read() { return n }",
      "for (i = 0; i < 3; i++) bump()",
      "[p, q] = [i, read()]",
      "sc.range(1).map(() => (bump(), read())).first()",
      "sc = SparkContext.getOrCreate()",
      "sc.range(3).map(x => { y = x * 2; return y }).sum()",
      "missing = missing + 1",
    ]);
    expect(printed).toEqual(expect.arrayContaining(["p = 3", "q = 3", "res1 = 4", "res2 = 6"]));
    expect(errors).toMatch(/^ReferenceError: .*'missing'/);
  });

  it("a function can use a name that is declared later", () => {
    const { printed } = session([
      "function first(x) { return second(x) }",
      "const second = x => x + 1",
      "[first(1), sc.range(2).map(first).sum()]",
    ]);
    expect(printed.at(-1)).toBe("res0 = [2, 3]");
  });

  it("an input that throws poisons no name, and loses nothing that it had finished", () => {
    const { printed, errors } = session([
      "var a = 1",
      "var a = boom()",
      "const b = 2, c = boom()",
      "const done = 3; boom()",
      "const c = 4",
      "[a, c, done]",
      "c = 5",
      "let = = 1",
      "c",
    ]);
    expect(printed.slice(-2)).toEqual(["res0 = [1, 4, 3]", "res1 = 4"]);
    expect(errors).toMatch(
      /boom is not defined[^]*Declare it again with const[^]*SyntaxError: .*\n {4}let = = 1\n {10}\^/,
    );
  });

  it("an error in a timer or a promise costs nothing", () => {
    const { printed, errors } = session([
      "void Promise.reject(new Error('later'))",
      "await new Promise(go => { setTimeout(() => { throw 'timer' }); setTimeout(go, 20) })",
      "1",
    ]);
    expect([printed, errors]).toEqual([["res0 = 1"], "Error: later\nUncaught 'timer'\n"]);
  });

  it("unfinished input goes on, and so does a line that starts with a dot", () => {
    const { printed, errors } = session([
      "const total = sc.range(4)",
      "  // doubled",
      "",
      "  .map(x =>",
      "    x * 2)",
      "  .sum()",
      "`a",
      "b`.length",
      "if (total > 100) { print('big') }",
      "else { print('small') }",
      ".5 + 1",
      "foo(1,",
    ]);
    expect(printed).toEqual(["total = 12", "res0 = 3", "small", "res1 = 1.5"]);
    expect(errors).toMatch(/^SyntaxError: '\)' expected/);
  });

  it("await works at the top level, in loops and in try", () => {
    const { printed } = session([
      "const n = await sc.range(5).countAsync() + await 1",
      "try { await Promise.reject('no') } catch (why) { print(why) }",
      "for await (const x of [Promise.resolve(7)]) print(x)",
      "Promise.resolve(1)",
    ]);
    expect(printed).toEqual(["n = 6", "no", "7", "res0 = Promise { 1 }"]);
  });

  it("imports work in tasks, whatever the folder's configuration says", () => {
    const cwd = folderWith({
      "package.json": '{ "type": "module" }',
      "tsconfig.json": '{ "extends": "missing", "compilerOptions": { "target": "es3" } }',
      "maths.ts":
        "export interface Shape { side: number }\nexport const square = (n: number) => n * n;\nexport default 3;",
      "broken.ts": "\nexport const = 1;",
    });
    const { printed, errors } = session(
      [
        'import three, { square, Shape } from "./maths"',
        'import * as path from "path"',
        'import { HashPartitioner as Hash } from "tsrdd"',
        'const { EOL } = await import("node:os")',
        'sc.range(2, 3).map(n => [square(n), three, path.extname("a.b"), new Hash(2).getPartition(3)]).first()',
        'import "./broken"',
        'import x from "not-installed"',
      ],
      { cwd },
    );
    expect(printed.at(-1)).toBe("res0 = [4, 3, '.b', 1]");
    expect(errors).toMatch(/SyntaxError: .*\(broken\.ts:2\)[^]*Cannot find module 'not-installed'/);
  });

  it("`this` travels from methods, fields and nested arrows", () => {
    const { printed } = session([
      "class Base { constructor(public f = (x: number) => x) {} }",
      "class Scaler extends Base { k = 3; times = (x: number) => x * this.k; constructor() { super(); this.f = x => [x].map(y => y + this.k)[0] } }",
      "const s = new Scaler()",
      "sc.range(1, 2).map(s.times).map(s.f).first()",
    ]);
    expect(printed.at(-1)).toBe("res0 = 6");
  });

  it("input may come from Windows", () => {
    const { stdout } = runShell([], { input: Buffer.from("\ufeff'北' +\r\n'京'\r\n", "utf16le") });
    expect(stdout).toBe("res0: string = '北京'\n");
  });
});
