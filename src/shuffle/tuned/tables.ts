import type { Skeleton } from "../../closures/result-skeleton";
import type { TaskRun } from "../../executor/task";
import type { Aggregator } from "../../plan/operation";
import { blame } from "../../protocol/fault";
import { PooledKeyIndex } from "../../values/tuned/pooled-key-index";
import { CombiningTable } from "../combining-table";
import { pairLoop } from "../pair-sink";
import { ShuffleWriter } from "../shuffle-writer";
import type { Tables } from "../tables";
import { CountingTable } from "./counting-table";
import { flatTableMethods } from "./flat-table";
import { QueuingTable } from "./queuing-table";
import { RadixSortBuffer } from "./radix-sort-buffer";
import { RegroupingTable } from "./regrouping-table";

const MOST_WAITING = 2 ** 20;

/**
 * The methods that run for every row are compiled again for each stage: `StageCode` says why. So they must use nothing
 * that their file imports. When only a stage's own code touches its array of combiners, V8 keeps numbers in it unboxed.
 */
export function tunedTables(task: TaskRun): Tables {
  const { code } = task.stage;
  return {
    combining<C>(use: string, aggregator: Aggregator<C>, isByShuffle?: boolean) {
      const table = new (combiningClass(task, use, aggregator))(aggregator, () => new PooledKeyIndex(isByShuffle));
      if (table instanceof RegroupingTable) {
        table.limit = Math.min(MOST_WAITING, task.memory.budget / 512);
        table.blame = (thrown, row) => blame(task.stage.info.site, thrown, row);
      }
      return table as CombiningTable<C>;
    },
    grouping: sides => new CountingTable(sides),
    sortBuffer: () => new RadixSortBuffer(),
    writer: partitioner => new (code.subclass("", ShuffleWriter, ["add"]))(task, partitioner),
    pairLoop: use => code.own(use, pairLoop),
  };
}

function combiningClass<C>(task: TaskRun, use: string, aggregator: Aggregator<C>): typeof CombiningTable {
  const { code } = task.stage;
  const { isArithmetic, isSelfContained, mergeValueReturns: skeleton } = aggregator;
  const methods = ["add", "resultAt", "clearCombiners"];
  if (isArithmetic) return code.subclass(use, QueuingTable, [...methods, "settle"]) as typeof CombiningTable;
  if (!skeleton && isSelfContained && task.trustsSyntax)
    return code.subclass(use, RegroupingTable, ["add", "merge"]) as typeof CombiningTable;
  if (!skeleton) return code.subclass(use, CombiningTable, methods);
  return code.extend(use + skeleton, CombiningTable, () => flatTableMethods(JSON.parse(skeleton) as Skeleton));
}
