import { SparkError } from "../errors";
import type { TaskRun } from "../executor/task";
import { byteSize, describe } from "../messages/describe";
import type { FramedFile } from "../protocol/task-messages";
import type { MemoryWatch } from "../storage/task-memory";
import { LazyRows } from "../values/batch";
import { hashCode } from "../values/hash";
import { finish, mix } from "../values/murmur";
import type { Pair } from "../values/pairs";
import type { KeyedTable } from "./pair-sink";
import { mergeByRank, type RankedRows } from "./rank-merge";
import { RunReader } from "./run-reader";
import { pairsOf, type RunWriter, SpillFile } from "./spill-file";

const BUCKETS = 16;
/** Keys that still share a bucket at this depth share their hash, and dividing again would not part them. */
const DEEPEST = 8;

/** Pairs of a key and `[rank, entry]`, all from one input. A key's rank says how many keys were seen before it. */
interface Run {
  side: number;
  file: FramedFile;
}

/**
 * Looks after a table that pairs are being added to. When the table outgrows its memory, its entries are divided by hash
 * into buckets on disk, and in the end each bucket is aggregated in the same way. The buckets' results are merged by
 * when each key was first seen, so the rows come out in the same order whether or not anything spilled.
 */
export class SpillingAggregation<C = unknown> {
  private readonly watch: MemoryWatch;
  private spillFile: SpillFile | undefined;
  private readonly buckets = Array.from({ length: BUCKETS }, (): Run[] => []);
  private spilledKeys = 0;
  /** In the aggregation of a bucket, the rank that each key of the table came with. */
  private readonly ranks: number[] = [];

  /** `tableForEntries` makes a table that takes the entries of `table`, and gives the same results. */
  constructor(
    private readonly task: TaskRun,
    readonly table: KeyedTable<C>,
    private readonly tableForEntries: () => KeyedTable<C>,
    private readonly depth = 0,
  ) {
    table.watch = this.watch = task.memory.watch(
      () => table.estimateSize(),
      () => this.overflow(),
    );
  }

  *results(): Iterable<LazyRows<Pair<unknown, C>>> {
    for (const [, rows] of this.rankedResults()) yield rows;
  }

  private *rankedResults(): Iterable<RankedRows<Pair<unknown, C>>> {
    const { table } = this;
    this.watch.stopGrowing();
    if (this.spilledKeys > 0) yield* this.mergeBuckets();
    else {
      const { keys } = table;
      let done = 0;
      for (const rows of pairsOf(keys.size, at => [keys.keyAt(at), table.resultAt(at)])) {
        const from = done;
        yield [new LazyRows(rows.length, i => this.rankAt(from + i)), rows];
        done += rows.length;
      }
    }
    table.clear();
    this.spillFile?.remove();
    this.watch.release();
  }

  private get spill(): SpillFile {
    return (this.spillFile ??= new SpillFile(this.task));
  }

  private rankAt(position: number): number {
    return this.depth === 0 ? this.spilledKeys + position : this.ranks[position];
  }

  private overflow(): void {
    const { table } = this;
    if (table.keys.size > 1 && this.depth < DEEPEST) {
      // Once there are buckets, values that were written apart would only be written again.
      const isEnough = this.spilledKeys === 0 && table.spillValues?.(this.spill, this.task.memory.budget);
      return isEnough ? undefined : this.spillTable();
    }
    const { executorMemory } = this.task.executor.settings;
    if (table.keys.size !== 1 || table.estimateSize() <= executorMemory * 0.3) return;
    throw new OversizedKey(
      `the values of key ${describe(table.keys.keyAt(0), 100)} do not fit in an executor's ${byteSize(executorMemory)} of ` +
        "memory. Combine them as they come, with reduceByKey or aggregateByKey, or raise --executor-memory.",
    );
  }

  private spillTable(): void {
    const { table, spill } = this;
    const { keys } = table;
    const bucketOf = new Uint8Array(keys.size);
    for (let at = 0; at < keys.size; at++)
      bucketOf[at] = finish(mix(this.depth, hashCode(keys.keyAt(at))), 0) & (BUCKETS - 1);
    for (let side = 0; side <= table.side; side++) {
      const writers: (RunWriter | undefined)[] = [];
      table.forEachEntry(side, (at, entry) => {
        (writers[bucketOf[at]] ??= spill.startRun()).add(keys.keyAt(at), [this.rankAt(at), entry]);
      });
      writers.forEach((writer, bucket) => this.buckets[bucket].push({ side, file: writer!.finish() }));
    }
    this.spilledKeys += keys.size;
    table.clear();
  }

  private *mergeBuckets(): Iterable<RankedRows<Pair<unknown, C>>> {
    this.spillTable();
    this.watch.release();
    const runs = this.buckets.map(bucket => {
      const inner = new SpillingAggregation(this.task, this.tableForEntries(), this.tableForEntries, this.depth + 1);
      for (const run of bucket) inner.addRun(run);
      const writer = this.spill.startRun();
      for (const [ranks, rows] of inner.rankedResults())
        for (let i = 0; i < rows.length; i++) writer.add(ranks.at(i), rows.at(i));
      return writer.finish();
    });
    yield* mergeByRank<Pair<unknown, C>>(runs.map(run => this.spill.read(run)));
  }

  private addRun({ side, file }: Run): void {
    const { table, ranks } = this;
    table.side = side;
    const reader = new RunReader(file);
    reader.forEach((key, entry) => {
      if (reader.next === 0) this.task.checkInterrupted();
      const ranked = entry as Pair<number>;
      // If the key is new, this is the position that it is about to get.
      ranks[table.keys.size] = ranked[0];
      table.add(key, ranked[1]);
    });
  }
}

/** Trying the task again would not help. */
export class OversizedKey extends SparkError {}
