import { BatchWriter, encodeBatch, forgetPackedClasses } from "../closures/batches";
import { pack } from "../closures/pack";
import { unpack } from "../closures/unpack";
import { SparkError, userFrames } from "../errors";
import type { Action, Operation, Output } from "../plan/operation";
import { setRunningTask } from "../plan/task";
import type { TaskFailure } from "../scheduler/backend";
import type { MapOutput, TaskOutcome, TaskSpec } from "../scheduler/task-messages";
import { describe } from "../values/describe";
import { settled } from "../values/row-iterator";
import { OversizedKey } from "./aggregation";
import { blame, Fault, NO_ROW } from "./fault";
import type { Loop } from "./fused-loop";
import { LastRow, PartitionCompute } from "./partition-compute";
import type { Pipeline } from "./pipeline";
import { CombiningShuffleWriter, ShuffleWriter } from "./shuffle-writer";
import { type ExecutorServices, type LoadedStage, TaskRun } from "./task-run";

const STAGES_REMEMBERED = 200;
/** By code hash, least recently used first. */
const loopsOfStages = new Map<number, LoadedStage["loops"]>();
let folder: string | undefined;

export function loadStage({ info, code, codeHash }: NonNullable<TaskSpec["stage"]>): LoadedStage {
  const loops = loopsOfStages.get(codeHash) ?? new Map<string, Loop>();
  loopsOfStages.delete(codeHash);
  loopsOfStages.set(codeHash, loops);
  if (loopsOfStages.size > STAGES_REMEMBERED) loopsOfStages.delete(loopsOfStages.keys().next().value!);
  return { info, code, positions: new Map(info.nodes.map((node, at) => [node.id, at])), loops };
}

export function runTask(spec: TaskSpec, stage: LoadedStage, executor: ExecutorServices): TaskOutcome {
  const task = new TaskRun(spec, stage, executor);
  setRunningTask(task);
  executor.blocks.pin(spec.inputs.cached);
  forgetPackedClasses();
  try {
    const mapOutput = compute(task);
    task.complete();
    const accumulated = Array.from(task.accumulated, ([id, { value }]) => [id, value]);
    const updates = accumulated.length > 0 ? encodeBatch(accumulated) : undefined;
    return { kind: "succeeded", metrics: task.metrics, mapOutput, updates };
  } catch (thrown) {
    try {
      task.complete();
    } catch {
      // The first error is the one to report.
    }
    const fault = blame(stage.info.site, thrown, NO_ROW);
    if (!(fault instanceof Fault)) return fault.outcome;
    return { kind: "failed", failure: failureOf(fault, spec.partition), final: fault.thrown instanceof OversizedKey };
  } finally {
    executor.blocks.pin([]);
    setRunningTask(undefined);
  }
}

function compute(task: TaskRun): MapOutput | undefined {
  task.checkInterrupted();
  if (task.spec.folder !== folder) process.chdir((folder = task.spec.folder));
  // Unpacked for each task, so that what one task does to its captured variables is not seen by the next.
  const operations = unpack(task.stage.code, { refresh: true }) as Operation[];
  const output = (operations as unknown[]).pop() as Output;
  const pipeline = new PartitionCompute(task, operations).pipeline(operations.length - 1, task.partition);
  if (output.kind !== "shuffle") return void runAction(task, pipeline, output);

  const writer = new ShuffleWriter(task, output.partitioner);
  const sink = output.aggregator ? new CombiningShuffleWriter(task, output.aggregator, writer) : writer;
  pipeline.pushPairs(sink, task.stage.info.site);
  return sink.finish();
}

function runAction(task: TaskRun, pipeline: Pipeline, action: Action): void {
  const { site } = task.stage.info;
  const result = new BatchWriter(batch => task.executor.driver.report({ type: "result", batch }));
  const emit = (value: unknown): void => result.push(value);
  task.memory.onPressure(() => result.flush());
  if (action.kind === "sink") {
    const sink = action.open(emit);
    task.metrics.stoppedEarly = pipeline.push(sink, site, task.spec.previewRows);
    sink.finish?.();
  } else {
    const pulled = new LastRow();
    try {
      settled(action.f(pulled.watch(pipeline.rows(task.spec.previewRows)), emit));
    } catch (thrown) {
      throw blame(site, thrown, pulled.row);
    }
    task.metrics.stoppedEarly = !pulled.exhausted;
  }
  result.flush();
}

function failureOf({ site, thrown, row }: Fault, partition: number): TaskFailure {
  if (!(thrown instanceof Error)) {
    return { site, partition, row, reason: `it threw ${describe(thrown)}`, thrown: packed(thrown) };
  }
  const isOurs = thrown instanceof SparkError;
  const plain = Object.assign(new Error(thrown.message), { name: thrown.name });
  const reason = isOurs ? thrown.message : `${thrown.name}: ${thrown.message}`;
  const cause = isOurs ? packed(new SparkError(thrown.message)) : (packed(thrown) ?? packed(plain));
  return { site, partition, row, reason, thrown: cause, frames: userFrames(thrown) };
}

function packed(value: unknown): Uint8Array | undefined {
  try {
    return pack([value]).bytes;
  } catch {
    return undefined;
  }
}
