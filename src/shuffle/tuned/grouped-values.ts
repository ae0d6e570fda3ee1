import type { LazyRows } from "../../values/batch";
import { IntList } from "../../values/tuned/int-list";
import type { RunReader } from "../run-reader";
import type { SpillFile } from "../spill-file";
import { ValueStore } from "./value-store";

/**
 * Values that are each of a numbered group. It notes each one's group as they come, and then orders them with a
 * counting sort. A group's array is made when it is asked for, at its final size, which spares the collector.
 */
export class GroupedValues {
  values = new ValueStore();
  /** The group of each value. */
  groups = new IntList();
  /** The values that came earlier, and are on disk: each with its group, in the order of the groups. */
  private readonly runs: RunReader[] = [];
  /** Set by `sort`. The values of group g are those from `starts[g]` to `starts[g + 1]`. */
  private starts: Int32Array = new Int32Array(0);
  private valueAt!: LazyRows["at"];

  sort(count: number): void {
    const { starts, places } = countingSort(this.groups, count);
    this.starts = starts;
    this.valueAt = this.values.arranged(places);
  }

  /** Once values have been written to disk, groups must be asked for in order. */
  group(number: number): unknown[] {
    const { runs, starts, valueAt } = this;
    if (runs.length === 0) return this.groupInMemory(number);
    const group: unknown[] = [];
    for (const run of runs)
      for (; run.hasNext() && run.keys.at(run.next) === number; run.next++) group.push(run.values.at(run.next));
    for (let at = starts[number]; at < starts[number + 1]; at++) group.push(valueAt(at));
    return group;
  }

  /** About how many bytes the largest group in memory takes. It must have been sorted. */
  largestGroup(): number {
    const { starts, values } = this;
    let most = 0;
    for (let group = 2; group < starts.length; group++) most = Math.max(most, starts[group - 1] - starts[group - 2]);
    return most === 0 ? 0 : (most * values.estimateSize()) / values.length;
  }

  /** Writes the values in memory to disk. They must have been sorted. */
  spill(spill: SpillFile): void {
    const { starts, valueAt, values } = this;
    if (values.length === 0) return;
    const writer = spill.startRun();
    for (let group = 0, at = 0; at < values.length; group++)
      for (; at < starts[group + 1]; at++) writer.add(group, valueAt(at));
    this.runs.push(spill.read(writer.finish()));
    [this.values, this.groups] = [new ValueStore(), new IntList()];
    this.sort(0);
  }

  /** Visits every value, once. Those of one group are in the order they came. */
  forEach(visit: (group: number, value: unknown) => void): void {
    for (const run of this.runs) run.forEach((group, value) => visit(group as number, value));
    this.values.forEach((value, row) => visit(this.groups.items[row], value));
  }

  private groupInMemory(number: number): unknown[] {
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
export function countingSort(
  { items: groups, length }: IntList,
  count: number,
): Record<"starts" | "places", Int32Array> {
  // Each count is stored two entries late. Once the counts are summed and the rows placed, each entry is where its group starts.
  const starts = new Int32Array(count + 2);
  for (let row = 0; row < length; row++) starts[groups[row] + 2]++;
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  const places = new Int32Array(length);
  for (let row = 0; row < length; row++) places[row] = starts[groups[row] + 1]++;
  return { starts, places };
}
