import type { LazyRows } from "../../values/batch";
import { estimateItems } from "../../storage/size-estimate";
import type { Pair } from "../../values/pairs";
import type { SortBuffer } from "../sort-buffer";
import { pairsOf } from "../spill-file";
import { sortedPositions } from "./key-sort";
import { ValueStore } from "./value-store";

/** The list of positions that is sorted, and the sort's own working space. */
const BYTES_TO_SORT_ROW = 24;

/** A `SortBuffer` that sorts only the keys' positions, and leaves values encoded until they are read. */
export class RadixSortBuffer implements SortBuffer {
  private readonly keys: unknown[] = [];
  private readonly values = new ValueStore();

  get length(): number {
    return this.keys.length;
  }

  add(key: unknown, value: unknown): void {
    this.keys.push(key);
    this.values.add(value);
  }

  addBatch(keys: LazyRows, values: LazyRows): boolean {
    if (!this.values.takes(values)) return false;
    for (let i = 0; i < keys.length; i++) this.keys.push(keys.at(i));
    this.values.addColumn(values);
    return true;
  }

  estimateSize(): number {
    return estimateItems(this.keys, 0, 32) + this.values.estimateSize() + this.keys.length * BYTES_TO_SORT_ROW;
  }

  sorted(descending: boolean): Iterable<LazyRows<Pair>> {
    const { keys, values } = this;
    const order = sortedPositions(keys, descending);
    // These reads are scattered over memory. In a short loop of their own, the processor can wait for many at once.
    const [sortedKeys, places] = [keys.slice(), new Int32Array(order.length)];
    for (let at = 0; at < order.length; at++) sortedKeys[at] = keys[order[at]];
    for (let at = 0; at < order.length; at++) places[order[at]] = at;
    const valueAt = values.arranged(places);
    return pairsOf(order.length, at => [sortedKeys[at], valueAt(at)]);
  }
}
