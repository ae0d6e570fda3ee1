import { aBoolean, aWholeNumber, wrongArgument } from "../plan/arguments";
import { calledAs } from "../plan/call-site";
import type { Steps } from "../plan/driver";
import { MOST_PARTITIONS } from "../plan/limits";
import type { RddNode } from "../plan/rdd-node";
import { equal } from "../values/equality";
import { compare } from "../values/ordering";
import { Partitioner } from "./partitioner";

/** The property under which an RDD offers its `KeySampler`. */
export const KEY_SAMPLER = Symbol("keySampler");

/**
 * An RDD of pairs, with the jobs that sample its keys. Those jobs are made of operators, which are built on top of the
 * shuffle, so a partitioner is handed them.
 */
export class KeySampler {
  constructor(
    readonly input: RddNode,
    readonly boundsFinder: (input: RddNode, numPartitions: number) => () => Steps<unknown[]>,
  ) {}

  get id(): number {
    return this.input.id;
  }
}

/** How to find the bounds of the partitioners that have none yet. It stays on the driver. */
const unsampled = new WeakMap<RangePartitioner, { input: RddNode; findBounds(): Steps<unknown[]> }>();

/**
 * Partitions keys by ranges of about equal size, so that partitions are in order among themselves. It finds the ranges
 * by sampling an RDD of pairs, and may end up with fewer partitions than asked for. `sortByKey` uses one.
 *
 * @example
 * const pairs = sc.parallelize([[30, "c"], [10, "a"], [40, "d"], [20, "b"]]);
 * pairs.partitionBy(new RangePartitioner(2, pairs)).keys().glom().collect() // => [[10, 20], [30, 40]]
 */
export class RangePartitioner extends Partitioner {
  /** The largest key of each partition but the last. */
  private bounds: unknown[] = [];

  constructor(
    numPartitions: number,
    rdd: { readonly id: number },
    readonly ascending = true,
  ) {
    super();
    const prepare = ({ input, boundsFinder }: KeySampler): void => {
      if (numPartitions > 1) unsampled.set(this, { input, findBounds: boundsFinder(input, numPartitions) });
    };
    // A sort passes the sampler itself, and no job is run until the bounds are needed.
    if (rdd instanceof KeySampler) {
      prepare(rdd);
      return;
    }
    calledAs("RangePartitioner", () => {
      aWholeNumber("numPartitions", numPartitions, 0, MOST_PARTITIONS);
      aBoolean("ascending", ascending);
      if (!(KEY_SAMPLER in Object(rdd))) throw wrongArgument("rdd", "an RDD of pairs", rdd);
      prepare(Reflect.get(rdd, KEY_SAMPLER) as KeySampler);
      this.sampledBounds();
    });
  }

  get numPartitions(): number {
    return this.sampledBounds().length + 1;
  }

  getPartition(key: unknown): number {
    const { bounds } = this;
    let low = 0;
    let high = bounds.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(key, bounds[middle]) > 0) low = middle + 1;
      else high = middle;
    }
    return this.ascending ? low : bounds.length - low;
  }

  override equals(other: unknown): boolean {
    if (other === this) return true;
    if (!(other instanceof RangePartitioner) || other.ascending !== this.ascending) return false;
    return equal(this.sampledBounds(), other.sampledBounds());
  }

  override toString(): string {
    return `RangePartitioner(${this.numPartitions})`;
  }

  /** @internal Finds the bounds, if that has not been done, and gives the number of partitions. */
  *sample(): Steps<number> {
    const pending = unsampled.get(this);
    const bounds = pending ? yield* pending.findBounds() : this.bounds;
    // Two asynchronous actions may both have sampled. The first to finish may have used its bounds already.
    if (unsampled.delete(this)) this.bounds = bounds;
    return this.bounds.length + 1;
  }

  private sampledBounds(): unknown[] {
    unsampled.get(this)?.input.driver.run(this.sample());
    return this.bounds;
  }
}
