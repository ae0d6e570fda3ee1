import { equal } from "./equality";
import { hashCode, hashString } from "./hash";

/** V8 makes a substring this long a view into its parent, which then cannot be freed. */
const SHORTEST_VIEW = 13;

/**
 * Numbers keys 0, 1, 2… in the order they are first seen, comparing them by value. Every operator that groups by
 * key keeps its values in arrays beside one of these, which is why the order inside a partition is repeatable.
 */
export class KeyIndex {
  readonly keys: unknown[] = [];
  /** Open addressing. Each slot is two entries: a key's hash, and its number plus one (zero when empty). */
  private slots = new Int32Array(32);
  private shift = 28;
  private onlyInts = true;

  get size(): number {
    return this.keys.length;
  }

  /** The key's number, or -1. */
  find(key: unknown): number {
    return this.slots[this.slotOf(key, hashCode(key)) + 1] - 1;
  }

  /** The key's number. A new key gets the next one, which is `size` before the call. */
  add(key: unknown): number {
    if (this.onlyInts && typeof key === "number" && (key | 0) === key) return this.addInt(key);
    return typeof key === "string" ? this.addString(key) : this.addAny(key);
  }

  /** An int is its own hash, so the keys themselves need not be looked at. */
  private addInt(key: number): number {
    const slots = this.slots;
    const hash = key | 0;
    for (let slot = this.home(hash); ; slot = (slot + 2) & (slots.length - 1)) {
      const entry = slots[slot + 1];
      if (entry === 0) return this.insert(slot, hash, key);
      if (slots[slot] === hash) return entry - 1;
    }
  }

  private addString(key: string): number {
    const slots = this.slots;
    const hash = hashString(key);
    for (let slot = this.home(hash); ; slot = (slot + 2) & (slots.length - 1)) {
      const entry = slots[slot + 1];
      if (entry === 0) {
        this.onlyInts = false;
        return this.insert(slot, hash, key.length >= SHORTEST_VIEW ? (" " + key).slice(1) : key);
      }
      if (slots[slot] === hash && this.keys[entry - 1] === key) return entry - 1;
    }
  }

  private addAny(key: unknown): number {
    this.onlyInts = false;
    const hash = hashCode(key);
    const slot = this.slotOf(key, hash);
    return this.slots[slot + 1] === 0 ? this.insert(slot, hash, key) : this.slots[slot + 1] - 1;
  }

  private insert(slot: number, hash: number, key: unknown): number {
    const size = this.keys.push(key);
    this.slots[slot] = hash;
    this.slots[slot + 1] = size;
    if (size * 4 > this.slots.length) this.grow();
    return size - 1;
  }

  private home(hash: number): number {
    // Keys in one partition share their hash's remainder, so its low bits alone would crowd them together.
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) << 1;
  }

  private slotOf(key: unknown, hash: number): number {
    const slots = this.slots;
    const mask = slots.length - 1;
    for (let slot = this.home(hash); ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0 || (slots[slot] === hash && equal(this.keys[entry - 1], key))) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const mask = slots.length - 1;
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = this.home(old[from]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
