import { IntList } from "../../values/tuned/int-list";
import type { PooledKeyIndex } from "../../values/tuned/pooled-key-index";
import { CombiningTable } from "../combining-table";
import { countingSort } from "./grouped-values";

/** What a value takes while it waits, and perhaps as much again once it is in its combiner. */
const BYTES_OF_WAITING = 64;

/**
 * A `CombiningTable` for combiners such as Sets, Maps and lists, and functions that can reach nothing but their
 * arguments. With many keys, nearly every row would wait for its combiner to come from memory. So numbers and strings
 * are held back, and then merged a key at a time. Each key's values keep their order.
 */
export class RegroupingTable extends CombiningTable {
  declare protected index: PooledKeyIndex;
  /** The most values that may wait. */
  limit = 0;
  /** Turns what a function threw into the task's failure. */
  blame!: (thrown: unknown, row: unknown) => unknown;
  declare private waiting: unknown[];
  declare private waitingKeys: IntList;

  override add(key: unknown, value: unknown): void {
    const { waiting, index } = this;
    if (index.isLarge && (typeof value === "number" || typeof value === "string")) {
      this.waitingKeys.push((this.latest = index.add(key)));
      if (waiting.push(value) >= this.limit) this.settle();
    } else {
      if (waiting.length > 0) this.settle();
      this.merge((this.latest = index.add(key)), value);
    }
    this.rows++;
    this.watch.tick(1);
  }

  override resultAt(position: number): unknown {
    if (this.waiting.length > 0) this.settle();
    return this.combiners[position];
  }

  override estimateSize(): number {
    const { combiners, waiting } = this;
    return this.estimateWith(combiners.length, at => combiners[at]) + waiting.length * BYTES_OF_WAITING;
  }

  protected override clearCombiners(): void {
    this.combiners = [];
    this.stopWaiting();
  }

  private merge(at: number, value: unknown): void {
    const { combiners } = this;
    const { create, mergeValue } = this.aggregator;
    const isNew = at === combiners.length;
    const combiner = isNew ? create(value) : mergeValue(combiners[at], value);
    if (combiner instanceof Promise) this.refuse(combiner);
    if (isNew) combiners.push(combiner);
    else combiners[at] = combiner;
  }

  /** If several values fail, the one that came first is blamed, as it would have been without waiting. */
  private settle(): void {
    const { waiting, waitingKeys, keys, combiners } = this;
    this.stopWaiting();
    const { starts, places } = countingSort(waitingKeys, keys.size);
    const sorted = waiting.slice();
    for (let row = 0; row < places.length; row++) sorted[places[row]] = waiting[row];
    const failures = new Map<number, unknown>();
    for (let key = 0; key < keys.size; key++) {
      let at = starts[key];
      try {
        for (; at < starts[key + 1]; at++) this.merge(key, sorted[at]);
      } catch (thrown) {
        failures.set(at, thrown);
        if (key === combiners.length) combiners.push(undefined);
      }
    }
    const row = failures.size > 0 ? places.findIndex(place => failures.has(place)) : -1;
    if (row >= 0) throw this.blame(failures.get(places[row]), [keys.keyAt(waitingKeys.items[row]), waiting[row]]);
  }

  private stopWaiting(): void {
    this.waiting = [];
    this.waitingKeys = new IntList();
  }
}
