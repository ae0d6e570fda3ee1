import fs from "node:fs";
import path from "node:path";
import { attempt } from "../../io/local-file-system";
import { FILES } from "./lab";

export interface Submission {
  name: string;
  /** Absent if the student's folder has no work in it. */
  file?: string;
}

const DEEPEST = 3;
const isCode = (name: string): boolean => /\.[jt]s$/i.test(name) && !name.endsWith(".d.ts");

function entriesOf(folder: string): { name: string; file: string; isFolder: boolean }[] {
  const names = attempt("read", folder, () => fs.readdirSync(folder)).filter(
    name => !/^(?:\.|node_modules$|__MACOSX$)/.test(name),
  );
  return names.sort().map(name => {
    const file = path.join(folder, name);
    return { name, file, isFolder: fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() === true };
  });
}

function codeUnder(folder: string, depth = 0): string[] {
  const entries = entriesOf(folder);
  const below =
    depth < DEEPEST ? entries.filter(({ isFolder }) => isFolder).flatMap(({ file }) => codeUnder(file, depth + 1)) : [];
  return [...entries.filter(({ name, isFolder }) => !isFolder && isCode(name)).map(({ file }) => file), ...below];
}

/** Students zip the folder, or a folder around it, or rename the file. */
export function submissionIn(folder: string): Submission {
  const files = codeUnder(folder);
  const file =
    files.find(each => path.basename(each).toLowerCase() === FILES.work) ?? (files.length === 1 ? files[0] : undefined);
  return { name: path.basename(path.resolve(folder)), file };
}

/** A folder or a file of code for each student. */
export function submissionsIn(folder: string, except: string): Submission[] {
  const entries = entriesOf(folder).filter(
    ({ name, file, isFolder }) => (isFolder || isCode(name)) && path.resolve(file) !== path.resolve(except),
  );
  const bare = (name: string): string => name.replace(/\.[jt]s$/i, "");
  return entries.map(({ name, file, isFolder }) => {
    const isUnique = entries.filter(other => bare(other.name) === bare(name)).length === 1;
    return isFolder ? submissionIn(file) : { name: isUnique ? bare(name) : name, file };
  });
}
