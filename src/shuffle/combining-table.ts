import type { Aggregator } from "../plan/operation";
import { estimateKeys, ValueSampler } from "../storage/size-estimate";
import type { KeyIndex } from "../values/key-index";
import { promised } from "../values/promises";
import type { KeyedTable, PairSink } from "./pair-sink";

/**
 * Holds one combiner for each key, as Spark's AppendOnlyMap does. A combiner is what a key's values have come to so
 * far: in a word count, the count. Both sides of a `reduceByKey` shuffle use this table.
 */
export class CombiningTable<C = unknown> implements KeyedTable<C> {
  watch!: KeyedTable<C>["watch"];
  /** The shuffle's writer, set only if so few keys repeat that combining on the map side does not pay. */
  bypass: PairSink | undefined;
  side = 0;
  /** How many pairs were added since the table was empty. */
  rows = 0;
  protected index!: KeyIndex;
  /** The combiner of each key, at the key's number in the index. */
  declare protected combiners: C[];
  protected latest = 0;
  private sampler!: ValueSampler;

  constructor(
    protected readonly aggregator: Aggregator<C>,
    private readonly newIndex: () => KeyIndex,
  ) {
    this.clear();
  }

  get keys(): KeyedTable<unknown>["keys"] {
    return this.index;
  }

  add(key: unknown, value: unknown): void {
    const { combiners, bypass } = this;
    if (bypass !== undefined) return bypass.add(key, value);
    const { create, mergeValue } = this.aggregator;
    const at = (this.latest = this.index.add(key));
    const isNew = at === combiners.length;
    // Here the user's function is called: for reduceByKey, it is `mergeValue`.
    const combiner = isNew ? create(value) : mergeValue(combiners[at], value);
    if (typeof combiner === "object" && combiner instanceof Promise) this.refuse(combiner);
    if (isNew) combiners.push(combiner);
    else combiners[at] = combiner;
    this.rows++;
    this.watch.tick(1);
  }

  resultAt(position: number): C {
    return this.combiners[position];
  }

  forEachEntry(_side: number, visit: (position: number, entry: unknown) => void): void {
    for (let at = 0, { size } = this.keys; at < size; at++) visit(at, this.resultAt(at));
  }

  estimateSize(): number {
    return this.estimateWith(this.keys.size, at => this.resultAt(at));
  }

  clear(): void {
    this.index = this.newIndex();
    this.sampler = new ValueSampler();
    this.rows = this.latest = 0;
    this.clearCombiners();
  }

  protected estimateWith(count: number, combinerAt: (position: number) => C): number {
    return estimateKeys(this.index) + this.sampler.estimate(count, combinerAt, Math.min(this.latest, count - 1));
  }

  protected clearCombiners(): void {
    this.combiners = [];
  }

  protected refuse(promise: object): never {
    throw promised(promise);
  }
}
