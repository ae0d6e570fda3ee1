import path from "node:path";
import { types } from "node:util";
import { THIS } from "./arrow-this";
import { capture } from "./captures";
import { type FunctionSyntax, SUPERCLASS, syntaxOf } from "./function-syntax";
import type { FunctionNode, GraphNode, Variable } from "./graph";
import { identityOf } from "./identity";
import { onDriver } from "./module-paths";
import { esModuleReference } from "./modules";
import { isNative } from "./object-kinds";
import type { Packer } from "./pack";
import { rememberSent } from "./task-stack";
import { Refusal, type Trail } from "./trail";
import { type Binding, partials } from "./travel";
import { type ClosureScope, internalsOf } from "./v8-inspector";

const MADE_WITH_FUNCTION = new Set<unknown>(["length", "name", "prototype", "arguments", "caller"]);

/** The node for a function that has no name on the other side: its source, and the values of its free variables. */
export function packFunction(fn: object, trail: Trail, packer: Packer): GraphNode {
  const given = partials.get(fn);
  if (given) return boundNode(given, trail, packer, "argument");
  if (isRequire(fn)) return { type: "require", folder: onDriver(path.dirname(fn.resolve.paths("any-package")![0])) };

  const source = Function.prototype.toString.call(fn);
  const syntax = isNative(fn) ? undefined : syntaxOf(source);
  if (!syntax) {
    const { binding } = internalsOf(fn);
    if (binding) return boundNode(binding, trail, packer, "property");
    const advice = "Wrap the call in an arrow function, and import or make what it needs inside that.";
    throw new Refusal(trail, { is: "a native function, which has no source to send", advice });
  }

  // A class is looked up even if it captures nothing, so that it stays the class that its module's code knows.
  const internals = syntax.free.length > 0 || syntax.isClass || syntax.obstacle ? internalsOf(fn) : {};
  const reference = esModuleReference(fn, internals);
  if (reference) return { type: "reference", reference };
  if (syntax.obstacle) throw new Refusal(trail, syntax.obstacle);

  rememberSent(syntax.code, fn);
  const { code, form, strict, isClass } = syntax;
  const name: unknown = Object.getOwnPropertyDescriptor(fn, "name")?.value;
  const node: FunctionNode = {
    type: "function",
    code,
    form,
    strict,
    name: typeof name === "string" ? name : "",
    variables: variablesOf(fn, syntax, internals.scopes ?? [], trail, packer),
    eager: syntax.eager,
    // A class's source brings its methods, which are not enumerable.
    properties: packer.properties(fn, trail, (key, own) => (isClass ? own.enumerable! : !MADE_WITH_FUNCTION.has(key))),
  };
  if (Object.hasOwn(fn, "prototype") && !types.isGeneratorFunction(fn))
    addInstanceSide(node, fn, isClass, trail, packer);
  return node;
}

function isRequire(fn: object): fn is NodeJS.Require {
  return Reflect.get(fn, "cache") === require.cache && typeof Reflect.get(fn, "resolve") === "function";
}

function boundNode({ target, receiver, args }: Binding, trail: Trail, packer: Packer, step: Trail["step"]): GraphNode {
  const slots = {
    receiver: packer.slot(receiver, trail, "property", "this"),
    args: args.map((arg, index) => packer.slot(arg, trail, step, index)),
  };
  // A method may use `super` or `#private` names, which mean something only inside its class.
  const name = String(Reflect.get(target, "name"));
  for (let at = receiver; Object(at) === at;) {
    at = Object.getPrototypeOf(at);
    if (at === null || Object.getOwnPropertyDescriptor(at, name)?.value !== target) continue;
    return { type: "bound", target: packer.member(at as object, name, trail), ...slots };
  }
  return { type: "bound", target: packer.slot(target, trail, "hidden"), ...slots };
}

function variablesOf(
  fn: object,
  syntax: FunctionSyntax,
  scopes: ClosureScope[],
  trail: Trail,
  packer: Packer,
): Variable[] {
  const variables: Variable[] = [];
  if (syntax.extendsClass) {
    const superclass: unknown = Object.getPrototypeOf(fn);
    const value = superclass === Function.prototype ? null : packer.slot(superclass, trail, "hidden");
    variables.push({ name: SUPERCLASS, value });
  }
  for (const { variable, source } of syntax.computedMethods) {
    variables.push({ name: variable, value: packer.slot(keyOfMethod(fn, source), trail, "hidden") });
  }
  for (const free of syntax.free) {
    const found = capture(free, scopes);
    if (!found) continue;
    const value = packer.slot(found.value, trail, "variable", free.name === THIS ? "this" : free.name);
    const variable = { name: free.name, value };
    variables.push(variable);
    packer.sharedVariables.add({ ...found, variable, assigned: free.assigned, fn, code: syntax.code });
  }
  return variables;
}

function keyOfMethod(constructor: object, source: string): string | symbol | undefined {
  const isIt = (part: unknown): boolean =>
    typeof part === "function" && Function.prototype.toString.call(part) === source;
  return [Reflect.get(constructor, "prototype") as object, constructor]
    .flatMap(owner =>
      Reflect.ownKeys(owner).filter(key => Object.values(Object.getOwnPropertyDescriptor(owner, key)!).some(isIt)),
    )
    .at(0);
}

function addInstanceSide(node: FunctionNode, fn: object, isClass: boolean, trail: Trail, packer: Packer): void {
  node.identity = identityOf(fn);
  const prototype: unknown = Reflect.get(fn, "prototype");
  const superclass: unknown = Object.getPrototypeOf(fn);
  if (!isClass && typeof superclass === "function" && superclass !== Function.prototype) {
    node.prototype = packer.slot(superclass, trail, "hidden");
  }
  if (Object(prototype) !== prototype || Object.getOwnPropertyDescriptor(prototype, "constructor")?.value !== fn) {
    // `F.prototype = …` replaced the object that came with the function.
    (node.properties ??= { plain: [] }).plain.push("prototype", packer.slot(prototype, trail, "hidden"));
    return;
  }
  const parent: unknown = Object.getPrototypeOf(prototype);
  node.instanceSide = {
    prototype: isClass || parent === Object.prototype ? undefined : packer.slot(parent, trail, "hidden"),
    properties: packer.properties(
      prototype!,
      trail,
      (key, own) => key !== "constructor" && (!isClass || own.enumerable!),
    ),
  };
}
