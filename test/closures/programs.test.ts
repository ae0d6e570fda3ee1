import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, ROOT } from "../support/folders";
import { runNode, runShell } from "../support/processes";

// One program in each kind of module system. Its helper keeps a WeakMap, so it can only travel by being loaded again.

const HELPER = `
const memo = new WeakMap();
const home = process.pid;
EXPORT class Tag { constructor(n) { this.n = n; } }
EXPORT function tagged(n) { memo.set(tagged, n); return [new Tag(n), home === process.pid]; }`;

const PROGRAM = `
const sc = new SparkContext("local[2]");
const factor = 10;
function scaled(n) { const inner = m => m * factor; return inner(n); }
const rows = sc.parallelize(range(1, 3)).map(n => [scaled(n), path.basename("/x/y"), shout("a"), tagged(n)[0] instanceof Tag, tagged(n)[1]]);
console.log(JSON.stringify(rows.collect()));
try {
  rows.map(row =>
    row[9].length).count();
} catch (error) {
  console.log(error.location, /main\\.\\w+:(\\d+)/.exec(error.cause.stack)[1]);
}`;

const esm = helper => `import { SparkContext, range } from "tsrdd"; import path from "node:path";
import { shout } from "loud"; import { tagged, Tag } from "${helper}";${PROGRAM}`;
const commonJs = `const { SparkContext, range } = require("tsrdd"); const path = require("node:path");
const { shout } = require("loud"); const { tagged, Tag } = require("./helper.cjs");${PROGRAM}`;

function project(files) {
  const folder = folderWith({
    "node_modules/loud/package.json": '{ "type": "module", "exports": "./index.js" }',
    "node_modules/loud/index.js":
      "const cache = new WeakSet(); export const shout = text => (cache, text.toUpperCase());",
    "helper.mjs": HELPER.replaceAll("EXPORT", "export"),
    "helper.ts": HELPER.replaceAll("EXPORT", "export"),
    "helper.cjs": `${HELPER.replaceAll("EXPORT", "")} module.exports = { tagged, Tag };`,
    ...files,
  });
  fs.symlinkSync(ROOT, path.join(folder, "node_modules", "tsrdd"), "junction");
  return folder;
}

const tool = name => path.join(ROOT, "node_modules", name);
const TSCONFIG = JSON.stringify({ compilerOptions: { target: "es2022", module: "commonjs", esModuleInterop: true } });

describe("a program that forgets stop()", () => {
  it.each([
    ["an ES module", "main.mjs", esm("./helper.mjs"), [], {}],
    ["CommonJS", "main.cjs", commonJs, [], {}],
    ["ts-node", "main.ts", esm("./helper"), [tool("ts-node/dist/bin.js"), "-T"], { "tsconfig.json": TSCONFIG }],
    ["tsx", "main.ts", esm("./helper"), [tool("tsx/dist/cli.mjs")], {}],
    [
      "tsx, as an ES module",
      "main.ts",
      esm("./helper.ts"),
      [tool("tsx/dist/cli.mjs")],
      { "package.json": '{ "type": "module" }' },
    ],
    [
      "tsrdd-shell",
      "main.ts",
      esm("./helper.js"),
      [path.join(ROOT, "bin/tsrdd-shell.js")],
      { "package.json": '{ "type": "module" }', "tsconfig.json": "{ broken" },
    ],
  ])("runs, and places an error, under %s", (_, main, source, runner, files) => {
    const { stdout, stderr, status } = runNode([...runner, main], { cwd: project({ [main]: source, ...files }) });
    expect(stderr).toBe("");
    expect(stdout).toBe(`[[10,"y","A",true,true],[20,"y","A",true,true]]\n${main}:9 10\n`);
    expect(status).toBe(0);
  });

  it("does not load again a module that makes the context", () => {
    const cwd = project({
      "context.mjs":
        'import { SparkContext } from "tsrdd"; console.log("loaded"); export const sc = new SparkContext("local");',
      "job.mjs":
        'import { sc } from "./context.mjs"; const k = sc.broadcast(2); export const times = n => n * k.value; export { sc };',
      "main.mjs": 'import { sc, times } from "./job.mjs"; console.log(sc.range(3).map(times).sum());',
    });
    expect(runNode(["main.mjs"], { cwd })).toMatchObject({ stdout: "loaded\n6\n", stderr: "" });
  });
});

describe("a script", () => {
  it("imports packages that only `import` can load, JSON, and files that import others", () => {
    const cwd = folderWith({
      "node_modules/modern/package.json": '{ "type": "module", "exports": { "import": "./index.js" } }',
      "node_modules/modern/index.js": "export default n => n + 1;",
      "rates.json": '{ "rate": 3 }',
      "lib/a.ts":
        'import { b } from "./b.js"; import { range } from "tsrdd"; export const a = (n: number) => b(n) + range(2).length;',
      "lib/b.ts":
        "export class B { k = 100; all(ns: number[]) { return ns.map(n => n * this.k); } }\nexport const b = (n: number) => new B().all([n])[0];",
      "main.ts": `import next from "modern"; import rates from "./rates.json"; import * as lib from "./lib/a";
        print(sc.range(1, 2).map(n => [next(n), rates.rate, lib.a(n), require("node:path").extname("a.b")]).first());`,
    });
    expect(runShell(["main.ts"], { cwd })).toMatchObject({ stdout: "[ 2, 3, 102, '.b' ]\n", stderr: "" });
  });
});
