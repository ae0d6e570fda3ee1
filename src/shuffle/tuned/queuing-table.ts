import type { PooledKeyIndex } from "../../values/tuned/pooled-key-index";
import { CombiningTable } from "../combining-table";

/**
 * A `CombiningTable` for a reduction that only does sums, such as a word count's. A large table spends most of its time
 * waiting for memory, one key after another. This one lets pairs queue, and looks their keys up together, so that the
 * processor waits for many at once. The values are then merged in the order they came.
 */
export class QueuingTable extends CombiningTable {
  declare protected index: PooledKeyIndex;
  declare private queued: unknown[];
  /** Other values could run the user's code when they are added up, through `valueOf`. */
  private hasOnlyNumbers = true;

  override get keys(): PooledKeyIndex {
    this.settle();
    return this.index;
  }

  override add(key: unknown, value: unknown): void {
    const { combiners, index, bypass } = this;
    if (bypass !== undefined) return bypass.add(key, value);
    if (typeof value !== "number" && value !== null) this.hasOnlyNumbers = false;
    if (this.hasOnlyNumbers && index.isLarge && index.enqueue(key)) {
      this.queued[index.queued - 1] = value;
      if (index.isQueueFull) this.settle();
    } else {
      if (index.queued > 0) this.settle();
      const { mergeValue } = this.aggregator;
      const at = (this.latest = index.add(key));
      const combiner = at === combiners.length ? value : mergeValue(combiners[at], value);
      if (typeof combiner === "object" && combiner instanceof Promise) this.refuse(combiner);
      if (at === combiners.length) combiners.push(combiner);
      else combiners[at] = combiner;
    }
    this.rows++;
    this.watch.tick(1);
  }

  override estimateSize(): number {
    this.settle();
    return super.estimateSize();
  }

  protected override clearCombiners(): void {
    this.combiners = [];
    this.queued = [];
  }

  private settle(): void {
    const { combiners, queued, index } = this;
    const { mergeValue } = this.aggregator;
    const count = index.queued;
    if (count === 0) return;
    const numbers = index.addQueued();
    for (let i = 0; i < count; i++) {
      const at = numbers[i];
      if (at === combiners.length) combiners.push(queued[i]);
      else combiners[at] = mergeValue(combiners[at], queued[i]);
    }
  }
}
