import { createRequire } from "node:module";
import path from "node:path";
import { deserialize } from "node:v8";
import type { Extras, FunctionNode, Graph, GraphNode, Slot } from "./graph";
import { identified, identify } from "./identity";
import { inThisProcess } from "./module-paths";
import { resolveReference } from "./modules";
import { factorySource, rebuild, type Rebuilt } from "./rebuild";

interface Scope extends Rebuilt {
  shared: object;
  source: string;
}

/** The scopes of the constructors that were rebuilt here, and are used again when they arrive again. */
const constructorScopes = new WeakMap<object, Scope>();

/**
 * The values that `pack` was given. A class that this process already has is used as it is, so `instanceof` holds
 * across tasks, broadcasts and the way back to the driver. With `refresh`, one that was rebuilt here also takes the
 * pack's static fields and captured values.
 */
export function unpack(bytes: Uint8Array, { refresh = false } = {}): unknown[] {
  return new Unpacker(deserialize(bytes) as Graph, refresh).unpack();
}

/** Makes each object empty when it is first needed and fills it later, which is what lets cycles close. */
class Unpacker {
  private readonly made: unknown[];
  private readonly unfilled: (() => void)[] = [];
  private readonly cells: PropertyDescriptor[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly refresh: boolean,
  ) {
    this.made = new Array<unknown>(graph.nodes.length);
  }

  unpack(): unknown[] {
    const values = this.graph.roots.map(root => this.value(root));
    for (const fill of this.unfilled) fill();
    return values;
  }

  private value(slot: Slot): unknown {
    if (!Array.isArray(slot)) return slot;
    return (this.made[slot[0]] ??= this.make(this.graph.nodes[slot[0]]));
  }

  private make(node: GraphNode): unknown {
    switch (node.type) {
      case "reference":
        return resolveReference(node.reference);
      case "require":
        return createRequire(path.join(inThisProcess(node.folder), "task.js"));
      case "symbol":
        return symbolFor(node.description, node.identity);
      case "member":
        return Reflect.get(this.value(node.of) as object, this.value(node.key) as string);
      case "bound": {
        const target = this.value(node.target) as (...args: unknown[]) => unknown;
        return target.bind(this.value(node.receiver), ...node.args.map(arg => this.value(arg)));
      }
      case "construct":
        return Reflect.construct(this.value(node.constructor) as new () => unknown, node.args);
      case "function":
        return this.makeFunction(node);
      default: {
        const object = emptyObject(node);
        this.unfilled.push(() => {
          if ("items" in node) this.fillItems(object, node.items);
          this.fillExtras(object, node);
        });
        return object;
      }
    }
  }

  private fillItems(collection: object, items: Slot[]): void {
    if (collection instanceof Map) {
      for (let i = 0; i < items.length; i += 2) collection.set(this.value(items[i]), this.value(items[i + 1]));
    } else if (collection instanceof Set) for (const item of items) collection.add(this.value(item));
    else for (const item of items) (collection as unknown[]).push(this.value(item));
  }

  private fillExtras(object: object, { prototype, properties }: Extras): void {
    const plain = properties?.plain ?? [];
    for (let i = 0; i < plain.length; i += 2) {
      const [key, value] = [this.value(plain[i]) as string, this.value(plain[i + 1])];
      // Assigning is faster, but would call an inherited setter such as that of __proto__.
      if (!(key in object) || Object.hasOwn(object, key)) Reflect.set(object, key, value);
      else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    }
    for (const { key, enumerable, ...parts } of properties?.special ?? []) {
      const content =
        "value" in parts
          ? { value: this.value(parts.value), writable: true }
          : { get: this.value(parts.get) as () => unknown, set: this.value(parts.set) as () => void };
      Reflect.defineProperty(object, this.value(key) as string, { ...content, enumerable, configurable: true });
    }
    if (prototype !== undefined) Object.setPrototypeOf(object, this.value(prototype) as object | null);
  }

  private makeFunction(node: FunctionNode): object {
    let fn = node.identity === undefined ? undefined : (identified(node.identity) as object | undefined);
    let scope = fn && constructorScopes.get(fn);
    if (fn && (!scope || !this.refresh)) return fn;

    const own = node.variables.filter(variable => variable.cell === undefined);
    const source = node.identity === undefined ? "" : factorySource(node);
    const shared = scope?.source === source ? scope.shared : (Object.create(null) as object);
    for (const { name, cell, value } of node.variables) {
      if (cell !== undefined) Object.defineProperty(shared, name, (this.cells[cell] ??= this.cell(value)));
    }
    if (!fn || scope?.source !== source) {
      scope = { ...rebuild(node, shared), shared, source };
      // What a class reads while it is being declared cannot wait to be filled.
      const waiting = this.unfilled.length;
      scope.assign(own.map(({ name, value }) => (node.eager.includes(name) ? this.value(value) : undefined)));
      if (node.eager.some(name => !name.startsWith("__"))) this.fillData(waiting);
      fn = scope.evaluate();
      if (node.name && Reflect.get(fn, "name") !== node.name) Reflect.defineProperty(fn, "name", { value: node.name });
      if (node.identity !== undefined) {
        identify(fn, node.identity);
        constructorScopes.set(fn, scope);
      }
    }

    const [made, { assign }] = [fn, scope];
    this.unfilled.push(() => {
      assign(own.map(({ value }) => this.value(value)));
      this.fillExtras(made, node);
      if (node.instanceSide) this.fillExtras(Reflect.get(made, "prototype") as object, node.instanceSide);
    });
    return made;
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

function emptyObject(node: GraphNode): object {
  if (node.type === "array") return [];
  if (node.type === "map") return new Map();
  if (node.type === "set") return new Set();
  if (node.type === "error") return new Error();
  if (node.type !== "clone") return {};
  // Binary data arrives as a view of the packed bytes, which a cache or a source collection may be keeping.
  const { value } = node;
  if (Buffer.isBuffer(value)) return Buffer.from(value);
  if (value instanceof DataView) return new DataView(value.buffer.slice(value.byteOffset).slice(0, value.byteLength));
  return ArrayBuffer.isView(value) ? (value as Uint8Array).slice() : value;
}

function symbolFor(description: string | undefined, identity: string | undefined): symbol {
  if (identity === undefined) return Symbol.for(description!);
  const symbol = (identified(identity) as symbol | undefined) ?? Symbol(description);
  identify(symbol, identity);
  return symbol;
}
