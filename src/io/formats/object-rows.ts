import { types } from "node:util";
import { RowError, SparkError } from "../../errors";
import { describe, kindOf } from "../../messages/describe";
import type { Reason } from "../../values/kinds";
import { hasHoles, type Structure, structureOf, PLAIN_ARRAY } from "../../values/structure";

/**
 * A row as JSON, for object files. A string, boolean, `null` or finite number is itself. Anything else is a flat list
 * of nodes, the row first, which holds cycles and any depth. It is data alone: a class is stored as its name.
 */

type Plain = string | number | boolean | null;
/** A plain value, or the position of a node in a list of one. */
type Slot = Plain | [position: number];
/** `fields` is name, value, name, value. */
type ObjectNode = [kind: string, content?: Slot[], fields?: Slot[], className?: string];

export type Class = abstract new (...args: never[]) => unknown;

const VIEWS = `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array
  Float64Array BigInt64Array BigUint64Array DataView`.split(/\s+/);
const ERRORS = "Error EvalError RangeError ReferenceError SyntaxError TypeError URIError".split(" ");
const builtIn = (name: string): new (...args: unknown[]) => object => Reflect.get(globalThis, name) as never;

function isPlain(value: unknown): value is Plain {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === "string" || typeof value === "boolean" || value === null;
}

function isPlainArray(items: unknown[]): boolean {
  return structureOf(items) === PLAIN_ARRAY && !hasHoles(items) && items.every(isPlain);
}

/** Gives the structure of an object, or why it cannot be copied. */
type StructureFinder = (value: object) => Structure | Reason;

export function encodeRow(row: unknown, find: StructureFinder): string {
  if (isPlain(row)) return JSON.stringify(row);
  if (Array.isArray(row) && isPlainArray(row)) return `[["Array",${JSON.stringify(row)}]]`;
  const positions = new Map<unknown, number>([[row, 0]]);
  const values = [row];
  const slot = (value: unknown): Slot => {
    if (isPlain(value)) return value;
    if (!positions.has(value)) positions.set(value, values.push(value) - 1);
    return [positions.get(value)!];
  };
  const refuse = (what: string): never => {
    throw new RowError(`an object file holds data alone, and this row has ${what}`, row);
  };
  const nodes: ObjectNode[] = [];
  for (const value of values) {
    if (typeof value === "function") refuse("a function");
    else if (typeof value === "symbol") nodes.push(["symbol", [Symbol.keyFor(value) ?? refuse("a unique symbol")]]);
    else if (value === undefined) nodes.push(["undefined"]);
    else if (typeof value === "bigint") nodes.push(["bigint", [String(value)]]);
    else if (typeof value === "number") nodes.push(["number", [value === 0 ? "-0" : String(value)]]);
    else nodes.push(objectNode(value, slot, find, refuse));
  }
  return JSON.stringify(nodes);
}

function objectNode(
  value: object,
  slot: (value: unknown) => Slot,
  find: StructureFinder,
  refuse: (what: string) => never,
): ObjectNode {
  if (value instanceof URL || value instanceof URLSearchParams) return [value.constructor.name, [value.toString()]];
  const structure = find(value);
  if ("is" in structure) return refuse(structure.is);
  if (structure.kind === "constructed") refuse(kindOf(value));
  const [kind, items] = structure.kind === "record" ? ["Object", []] : contentOf(value);
  // An array with holes has its length, and the items that it does have, among its fields.
  const isSparse = Array.isArray(value) && hasHoles(value);
  const content = isSparse ? [] : items;
  const fields: Slot[] = [];
  for (const name of isSparse ? [...Object.keys(value), "length"] : fieldNames(value, structure))
    fields.push(slot(name), slot((value as Record<string | symbol, unknown>)[name]));
  const prototype = Object.getPrototypeOf(value) as object | null;
  const className = prototype === null ? "" : String(prototype.constructor?.name);
  const node: ObjectNode = [kind, content.map(slot)];
  if (className !== kind && kind !== "Boxed") node.push(fields, className);
  else if (fields.length > 0) node.push(fields);
  return node;
}

/** An error's message and stack are its content. A getter's value is stored, as in JSON. */
function fieldNames(value: object, { kind, keys, isSimpleRecord }: Structure): (string | symbol)[] {
  if (isSimpleRecord) return keys;
  const isStored = (name: string | symbol): boolean =>
    Object.prototype.propertyIsEnumerable.call(value, name) ||
    (kind === "error" && (name === "cause" || name === "errors"));
  return keys.filter(isStored);
}

function contentOf(value: object): [kind: string, content: unknown[]] {
  if (Array.isArray(value)) return ["Array", Array.from(value as unknown[])];
  if (types.isMap(value)) return ["Map", [...Map.prototype.entries.call(value)].flat()];
  if (types.isSet(value)) return ["Set", [...Set.prototype.values.call(value)]];
  if (types.isDate(value)) return ["Date", [value.getTime()]];
  if (types.isRegExp(value)) return ["RegExp", [value.source, value.flags]];
  if (types.isBoxedPrimitive(value)) return ["Boxed", [value.valueOf()]];
  if (types.isArrayBuffer(value)) return ["ArrayBuffer", [Buffer.from(value).toString("base64")]];
  if (ArrayBuffer.isView(value)) {
    const kind = Buffer.isBuffer(value) ? "Buffer" : VIEWS.find(name => value instanceof builtIn(name))!;
    return [kind, [Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64")]];
  }
  if (!types.isNativeError(value)) return ["Object", []];
  return [ERRORS.findLast(name => value instanceof builtIn(name)) ?? "Error", [value.message, String(value.stack)]];
}

/** Makes rows again. An instance gets the class of its name among `classes`, or else an empty class of that name. */
export class RowDecoder {
  private readonly prototypes = new Map<string, object | null>([["", null]]);

  constructor(
    private readonly path: string,
    classes: readonly Class[],
  ) {
    for (const each of classes) this.prototypes.set(each.name, each.prototype as object);
  }

  decode(encoded: unknown): unknown {
    if (!Array.isArray(encoded)) return encoded;
    const nodes = encoded as ObjectNode[];
    const plain = (slot: Slot): unknown => (Array.isArray(slot) ? this.make(nodes[slot[0]], each => each) : slot);
    const values = nodes.map(node => this.make(node, plain));
    const valueOf = (slot: Slot): unknown => (Array.isArray(slot) ? values[slot[0]] : slot);
    nodes.forEach(([kind, content = [], fields = [], className], at) => {
      const value = values[at] as object;
      if (kind === "Array") for (const item of content) (value as unknown[]).push(valueOf(item));
      else if (kind === "Set") for (const item of content) (value as Set<unknown>).add(valueOf(item));
      for (let i = 0; kind === "Map" && i < content.length; i += 2) {
        (value as Map<unknown, unknown>).set(valueOf(content[i]), valueOf(content[i + 1]));
      }
      for (let i = 0; i < fields.length; i += 2) {
        // Defined, not assigned, so that no setter runs and __proto__ is a name like any other.
        const field = { value: valueOf(fields[i + 1]), enumerable: true, writable: true, configurable: true };
        if (kind === "Array" && fields[i] === "length") (value as unknown[]).length = field.value as number;
        else Object.defineProperty(value, valueOf(fields[i]) as string, field);
      }
      if (className !== undefined) Object.setPrototypeOf(value, this.prototypeFor(className, value));
    });
    return values[0];
  }

  /** A value that holds no other, or an empty one that will. */
  private make([kind, content = []]: ObjectNode, plain: (slot: Slot) => unknown): unknown {
    if (kind === "Array") return [];
    if (kind === "Object") return {};
    if (kind === "Map" || kind === "Set") return new (builtIn(kind))();
    if (kind === "undefined") return undefined;
    const [first, second] = content.map(plain) as string[];
    if (kind === "number") return Number(first);
    if (kind === "bigint") return BigInt(first);
    if (kind === "symbol") return Symbol.for(first);
    if (kind === "Boxed") return Object(first) as object;
    if (kind === "RegExp") return new RegExp(first, second);
    if (kind === "Date" || kind === "URL" || kind === "URLSearchParams") return new (builtIn(kind))(first);
    if (ERRORS.includes(kind)) return Object.assign(new (builtIn(kind))(first), { stack: second });
    if (kind === "Buffer") return Buffer.from(first, "base64");
    if (kind !== "ArrayBuffer" && !VIEWS.includes(kind)) {
      throw new SparkError(`the object file ${this.path} holds a value of an unknown kind, ${describe(kind, 40)}`);
    }
    const { buffer } = new Uint8Array(Buffer.from(first, "base64"));
    return kind === "ArrayBuffer" ? buffer : new (builtIn(kind))(buffer);
  }

  private prototypeFor(className: string, value: object): object | null {
    if (!this.prototypes.has(className)) {
      const Base = (Object.getPrototypeOf(value) as object).constructor as new () => object;
      const standIn = Base === Object ? class {} : class extends Base {};
      this.prototypes.set(className, Object.defineProperty(standIn, "name", { value: className }).prototype);
    }
    return this.prototypes.get(className)!;
  }
}
