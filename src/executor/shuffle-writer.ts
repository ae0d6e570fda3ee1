import { encodeBatch, nextBatchRows } from "../closures/batches";
import { RowError } from "../errors";
import type { Aggregator } from "../plan/operation";
import type { Partitioner } from "../plan/partitioner";
import type { MapOutput } from "../scheduler/task-messages";
import { describe } from "../values/describe";
import { CombiningTable } from "./combining-table";
import { blame } from "./fault";
import { FramedWriter } from "./framed-file";
import type { PairSink } from "./pipeline";
import { estimateSize } from "./size-estimate";
import type { MemoryWatch } from "./task-memory";
import type { TaskRun } from "./task-run";

interface Bucket {
  keys: unknown[];
  values: unknown[];
}

export interface ShuffleSink extends PairSink {
  finish(): MapOutput;
}

/**
 * Deals a map task's pairs into a bucket for each reducer, and writes a bucket as one batch when it is full. The
 * task makes one file however many reducers there are, and its index lists only the batches that exist.
 */
export class ShuffleWriter implements ShuffleSink {
  private readonly file: FramedWriter;
  private readonly reducers: number[] = [];
  private readonly buckets: (Bucket | undefined)[] = [];
  private readonly numPartitions: number;
  private readonly watch: MemoryWatch;
  private batchRows = 64;
  private held = 0;
  private bytesOfRow = 0;
  private latest: Bucket = { keys: [], values: [] };
  private finished = false;

  constructor(
    private readonly task: TaskRun,
    private readonly partitioner: Partitioner,
  ) {
    this.numPartitions = task.stage.info.shuffle!.numPartitions;
    this.file = new FramedWriter(task.executor.files, "shuffle");
    task.onCompletion(() => this.finished || this.file.remove());
    this.watch = task.memory.watch(
      () => this.estimateHeld(),
      () => this.writeAll(),
    );
  }

  add(key: unknown, value: unknown): void {
    const reducer = this.partitioner.getPartition(key);
    if (reducer >>> 0 !== reducer || reducer >= this.numPartitions) throw this.outOfRange(reducer, [key, value]);
    const bucket = (this.latest = this.buckets[reducer] ??= { keys: [], values: [] });
    bucket.values.push(value);
    this.held++;
    if (bucket.keys.push(key) >= this.batchRows) this.write(reducer, bucket);
    this.watch.tick();
  }

  finish(): MapOutput {
    this.writeAll();
    this.watch.release();
    const output = { ...this.file.finish(), reducers: this.reducers };
    this.task.metrics.shuffleBytes = this.file.size;
    this.finished = true;
    return output;
  }

  private writeAll(): void {
    this.buckets.forEach((bucket, reducer) => bucket && this.write(reducer, bucket));
  }

  private write(reducer: number, { keys, values }: Bucket): void {
    const batch = encodeBatch(keys, values);
    this.buckets[reducer] = undefined;
    this.file.append(batch);
    this.reducers.push(reducer);
    this.held -= keys.length;
    this.task.metrics.shuffleRows += keys.length;
    if (keys.length >= this.batchRows) this.batchRows = nextBatchRows(keys.length, batch.length);
  }

  private estimateHeld(): number {
    const { keys, values } = this.latest;
    const sample = 32 + estimateSize(keys.at(-1)) + estimateSize(values.at(-1));
    this.bytesOfRow = Math.max(sample, (this.bytesOfRow * 7 + sample) / 8);
    return this.held * this.bytesOfRow;
  }

  private outOfRange(reducer: unknown, row: unknown): RowError {
    const range = `a whole number from 0 to ${this.numPartitions - 1}`;
    return new RowError(
      `the partitioner's getPartition must return ${range}, but it returned ${describe(reducer)}`,
      row,
    );
  }
}

/** Combines values by key before they are written. A table that outgrows its memory is written out and begun again. */
export class CombiningShuffleWriter implements ShuffleSink {
  private table: CombiningTable;
  private readonly watch: MemoryWatch;

  constructor(
    private readonly task: TaskRun,
    private readonly aggregator: Aggregator,
    private readonly writer: ShuffleWriter,
  ) {
    this.table = new CombiningTable(aggregator);
    this.watch = task.memory.watch(
      () => this.table.estimateSize(),
      () => this.handOver(),
    );
  }

  add(key: unknown, value: unknown): void {
    this.table.add(key, value);
    this.watch.tick();
  }

  finish(): MapOutput {
    this.watch.release();
    this.handOver();
    return this.writer.finish();
  }

  private handOver(): void {
    const { keys, combiners } = this.table;
    this.table = new CombiningTable(this.aggregator);
    let at = 0;
    try {
      for (; at < keys.length; at++) this.writer.add(keys[at], combiners[at]);
    } catch (thrown) {
      throw blame(this.task.stage.info.site, thrown, [keys[at], combiners[at]]);
    }
  }
}
