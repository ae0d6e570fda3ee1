import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { folderWith, ROOT } from "../support/folders";
import { mustRun, runNode } from "../support/processes";

const onWindows = process.platform === "win32";
const npm = (cwd, ...args) => mustRun("npm", args, { cwd, shell: onWindows });
const git = (cwd, ...args) => mustRun("git", args, { cwd });

const JOB =
  'sc.textFile("in.txt").flatMap(l => l.split(separator)).map(w => [w, 1]).reduceByKey((a, b) => a + b).sortByKey().collect()';
const PROGRAM = `const sc = new SparkContext("local[2]"), separator = " "; console.log(JSON.stringify(${JOB}));`;
const ANSWER = '[["a",2],["b",1]]\n';
const PROJECT = {
  "package.json": '{ "private": true }',
  "in.txt": "a b\na\n",
  "separator.ts": 'export const separator: string = " ";',
  "main.mjs": `import { SparkContext } from "tsrdd"; ${PROGRAM}`,
  "main.cjs": `const { SparkContext } = require("tsrdd"); ${PROGRAM}`,
  "typed.ts":
    'import { SparkContext } from "tsrdd"; export const n: number[] = new SparkContext().range(3).map(x => [x, x]).values().collect();',
};

/** The files that git would have, committed in a repository of their own, with nothing installed or built. */
function freshClone() {
  const folder = folderWith();
  for (const file of git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file && fs.existsSync(path.join(ROOT, file))) fs.cpSync(path.join(ROOT, file), path.join(folder, file));
  }
  git(folder, "init", "--quiet");
  git(folder, "add", "--all");
  git(folder, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--quiet", "-m", "snapshot");
  return folder;
}

function installed(source) {
  const project = folderWith(PROJECT);
  npm(project, "install", source);
  return project;
}

function expectJobsToRun(cwd, node = process.execPath) {
  const shell = path.join("node_modules", "tsrdd", "bin", "tsrdd-shell.js");
  const input = `import { separator } from "./separator"\n${JOB}\n:help first\n`;
  expect(runNode([shell], { cwd, node, input })).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/│ 'a' │ +2 │[^]*shuffle by range[^]*RDD\.first/),
  });
  for (const main of ["main.mjs", "main.cjs"])
    expect(runNode([main], { cwd, node })).toEqual({ status: 0, stdout: ANSWER, stderr: "" });
}

describe("a fresh clone", () => {
  let clone, fromPack;
  beforeAll(() => {
    clone = freshClone();
  });

  it("installs from its git URL", () => expectJobsToRun(installed(`git+${pathToFileURL(clone).href}`)));

  it("runs the shell with npm start alone", () => {
    expect(
      mustRun("npm", ["start", "-s"], { cwd: clone, shell: onWindows, input: 'sc.textFile("data/words.txt").count()' }),
    ).toMatch(/^res0: number = 6\n/);
  });

  it("packs into something that installs, with its command and its types", () => {
    const [{ filename }] = JSON.parse(npm(clone, "pack", "--json", "--silent"));
    fromPack = installed(path.join(clone, filename));
    expectJobsToRun(fromPack);
    const bridgeIn = root => fs.readdirSync(path.join(root, "src", "backends", "spark", "bridge"));
    expect(bridgeIn(path.join(fromPack, "node_modules", "tsrdd"))).toEqual(bridgeIn(ROOT));
    expect(npm(fromPack, "exec", "--no", "--", "tsrdd-shell", "--version")).toMatch(/^\d+\.\d+\.\d+\n$/);
    const check = [
      path.join(ROOT, "node_modules/typescript/bin/tsc"),
      "--strict",
      "--noEmit",
      "--module",
      "node20",
      "typed.ts",
    ];
    expect(runNode(check, { cwd: fromPack })).toMatchObject({ status: 0, stdout: "" });
  });

  it("and that has the lessons and the labs, from any folder", () => {
    const [shell, cwd] = [path.join(fromPack, "node_modules", "tsrdd", "bin", "tsrdd-shell.js"), folderWith()];
    const input = ':tutorial creating 2\nsc.textFile("sample:access.log").count()\n';
    expect(runNode([shell], { cwd, input }).stdout).toContain("That's right");
    expect(runNode([shell, "lab", "start", "word-count"], { cwd }).status).toBe(0);
    expect(runNode([shell, "lab", "test", "word-count"], { cwd }).stdout).toContain("0 of 10 marks");
  });

  it.each(["22", "24"])("and that runs on Node %s", major => {
    // The package `node` only installs this one, which holds the program itself.
    const platform =
      { win32: "win", darwin: process.arch === "arm64" ? "bin-darwin" : "darwin" }[process.platform] ??
      process.platform;
    const name = `node-${platform}-${process.arch}`;
    const folder = folderWith({ "package.json": "{}" });
    npm(folder, "install", `${name}@${major}`);
    const node = path.join(folder, "node_modules", name, "bin", onWindows ? "node.exe" : "node");
    expect(runNode(["--version"], { node }).stdout).toMatch(new RegExp(`^v${major}\\.`));
    expectJobsToRun(fromPack, node);
  });
});
