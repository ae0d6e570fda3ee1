import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { exposeArrowThis } from "./arrow-this";
import { inThisProcess, onDriver } from "./module-paths";
import { Edits, parse, walk } from "./syntax-tree";
import { compile } from "./typescript";

/** Lets `require` load TypeScript files, whatever the nearest `package.json` says. */

type LoadingModule = NodeJS.Module & { _compile(code: string, file: string): void };

const LIBRARY = path.join(__dirname, "..", "index.js");
/** The driver sends these to the executors, so that they need no compiler and run what the driver ran. */
const compiled = new Map<string, string>();

export function isTypeScript(file: string): boolean {
  return /\.[cm]?ts$/.test(file);
}

export function loadTypeScriptModules(): void {
  for (const extension of [".ts", ".mts", ".cts"]) require.extensions[extension] = load;
}

/** Takes in what the driver compiled. */
export function useCompiled(files: [file: string, code: string][]): void {
  for (const [file, code] of files) compiled.set(inThisProcess(file), code);
  if (require.extensions[".ts"] === undefined) loadTypeScriptModules();
}

/** The compiled code of a module, and of the TypeScript files that it loaded. */
export function compiledFor(start: string): [file: string, code: string][] {
  if (!compiled.has(start)) return [];
  const files = new Set([start]);
  for (const file of files) {
    for (const child of require.cache[file]?.children ?? [])
      if (compiled.has(child.filename)) files.add(child.filename);
  }
  return Array.from(files, file => [onDriver(file), compiled.get(file)!]);
}

/** What to `require` for a specifier in TypeScript: "tsrdd" is this copy of it, and "./a.js" may mean "./a.ts". */
export function redirect(specifier: string, folder: string): string {
  if (specifier === "tsrdd") return LIBRARY;
  if (!/^\.\.?[\\/].*\.[cm]?js$/.test(specifier) || existsSync(path.resolve(folder, specifier))) return specifier;
  const asTypeScript = specifier.replace(/js$/, "ts");
  return existsSync(path.resolve(folder, asTypeScript)) ? asTypeScript : specifier;
}

/** The value of `import.meta` in a file. */
export function importMeta(file: string): object {
  return { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) };
}

/** For source text that starts with these bytes. Windows editors may add a byte-order mark, or save as UTF-16. */
export function sourceDecoder(start: Buffer): InstanceType<typeof TextDecoder> {
  const mark = start.toString("hex", 0, 2);
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8");
}

export function readSource(file: string): string {
  const bytes = readFileSync(file);
  const decoder = sourceDecoder(bytes);
  if (decoder.encoding === "utf-8" && !isUtf8(bytes)) throw new SyntaxError(`${file} is not UTF-8. Save it as UTF-8.`);
  return decoder.decode(bytes);
}

function load(module: NodeJS.Module, file: string): void {
  const code = compiled.get(file) ?? compileModule(file);
  const plainRequire = module.require.bind(module);
  module.require = specifier => plainRequire(redirect(specifier, path.dirname(file))) as unknown;
  compiled.set(file, code);
  try {
    (module as LoadingModule)._compile(code, file);
  } catch (error) {
    compiled.delete(file); // The user will mend the file and import it again.
    throw error;
  }
}

function compileModule(file: string): string {
  // TypeScript would keep an .mts file's imports, whatever the options say.
  const code = compile(readSource(file), file.replace(/\.mts$/, ".ts"), "module");
  const program = parse(code, true);
  const edits = new Edits(code);
  exposeArrowThis(program, edits);
  walk(program, (node, ancestors) => {
    if (node.type === "MetaProperty" && node.meta.name === "import") {
      edits.replace(node, `(${JSON.stringify(importMeta(file))})`);
    } else if (node.type === "AwaitExpression" && !ancestors.some(ancestor => "async" in ancestor)) {
      throw new SyntaxError(`${file} has a top-level await, which an imported file cannot. Load it with -i instead.`);
    }
  });
  return edits.apply();
}
