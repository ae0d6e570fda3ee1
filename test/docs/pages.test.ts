import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { folderWith, ROOT } from "../support/folders";
import { runNode, runShell } from "../support/processes";
import { PAGES } from "./pages";

const read = page => fs.readFileSync(path.join(ROOT, page), "utf8");

function folderWithData(files) {
  const folder = folderWith(files);
  fs.cpSync(path.join(ROOT, "data"), path.join(folder, "data"), { recursive: true });
  return folder;
}

it.each(PAGES.filter(page => /^tsrdd> /m.test(read(page))))("%s shows what the shell prints (npm run docs)", page => {
  const { stdout, status } = runShell(["check", page], { cwd: ROOT });
  expect(stdout).toMatch(/^\S+: \d+ inputs?, as shown\n$/);
  expect(status).toBe(0);
});

// A program is a `js` block. What it prints is in its `// prints:` comments.
const programs = PAGES.flatMap(page => (read(page).match(/(?<=```js\n)[^]*?(?=```)/g) ?? []).map(code => [page, code]));

it.each(programs)("a program in %s prints what it says", (_, code) => {
  const cwd = folderWithData({ "main.mjs": code });
  fs.mkdirSync(path.join(cwd, "node_modules"));
  fs.symlinkSync(ROOT, path.join(cwd, "node_modules", "tsrdd"), "junction");
  const stdout = Array.from(code.matchAll(/\/\/ prints: (.*\n)/g), match => match[1]).join("");
  const ran = runNode(["main.mjs"], { cwd });
  expect({ ...ran, stderr: ran.stderr.replace(/^NOTE .*\n/gm, "") }).toEqual({ status: 0, stdout, stderr: "" });
});

it.each(PAGES)("the links in %s lead to files", page => {
  const targets = Array.from(read(page).matchAll(/\]\((?!https?:)([\w./-]+)(?:#[\w-]*)?\)/g), match => match[1]);
  expect(targets.filter(target => !fs.existsSync(path.join(ROOT, path.dirname(page), target)))).toEqual([]);
});
