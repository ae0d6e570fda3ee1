import type { LazyRows } from "../../values/batch";
import { IntList } from "../../values/tuned/int-list";
import { ValueStore } from "./value-store";

/**
 * Values that are each of a numbered group. It notes each one's group as they come, and then orders them with a
 * counting sort. A group's array is made when it is asked for, at its final size, which spares the collector.
 */
export class GroupedValues {
  readonly values = new ValueStore();
  /** The group of each value. */
  readonly groups = new IntList();
  /** Set by `sort`. The values of group g are those from `starts[g]` to `starts[g + 1]`. */
  private starts: Int32Array = new Int32Array(0);
  private valueAt!: LazyRows["at"];

  sort(count: number): void {
    const { starts, places } = countingSort(this.groups, count);
    this.starts = starts;
    this.valueAt = this.values.arranged(places);
  }

  group(number: number): unknown[] {
    const { starts, valueAt } = this;
    const first = starts[number];
    const length = starts[number + 1] - first;
    if (length <= 1) return length === 0 ? [] : [valueAt(first)];
    const group = new Array<unknown>(length);
    for (let i = 0; i < length; i++) group[i] = valueAt(first + i);
    return group;
  }

  estimateSize(): number {
    return this.values.estimateSize() + this.groups.items.byteLength * 2;
  }
}

/** Where each of `count` groups starts once the rows are in their order, and the place that each row then has. */
export function countingSort({ items: groups, length }: IntList, count: number): Record<"starts" | "places", Int32Array> {
  // Each count is stored two entries late. Once the counts are summed and the rows placed, each entry is where its group starts.
  const starts = new Int32Array(count + 2);
  for (let row = 0; row < length; row++) starts[groups[row] + 2]++;
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  const places = new Int32Array(length);
  for (let row = 0; row < length; row++) places[row] = starts[groups[row] + 1]++;
  return { starts, places };
}
