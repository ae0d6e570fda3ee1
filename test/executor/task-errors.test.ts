import path from "node:path";
import { TaskError } from "tsrdd";
import { describe, expect, it } from "vitest";
import { observe, sharedContext, thrownBy } from "../support/contexts";
import { folderWith, ROOT } from "../support/folders";
import { runShell } from "../support/processes";

const sc = sharedContext();
const here = () => Number(/task-errors\.test\.ts:(\d+)/.exec(new Error().stack.split("\n")[2])[1]);

class BadRow extends Error {
  code = 42;
}

function check(x) {
  if (x === 30) throw new BadRow("thirty");
  return x;
}

describe("a task's error", () => {
  it("names the operator, the line, the partition and the row, and keeps what was thrown", () => {
    const tens = sc.range(0, 4, 1, 2).map(x => x * 10);
    const [checked, line] = [tens.filter(check), here()];
    const error = thrownBy(() => checked.map(x => x).count());
    expect(error).toBeInstanceOf(TaskError);
    expect(error.message).toBe(`filter at task-errors.test.ts:${line} failed in partition 1, on row 30: Error: thirty`);
    expect(error).toMatchObject({
      operator: "filter",
      partition: 1,
      row: "30",
      cause: { code: 42, message: "thirty" },
    });
    expect(error.cause).toBeInstanceOf(BadRow);
  });

  it("gives the line in the source of an imported TypeScript file", () => {
    const cwd = folderWith({
      "fail.ts": "type A = {\n  a: 1;\n};\n\n\nexport function fail() {\n  throw new Error();\n}",
    });
    const { stderr } = runShell(["-e", 'import { fail } from "./fail"; sc.range(1).foreach(fail)'], { cwd });
    expect(stderr).toMatch(/fail\.ts:7\)/);
  });

  it("gives the column in a function that spreads an object", () => {
    const code = "const f = r => ({ ...r, n: { ...r, m: r.x.y } });";
    const [inTask, onDriver] = ["sc.parallelize([{}]).map(f).count()", "f({})"].map(
      call =>
        /:1:\d+/.exec(runShell(["-e", `${code} try { ${call} } catch (e) { print((e.cause ?? e).stack) }`]).stdout)[0],
    );
    expect(inTask).toBe(onDriver);
  });

  it("has the user's frames and none of ours", () => {
    const error = thrownBy(() => sc.parallelize([30]).map(check).count());
    expect(error.cause.stack).toMatch(/at check \(.*task-errors\.test\.ts:16:/);
    expect(error.stack + error.cause.stack).not.toContain(path.join(ROOT, "dist"));
  });

  it.each([
    ["mapPartitions", "30", rdd => rdd.mapPartitions(rows => rows.map(check)).count()],
    [
      "map",
      "30",
      rdd =>
        rdd
          .map(check)
          .mapPartitions(rows => [...rows])
          .cache()
          .count(),
    ],
    [
      "flatMap",
      "30",
      rdd =>
        rdd
          .flatMap(function* (x) {
            yield check(x);
          })
          .count(),
    ],
    [
      "reduceByKey",
      "[0, 30]",
      rdd =>
        rdd
          .keyBy(() => 0)
          .reduceByKey((_, b) => check(b))
          .count(),
    ],
    [
      "reduceByKey",
      "[0, 30]",
      rdd =>
        rdd
          .repartition(3)
          .keyBy(() => 0)
          .mapValues(() => 30)
          .reduceByKey((_, b) => check(b))
          .count(),
    ],
    ["reduce", "30", rdd => rdd.reduce((_, b) => check(b))],
    ["foreachPartition", "30", rdd => rdd.foreachPartition(rows => rows.forEach(check))],
    ["sortBy", "30", rdd => rdd.sortBy(check, true, 2).count()],
  ])("is blamed on %s and row %s", (operator, row, run) => {
    expect(thrownBy(() => run(sc.parallelize([10, 30, 20], 1)))).toMatchObject({ operator, row });
  });

  it("can be anything, even what cannot travel", () => {
    expect(
      thrownBy(() =>
        sc.range(1).foreach(() => {
          throw "just text";
        }),
      ).cause,
    ).toBe("just text");
    const holding = () => {
      throw Object.assign(new TypeError("held"), { map: new WeakMap() });
    };
    expect(thrownBy(() => sc.range(1).foreach(holding)).cause).toMatchObject({ name: "TypeError", message: "held" });
  });

  it("can be endless recursion, which costs no executor", () => {
    const deeper = x => deeper(x) + 1;
    const { events } = observe(sc, () => expect(() => sc.range(2).map(deeper).count()).toThrow("Maximum call stack"));
    expect(events.filter(event => event.type === "executorLost")).toEqual([]);
  });
});
