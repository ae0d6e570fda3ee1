import { describe, expect, it } from "vitest";
import { version } from "../../package.json";
import { folderWith } from "../support/folders";
import { runShell } from "../support/processes";

describe("a script", () => {
  it("prints only what it prints, and gets its arguments", () => {
    const source =
      "#!/usr/bin/env tsrdd-shell\nconst n: number = sc.range(3).count();\nn;\nexport default function () {}\nconsole.log(n, args, process.argv.slice(2), sc.appName);";
    const result = runShell(["--name", "demo", "job.ts", "007", "--master", "x"], {
      cwd: folderWith({ "job.ts": source }),
    });
    expect(result).toEqual({
      status: 0,
      stderr: "",
      stdout: "3 [ '007', '--master', 'x' ] [ '007', '--master', 'x' ] demo\n",
    });
  });

  it.each([
    ["an error", "interface A {\n  a: 1\n}\n\nnull.x;", /^TypeError: .*\n {4}at .*job\.ts:5\n$/],
    [
      "a task's error",
      "const r = sc.range(2)\n  .map(x => {\n    return x.a.b;\n  });\nr.count();",
      /^TaskError: map at job\.ts:2 .*\n {4}at .*job\.ts:3\n {4}at .*job\.ts:5\n$/,
    ],
    ["a mistake in syntax", "print(1);\nconst = 2;", /^SyntaxError: .*\(job\.ts:2\)/],
    ["one that TypeScript lets pass", "type A = 1;\n\nconst x;", /^SyntaxError: .*\n {4}at .*job\.ts:3\n$/],
    ["a missing module", '\nimport x from "./nowhere";', /Cannot find module '.\/nowhere'.*\n {4}at .*job\.ts:2\n$/],
    ["a missing export", 'import { nope } from "node:fs";\nnope();', /has no export for nope\n {4}at .*job\.ts:1\n$/],
    ["a late error", "\nsetTimeout(() => { throw new Error('late'); });", /^Error: late\n {4}at .*job\.ts:2/],
    ["thrown text", "\nthrow 'text';", /^Uncaught 'text'\n {4}at .*job\.ts:2\n$/],
    ["an await that never ends", "await new Promise(() => {});", /can never settle/],
  ])("exits 1 on %s, naming file and line", (_, source, message) => {
    const { status, stdout, stderr } = runShell(["job.ts"], { cwd: folderWith({ "job.ts": source }) });
    expect(stderr).toMatch(message);
    expect([status, stdout]).toEqual([1, ""]);
  });

  it("that makes its own context gets the command line's settings", () => {
    const { stdout } = runShell([
      "--conf",
      "spark.default.parallelism=5",
      "-e",
      "const sc = new SparkContext(); print(sc.master, sc.defaultParallelism)",
    ]);
    expect(stdout).toBe("local[2] 5\n");
  });
});

describe("-i", () => {
  const cwd = folderWith({
    "a.ts": "const a = 1;",
    "b.ts": Buffer.from("\ufeffconst b = a + 1; sc.range(3).count();", "utf16le"),
    "bad.ts": "boom()",
  });

  it("loads files in order, before code or the prompt", () => {
    expect(runShell(["-i", "a.ts", "-i", "b.ts", "-e", "print(b)"], { cwd }).stdout).toBe("2\n");
    expect(runShell(["-i", "a.ts", "-i", "b.ts"], { cwd, input: "b" }).stdout).toBe("res0: number = 2\n");
  });

  it("that fails still leaves the prompt", () => {
    expect(runShell(["-i", "bad.ts"], { cwd, input: "1" })).toMatchObject({
      stdout: "res0: number = 1\n",
      stderr: expect.stringContaining("bad.ts:1"),
    });
  });
});

describe("the command line", () => {
  it("has --help and --version", () => {
    expect(runShell(["--help"]).stdout).toMatch(/--master[^]*--conf[^]*--executor-memory/);
    expect(runShell(["--version"]).stdout).toBe(`${version}\n`);
  });

  it.each([
    [["--mastr", "local"], "unknown option --mastr. Did you mean --master?"],
    [["-x"], "unknown option -x"],
    [["--conf", "spark.default.paralelism=2"], "Did you mean spark.default.parallelism?"],
    [["--conf", "nonsense"], "--conf takes key=value"],
    [["--master", "locl"], "the master must be"],
    [["--executor-memory", "big"], "must be a size"],
    [["--name"], "name"],
    [["missing.ts"], "cannot read missing.ts: it does not exist"],
  ])("reports %j", (args, message) => {
    expect(runShell(args)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
  });

  it("warns of a setting that it does not know, and goes on", () => {
    expect(runShell(["--conf", "spark.my.own=1", "-e", 'print(sc.getConf().get("spark.my.own"))'])).toEqual({
      status: 0,
      stdout: "1\n",
      stderr: "WARN spark.my.own is not a setting that tsrdd knows, and has no effect\n",
    });
  });
});
