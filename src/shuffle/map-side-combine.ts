import type { TaskRun } from "../executor/task";
import type { Aggregator } from "../plan/operation";
import { blame } from "../protocol/fault";
import type { MemoryWatch } from "../storage/task-memory";
import type { CombiningTable } from "./combining-table";
import type { PairSink } from "./pair-sink";
import { tablesOf } from "./tables";

/** A table with fewer keys is cheap whatever it achieves, and gives the row counts that tutorials show. */
const FEWEST_KEYS_TO_GIVE_UP = 100_000;
/** Combining has failed if this share of the rows brought a new key. */
const FAILING_SHARE = 0.8;

/** Combines values by key before they are written. A table that outgrows its memory is written out and begun again. */
export class MapSideCombine {
  readonly table: CombiningTable;
  private readonly watch: MemoryWatch;

  constructor(
    private readonly task: TaskRun,
    private readonly aggregator: Aggregator,
    private readonly writer: PairSink,
  ) {
    this.table = tablesOf(task).combining("map side", aggregator, true);
    this.table.watch = this.watch = task.memory.watch(
      () => (this.isFailing() ? Infinity : this.table.estimateSize()),
      () => this.handOver(),
    );
  }

  finish(): void {
    this.watch.release();
    this.handOver();
  }

  /** Only a reduction can be left to the reducers. Any other would start from its zero more often than in Spark. */
  private isFailing(): boolean {
    const { keys, rows } = this.table;
    return this.aggregator.reduces === true && keys.size >= FEWEST_KEYS_TO_GIVE_UP && keys.size > rows * FAILING_SHARE;
  }

  private handOver(): void {
    const { table, writer } = this;
    const { keys } = table;
    if (this.isFailing()) table.bypass = writer;
    let at = 0;
    try {
      for (; at < keys.size; at++) writer.add(keys.keyAt(at), table.resultAt(at));
    } catch (thrown) {
      throw blame(this.task.stage.info.site, thrown, [keys.keyAt(at), table.resultAt(at)]);
    }
    table.clear();
  }
}
