import { estimateKeys } from "../../storage/size-estimate";
import type { LazyRows } from "../../values/batch";
import { PooledKeyIndex } from "../../values/tuned/pooled-key-index";
import type { GroupingTable } from "../grouping-table";
import type { KeyedTable } from "../pair-sink";
import { GroupedValues } from "./grouped-values";

/** A `GroupingTable` that keeps no array for each key. A key's number is that of its group on each side. */
export class CountingTable implements GroupingTable {
  watch!: KeyedTable<unknown>["watch"];
  /** The input that rows are coming from. */
  side = 0;
  private index!: PooledKeyIndex;
  private inputs!: GroupedValues[];
  private isSorted = false;

  constructor(private readonly sides: number) {
    this.clear();
  }

  get keys(): unknown[] {
    return this.index.keys;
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
    const { groups, values } = this.inputs[side];
    values.forEach((value, row) => visit(groups.items[row], value));
  }

  estimateSize(): number {
    const ofValues = this.inputs.reduce((sum, input) => sum + input.estimateSize(), 0);
    return estimateKeys(this.index) + this.keys.length * this.sides * 4 + ofValues;
  }

  clear(): void {
    this.index = new PooledKeyIndex();
    this.inputs = Array.from({ length: this.sides }, () => new GroupedValues());
    this.isSorted = false;
  }

  private sort(): void {
    for (const input of this.inputs) input.sort(this.keys.length);
    this.isSorted = true;
  }
}
