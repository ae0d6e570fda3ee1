import { crc32 } from "node:zlib";
import { RowError } from "../errors";
import type { TaskRun } from "../executor/task";
import { describe } from "../messages/describe";
import type { MapOutput } from "../protocol/task-messages";
import { encodeBuffers, newRowBuffer, nextBatchRows } from "../serializer/batches";
import type { RowBuffer } from "../serializer/columns/row-buffer";
import { estimateSize } from "../storage/size-estimate";
import type { MemoryWatch } from "../storage/task-memory";
import { FullestPartition } from "./fullest-partition";
import type { PairSink } from "./pair-sink";
import type { Partitioner } from "./partitioner";
import type { ShuffleOutput } from "./shuffle-files";

const MOST_REDUCERS_COUNTED = 64;

interface Bucket {
  keys: RowBuffer;
  values: RowBuffer;
  /** Some of the keys, so that the shell can say which made a partition large. */
  sample: unknown[];
}

/**
 * The map side of a shuffle. It puts each pair into the bucket of its reducer, which is the task that will read it. A
 * full bucket is serialised as one batch, and appended to the task's output.
 */
export class ShuffleWriter implements PairSink {
  private readonly output: ShuffleOutput;
  private readonly buckets: (Bucket | undefined)[] = [];
  private readonly numPartitions: number;
  private readonly watch: MemoryWatch;
  private batchRows = 64;
  private held = 0;
  /** A checksum of all that has been written. It shows whether a task that is run again writes the same. */
  checksum = 0;
  private bytesOfRow = 0;
  private latestKey: unknown;
  private latestValue: unknown;
  private readonly fullest: FullestPartition | undefined;

  constructor(
    private readonly task: TaskRun,
    private readonly partitioner: Partitioner,
  ) {
    this.numPartitions = task.stage.info.shuffle!.numPartitions;
    if (task.spec.previewRows > 0) this.fullest = new FullestPartition();
    if (this.numPartitions <= MOST_REDUCERS_COUNTED)
      task.metrics.shuffleRowsTo = Array<number>(this.numPartitions).fill(0);
    this.output = task.executor.storage.shuffleOutput(task);
    this.watch = task.memory.watch(
      () => this.estimateHeld(),
      () => this.writeAll(),
    );
  }

  add(key: unknown, value: unknown): void {
    // The key alone decides, so every map task sends a key's values to the same reducer.
    const reducer = this.partitioner.getPartition(key);
    if (reducer >>> 0 !== reducer || reducer >= this.numPartitions) throw this.outOfRange(reducer, [key, value]);
    const bucket = (this.buckets[reducer] ??= this.newBucket());
    const { keys, values } = bucket;
    keys.add(key);
    values.add(value);
    if (this.fullest !== undefined && this.fullest.wants(keys.length)) bucket.sample.push(key);
    if (typeof key !== "number") this.latestKey = key;
    if (typeof value !== "number") this.latestValue = value;
    this.held++;
    if (keys.length >= this.batchRows) this.write(reducer, bucket);
    this.watch.tick(1);
  }

  finish(): MapOutput | undefined {
    this.writeAll();
    this.watch.release();
    if (this.fullest) this.task.metrics.fullest = this.fullest.result();
    return this.output.finish();
  }

  private writeAll(): void {
    this.buckets.forEach((bucket, reducer) => bucket?.keys.length && this.write(reducer, bucket));
    this.buckets.length = 0;
  }

  private newBucket(): Bucket {
    return { keys: newRowBuffer(), values: newRowBuffer(), sample: [] };
  }

  private write(reducer: number, bucket: Bucket): void {
    const { keys, values, sample } = bucket;
    const batch = encodeBuffers(keys, values);
    this.output.append(reducer, batch);
    this.fullest?.add(reducer, keys.length, sample);
    this.held -= keys.length;
    const { metrics } = this.task;
    this.checksum = crc32(batch, (this.checksum ^ reducer) >>> 0);
    metrics.shuffleRows += keys.length;
    metrics.shuffleBytes += batch.length;
    if (metrics.shuffleRowsTo) metrics.shuffleRowsTo[reducer] += keys.length;
    if (keys.length >= this.batchRows) this.batchRows = nextBatchRows(keys.length, batch.length);
    keys.clear();
    values.clear();
    bucket.sample = [];
  }

  private estimateHeld(): number {
    const sample = 32 + estimateSize(this.latestKey) + estimateSize(this.latestValue);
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
