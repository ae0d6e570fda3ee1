import type { FramedFile } from "../scheduler/task-messages";
import type { Comparator } from "../values/ordering";
import type { Pair } from "../values/pairs";
import type { PairSink } from "./pipeline";
import { estimateItems, estimateSize } from "./size-estimate";
import { flatten, inBatches, pairsOf, SpillFile } from "./spill-file";
import type { MemoryWatch } from "./task-memory";
import type { TaskRun } from "./task-run";

/** The list of positions that is sorted, and the sort's own working space. */
const BYTES_TO_SORT_ROW = 24;

/** Sorts pairs by key, keeping ties in their order. What does not fit is sorted in runs on disk, and merged. */
export class SpillingSort implements PairSink {
  private keys: unknown[] = [];
  private values: unknown[] = [];
  private readonly watch: MemoryWatch;
  private readonly runs: FramedFile[] = [];
  private spill: SpillFile | undefined;

  constructor(
    private readonly task: TaskRun,
    private readonly compare: Comparator,
  ) {
    this.watch = task.memory.watch(
      () => estimateItems(this.keys, 0, 32) + estimateItems(this.values, 0, 32) + this.keys.length * BYTES_TO_SORT_ROW,
      () => this.spillRun(),
    );
  }

  add(key: unknown, value: unknown): void {
    this.keys.push(key);
    this.values.push(value);
    this.watch.tick();
  }

  *results(): Generator<Pair[]> {
    this.watch.stopGrowing();
    if (this.spill) {
      this.watch.relieve();
      yield* inBatches(this.spill.merge(this.runs, this.compare), estimateSize);
      this.spill.remove();
    } else yield* this.takeSorted();
    this.watch.release();
  }

  private spillRun(): void {
    if (this.keys.length > 0)
      this.runs.push((this.spill ??= new SpillFile(this.task)).write(flatten(this.takeSorted())));
  }

  private takeSorted(): Iterable<Pair[]> {
    const { keys, values, compare } = this;
    [this.keys, this.values] = [[], []];
    const order = keys.map((_, at) => at).sort((a, b) => compare(keys[a], keys[b]));
    return pairsOf(keys, values, order);
  }
}
