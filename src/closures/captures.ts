import type { Variable } from "../serializer/graph/graph";
import { builtInReference, isUsersGlobal } from "../values/built-ins";
import { isStandIn } from "../values/tuned/stand-ins";
import type { FreeVariable } from "./function-syntax";
import { isModuleObject, moduleReference } from "./modules/exports";
import type { ClosureScope } from "./v8-inspector";

/** Finds the values of a function's free variables, and which functions share a variable. */

/**
 * A variable of this name holds a token that identifies its scope. The shell puts one in the scope of each input,
 * and the same token on the getters through which later inputs reach that input's variables.
 */
export const SCOPE_TOKEN = "__scope";

export interface Capture {
  value: unknown;
  /** The scope that holds the variable, and then the scopes around it. Empty for a global. */
  scopes: ClosureScope[];
  innermost: boolean;
}

/** Nothing if the executor has the name too, or if nobody has. */
export function capture(variable: FreeVariable, scopes: ClosureScope[]): Capture | undefined {
  const { name, assigned } = variable;
  const local = scopes.filter(scope => scope.description !== "Global");
  const at = local.findIndex(scope => name in scope.object);
  if (at < 0) {
    // A name that is assigned but never declared becomes a variable of the task.
    const isSent = isUsersGlobal(name) || (assigned && !(name in globalThis));
    return isSent ? { value: Reflect.get(globalThis, name), scopes: [], innermost: false } : undefined;
  }
  let value;
  try {
    value = local[at].object[name];
  } catch {
    return undefined; // Its declaration has not run yet.
  }
  if (isStandIn(name, value)) return undefined;
  return { value: narrowed(variable, value), scopes: local.slice(at), innermost: at === 0 };
}

/** Compilers turn `import { f }` into `module.f`. Of a module that cannot go by name, only what is used is sent. */
function narrowed({ name, members }: FreeVariable, value: unknown): unknown {
  if (!members || typeof value !== "object" || value === null || hasReference(value)) return value;
  const isVitestImport = /^__vi(te_ssr)?_import_/.test(name);
  if (!isVitestImport && !isModuleObject(value) && !hasReference(Reflect.get(value, "default"))) return value;
  return Object.fromEntries(Array.from(members, member => [member, Reflect.get(value, member) as unknown]));
}

function hasReference(value: unknown): boolean {
  return (
    Object(value) === value && (builtInReference(value as object) ?? moduleReference(value as object)) !== undefined
  );
}

interface Use extends Capture {
  variable: Variable;
  assigned: boolean;
  fn: object;
  code: string;
}

/** Collects the uses of variables in one serialised graph, and gives a cell to each variable that is assigned and shared. */
export class SharedVariables {
  private readonly uses = new Map<string, Use[]>();
  private cells = 0;

  /** Whether one function assigns a variable that another uses. It is known once cells have been assigned. */
  get hasCells(): boolean {
    return this.cells > 0;
  }

  add(use: Use): void {
    const sameName = this.uses.get(use.variable.name);
    if (sameName) sameName.push(use);
    else this.uses.set(use.variable.name, [use]);
  }

  keepOnly(isKept: (fn: object) => boolean): void {
    for (const [name, uses] of this.uses)
      this.uses.set(
        name,
        uses.filter(use => isKept(use.fn)),
      );
  }

  assignCells(): void {
    for (const uses of this.uses.values()) {
      if (uses.length < 2 || !uses.some(use => use.assigned)) continue;
      const groups: Use[][] = [];
      for (const use of uses) {
        const group = groups.find(known => sameScope(known[0], use) && !known.some(other => areTwins(other, use)));
        if (group) group.push(use);
        else groups.push([use]);
      }
      for (const group of groups) {
        if (group.length < 2 || !group.some(use => use.assigned)) continue;
        for (const use of group) use.variable.cell = this.cells;
        this.cells++;
      }
    }
  }
}

/** V8 shows copies of scopes, so without a token two are taken to be one when all their variables agree. */
function sameScope(a: Use, b: Use): boolean {
  const [first, second] = [tokenOf(a), tokenOf(b)];
  if (first || second) return first === second;
  return a.scopes.length === b.scopes.length && a.scopes.every((scope, at) => looksAlike(scope, b.scopes[at]));
}

function tokenOf({ scopes, variable }: Use): unknown {
  if (scopes.length === 0) return globalThis;
  const { object } = scopes[0];
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only a property of the getter is read
  const getter = Object.getOwnPropertyDescriptor(object, variable.name)?.get;
  return getter ? (Reflect.get(getter, SCOPE_TOKEN) ?? getter) : object[SCOPE_TOKEN];
}

function looksAlike(a: ClosureScope, b: ClosureScope): boolean {
  const names = Object.keys(a.object);
  if (a.description !== b.description || names.length !== Object.keys(b.object).length) return false;
  return names.every(name => name in b.object && Object.is(peek(a, name), peek(b, name)));
}

function peek(scope: ClosureScope, name: string): unknown {
  try {
    return scope.object[name];
  } catch {
    return undefined;
  }
}

/** Two functions of one source come from two calls of a factory, each with its own scope, however alike. */
function areTwins(a: Use, b: Use): boolean {
  if (a.code !== b.code || !a.innermost || !b.innermost || tokenOf(a)) return false;
  const [scope] = a.scopes;
  return a.scopes.length > 1 && !Object.keys(scope.object).some(name => peek(scope, name) === a.fn);
}
