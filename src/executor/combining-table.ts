import type { Aggregator } from "../plan/operation";
import { KeyIndex } from "../values/key-index";
import { settled } from "../values/row-iterator";
import { estimateItems, estimateSize } from "./size-estimate";

const BYTES_OF_INDEX_ENTRY = 24;
const RECENT = 16;

/** One combiner for each key, in the order the keys were first seen. */
export class CombiningTable<C = unknown> {
  readonly combiners: C[] = [];
  private readonly index = new KeyIndex();
  private readonly create: Aggregator<C>["create"];
  private readonly mergeValue: Aggregator<C>["mergeValue"];
  /** The keys that were being added to at the last few measurements. */
  private readonly recent = new Set<number>();
  private latest = 0;

  constructor(aggregator: Aggregator<C>) {
    this.create = aggregator.create;
    this.mergeValue = aggregator.mergeValue;
  }

  get keys(): unknown[] {
    return this.index.keys;
  }

  add(key: unknown, value: unknown): void {
    const { combiners, create, mergeValue } = this;
    const at = (this.latest = this.index.add(key));
    if (at === combiners.length) combiners.push(settled(create(value)));
    else combiners[at] = settled(mergeValue(combiners[at], value));
  }

  /** A sample would miss one huge group among many small ones, but such a group is added to often: so both. */
  estimateSize(): number {
    const { keys, combiners, recent } = this;
    if (keys.length === 0) return 0;
    recent.add(this.latest);
    const sizes = Array.from(recent, at => ({ at, size: estimateSize(combiners[at]) })).sort((a, b) => b.size - a.size);
    if (sizes.length > RECENT) recent.delete(sizes.pop()!.at);

    const others = combiners.length - sizes.length;
    const sample: C[] = [];
    for (let i = 1; i <= Math.min(others, 24); i++) {
      const at = Math.floor(((i * 0.6180339887) % 1) * combiners.length);
      if (!recent.has(at)) sample.push(combiners[at]);
    }
    const typical = estimateItems(sample, 0, sample.length) / Math.max(sample.length, 1);
    const known = sizes.reduce((sum, { size }) => sum + size, 0);
    return known + others * typical + estimateItems(keys, 0, 16) + keys.length * BYTES_OF_INDEX_ENTRY;
  }
}
