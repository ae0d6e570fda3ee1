import { BatchWriter } from "../closures/batches";
import type { CallSite } from "../plan/call-site";
import { partKey } from "../scheduler/task-messages";
import { type Block, BlockBuilder, readBlock } from "./block";
import { blame, Interruption, NO_ROW } from "./fault";
import { DamagedFile } from "./framed-file";
import type { Pipeline } from "./pipeline";
import { removeFile } from "./scratch-folder";
import type { TaskRun } from "./task-run";

/** The batches of a persisted RDD's partition: from this executor, from another, or computed now and kept. */
export function* cachedBatches(
  task: TaskRun,
  node: number,
  partition: number,
  compute: () => Pipeline,
): Generator<Uint8Array> {
  const { id, site } = task.stage.info.nodes[node];
  const { blocks } = task.executor;
  let block = blocks.use(id, partition) ?? fetch(task, id, partition);
  if (block) {
    task.metrics.cacheHits.push(id);
    task.countRows(node, block.rows);
  } else {
    const builder = blocks.builder(id, task.spec.persisted.get(id)!);
    block = fill(task, builder, compute(), site);
    if (blocks.keep(id, partition, block, task.spec.persisted.get(id)!)) task.metrics.cacheWrites.push(id);
    else task.onCompletion(() => builder.discard());
  }
  try {
    yield* readBlock(block);
  } catch (thrown) {
    if (thrown instanceof DamagedFile) blocks.drop(id, partition);
    throw thrown;
  }
}

function fetch(task: TaskRun, rddId: number, partition: number): Block | undefined {
  if (!task.spec.inputs.cached.has(partKey(rddId, partition))) return undefined;
  const copy = task.executor.fetchBlock(rddId, partition);
  // The task was not sent what the partition is computed from, so the scheduler has to plan it again.
  if (!copy) throw new Interruption({ kind: "blockLost" });
  task.onCompletion(() => removeFile(copy.path));
  return { rows: copy.rows, bytes: 0, content: copy };
}

/** Computes a pipeline once, for this task to read as often as it likes. */
export function materialise(task: TaskRun, pipeline: Pipeline, site: CallSite): () => Iterable<Uint8Array> {
  const builder = new BlockBuilder(task.executor.files, bytes => bytes <= task.memory.budget / 4);
  task.onCompletion(() => builder.discard());
  const block = fill(task, builder, pipeline, site);
  return () => readBlock(block);
}

function fill(task: TaskRun, builder: BlockBuilder, pipeline: Pipeline, site: CallSite): Block {
  const writer = new BatchWriter(batch => builder.append(batch));
  const stopRelieving = task.memory.onPressure(() => writer.flush());
  let rows = 0;
  const push = (row: unknown): void => {
    rows++;
    writer.push(row);
  };
  try {
    pipeline.push({ push }, site);
    writer.flush();
    return builder.finish(rows);
  } catch (thrown) {
    builder.discard();
    throw blame(site, thrown, NO_ROW);
  } finally {
    stopRelieving();
  }
}
