import { types } from "node:util";
import { classify, type Kind, type Reason } from "./kinds";
import { haveSameHiddenClass, hiddenClassIsComplete } from "./tuned/hidden-class";

/** What is in an object. Equality, hashing, the key pool, columns and serialising all ask here, so that they agree. */
export interface Structure {
  kind: Kind;
  prototype: object | null;
  /** Its own properties, apart from the items of an array, a string or binary data. */
  keys: (string | symbol)[];
  /** Those of `keys` that make it the value that it is. Where an error was thrown, for one, does not. */
  identifying: (string | symbol)[];
  /** Whether all its properties are enumerable and hold values, and if so, whether they can be changed. */
  form: "ordinary" | "frozen" | "irregular";
  /** Whether it is a record that its enumerable fields, with strings for names, describe in full. */
  isSimpleRecord: boolean;
}

/** The structure of an object of no known kind. */
export interface Unknown {
  kind: undefined;
  reason: Reason;
}

const INCIDENTAL: Partial<Record<Kind, unknown[]>> = {
  error: ["stack"],
  regexp: ["lastIndex"],
  // What `match` adds to its array.
  array: ["index", "input", "groups", "indices"],
};

/** The plain definition, which looks at every property. `structureOf` gives the same, faster. */
export function inspectStructure(value: object): Structure | Unknown {
  const kind = classify(value);
  if (typeof kind !== "string") return { kind: undefined, reason: kind };
  const hasItems = kind === "array" || types.isTypedArray(value) || types.isStringObject(value);
  const isItem = (key: string | symbol): boolean => hasItems && typeof key === "string" && /^(0|[1-9]\d*)$/.test(key);
  // Node keeps the insides of some of its own objects under symbols.
  const own = Reflect.ownKeys(value).filter(key =>
    typeof key === "symbol" ? kind !== "constructed" : key !== "length" || !hasItems,
  );
  const keys = hasItems ? own.filter(key => !isItem(key)) : own;
  const form = formOf(value, kind === "array" ? own : keys);
  const incidental = kind === "array" && !keys.includes("input") ? undefined : INCIDENTAL[kind];
  return {
    kind,
    prototype: Object.getPrototypeOf(value) as object | null,
    keys,
    identifying: incidental ? keys.filter(key => !incidental.includes(key)) : keys,
    form,
    isSimpleRecord: kind === "record" && form !== "irregular" && keys.every(key => typeof key === "string"),
  };
}

function formOf(value: object, keys: (string | symbol)[]): Structure["form"] {
  const isOpen = Object.isExtensible(value);
  for (const key of keys) {
    const { enumerable, writable, configurable } = Object.getOwnPropertyDescriptor(value, key)!;
    if (!enumerable || writable !== isOpen || configurable !== isOpen) return "irregular";
  }
  return isOpen ? "ordinary" : Object.isFrozen(value) ? "frozen" : "irregular";
}

/** An array that is nothing but its items. It may have holes. */
export const PLAIN_ARRAY = inspectStructure([]) as Structure;

const aMatch = /a/.exec("a")!;
/** What a pattern's `exec` gives. A copy of one has another hidden class. */
export const MATCH = inspectStructure(aMatch) as Structure;
const matches = [
  aMatch,
  ...[["a"], new Array<string>(2).fill("a")].map(items =>
    Object.assign(items, { index: 0, input: "a", groups: undefined }),
  ),
];

/** One array for each way in which V8 stores items: small integers, decimals or anything, with or without holes. */
const plainArrays: unknown[][] = [
  ["a"],
  [1],
  [0.5],
  ...["a", 1, 0.5].map(item => Object.assign(new Array<unknown>(2), [item])),
];

/** By prototype: binary data with no items, whose structure costs nothing to inspect. */
const emptyViews = new Map<unknown, { example: object; structure: Structure | Unknown }>();

const MOST_RECENT = 12;
/** An example is one of the user's objects, which may be changed later. So it is trusted for this many uses only. */
const USES_OF_EXAMPLE = 256;
const recent: { example: object; structure: Structure; uses: number }[] = [];
let nextToReplace = 0;

export function structureOf(value: object): Structure | Unknown {
  if (Array.isArray(value)) {
    if (plainArrayLike(value)) return PLAIN_ARRAY;
    return matches.some(match => haveSameHiddenClass(value, match)) ? MATCH : inspectStructure(value);
  }
  if (ArrayBuffer.isView(value)) return structureOfView(value);
  for (let i = 0; i < recent.length; i++) {
    const known = recent[i];
    if (!haveSameHiddenClass(value, known.example)) continue;
    // Properties with numbers for names are no part of a hidden class, so the names are compared too.
    if (known.uses-- > 0 && value !== known.example && hasKeys(value, known.structure.keys)) return known.structure;
    return inspectAndKeep(value, i);
  }
  return inspectAndKeep(value, recent.length < MOST_RECENT ? recent.length : nextToReplace++ % MOST_RECENT);
}

/** An array with the same hidden class, if the value is a `PLAIN_ARRAY`. */
export function plainArrayLike(value: object): unknown[] | undefined {
  for (let i = 0; i < plainArrays.length; i++) if (haveSameHiddenClass(value, plainArrays[i])) return plainArrays[i];
  return undefined;
}

/** Lets go of the examples, before objects are looked at that the user may have changed meanwhile. */
export function forgetStructures(): void {
  recent.length = 0;
}

function inspectAndKeep(value: object, at: number): Structure | Unknown {
  const found = inspectStructure(value);
  if (found.kind === undefined || found.form === "irregular" || !hiddenClassIsComplete(value)) return found;
  // Objects that are built alike get the very same structure, so that those who ask can compare with ===.
  const structure = recent.find(known => areAlike(known.structure, found))?.structure ?? found;
  recent[at] = { example: value, structure, uses: USES_OF_EXAMPLE };
  return structure;
}

export function areAlike(a: Structure, b: Structure): boolean {
  return a.kind === b.kind && a.prototype === b.prototype && a.form === b.form && areSameKeys(a.keys, b.keys);
}

/** `for … in` makes no array of the names, but it also visits those that are inherited. */
function hasKeys(value: object, keys: unknown[]): boolean {
  let at = 0;
  for (const key in value) if (key !== keys[at++]) return areSameKeys(Object.keys(value), keys);
  return at === keys.length;
}

export function areSameKeys(a: unknown[], b: unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function structureOfView(view: ArrayBufferView): Structure | Unknown {
  const prototype: unknown = Object.getPrototypeOf(view);
  let empty = emptyViews.get(prototype);
  const standard = empty ? undefined : (Reflect.get(globalThis, view.constructor?.name) as typeof DataView | undefined);
  if (standard && standard.prototype === prototype) {
    const example = Buffer.isBuffer(view) ? Buffer.alloc(0) : new standard(new ArrayBuffer(0));
    emptyViews.set(prototype, (empty = { example, structure: inspectStructure(example) }));
  }
  return empty && haveSameHiddenClass(view, empty.example) ? empty.structure : inspectStructure(view);
}

export function hasHoles(array: readonly unknown[]): boolean {
  for (let i = 0; i < array.length; i++) if (array[i] === undefined && !(i in array)) return true;
  return false;
}
