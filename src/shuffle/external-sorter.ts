import type { TaskRun } from "../executor/task";
import type { FramedFile } from "../protocol/task-messages";
import type { LazyRows } from "../values/batch";
import type { MemoryWatch } from "../storage/task-memory";
import { compare } from "../values/ordering";
import type { Pair } from "../values/pairs";
import type { PairSink } from "./pair-sink";
import type { SortBuffer } from "./sort-buffer";
import { SpillFile } from "./spill-file";
import { tablesOf } from "./tables";

/** Sorts pairs by key, keeping ties in their order. What does not fit is sorted in runs on disk, and merged. */
export class ExternalSorter implements PairSink {
  private buffer: SortBuffer;
  private readonly watch: MemoryWatch;
  private readonly runs: FramedFile[] = [];
  private spill: SpillFile | undefined;

  constructor(
    private readonly task: TaskRun,
    private readonly descending: boolean,
  ) {
    this.buffer = tablesOf(task).sortBuffer();
    this.watch = task.memory.watch(
      () => this.buffer.estimateSize(),
      () => this.spillRun(),
    );
  }

  add(key: unknown, value: unknown): void {
    this.buffer.add(key, value);
    this.watch.tick(1);
  }

  addBatch(keys: LazyRows, values: LazyRows): boolean {
    if (!this.buffer.addBatch?.(keys, values)) return false;
    this.watch.tick(keys.length);
    return true;
  }

  *results(): Iterable<LazyRows<Pair>> {
    this.watch.stopGrowing();
    if (this.spill) {
      this.watch.relieve();
      yield* this.spill.merge(this.runs, this.descending ? (a, b) => compare(b, a) : compare);
      this.spill.remove();
    } else yield* this.takeSorted();
    this.watch.release();
  }

  private spillRun(): void {
    if (this.buffer.length > 0) this.runs.push((this.spill ??= new SpillFile(this.task)).write(this.takeSorted()));
  }

  private takeSorted(): Iterable<LazyRows<Pair>> {
    const full = this.buffer;
    this.buffer = tablesOf(this.task).sortBuffer();
    return full.sorted(this.descending);
  }
}
