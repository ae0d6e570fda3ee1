import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { folderWith, ROOT } from "../support/folders";
import { runNode } from "../support/processes";
import { PAGES, read } from "./pages";

/** A program is a `js` block. What it prints is in its `// prints:` comments. */
export const PROGRAMS = PAGES.flatMap(page =>
  (read(page).match(/(?<=```js\n)[^]*?(?=```)/g) ?? []).map(code => [page, code]),
);

export const needsSpark = ([, code]) => code.includes("local-cluster");

export function expectPrints(_, code) {
  const cwd = folderWith({ "main.mjs": code });
  fs.cpSync(path.join(ROOT, "data"), path.join(cwd, "data"), { recursive: true });
  fs.mkdirSync(path.join(cwd, "node_modules"));
  fs.symlinkSync(ROOT, path.join(cwd, "node_modules", "tsrdd"), "junction");
  const stdout = Array.from(code.matchAll(/\/\/ prints: (.*\n)/g), match => match[1]).join("");
  const ran = runNode(["main.mjs"], { cwd });
  expect({ ...ran, stderr: ran.stderr.replace(/^NOTE .*\n/gm, "") }).toEqual({ status: 0, stdout, stderr: "" });
}
