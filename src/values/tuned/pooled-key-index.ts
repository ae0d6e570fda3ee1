import type { LazyRows } from "../batch";
import { equal } from "../equality";
import { hashCode } from "../hash";
import { type KeyIndex, snapshotOf } from "../key-index";
import { IntList } from "./int-list";
import { KeyPool } from "./key-pool";
import { ShortKeys } from "./short-keys";

/** V8 makes a substring this long a view into its parent, which then cannot be freed. */
const SHORTEST_VIEW = 13;

const NO_INTS = new Int32Array(0);
/** The direct array grows only while it has fewer than about twice this many places for each key. */
const SPARSEST = 8;
/** With fewer keys in the slots, they stay in the processor's cache. */
const FEWEST_TO_QUEUE = 2048;
const LONGEST_QUEUE = 128;
/** In the queue, in place of an address in the pool. */
const NUMBER = -1;
const SHORT = -2;

/** For each key that waits: its address in the pool, and its hash and then its number. */
interface Queue {
  keys: unknown[];
  addresses: Int32Array;
  results: Int32Array;
}

/** A `KeyIndex` in typed arrays, which compares strings and flat tuples as bytes in a pool. */
export class PooledKeyIndex implements KeyIndex {
  readonly kept: unknown[] = [];
  /** By number, as far as the last key that is only in the pool: its address there, or -1 for one in `kept`. */
  private readonly addresses = new IntList();
  /**
   * Open addressing. Each slot is two entries. The first is a key's hash. The second is zero when the slot is empty,
   * the complement of an address for a key in the pool, and for another key its number plus one.
   */
  private slots = new Int32Array(32);
  private shift = 28;
  private onlyInts = true;
  /** How many keys the slots hold. */
  private hashed = 0;
  /**
   * Ids tend to be small whole numbers that lie close together. Each of those below this array's length has its number
   * here, plus one, at its own position. That takes a fraction of the slots' memory, so it is more often in the cache.
   */
  private direct = NO_INTS;
  private readonly short = new ShortKeys();
  private readonly pool = new KeyPool();

  /** How many keys wait for `addQueued`. */
  queued = 0;
  private queue: Queue | undefined;
  /** What `addQueued` read ahead. It is stored only so that V8 does not leave the reading out. */
  fetched = 0;

  /** By a shuffle, tuples and records are made again from the pool, which spares the garbage collector. */
  constructor(private readonly isByShuffle = false) {}

  get isLarge(): boolean {
    return this.hashed + this.short.size >= FEWEST_TO_QUEUE;
  }

  get isQueueFull(): boolean {
    return this.queued === LONGEST_QUEUE;
  }

  get size(): number {
    return this.kept.length;
  }

  /** What it takes beyond the keys themselves. */
  get byteLength(): number {
    return (
      this.hashed * 24 +
      this.addresses.items.byteLength +
      this.direct.byteLength +
      this.short.byteLength +
      this.pool.byteLength
    );
  }

  keyAt(number: number): unknown {
    const address = number < this.addresses.length ? this.addresses.items[number] : -1;
    return address < 0 ? this.kept[number] : this.pool.decode(address);
  }

  /** The key's number, or -1. */
  find(key: unknown): number {
    if (typeof key === "number" && key >>> 0 === key && key < this.direct.length) return this.direct[key | 0] - 1;
    if (typeof key === "string" && this.short.pack(key, 0)) return this.short.numberOf(0, -1);
    const candidate = typeof key === "number" ? -1 : this.pool.encode(key);
    if (candidate >= 0) return this.lookUpOne(key, candidate, false);
    return this.slots[this.slotOf(key, hashCode(key)) + 1] - 1;
  }

  /** The key's number. A new key gets the next one, which is `size` before the call. */
  add(key: unknown): number {
    if (typeof key === "number") return this.addNumber(key);
    return typeof key === "string" && this.short.pack(key, 0) ? this.addShort(key, 0) : this.addOther(key);
  }

  private addOther(key: unknown): number {
    const candidate = this.pool.encode(key);
    return candidate < 0 ? this.addAny(key) : this.lookUpOne(key, candidate, true);
  }

  /** Adds a batch of keys, and appends their numbers to a list. */
  addAll({ length, at }: LazyRows, numbers: IntList): void {
    for (let i = 0; i < length; i++) {
      const key = at(i);
      const isQueued = this.isLarge && this.enqueue(key);
      if (this.queued > 0 && (!isQueued || this.isQueueFull || i === length - 1)) {
        const count = this.queued;
        const added = this.addQueued();
        for (let n = 0; n < count; n++) numbers.push(added[n]);
      }
      if (!isQueued) numbers.push(this.add(key));
    }
  }

  /** Lets a key wait to be added. False if it cannot: the queue must then be emptied before `add` is called. */
  enqueue(key: unknown): boolean {
    const { keys, addresses, results } = this.queue ?? this.startQueue();
    const at = this.queued;
    if (typeof key === "number") {
      addresses[at] = NUMBER;
      results[at] = key | 0;
    } else if (typeof key === "string" && this.short.pack(key, at)) addresses[at] = SHORT;
    else if ((addresses[at] = this.pool.encode(key)) < 0) return false;
    else results[at] = this.pool.hashOf(addresses[at]);
    keys[at] =
      addresses[at] < 0 || typeof key === "string" || this.pool.canDecode(addresses[at]) ? key : this.toKeep(key);
    this.queued++;
    return true;
  }

  /** Adds the keys that wait, and gives their numbers. */
  addQueued(): Int32Array {
    const { queued } = this;
    const { keys, addresses, results } = this.queue!;
    this.fetchQueued();
    for (let i = 0; i < queued; i++) {
      const address = addresses[i];
      if (address === SHORT) results[i] = this.addShort(keys[i], i);
      else if (address === NUMBER) results[i] = this.addNumber(keys[i] as number);
      else results[i] = this.lookUp(keys[i], address, results[i], true);
    }
    this.pool.dropCandidates();
    this.queued = 0;
    // V8 must note each new object that is put into an old array, so the next keys get a new one.
    this.queue!.keys = new Array<unknown>(LONGEST_QUEUE);
    return results;
  }

  /** Two short loops fetch the memory that the queued keys will need. */
  private fetchQueued(): void {
    const { slots, direct, short, pool, queued } = this;
    const { addresses, results } = this.queue!;
    let fetched = 0;
    for (let i = 0; i < queued; i++) {
      const hash = results[i];
      if (addresses[i] === SHORT) fetched ^= short.touch(i);
      else if (addresses[i] === NUMBER && hash >= 0 && hash < direct.length) fetched ^= direct[hash];
      else fetched ^= slots[this.home(hash) + 1];
    }
    for (let i = 0; i < queued && !this.onlyInts; i++) {
      if (addresses[i] < 0) continue;
      const entry = slots[this.home(results[i]) + 1];
      fetched ^= pool.numberAt(~entry & (entry >> 31));
    }
    this.fetched = fetched;
  }

  private startQueue(): Queue {
    this.short.reserve(LONGEST_QUEUE);
    const [addresses, results] = [new Int32Array(LONGEST_QUEUE), new Int32Array(LONGEST_QUEUE)];
    return (this.queue = { keys: new Array<unknown>(LONGEST_QUEUE), addresses, results });
  }

  private addShort(key: unknown, place: number): number {
    const { kept } = this;
    const number = this.short.numberOf(place, kept.length);
    if (number === kept.length) kept.push(key);
    return number;
  }

  private addNumber(key: number): number {
    const int = key | 0;
    if (int !== key) return this.addAny(key);
    if (int >= 0 && int >= this.direct.length && int < this.kept.length * SPARSEST) this.growDirect(int);
    const { direct } = this;
    if (int >= 0 && int < direct.length) return (direct[int] ||= this.kept.push(key)) - 1;
    return this.onlyInts ? this.addInt(key) : this.addAny(key);
  }

  /** Keys that the array now reaches stay in their slots too, but are no longer looked for there. */
  private growDirect(int: number): void {
    const direct = (this.direct = new Int32Array(2 ** Math.ceil(Math.log2(int + 1))));
    this.kept.forEach((key, number) => {
      if (typeof key === "number" && key >>> 0 === key && key < direct.length) direct[key | 0] = number + 1;
    });
  }

  /** An int is its own hash, so the keys themselves need not be looked at. */
  private addInt(key: number): number {
    const slots = this.slots;
    const hash = key | 0;
    for (let slot = this.home(hash); ; slot = (slot + 2) & (slots.length - 1)) {
      const entry = slots[slot + 1];
      if (entry === 0) return this.insert(slot, hash, key, this.size + 1);
      if (slots[slot] === hash) return entry - 1;
    }
  }

  private lookUpOne(key: unknown, candidate: number, add: boolean): number {
    const number = this.lookUp(key, candidate, this.pool.hashOf(candidate), add);
    this.pool.dropCandidates();
    return number;
  }

  private lookUp(key: unknown, candidate: number, hash: number, add: boolean): number {
    const { slots, pool } = this;
    for (let slot = this.home(hash); ; slot = (slot + 2) & (slots.length - 1)) {
      const entry = slots[slot + 1];
      if (entry === 0) return add ? this.insertPooled(slot, hash, key, candidate) : -1;
      if (entry < 0 && slots[slot] === hash && pool.isSame(~entry, candidate)) return pool.numberAt(~entry);
    }
  }

  private insertPooled(slot: number, hash: number, key: unknown, candidate: number): number {
    const { pool, addresses, size } = this;
    this.onlyInts = false;
    const isDropped = this.isByShuffle && pool.canDecode(candidate);
    const address = pool.keep(candidate, size);
    if (!isDropped) return this.insert(slot, hash, this.toKeep(key), ~address);
    while (addresses.length < size) addresses.push(-1);
    addresses.push(address);
    return this.insert(slot, hash, undefined, ~address);
  }

  private addAny(key: unknown): number {
    this.onlyInts = false;
    const hash = hashCode(key);
    const slot = this.slotOf(key, hash);
    const entry = this.slots[slot + 1];
    return entry === 0 ? this.insert(slot, hash, this.toKeep(key), this.size + 1) : entry - 1;
  }

  private toKeep(key: unknown): unknown {
    if (typeof key === "string") return key.length >= SHORTEST_VIEW ? (" " + key).slice(1) : key;
    return this.isByShuffle ? snapshotOf(key) : key;
  }

  private insert(slot: number, hash: number, key: unknown, entry: number): number {
    const size = this.kept.push(key);
    this.slots[slot] = hash;
    this.slots[slot + 1] = entry;
    if (++this.hashed * 4 > this.slots.length) this.grow();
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
      if (entry === 0 || (entry > 0 && slots[slot] === hash && equal(this.kept[entry - 1], key))) return slot;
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
