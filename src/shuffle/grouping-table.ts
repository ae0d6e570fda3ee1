import { estimateKeys, ValueSampler } from "../storage/size-estimate";
import { PlainKeyIndex } from "../values/key-index";
import type { KeyedTable } from "./pair-sink";

/** Gathers each key's values, in an array for each input, or side. `groupByKey` has one side, and a join has two. */
export type GroupingTable = KeyedTable<unknown[][]>;

/** The definition. `tuned/counting-table.ts` does the same faster. */
export class PlainGroupingTable implements GroupingTable {
  watch!: GroupingTable["watch"];
  side = 0;
  private index = new PlainKeyIndex();
  private groups: unknown[][][] = [];
  private latest = 0;
  private sampler = new ValueSampler();

  constructor(private readonly sides: number) {}

  get keys(): KeyedTable<unknown>["keys"] {
    return this.index;
  }

  add(key: unknown, value: unknown): void {
    const at = (this.latest = this.index.add(key));
    this.groups[at] ??= Array.from({ length: this.sides }, () => []);
    this.groups[at][this.side].push(value);
    this.watch.tick(1);
  }

  resultAt(position: number): unknown[][] {
    return this.groups[position];
  }

  forEachEntry(side: number, visit: (position: number, entry: unknown) => void): void {
    this.groups.forEach((group, at) => group[side].forEach(value => visit(at, value)));
  }

  estimateSize(): number {
    return estimateKeys(this.index) + this.sampler.estimate(this.keys.size, at => this.groups[at], this.latest);
  }

  clear(): void {
    [this.index, this.groups, this.sampler] = [new PlainKeyIndex(), [], new ValueSampler()];
  }
}
