import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { beforeEach, describe, expect, it } from "vitest";
import { folderWith } from "../../support/folders";
import { runShell } from "../../support/processes";
import { runAsProgram, runAtPrompt } from "./run-here";

const MAY_BE_FLOAT = "may be a float";

// A warning is given once in a turn of the event loop.
beforeEach(() => setImmediate());

describe("an int that is put among floats through another name brings a warning", () => {
  it.each([
    "xs = [1.0]\nys = xs\nys.append(3)\nxs",
    "xs = [1.0]\nys = xs\nxs += [3]\nys",
    "xs = [[1.0]]\nfor row in xs: row.append(3)\nxs",
    "xs = [1.0]\nd = {'a': xs}\nd['a'][0] = 3\nxs",
    "d = {'a': 1.0}\ne = d\ne['b'] = 3\nd",
  ])("%j", source => expect(runAtPrompt(source).stderr).toContain(MAY_BE_FLOAT));

  it.each([
    "class Bag:\n  def __init__(self, xs): self.xs = xs\nxs = [1.0]\nBag(xs).xs.append(1)\nxs",
    "import heapq\nxs = [1.0]\nheapq.heappush(xs, 3)\nxs",
    "xs = [1.0]\nput = xs.append\nput(3)\nxs",
    "xs = [1.0]\nrecord = ['a', xs]\nrecord[1].append(3)\nxs",
    "d = {'a': 1.0}\nd.update(b=3)\nd",
    "s = {1.0}\nother = s\nother |= {3}\ns",
  ])("%j", source => expect(runAtPrompt(source).stderr).toContain("may be an int"));

  it("but a float does not", () => {
    const outcome = runAtPrompt("import heapq\nxs = [2.0]\nheapq.heappush(xs, 1.0)\nxs");
    expect(outcome).toEqual({ stdout: "[1.0, 2.0]\n", stderr: "", error: undefined });
  });

  it.each(["xs[:]", "list(xs)", "xs.copy()", "xs + xs", "xs * 2", "sorted(xs)"])(
    "but not through the copy %s",
    copy => {
      const outcome = runAtPrompt(`xs = [1.0]\nys = ${copy}\nys.append(3)\nxs`);
      expect(outcome).toEqual({ stdout: "[1.0]\n", stderr: "", error: undefined });
    },
  );
});

describe("a keyword that a function lacks", () => {
  const tried = call =>
    runAsProgram(`import re\nclass A:\n  def m(self): pass\ntry: ${call}\nexcept TypeError: print('caught')`);

  it.each(["'a'.split(novel=1)", "re.compile('a').match('a', novel=1)", "[re.split][0]('a', 'b', novel=1)"])(
    "is refused in %s",
    call => expect(tried(call).error).toMatch(/^Unsupported: .* the argument novel=/),
  );

  it.each(["A(novel=1)", "A().m(novel=1)", "(lambda: 0)(novel=1)"])("is a TypeError in %s", call =>
    expect(tried(call).stdout).toBe("caught\n"),
  );
});

it("global is refused where it would have to see past a parameter", () => {
  expect(runAsProgram("def f(n):\n  def g():\n    global n\n    n = 1").error).toContain("has a parameter n");
});

it("RDDs at the prompt give PySpark's answer, or a warning", () => {
  const exchanges = [
    ["ints, floats = sc.parallelize([1, 2], 2), sc.parallelize([-1.0, 1.0], 2)", /^$/],
    ["ints.map(lambda n: [n]).distinct().count()", /unhashable type: 'list'/],
    ["ints.map(lambda n: ((n, {}), n)).groupByKey().count()", /unhashable type: 'dict'/],
    ["ints.groupBy(lambda n: [n]).count()", /unhashable type: 'list'/],
    ["ints.map(lambda n: ([n], n)).sortByKey(False).first()", /^\(\[2\], 2\)$/],
    ["sc.parallelize([1, None]).max()", /not supported between/],
    ["floats.map(abs).fold(0, lambda a, b: a + b)", /^2\.0$/],
    ["ints.fold(0.0, lambda a, b: a + b)", /^3\.0$/],
    ["ints.fold(0.0, max)", MAY_BE_FLOAT],
    ["floats.map(lambda x: x - 2).fold(0, max)", MAY_BE_FLOAT],
    ["ints.keyBy(str).aggregateByKey(0.0, max, max).collect()", MAY_BE_FLOAT],
    ["floats.keyBy(abs).foldByKey(0, lambda a, b: a + b).collect()", /^\[\(1\.0, 0\.0\)\]$/],
    ["floats.filter(lambda x: x > 5).sum()", "If there were no rows"],
    ["floats.filter(lambda x: x > 5).fold(0, lambda a, b: a + b)", "If there were no rows"],
    ["import pyspark", /^$/],
    ["{sc.version, spark.version, pyspark.__version__}", /^\{'4\.3\.0'\}$/],
    ["ints.subtract(floats).collect()", /^\[2\]$/],
    ["ints.keyBy(abs).join(floats.keyBy(abs)).keys().collect()", MAY_BE_FLOAT],
    ["ints.groupBy(lambda n: 0).mapValues(lambda group: group.data).collect()", /^\[\(0, \[1, 2\]\)\]$/],
  ] as const;
  const lines = exchanges.flatMap(([line]) => ['print("====")', line]);
  const input = [":report off", ":set typescript off", ...lines, ""].join("\n");
  const log = path.join(folderWith({}), "log.txt");
  const both = fs.openSync(log, "a");
  runShell(["--dialect", "python"], { input, stdio: ["pipe", both, both] });
  fs.closeSync(both);
  const outputs = fs.readFileSync(log, "utf8").split("====\n").slice(1);
  exchanges.forEach(([line, expected], at) => expect(outputs[at].trim(), line).toMatch(expected));
});

it.each(["int", "float"])("%s passes over Python's white space, and not over a byte-order mark", reader => {
  expect(runAtPrompt(`${reader}('\\x85 7\\u3000') == 7`).stdout).toBe("True\n");
  expect(runAtPrompt(`try: ${reader}('\\ufeff7')\nexcept ValueError: print('refused')`).stdout).toBe("refused\n");
});
