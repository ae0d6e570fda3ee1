import type { TaskRun } from "../executor/task";
import type { Aggregator } from "../plan/operation";
import { PlainKeyIndex } from "../values/key-index";
import { CombiningTable } from "./combining-table";
import { type GroupingTable, PlainGroupingTable } from "./grouping-table";
import { type PairLoop, pairLoop } from "./pair-sink";
import type { Partitioner } from "./partitioner";
import { ShuffleWriter } from "./shuffle-writer";
import { PlainSortBuffer, type SortBuffer } from "./sort-buffer";
import { tunedTables } from "./tuned/tables";

/** Makes the parts of a shuffle that see every row. `use` is a name that tells those of one stage apart. */
export interface Tables {
  /** `isByShuffle` if its keys come straight from a shuffle, or go straight into one. */
  combining<C>(use: string, aggregator: Aggregator<C>, isByShuffle?: boolean): CombiningTable<C>;
  grouping(sides: number): GroupingTable;
  sortBuffer(): SortBuffer;
  writer(partitioner: Partitioner): ShuffleWriter;
  pairLoop(use: string): PairLoop;
}

/** The tuned parts, or with `spark.tsrdd.tuned=false` the plain ones that define them. Both give the same rows. */
export function tablesOf(task: TaskRun): Tables {
  if (task.executor.settings.tuned) return tunedTables(task);
  return {
    combining: (_use, aggregator, isByShuffle) => new CombiningTable(aggregator, () => new PlainKeyIndex(isByShuffle)),
    grouping: sides => new PlainGroupingTable(sides),
    sortBuffer: () => new PlainSortBuffer(),
    writer: partitioner => new ShuffleWriter(task, partitioner),
    pairLoop,
  };
}
