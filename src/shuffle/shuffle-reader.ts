import type { Waiting } from "../executor/awaiting/waiting";
import type { TaskRun } from "../executor/task";
import type { Operation } from "../plan/operation";
import { blame } from "../protocol/fault";
import { decodePairs } from "../serializer/batches";
import type { LazyRows } from "../values/batch";
import type { Pair } from "../values/pairs";
import { ExternalSorter } from "./external-sorter";
import type { PairSink } from "./pair-sink";
import { SpillingAggregation } from "./spilling-aggregation";
import { tablesOf } from "./tables";

/**
 * The reduce side of a shuffle. A task reads what every map task wrote for its partition into a table, and the table's
 * rows are then the partition of the RDD. `node` is that RDD's position in its stage.
 */

/** Gives a sink the pairs of one of an RDD's parents: from a shuffle, or directly if it is partitioned already. */
export type PushInput = (side: number, sink: PairSink) => Waiting<void>;

type Batches<Row = unknown> = Waiting<Iterable<LazyRows<Row>>>;

/** Gives a sink the pairs that the map tasks wrote for one partition. */
export function readPairs(task: TaskRun, node: number, shuffleId: number, partition: number, sink: PairSink): void {
  const { site } = task.stage.info.nodes[node];
  const addAll = tablesOf(task).pairLoop(String(node));
  for (const batch of task.executor.storage.readShuffle(task, shuffleId, partition)) {
    task.betweenBatches();
    const [keys, values] = decodePairs(batch);
    if (!sink.addBatch?.(keys, values)) addAll(sink, keys, values, (thrown, row) => blame(site, thrown, row));
  }
}

/** For `reduceByKey` and its kin: one pair for each key. */
export function* combine(
  task: TaskRun,
  node: number,
  { aggregator, combined }: Operation & { kind: "combine" },
  pushInput: PushInput,
): Batches {
  // If the map side has `combined` the values, what arrives are combiners, and they are merged with each other.
  const { mergeCombiners: mergeValue, mergeCombinersReturns: mergeValueReturns } = aggregator;
  const merging = { ...aggregator, create: (first: unknown) => first, mergeValue, mergeValueReturns };
  const table = tablesOf(task).combining(String(node), combined ? merging : aggregator, combined);
  const aggregation = new SpillingAggregation(task, table, () =>
    tablesOf(task).combining(`${node} spills`, { ...merging, isArithmetic: false }, true),
  );
  yield* pushInput(0, table);
  return aggregation.results();
}

/** For `groupByKey`, `cogroup` and joins: each key with an array of its values from each side. */
export function* cogroup(task: TaskRun, sides: number, pushInput: PushInput): Batches<Pair<unknown, unknown[][]>> {
  const table = tablesOf(task).grouping(sides);
  const aggregation = new SpillingAggregation(task, table, () => tablesOf(task).grouping(sides));
  for (let side = 0; side < sides; side++) yield* pushInput((table.side = side), table);
  return aggregation.results();
}

/** For `sortByKey`: the pairs in the order of their keys. */
export function* sort(task: TaskRun, descending: boolean, pushInput: PushInput): Batches {
  const sorter = new ExternalSorter(task, descending);
  yield* pushInput(0, sorter);
  return sorter.results();
}
