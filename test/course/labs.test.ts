import fs from "node:fs";
import path from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { shippedLabs } from "../../src/teach/labs/lab";
import { folderWith } from "../support/folders";
import { runShell } from "../support/processes";
import { typeErrors } from "../support/type-check";

const labs = shippedLabs();

it("there are eight, whose solutions and starters are strict TypeScript", () => {
  expect(labs).toHaveLength(8);
  expect(
    typeErrors(labs.flatMap(({ folder }) => ["solution.ts", "starter.ts"].map(name => path.join(folder, name)))),
  ).toEqual([]);
});

describe.each(labs.map(lab => [lab.name, lab] as const))("%s", (name, { folder, checks }) => {
  it("gives its solution full marks, its starter none, and a wasteful solution all but those for efficiency", () => {
    const cwd = folderWith({
      "class/reference.ts": fs.readFileSync(path.join(folder, "solution.ts")),
      "class/starter.ts": fs.readFileSync(path.join(folder, "starter.ts")),
      "class/wasteful.ts": fs.readFileSync(path.join(__dirname, "wasteful", `${name}.ts`)),
    });
    expect(runShell(["lab", "grade", "class", "--lab", name], { cwd })).toMatchObject({ status: 0, stderr: "" });
    const { data } = Papa.parse<any>(fs.readFileSync(path.join(cwd, "grades", "grades.csv"), "utf8"), {
      header: true,
      skipEmptyLines: true,
    });
    expect(checks.some(check => check.rules)).toBe(true);
    expect(data.map(row => checks.map(check => Number(row[check.name])))).toEqual([
      checks.map(check => check.points),
      checks.map(() => 0),
      checks.map(check => (check.rules ? 0 : check.points)),
    ]);
  });

  it("has other answers on its second data set, so that a typed-in answer fails", () => {
    const cwd = folderWith();
    runShell(["lab", "start", name], { cwd });
    const { answers } = JSON.parse(fs.readFileSync(path.join(cwd, name, "expected.json"), "utf8"));
    for (const check of checks)
      expect(answers[`${check.function} on data-2`].answer, check.function).not.toEqual(
        answers[`${check.function} on data`].answer,
      );
  });
});
