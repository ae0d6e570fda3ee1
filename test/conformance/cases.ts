import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { folderWith } from "../support/folders";
import { runShell } from "../support/processes";

// Each line of a .jsonl file here is a case: `code` runs in a shell script under local[2], in a folder that holds
// `files`, and must give `expect` or throw. Where a case has `scala`, its answer was recorded from Spark 4.3.0.

export const CASE_FILES = fs.readdirSync(__dirname).filter(name => name.endsWith(".jsonl"));

export function readCases(file) {
  const lines = fs.readFileSync(path.resolve(__dirname, file), "utf8").trim().split("\n");
  return lines.map(line => JSON.parse(line));
}

const REPORTER = `
const flatten = (_, value) =>
  value === undefined ? "<undefined>" : typeof value === "bigint" ? Number(value)
  : typeof value === "object" && value?.[Symbol.iterator] ? [...value] : value;
function report(id, folder, body) {
  process.chdir(folder);
  let outcome;
  try { outcome = JSON.stringify({ value: body() }, flatten); } catch (error) { outcome = JSON.stringify({ error: String(error) }); }
  print("\\ncase", id, outcome);
}`;

const rounded = value =>
  JSON.stringify(value, (_, each) =>
    typeof each === "number" && each % 1 !== 0 ? Number(each.toPrecision(10)) : each,
  );
const inAnyOrder = rows => rows.map(rounded).sort();
const COMPARED_AS = {
  exact: rounded,
  unordered: inAnyOrder,
  partitions: partitions => partitions.map(inAnyOrder),
  lineage: text => text.replace(/\[\d+\]( at \w+) at .*/g, "$1"),
};

/** What each case's code gives, or throws. */
export function outcomesOf(cases, flags = []) {
  const empty = folderWith();
  const calls = cases.map(
    ({ code, files }, id) => `report(${id}, ${JSON.stringify(files ? folderWith(files) : empty)}, () => ${code});`,
  );
  const { stdout, stderr } = runShell([...flags, "cases.ts"], {
    cwd: folderWith({ "cases.ts": [REPORTER, ...calls].join("\n") }),
  });
  expect(stderr).toBe("");
  const outcomes = [];
  for (const [, id, outcome] of stdout.matchAll(/^case (\d+) (.*)$/gm)) outcomes[id] = JSON.parse(outcome);
  return outcomes;
}

export function expectOutcome({ value, error }, { throws, message = "", compare = "exact", expect: expected }: any) {
  if (throws) {
    expect(error).toMatch(new RegExp(message, "i"));
    expect(error).not.toMatch(/is not a function|is not defined/);
  } else {
    expect(error).toBeUndefined();
    expect(COMPARED_AS[compare](value)).toEqual(COMPARED_AS[compare](expected));
  }
}
