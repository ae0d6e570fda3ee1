import type { TaskRun } from "../executor/task";
import type { FramedFile } from "../protocol/task-messages";
import { encodeBuffers, newRowBuffer, nextBatchRows } from "../serializer/batches";
import { FramedWriter } from "../storage/framed-file";
import { LazyRows } from "../values/batch";
import type { Comparator } from "../values/ordering";
import type { Pair } from "../values/pairs";
import { mergeByKey, RunReader } from "./run-reader";

/** More runs than this are merged in several passes, since each one that is open holds a batch in memory. */
const MOST_OPEN_RUNS = 16;
const ROWS_IN_BATCH = 1024;

/** Runs of pairs that a task has no room for, in a file that goes when the task ends. */
export class SpillFile {
  private readonly writer: FramedWriter;

  constructor(private readonly task: TaskRun) {
    this.writer = new FramedWriter(task.executor.files, "spill");
    task.onCompletion(() => this.remove());
  }

  /** Several runs can be written at once. */
  startRun(): RunWriter {
    return new RunWriter(this.task, this.writer);
  }

  write(batches: Iterable<LazyRows<Pair>>): FramedFile {
    const run = this.startRun();
    for (const { length, at } of batches) {
      for (let i = 0; i < length; i++) {
        const pair = at(i);
        run.add(pair[0], pair[1]);
      }
    }
    return run.finish();
  }

  read(run: FramedFile): RunReader {
    return this.task.closeOnCompletion(new RunReader(run));
  }

  /** The pairs of runs that are each in order by key, all in order. */
  merge(sortedRuns: FramedFile[], compare: Comparator): Iterable<LazyRows<Pair>> {
    let runs = sortedRuns;
    while (runs.length > MOST_OPEN_RUNS) {
      const merged: FramedFile[] = [];
      for (let at = 0; at < runs.length; at += MOST_OPEN_RUNS) {
        merged.push(this.write(this.merge(runs.slice(at, at + MOST_OPEN_RUNS), compare)));
      }
      runs = merged;
    }
    return mergeByKey(
      runs.map(run => this.read(run)),
      compare,
    );
  }

  remove(): void {
    this.writer.remove();
  }
}

export class RunWriter {
  private readonly frames: number[] = [];
  private readonly keys = newRowBuffer();
  private readonly values = newRowBuffer();
  private limit = 1;

  constructor(
    private readonly task: TaskRun,
    private readonly file: FramedWriter,
  ) {}

  add(key: unknown, value: unknown): void {
    this.keys.add(key);
    this.values.add(value);
    if (this.keys.length >= this.limit) this.flush();
  }

  finish(): FramedFile {
    if (this.keys.length > 0) this.flush();
    return { path: this.file.soFar(), frames: this.frames };
  }

  private flush(): void {
    const { task, file, keys, values } = this;
    task.checkInterrupted();
    const batch = encodeBuffers(keys, values);
    file.append(batch);
    this.frames.push(...file.frames.slice(-3));
    task.metrics.spilledBytes += batch.length;
    this.limit = Math.min(nextBatchRows(keys.length, batch.length), ROWS_IN_BATCH);
    keys.clear();
    values.clear();
  }
}

/** Pairs that are made as they are read. */
export function* pairsOf<V>(
  count: number,
  pairAt: (at: number) => Pair<unknown, V>,
): Generator<LazyRows<Pair<unknown, V>>> {
  for (let from = 0; from < count; from += ROWS_IN_BATCH)
    yield new LazyRows(Math.min(ROWS_IN_BATCH, count - from), i => pairAt(from + i));
}
