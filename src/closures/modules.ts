import { readFileSync, realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isEngineCode } from "../errors";
import { exportedVariables } from "./es-exports";
import type { Reference } from "./graph";
import { inThisProcess, isInstalled, onDriver } from "./module-paths";
import { compiledFor, isTypeScript, useCompiled } from "./typescript-modules";
import { type FunctionInternals, scriptSource, scriptUrl } from "./v8-inspector";

/** Which values are exports of modules that an executor can load for itself. */

const ENGINE = "tsrdd:";
const ENGINE_ROOT = path.dirname(__dirname);
const MAKES_CONTEXT = /SparkContext\s*(\(|\.\s*getOrCreate)/;
const RELATIVE_IMPORT = /\b(?:from|import)\s*["'](\.\.?\/[^"']+)["']/g;

interface Export {
  file: string;
  path: string[];
}

const exported = new WeakMap<object, Export>();
let indexed = new WeakSet<NodeJS.Module>();
const esModulesSeen = new Set<string>();
const driverCode = new Map<string, boolean>();
/** TypeScript files of another loader (ts-node, tsx) whose exports could not travel as source. */
const compiledOnExecutor = new Set<string>();

/** Takes in the CommonJS modules loaded since the last call, or with `afresh`, all of them again. */
export function indexModules(afresh: boolean): void {
  if (afresh) indexed = new WeakSet();
  const fresh = Object.values(require.cache).filter(module => module?.loaded && !indexed.has(module));
  // The engine's own files come first, so that a module that re-exports tsrdd is not loaded for its sake.
  for (const module of (fresh as NodeJS.Module[]).sort((a, b) => +isEngineCode(b.id) - +isEngineCode(a.id))) {
    indexed.add(module);
    if (module.filename && !module.filename.endsWith(".json")) indexExports(module.filename, module.exports);
  }
}

function indexExports(file: string, exports: unknown): void {
  if (!isObject(exports)) return;
  const add = (value: object, path: string[]): unknown => exported.has(value) || exported.set(value, { file, path });
  add(exports, []);
  const readsGetters = Object.hasOwn(exports, "__esModule") && !isEngineCode(file);
  for (const name of Object.keys(exports)) {
    let member: unknown;
    try {
      const descriptor = Object.getOwnPropertyDescriptor(exports, name)!;
      member = descriptor.get && readsGetters ? Reflect.get(exports, name) : descriptor.value;
    } catch {
      continue; // A getter that needs something that is not installed.
    }
    if (isShared(member)) add(member, [name]);
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

/** Functions and instances of classes. Plain data travels as a value, with what the driver has done to it. */
function isShared(value: unknown): value is object {
  if (typeof value === "function" || !isObject(value)) return typeof value === "function";
  const constructor: unknown = (Object.getPrototypeOf(value) as object | null)?.constructor;
  return typeof constructor === "function" && Reflect.get(globalThis, constructor.name) !== constructor;
}

/** The reference to a module's exports, or to a function or instance among them. */
export function moduleReference(value: object): Reference | undefined {
  const found = exported.get(value);
  if (!found) return undefined;
  const { file } = found;
  if (isEngineCode(file)) {
    return { module: ENGINE + path.relative(ENGINE_ROOT, file).replaceAll(path.sep, "/"), path: found.path };
  }
  if (isDriverCode(file)) return undefined;
  const compiled = compiledFor(file);
  // Another loader may know path aliases and compiler options that we do not, so its files go as source if they can.
  if (isTypeScript(file) && compiled.length === 0 && !compiledOnExecutor.has(file)) return undefined;
  return { module: onDriver(file), path: found.path, compiled };
}

/** After a value failed to travel as source: whether it can go by reference next time. */
export function preferReference(value: object): boolean {
  const file = exported.get(value)?.file;
  if (file === undefined || !isTypeScript(file) || isDriverCode(file) || compiledOnExecutor.has(file)) return false;
  compiledOnExecutor.add(file);
  return true;
}

/** Whether a value is a module's exports, or a compiler's wrapper around them. */
export function isModuleObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  if (Object.hasOwn(value, "__esModule") || exported.get(value)?.path.length === 0) return true;
  return Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === "Module";
}

/** ES modules are in no cache that can be listed, so their exports are recognised by where they were declared. */
export function esModuleReference(fn: object, { scopes, location }: FunctionInternals): Reference | undefined {
  const variables = scopes?.find(scope => scope.description === "Module")?.object;
  const url = variables && location ? scriptUrl(location.scriptId) : "";
  if (!variables || !url.startsWith("file:") || isDriverCode(fileURLToPath(url))) return undefined;

  const file = fileURLToPath(url);
  if (!esModulesSeen.has(file)) {
    esModulesSeen.add(file);
    try {
      for (const [local, name] of exportedVariables(scriptSource(location!.scriptId))) {
        if (isShared(variables[local]) && !exported.has(variables[local]))
          exported.set(variables[local], { file, path: [name] });
      }
      // A package may export what no variable holds. It has been loaded, so this only looks it up.
      if (!exported.has(fn) && isInstalled(file)) indexExports(file, require(file));
    } catch {
      return undefined; // It is still running, or it has a top-level await.
    }
  }
  return moduleReference(fn);
}

/** Loading the main program again, or a module that makes a SparkContext, would run the job again. */
function isDriverCode(file: string): boolean {
  let verdict = driverCode.get(file);
  if (verdict === undefined) driverCode.set(file, (verdict = isMain(file) || leadsToContext(file)));
  return verdict;
}

function isMain(file: string): boolean {
  try {
    return file === require.main?.filename || file === realpathSync(require.resolve(path.resolve(process.argv[1])));
  } catch {
    return false;
  }
}

function leadsToContext(start: string): boolean {
  const files = new Set([start]);
  for (const file of files) {
    if (isEngineCode(file) || isInstalled(file)) continue;
    let source;
    try {
      source = readFileSync(file, "utf8");
    } catch {
      continue;
    }
    if (MAKES_CONTEXT.test(source)) return true;
    for (const child of require.cache[file]?.children ?? []) files.add(child.filename);
    for (const [, relative] of source.matchAll(RELATIVE_IMPORT)) files.add(path.resolve(path.dirname(file), relative));
  }
  return false;
}

/** The value that a reference stands for, in this process. */
export function resolveReference({ module, path: names, compiled }: Reference): unknown {
  let value: unknown = globalThis;
  if (module !== undefined) {
    if (compiled?.length || isTypeScript(module)) useCompiled(compiled ?? []);
    value = require(
      module.startsWith(ENGINE) ? path.join(ENGINE_ROOT, module.slice(ENGINE.length)) : inThisProcess(module),
    );
  }
  for (const name of names) value = isObject(value) ? Reflect.get(value, name) : undefined;
  if (value !== undefined) return value;
  const where = module === undefined ? "among the globals" : `in a fresh copy of ${module}`;
  throw new ReferenceError(`${names.join(".")} is missing ${where}. Was it added while the program ran?`);
}
