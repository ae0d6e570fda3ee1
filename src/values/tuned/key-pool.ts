import { ownEquality } from "../equality";
import { className } from "../kinds";
import { areSameKeys, type Structure, structureOf, PLAIN_ARRAY } from "../structure";

/** A longer key is not encoded: a second copy of it would cost more than it saves. */
const MOST_WORDS = 48;
/** Before a key's words: its number, and how many words it has. */
const HEADER = 2;
const SHAPES_AT_HAND = 8;

/** In the low bits of a value's first word. The rest is a length or a shape. */
const enum Tag {
  Int,
  Double,
  Latin1,
  Utf16,
  Constant,
  Tuple,
  Record,
}
const TAG_BITS = 3;

interface Shape {
  structure: Structure;
  sortedNames: string[];
  /** The same for all shapes whose objects can be equal. */
  id: number;
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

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

  get byteLength(): number {
    return this.words.byteLength;
  }

  /** Adds a candidate, and gives its address. -1 if it is long, or holds more than numbers, strings, tuples and records. */
  encode(key: unknown): number {
    const address = this.end;
    const start = address + HEADER;
    if (start + MOST_WORDS + 3 > this.words.length) this.grow();
    const limit = start + MOST_WORDS;
    const end = typeof key === "string" ? this.text(key, start, limit) : this.value(key, start, limit);
    if (end > limit) return -1;
    this.words[start - 1] = end - start;
    this.end = end;
    return address;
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
      if (isInt) words[at + 1] = value;
      else {
        double[0] = value;
        words[at + 1] = value === value ? halves[0] : -1;
        words[at + 2] = value === value ? halves[1] : -1;
      }
      return at + (isInt ? 2 : 3);
    }
    if (typeof value === "object" && value !== null) return this.object(value, at, limit);
    const constant = [true, false, null, undefined].indexOf(value as boolean);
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
      this.words[start] = (value.length << TAG_BITS) | Tag.Tuple;
      for (let i = 0; i < value.length && at <= limit; i++) {
        at = value[i] === undefined && !(i in value) ? limit + 1 : this.value(value[i], at, limit);
      }
      return at;
    }
    const shape = this.shapeOf(value, structure);
    if (!shape) return limit + 1;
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
      if (known === structure || (known.prototype === prototype && areSameKeys(known.identifying, identifying)))
        return shape;
    }
    if (identifying.length >= MOST_WORDS || !identifying.every(key => typeof key === "string")) return undefined;

    const sortedNames = identifying.toSorted();
    const identity = JSON.stringify([className(record), sortedNames]);
    if (!this.shapeIds.has(identity)) this.shapeIds.set(identity, this.shapeIds.size);
    const shape = { structure, sortedNames, id: this.shapeIds.get(identity)! };
    if (this.shapes.unshift(shape) > SHAPES_AT_HAND) this.shapes.pop();
    return shape;
  }

  private grow(): void {
    const larger = new Int32Array(Math.max(128, this.words.length * 2));
    larger.set(this.words);
    this.words = larger;
  }
}
