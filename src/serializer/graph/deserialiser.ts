import path from "node:path";
import { deserialize } from "node:v8";
import { resolveReference } from "../../closures/modules/exports";
import { localPathOf } from "../../closures/modules/module-paths";
import { requireFrom } from "../../closures/modules/typescript-modules";
import { factorySource, isOwn, rebuild, type Rebuilt } from "../../closures/rebuild";
import { fingerprintOf } from "./constants";
import type { Extras, FunctionNode, Graph, GraphNode, Slot } from "./graph";
import { identified, identify } from "./identity";
import { copyOfContent, raiseWithheld } from "./object-nodes";
import { type CheckpointFolders, located } from "./portable-modules";

interface Scope extends Rebuilt {
  shared: object;
  source: string;
  /** The properties that the source gave the function, and its prototype. */
  declared?: PropertyDescriptorMap[];
}

export interface DeserialiseOptions {
  /** Whether a function that was rebuilt here before takes the graph's variables, static fields and methods. */
  refresh?: boolean;
  /** Set for a checkpoint. */
  folders?: CheckpointFolders;
}

/** The scopes of the functions with an identity that were rebuilt here, and are used again when they arrive again. */
const keptScopes = new WeakMap<object, Scope>();
/** The prototypes with an identity that were copied to this process, as opposed to those that were made in it. */
const keptPrototypes = new WeakSet<object>();
let replacements = 0;

/**
 * The values that `serialise` was given. A class that this process already has is used as it is, so `instanceof` holds
 * across tasks, broadcasts and the way back to the driver.
 */
export function deserialise(bytes: Uint8Array, options: DeserialiseOptions = {}): unknown[] {
  return new Deserialiser(deserialize(bytes) as Graph, options).deserialise();
}

/** How often a class could not be refreshed and was made anew. What was deserialised before then has the old one. */
export function classesReplaced(): number {
  return replacements;
}

/** Makes each object empty when it is first needed and fills it later, which is what lets cycles close. */
class Deserialiser {
  private readonly made: unknown[];
  private readonly unfilled: (() => void)[] = [];
  private readonly cells: PropertyDescriptor[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly options: DeserialiseOptions,
  ) {
    this.made = new Array<unknown>(graph.nodes.length);
  }

  deserialise(): unknown[] {
    const values = this.graph.roots.map(root => this.value(root));
    for (const fill of this.unfilled) fill();
    return values;
  }

  private value(slot: Slot): unknown {
    if (!Array.isArray(slot)) return slot;
    return (this.made[slot[0]] ??= this.make(this.graph.nodes[slot[0]]));
  }

  private make(node: GraphNode): unknown {
    const { folders } = this.options;
    switch (node.type) {
      case "reference":
        return resolveReference(folders ? located(node.reference, folders) : node.reference);
      case "require":
        return requireFrom(localPathOf(path.resolve(folders?.working ?? "", node.folder)));
      case "symbol":
        return symbolFor(node.description, node.identity);
      case "member":
        return Reflect.get(this.value(node.of) as object, this.value(node.key) as string);
      case "bound": {
        const target = this.value(node.target) as (...args: unknown[]) => unknown;
        return target.bind(this.value(node.receiver), ...node.args.map(arg => this.value(arg)));
      }
      case "function":
        return this.makeFunction(node);
      default:
        if (node.type === "object" && node.identity !== undefined) return this.makePrototype(node, node.identity);
        return this.sameConstant(node) ?? this.makeObject(node);
    }
  }

  /** Like a class, a prototype is made once in each process, and is brought up to date when it arrives again. */
  private makePrototype(node: GraphNode & Extras, identity: string): object {
    const known = identified(identity) as object | undefined;
    if (!known) {
      const made = this.makeObject(node);
      identify(made, identity);
      keptPrototypes.add(made);
      return made;
    }
    if (this.options.refresh && keptPrototypes.has(known)) {
      this.unfilled.push(() => {
        for (const key of Reflect.ownKeys(known)) Reflect.deleteProperty(known, key);
        this.fillExtras(known, node);
      });
    }
    return known;
  }

  private makeObject(node: GraphNode & Extras): object {
    const object =
      node.type === "construct"
        ? (Reflect.construct(this.value(node.constructor) as new () => unknown, node.args) as object)
        : this.emptyObject(node);
    this.unfilled.push(() => {
      if ("items" in node) this.fillItems(object, node.items);
      this.fillExtras(object, node);
    });
    return object;
  }

  /** Changing an instance's prototype afterwards would give it a new hidden class in every task. */
  private emptyObject(node: GraphNode & Extras): object {
    const { prototype } = node;
    const isInstance =
      node.type === "object" && Array.isArray(prototype) && this.graph.nodes[prototype[0]].type !== "object";
    return isInstance && node.identity === undefined
      ? (Object.create(this.value(prototype) as object) as object)
      : emptyObject(node);
  }

  /** This process's own constant, if the node is one and has the same content. */
  private sameConstant({ constant }: Extras): unknown {
    if (!constant) return undefined;
    const own: unknown = Object.getOwnPropertyDescriptor(this.value(constant.owner), constant.key)?.value;
    return own !== undefined && fingerprintOf(own) === constant.fingerprint ? own : undefined;
  }

  private fillItems(collection: object, items: Slot[]): void {
    if (collection instanceof Map) {
      for (let i = 0; i < items.length; i += 2) collection.set(this.value(items[i]), this.value(items[i + 1]));
    } else if (collection instanceof Set) for (const item of items) collection.add(this.value(item));
    else for (const item of items) (collection as unknown[]).push(this.value(item));
  }

  private fillExtras(object: object, { prototype, properties, closed }: Extras): void {
    const plain = properties?.plain ?? [];
    for (let i = 0; i < plain.length; i += 2) {
      const [key, value] = [this.value(plain[i]) as string, this.value(plain[i + 1])];
      // Assigning is faster, but would call an inherited setter such as that of __proto__.
      if (!(key in object)) Reflect.set(object, key, value);
      else Reflect.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    }
    for (const { key, enumerable, writable = true, configurable = true, ...parts } of properties?.special ?? []) {
      const content =
        "value" in parts
          ? { value: this.value(parts.value), writable }
          : { get: this.value(parts.get) as () => unknown, set: this.value(parts.set) as () => void };
      const name = this.value(key) as string;
      // An array's length and a pattern's lastIndex can never be configurable.
      const isFixed = Object.getOwnPropertyDescriptor(object, name)?.configurable === false;
      Reflect.defineProperty(object, name, { ...content, enumerable, configurable: configurable && !isFixed });
    }
    if (prototype !== undefined) Object.setPrototypeOf(object, this.value(prototype) as object | null);
    if (closed === "frozen") Object.freeze(object);
    else if (closed) Object.preventExtensions(object);
  }

  private makeFunction(node: FunctionNode): object {
    let fn = node.identity === undefined ? undefined : (identified(node.identity) as object | undefined);
    let scope = fn && keptScopes.get(fn);
    if (fn && (!scope || !this.options.refresh)) return fn;

    const own = node.variables.filter(isOwn);
    const source = node.identity === undefined ? "" : factorySource(node);
    const shared = scope?.source === source ? scope.shared : (Object.create(null) as object);
    for (const { name, cell, value, withheld } of node.variables) {
      if (withheld !== undefined) {
        const raise = (): never => raiseWithheld(withheld);
        Object.defineProperty(shared, name, { get: raise, set: raise, configurable: true });
      } else if (cell !== undefined) Object.defineProperty(shared, name, (this.cells[cell] ??= this.cell(value)));
    }
    if (!fn || scope?.source !== source) {
      if (fn) replacements++;
      scope = { ...rebuild(node, shared), shared, source };
      // What a class reads while it is being declared cannot wait to be filled.
      const waiting = this.unfilled.length;
      scope.assign(own.map(({ name, value }) => (node.eager.includes(name) ? this.value(value) : undefined)));
      if (node.eager.some(name => !name.startsWith("__"))) this.fillData(waiting);
      fn = scope.evaluate();
      if (node.name && Reflect.get(fn, "name") !== node.name) Reflect.defineProperty(fn, "name", { value: node.name });
      if (node.identity !== undefined) {
        identify(fn, node.identity);
        keptScopes.set(fn, scope);
        if (node.keys) scope.declared = sidesOf(fn).map(Object.getOwnPropertyDescriptors);
      }
    }

    // This cannot wait to be filled, since a subclass reads it while it is being declared.
    if ("replacedPrototype" in node) Reflect.set(fn, "prototype", this.value(node.replacedPrototype));
    const [made, { assign, privateStatics, declared }] = [fn, scope];
    this.unfilled.push(() => {
      assign(own.map(({ value }) => this.value(value)));
      if (node.keys && declared) sidesOf(made).forEach((side, at) => this.restore(side, declared[at], node.keys![at]));
      this.fillExtras(made, node);
      if (node.instanceSide) this.fillExtras(Reflect.get(made, "prototype") as object, node.instanceSide);
      for (const [name, value] of node.privateStatics ?? []) privateStatics[name](this.value(value));
    });
    return made;
  }

  /** Puts a class or its prototype back as its source declares it, but with none of the keys that the driver's lacks. */
  private restore(side: object, declared: PropertyDescriptorMap, keys: Slot[]): void {
    const wanted = new Set(keys.map(key => this.value(key) as string | symbol));
    for (const key of Reflect.ownKeys(side)) if (!wanted.has(key)) Reflect.deleteProperty(side, key);
    for (const key of wanted)
      if (Object.hasOwn(declared, key)) Reflect.defineProperty(side, key, declared[key as string]);
  }

  /** Fills, ahead of their turn, the objects made since there were `from` waiting. */
  private fillData(from: number): void {
    while (this.unfilled.length > from) this.unfilled.pop()!();
  }

  private cell(initial: Slot): PropertyDescriptor {
    let value: unknown;
    this.unfilled.push(() => (value = this.value(initial)));
    const get = (): unknown => value;
    return { get, set: (next: unknown) => (value = next), configurable: true };
  }
}

/** V8 would learn that arrays from `[]` here hold objects, and then box the decimals in every one. A copy learns nothing. */
const NO_ITEMS: unknown[] = [];

function emptyObject(node: GraphNode): object {
  if (node.type === "array") return NO_ITEMS.slice();
  if (node.type === "map") return new Map();
  if (node.type === "set") return new Set();
  if (node.type === "error") return new Error();
  if (node.type !== "clone") return {};
  // Binary data arrives as a view of the serialised bytes, which a cache or a source collection may be keeping.
  return copyOfContent(node.value);
}

function sidesOf(constructor: object): object[] {
  return [constructor, Reflect.get(constructor, "prototype") as object];
}

function symbolFor(description: string | undefined, identity: string | undefined): symbol {
  if (identity === undefined) return Symbol.for(description!);
  const symbol = (identified(identity) as symbol | undefined) ?? Symbol(description);
  identify(symbol, identity);
  return symbol;
}
