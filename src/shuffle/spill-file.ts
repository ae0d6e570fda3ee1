import type { TaskRun } from "../executor/task";
import type { FramedFile } from "../protocol/task-messages";
import { decodePairs, encodeBuffers, newRowBuffer, nextBatchRows } from "../serializer/batches";
import { FramedWriter, readFrames } from "../storage/framed-file";
import { LazyRows } from "../values/batch";
import type { Comparator } from "../values/ordering";
import type { Pair } from "../values/pairs";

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

  write(pairs: Iterable<Pair>): FramedFile {
    const run = this.startRun();
    for (const pair of pairs) run.add(pair[0], pair[1]);
    return run.finish();
  }

  /** The pairs of runs that are each in order by key, all in order. Of equal keys, the earlier run's come first. */
  *merge(sortedRuns: FramedFile[], compare: Comparator): Generator<Pair> {
    let runs = sortedRuns;
    while (runs.length > MOST_OPEN_RUNS) {
      const merged: FramedFile[] = [];
      for (let at = 0; at < runs.length; at += MOST_OPEN_RUNS) {
        merged.push(this.write(this.merge(runs.slice(at, at + MOST_OPEN_RUNS), compare)));
      }
      runs = merged;
    }
    const readers = runs.map(run => this.task.closeOnCompletion(readRun(run)));
    // The runs that have pairs left, in order of their next pair, the least last.
    const heads: { pair: Pair; run: number }[] = [];
    const advance = (run: number): void => {
      const next = readers[run].next();
      if (next.done) return;
      let [low, high] = [0, heads.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if ((compare(heads[middle].pair[0], next.value[0]) || heads[middle].run - run) > 0) low = middle + 1;
        else high = middle;
      }
      heads.splice(low, 0, { pair: next.value, run });
    };
    readers.forEach((_, run) => advance(run));
    for (let head = heads.pop(); head; head = heads.pop()) {
      yield head.pair;
      advance(head.run);
    }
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

function* readRun(run: FramedFile): Generator<Pair, void> {
  for (const batch of readFrames(run)) {
    const [keys, values] = decodePairs(batch);
    for (let i = 0; i < keys.length; i++) yield [keys.at(i), values.at(i)];
  }
}

/** Rows that were read back from a spill, in batches that are small whatever the size of a row. */
export function* inBatches<Row>(rows: Iterable<Row>, sizeOf: (row: Row) => number): Generator<LazyRows<Row>> {
  let [batch, bytes] = [[] as Row[], 0];
  for (const row of rows) {
    batch.push(row);
    if ((bytes += sizeOf(row)) < 64 * 1024) continue;
    yield LazyRows.of(batch);
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield LazyRows.of(batch);
}

/** Pairs that are made as they are read. */
export function* pairsOf<V>(
  count: number,
  pairAt: (at: number) => Pair<unknown, V>,
): Generator<LazyRows<Pair<unknown, V>>> {
  for (let from = 0; from < count; from += ROWS_IN_BATCH)
    yield new LazyRows(Math.min(ROWS_IN_BATCH, count - from), i => pairAt(from + i));
}

export function* flatten<Row>(batches: Iterable<Iterable<Row>>): Generator<Row> {
  for (const batch of batches) yield* batch;
}
