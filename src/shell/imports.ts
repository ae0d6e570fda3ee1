import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { types } from "node:util";
import { constants, runInThisContext } from "node:vm";
import type { ImportDeclaration } from "acorn";
import { loadTypeScriptModules, redirect } from "../closures/typescript-modules";
import { codeOf } from "../errors";

/** Loads modules for code in one folder, without regard to what that folder's `package.json` says. */

/** `require` cannot load these, but `import` may. */
const NEEDS_IMPORT = new Set<unknown>(["ERR_REQUIRE_ASYNC_MODULE", "ERR_PACKAGE_PATH_NOT_EXPORTED", "ERR_REQUIRE_ESM"]);

export class Importer {
  readonly require: NodeJS.Require;

  constructor(private readonly folder: string) {
    loadTypeScriptModules();
    const plain = createRequire(path.join(folder, "input.js"));
    this.require = Object.assign((specifier: string): unknown => plain(redirect(specifier, folder)), plain);
  }

  /** The module as `import * as` shows it. */
  async namespace(specifier: string): Promise<object> {
    const loaded = await this.load(specifier);
    return isEsModule(loaded.exports) ? loaded.exports : { ...(loaded.exports as object), default: loaded.exports };
  }

  /** The names that an `import` statement binds. A name that the module lacks may be a type, and is left out. */
  async bindings({
    source,
    specifiers,
  }: ImportDeclaration): Promise<{ found: [string, unknown][]; missing: string[] }> {
    const { exports } = await this.load(String(source.value));
    const found: [string, unknown][] = [];
    const missing: string[] = [];
    for (const specifier of specifiers) {
      const local = specifier.local.name;
      const { imported } = specifier.type === "ImportSpecifier" ? specifier : { imported: undefined };
      const name = !imported ? "default" : imported.type === "Identifier" ? imported.name : String(imported.value);
      if (specifier.type === "ImportNamespaceSpecifier" || (name === "default" && !isEsModule(exports))) {
        found.push([local, exports]);
      } else if (name in Object(exports)) found.push([local, Reflect.get(exports as object, name)]);
      else missing.push(local);
    }
    return { found, missing };
  }

  /** Wrapped, since a module may itself have a `then`. */
  private async load(specifier: string): Promise<{ exports: unknown }> {
    try {
      return { exports: this.require(specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier) };
    } catch (error) {
      if (codeOf(error) === "MODULE_NOT_FOUND") throw notFound(error as Error, this.folder);
      if (!NEEDS_IMPORT.has(codeOf(error))) throw error;
      return { exports: await this.dynamicImport(specifier) };
    }
  }

  private dynamicImport(specifier: string): Promise<unknown> {
    const filename = pathToFileURL(path.join(this.folder, "input.js")).href;
    const options = { filename, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
    // Node warns that this way of choosing the folder is experimental, which is no concern of the user's.
    const emitWarning = Reflect.get(process, "emitWarning");
    process.emitWarning = () => undefined;
    try {
      return (runInThisContext("specifier => import(specifier)", options) as (specifier: string) => Promise<unknown>)(
        specifier,
      );
    } finally {
      process.emitWarning = emitWarning;
    }
  }
}

function isEsModule(exports: unknown): exports is object {
  return types.isModuleNamespaceObject(exports) || Reflect.get(Object(exports) as object, "__esModule") === true;
}

function notFound(error: Error, folder: string): Error {
  const [first, , requirer = ""] = error.message.split("\n");
  const from = requirer.endsWith("input.js") ? folder : requirer.slice(2);
  return Object.assign(error, { message: from ? `${first} from ${from}` : first });
}
