import fs from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { attempt } from "../../io/local-file-system";
import { DATA, FILES, type Lab, VERSION } from "./lab";
import { callsOf, type Expected, keyOf } from "./marks";

/** The sets of files that are made from a lab. */

/** By path, with forward slashes. */
export type Files = Map<string, Uint8Array>;

export function filesUnder(folder: string, prefix = ""): Files {
  const names = attempt("read", folder, () => fs.readdirSync(folder, { recursive: true, encoding: "utf8" }));
  const files = names.filter(name => fs.statSync(path.join(folder, name)).isFile()).sort();
  return new Map(
    files.map(name => [prefix + name.replaceAll(path.sep, "/"), fs.readFileSync(path.join(folder, name))]),
  );
}

const json = (value: unknown, indent?: number): Buffer => Buffer.from(`${JSON.stringify(value, null, indent)}\n`);
const read = (lab: Lab, name: string): Buffer =>
  attempt("read", path.join(lab.folder, name), () => fs.readFileSync(path.join(lab.folder, name)));

/** Only what is named here goes in, so no solution can slip through under another name. */
export function studentCopy(lab: Lab, expected: Expected): Files {
  const { version, name, title, seconds, megabytes } = lab;
  const open = {
    dataSets: lab.dataSets.filter(({ hidden }) => !hidden),
    checks: lab.checks.filter(({ hidden }) => !hidden),
  };
  const answers = Object.fromEntries(
    callsOf(open)
      .map(keyOf)
      .map(key => [key, expected[key]]),
  );
  return new Map([
    [FILES.brief, read(lab, FILES.brief)],
    [FILES.work, read(lab, FILES.starter)],
    [FILES.manifest, json({ version, name, title, seconds, megabytes, ...open }, 2)],
    [FILES.expected, json({ version: VERSION, answers })],
    ...open.dataSets.flatMap(({ folder }) => [...filesUnder(path.join(lab.folder, folder), `${folder}/`)]),
  ]);
}

/** Returns the files that were there already, which are left as they are. */
export function writeNew(folder: string, files: Files): string[] {
  const kept = [...files.keys()].filter(name => fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false }));
  for (const [name, content] of files) {
    const file = path.join(folder, name);
    if (kept.includes(name)) continue;
    attempt("create", path.dirname(file), () => fs.mkdirSync(path.dirname(file), { recursive: true }));
    attempt("write", file, () => fs.writeFileSync(file, content, { flag: "wx" }));
  }
  return kept;
}

export function zipped(files: Files, executables: string[] = []): Uint8Array {
  const UNIX = 3;
  const modeOf = (name: string): number => (executables.includes(name) ? 0o100755 : 0o100644);
  return zipSync(
    Object.fromEntries(
      Array.from(files, ([name, content]) => [name, [content, { os: UNIX, attrs: modeOf(name) * 0x10000 }]]),
    ),
  );
}

/** Gradescope's two scripts, the whole lab, and this tsrdd, so that the grader is the one that the teacher tried. */
export function autograder(lab: Lab): Uint8Array {
  const root = path.dirname(DATA);
  const scripts = filesUnder(path.join(DATA, "autograder"));
  const own = ["package.json", "bin/tsrdd-shell.js"].map(
    name => [`tsrdd/${name}`, fs.readFileSync(path.join(root, name))] as const,
  );
  const compiled = [...filesUnder(path.join(root, "dist"), "tsrdd/dist/")].filter(([name]) => name.endsWith(".js"));
  const named = [FILES.manifest, FILES.solution].map(name => [`lab/${name}`, read(lab, name)] as const);
  const data = lab.dataSets.flatMap(({ folder }) => [...filesUnder(path.join(lab.folder, folder), `lab/${folder}/`)]);
  return zipped(new Map([...scripts, ...named, ...data, ...own, ...compiled]), [...scripts.keys()]);
}
