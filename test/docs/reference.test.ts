import fs from "node:fs";
import path from "node:path";
import * as library from "tsrdd";
import { beforeAll, describe, expect, it } from "vitest";
import { folderWith } from "../support/folders";
import { runShell } from "../support/processes";
import { typeErrors } from "../support/type-check";
import { apiDocs, REFERENCE, referencePage } from "./reference-page";

const entries = apiDocs().map(entry => ({
  ...entry,
  title: entry.owner ? `${entry.owner}.${entry.name}` : entry.name,
}));
const withChecks = example => example.replace(/^(.*) \/\/ => (.*)$/gm, "same($1, $2);");

it("every public method has a doc comment with an example", () => {
  const internal = /^(constructor|toString|mergeUpdate|valueText|makeUi|openUi|total|state|of|length|name|prototype)$/;
  const undocumented = [
    "RDD",
    "SparkContext",
    "SparkConf",
    "Broadcast",
    "Accumulator",
    "TaskContext",
    "SparkFiles",
  ].flatMap(owner => {
    const statics = Object.getOwnPropertyNames(library[owner]).filter(
      name => typeof library[owner][name] === "function" && name !== "onCreated",
    );
    const names = [...statics, ...Object.getOwnPropertyNames(library[owner].prototype)].filter(
      name => !internal.test(name),
    );
    return names.map(name => `${owner}.${name}`).filter(title => !entries.some(entry => entry.title === title));
  });
  expect(undocumented).toEqual([]);
});

it("the reference page is up to date (npm run docs)", () => {
  expect(fs.readFileSync(REFERENCE, "utf8")).toBe(referencePage());
});

it("the examples compile in a strict project", () => {
  const opening = `import { ${Object.keys(library).filter(name => name !== "default")} } from "tsrdd";
    declare const sc: SparkContext;
    declare function same(actual: unknown, expected: unknown): void;`;
  const folder = folderWith({
    "examples.ts": [opening, ...entries.map(({ example }) => `{\n${withChecks(example)}\n}`)].join("\n"),
  });
  expect(typeErrors([path.join(folder, "examples.ts")])).toEqual([]);
});

describe("the example of", () => {
  let output;
  beforeAll(() => {
    const opening = `import { deepStrictEqual } from "node:assert";
      const plain = value => (value instanceof Map ? new Map(value) : value);
      const same = (actual, expected) => deepStrictEqual(plain(actual), expected);`;
    const blocks = entries.map(
      ({ title, example }) =>
        `try {\n${withChecks(example)}\nprint("${title}: ok");\n} catch (error) { print("${title}:", JSON.stringify(String(error))); }`,
    );
    const { stdout, stderr } = runShell(["examples.ts"], {
      cwd: folderWith({ "examples.ts": [opening, ...blocks].join("\n") }),
    });
    expect(stderr).toBe("");
    output = stdout.split("\n");
  });

  it.each(entries.map(entry => entry.title))("%s holds", title => {
    expect(output.find(line => line.startsWith(`${title}: `))).toBe(`${title}: ok`);
  });
});
