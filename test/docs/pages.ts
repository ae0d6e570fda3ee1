import fs from "node:fs";
import path from "node:path";
import { folderWith, ROOT } from "../support/folders";
import { runShell } from "../support/processes";

// A transcript is a `text` block that starts with the prompt. The transcripts of a page are one session, in a folder
// that holds a copy of data/.

const TRANSCRIPT = /(?<=```text\n)tsrdd> [^]*?(?=```)/g;
const INPUT = /^tsrdd> .*\n(?: {5}\| .*\n)*/gm;
const MARK = "--- next input ---";

export const PAGES = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs")).map(name => `docs/${name}`)].filter(
  page => page.endsWith(".md"),
);

export const hasTranscripts = text => text.search(TRANSCRIPT) >= 0;

export function folderWithData(files = {}) {
  const folder = folderWith(files);
  fs.cpSync(path.join(ROOT, "data"), path.join(folder, "data"), { recursive: true });
  return folder;
}

/** The page, with what the shell prints now under each input. */
export function replayed(text) {
  const inputs = text.match(TRANSCRIPT).flatMap(transcript => transcript.match(INPUT));
  const cwd = folderWithData();
  const log = path.join(folderWith(), "output");
  const fd = fs.openSync(log, "w");
  const input = inputs.map(each => `${each.replace(/^.{7}/gm, "")}print("${MARK}")\n`).join("");
  runShell([], { cwd, input, stdio: ["pipe", fd, fd] });
  fs.closeSync(fd);
  const printed = fs.readFileSync(log, "utf8").replaceAll(cwd + path.sep, "/home/me/");
  const outputs = printed.split(`${MARK}\n`);
  const answered = each => each + outputs.shift();
  return text.replace(TRANSCRIPT, transcript => transcript.match(INPUT).map(answered).join("\n"));
}

export const withoutTimes = text => text.replace(/\b[\d.]+ m?s\b/g, "(time)");
