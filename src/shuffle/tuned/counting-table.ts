import { estimateKeys } from "../../storage/size-estimate";
import type { LazyRows } from "../../values/batch";
import { PooledKeyIndex } from "../../values/tuned/pooled-key-index";
import type { GroupingTable } from "../grouping-table";
import type { KeyedTable } from "../pair-sink";
import type { SpillFile } from "../spill-file";
import { GroupedValues } from "./grouped-values";

/** Each run that is being read holds a batch in memory. */
const MOST_SPILLS = 12;

/** A `GroupingTable` that keeps no array for each key. A key's number is that of its group on each side. */
export class CountingTable implements GroupingTable {
  watch!: KeyedTable<unknown>["watch"];
  /** The input that rows are coming from. */
  side = 0;
  private index!: PooledKeyIndex;
  private inputs!: GroupedValues[];
  private isSorted = false;
  private spills = 0;
  /** The bytes of the largest group of each spill, added up. */
  private largestGroups = 0;

  constructor(private readonly sides: number) {
    this.clear();
  }

  get keys(): KeyedTable<unknown>["keys"] {
    return this.index;
  }

  add(key: unknown, value: unknown): void {
    const { groups, values } = this.inputs[this.side];
    groups.push(this.index.add(key));
    values.add(value);
    this.isSorted = false;
    this.watch.tick(1);
  }

  addBatch(keys: LazyRows, values: LazyRows): boolean {
    const input = this.inputs[this.side];
    if (!input.values.takes(values)) return false;
    this.index.addAll(keys, input.groups);
    input.values.addColumn(values);
    this.isSorted = false;
    this.watch.tick(keys.length);
    return true;
  }

  /** A key's values, in an array for each side. */
  resultAt(position: number): unknown[][] {
    const { inputs } = this;
    if (!this.isSorted) this.sort();
    if (inputs.length === 1) return [inputs[0].group(position)];
    if (inputs.length === 2) return [inputs[0].group(position), inputs[1].group(position)];
    return inputs.map(input => input.group(position));
  }

  forEachEntry(side: number, visit: (position: number, entry: unknown) => void): void {
    this.inputs[side].forEach(visit);
  }

  /**
   * Often the keys fit and only the values do not. These are then written in the order of their keys' numbers, and read
   * back side by side, which is one write where dividing the table into buckets takes two.
   */
  spillValues(spill: SpillFile, budget: number): boolean {
    if (this.spills >= MOST_SPILLS || this.sizeOfValues() * 3 < this.estimateSize()) return false;
    this.sort();
    // A group is read back whole, so one that might not fit is left to the buckets, which find it and say so.
    this.largestGroups += this.inputs.reduce((sum, input) => sum + input.largestGroup(), 0);
    if (this.largestGroups > budget / 4) return false;
    for (const input of this.inputs) input.spill(spill);
    this.spills++;
    this.isSorted = false;
    return true;
  }

  estimateSize(): number {
    return estimateKeys(this.index) + this.keys.size * this.sides * 4 + this.sizeOfValues();
  }

  clear(): void {
    this.index = new PooledKeyIndex();
    this.inputs = Array.from({ length: this.sides }, () => new GroupedValues());
    this.isSorted = false;
    this.spills = this.largestGroups = 0;
  }

  private sizeOfValues(): number {
    return this.inputs.reduce((sum, input) => sum + input.estimateSize(), 0);
  }

  private sort(): void {
    for (const input of this.inputs) input.sort(this.keys.size);
    this.isSorted = true;
  }
}
