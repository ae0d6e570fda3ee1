import { equal } from "./equality";
import { hashCode } from "./hash";
import { PLAIN_ARRAY, structureOf } from "./structure";

/**
 * Numbers keys 0, 1, 2… in the order they are first seen. Keys are compared by value, which a JavaScript Map does not
 * do. A table keeps its values in an array beside one of these, which is why its order is the same on every run.
 */
export interface KeyIndex {
  readonly size: number;
  /** The keys that it holds as objects. */
  readonly kept: unknown[];
  /** The memory that it takes beyond those. */
  readonly byteLength: number;
  /** The key's number. A new key gets the next one. */
  add(key: unknown): number;
  keyAt(number: number): unknown;
}

/** The definition. `tuned/pooled-key-index.ts` does the same faster. */
export class PlainKeyIndex implements KeyIndex {
  readonly kept: unknown[] = [];
  private readonly numbersByHash = new Map<number, number[]>();

  /** `isByShuffle` if keys are on their way into or out of a shuffle, where they are copied anyway. */
  constructor(private readonly isByShuffle = false) {}

  get size(): number {
    return this.kept.length;
  }

  get byteLength(): number {
    return this.kept.length * 120;
  }

  add(key: unknown): number {
    const hash = hashCode(key);
    const numbers = this.numbersByHash.get(hash) ?? [];
    const known = numbers.find(number => equal(this.kept[number], key));
    if (known !== undefined) return known;
    this.numbersByHash.set(hash, [...numbers, this.kept.length]);
    return this.kept.push(this.isByShuffle ? snapshotOf(key) : key) - 1;
  }

  keyAt(number: number): unknown {
    return this.kept[number];
  }
}

/** A copy of a plain tuple or record that holds no object, so that its maker may use it again. Any other key is itself. */
export function snapshotOf(key: unknown): unknown {
  if (typeof key !== "object" || key === null) return key;
  const structure = structureOf(key);
  const isRecord = structure.kind === "record" && structure.isSimpleRecord && structure.form === "ordinary";
  if (structure !== PLAIN_ARRAY && !(isRecord && structure.prototype === Object.prototype)) return key;
  if (Object.values(key).some(part => Object(part) === part)) return key;
  return Array.isArray(key) ? key.slice() : { ...key };
}
