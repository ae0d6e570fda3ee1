import { ownEquality } from "../equality";
import { className } from "../kinds";
import { areAlike, areSameKeys, type Structure, structureOf, PLAIN_ARRAY } from "../structure";
import { CompiledCode } from "./compiled-code";
import { CONSTANTS, double, halves, primitivesAt, Tag, TAG_BITS, TAG_MASK } from "./key-words";

/** A longer key is not encoded: a second copy of it would cost more than it saves. */
const MOST_WORDS = 48;
/** Before a key's words: its number, and how many words it has. A candidate has `isExact` in place of a number. */
const HEADER = 2;
const SHAPES_AT_HAND = 8;

interface Shape {
  structure: Structure;
  sortedNames: string[];
  /** The same for all shapes whose objects can be equal. */
  id: number;
  /** Whether `decode` makes objects just like these. */
  isDecoded: boolean;
}

/** Makes a record from its values, which are in the order of their sorted names. */
type RecordMaker = (values: unknown[]) => object;
const compiled = new CompiledCode<RecordMaker>();

/**
 * Keys encoded as runs of 32-bit words, end to end. Two keys are `equal` exactly when their encodings are the same, so
 * a lookup reads one place in memory where it would follow a pointer to each part of a key.
 */
export class KeyPool {
  private words = new Int32Array(0);
  /** Where the keys that are kept end. Candidates come after them: keys that are encoded, and yet to be looked up. */
  private kept = 0;
  private end = 0;
  private readonly shapes: Shape[] = [];
  private readonly shapeIds = new Map<string, number>();
  /** By id: the names of the first shape that had it, in their order, and how to make such an object. */
  private readonly models: { names: unknown[]; make?: RecordMaker }[] = [];
  /** Whether decoding the key that is being encoded would give one that cannot be told from it. */
  private isExact = false;

  get byteLength(): number {
    return this.words.byteLength;
  }

  /** Adds a candidate, and gives its address. -1 if it is long, or holds more than numbers, strings, tuples and records. */
  encode(key: unknown): number {
    const address = this.end;
    const start = address + HEADER;
    if (start + MOST_WORDS + 3 > this.words.length) this.grow();
    const limit = start + MOST_WORDS;
    const isObject = (this.isExact = typeof key === "object" && key !== null);
    const end = isObject ? this.object(key, start, limit) : this.value(key, start, limit);
    if (end > limit) return -1;
    this.words[address] = this.isExact ? 1 : 0;
    this.words[start - 1] = end - start;
    this.end = end;
    return address;
  }

  /** Whether a candidate is a plain tuple or record that holds no object, and so need not be kept itself. */
  canDecode(candidate: number): boolean {
    return this.words[candidate] === 1;
  }

  decode(address: number): unknown {
    const { words } = this;
    const head = words[address + HEADER];
    const [tag, rest]: [Tag, number] = [head & TAG_MASK, head >> TAG_BITS];
    if (tag === Tag.Tuple) return primitivesAt(words, address + HEADER + 1, rest);
    const model = this.models[rest];
    return (model.make ??= makerOf(model.names as string[]))(
      primitivesAt(words, address + HEADER + 1, model.names.length),
    );
  }

  hashOf(candidate: number): number {
    const { words } = this;
    let hash = 0;
    for (let at = candidate + HEADER, end = at + words[at - 1]; at < end; at++) {
      hash = Math.imul(hash ^ words[at], 0x85ebca6b);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  numberAt(address: number): number {
    return this.words[address];
  }

  isSame(address: number, candidate: number): boolean {
    const { words } = this;
    for (let at = 1, end = HEADER + words[candidate + 1]; at < end; at++) {
      if (words[address + at] !== words[candidate + at]) return false;
    }
    return true;
  }

  /** Gives a candidate a number, and returns its new address. Candidates must be kept in the order they were added. */
  keep(candidate: number, number: number): number {
    const { words, kept: address } = this;
    const length = HEADER + words[candidate + 1];
    if (address !== candidate) for (let at = 1; at < length; at++) words[address + at] = words[candidate + at];
    words[address] = number;
    this.kept += length;
    return address;
  }

  dropCandidates(): void {
    this.end = this.kept;
  }

  /** These write from `at`, and return where they ended. An end past `limit` means that they gave up. */
  private value(value: unknown, at: number, limit: number): number {
    const { words } = this;
    if (at >= limit) return limit + 1;
    if (typeof value === "string") return this.text(value, at, limit);
    if (typeof value === "number") {
      const isInt = (value | 0) === value;
      words[at] = isInt ? Tag.Int : Tag.Double;
      if (Object.is(value, -0)) this.isExact = false;
      if (isInt) words[at + 1] = value;
      else {
        double[0] = value;
        words[at + 1] = value === value ? halves[0] : -1;
        words[at + 2] = value === value ? halves[1] : -1;
      }
      return at + (isInt ? 2 : 3);
    }
    if (typeof value === "object" && value !== null) {
      this.isExact = false;
      return this.object(value, at, limit);
    }
    const constant = CONSTANTS.indexOf(value as boolean);
    words[at] = (constant << TAG_BITS) | Tag.Constant;
    return constant < 0 ? limit + 1 : at + 1;
  }

  private text(text: string, start: number, limit: number): number {
    const { words } = this;
    const { length } = text;
    if (start + 1 + ((length + 3) >> 2) > limit) return limit + 1;
    let at = start + 1;
    let word = 0;
    let seen = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      seen |= code;
      word = (word << 8) | code;
      if ((i & 3) === 3) words[at++] = word;
    }
    if (seen > 0xff) return this.wideText(text, start, limit);
    if ((length & 3) !== 0) words[at++] = word;
    words[start] = (length << TAG_BITS) | Tag.Latin1;
    return at;
  }

  private wideText(text: string, start: number, limit: number): number {
    const { words } = this;
    const end = start + 1 + ((text.length + 1) >> 1);
    if (end > limit) return end;
    words[start] = (text.length << TAG_BITS) | Tag.Utf16;
    for (let at = start + 1, i = 0; at < end; at++, i += 2) {
      words[at] = (text.charCodeAt(i) << 16) | (i + 1 < text.length ? text.charCodeAt(i + 1) : 0);
    }
    return end;
  }

  private object(value: object, start: number, limit: number): number {
    let at = start + 1;
    const structure = structureOf(value);
    if (structure.kind === undefined || (structure !== PLAIN_ARRAY && ownEquality(value))) return limit + 1;
    if (Array.isArray(value)) {
      if (structure !== PLAIN_ARRAY && (structure.identifying.length > 0 || className(value) !== "Array"))
        return limit + 1;
      if (structure !== PLAIN_ARRAY) this.isExact = false;
      this.words[start] = (value.length << TAG_BITS) | Tag.Tuple;
      for (let i = 0; i < value.length && at <= limit; i++) {
        at = value[i] === undefined && !(i in value) ? limit + 1 : this.value(value[i], at, limit);
      }
      return at;
    }
    const shape = this.shapeOf(value, structure);
    if (!shape) return limit + 1;
    if (!shape.isDecoded) this.isExact = false;
    const names = shape.sortedNames;
    this.words[start] = (shape.id << TAG_BITS) | Tag.Record;
    for (let i = 0; i < names.length && at <= limit; i++) {
      at = this.value((value as Record<string, unknown>)[names[i]], at, limit);
    }
    return at;
  }

  private shapeOf(record: object, structure: Structure): Shape | undefined {
    const { kind, prototype, identifying } = structure;
    if (kind !== "record") return undefined;
    for (const shape of this.shapes) {
      const known = shape.structure;
      if (known === structure || areAlike(known, structure)) return shape;
    }
    if (identifying.length >= MOST_WORDS || !identifying.every(key => typeof key === "string")) return undefined;

    const sortedNames = identifying.toSorted();
    const identity = JSON.stringify([className(record), sortedNames]);
    if (!this.shapeIds.has(identity)) this.shapeIds.set(identity, this.models.push({ names: identifying }) - 1);
    const id = this.shapeIds.get(identity)!;
    // In an object literal, __proto__ is no ordinary name.
    const isPlain =
      prototype === Object.prototype && structure.form === "ordinary" && !identifying.includes("__proto__");
    const shape = { structure, sortedNames, id, isDecoded: isPlain && areSameKeys(this.models[id].names, identifying) };
    if (this.shapes.unshift(shape) > SHAPES_AT_HAND) this.shapes.pop();
    return shape;
  }

  private grow(): void {
    const larger = new Int32Array(Math.max(128, this.words.length * 2));
    larger.set(this.words);
    this.words = larger;
  }
}

function makerOf(names: string[]): RecordMaker {
  const sorted = names.toSorted();
  const fields = names.map(name => `${JSON.stringify(name)}: values[${sorted.indexOf(name)}]`);
  return compiled.run([], `return values => ({ ${fields.join()} });`, []);
}
