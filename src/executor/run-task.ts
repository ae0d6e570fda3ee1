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
import { MapSideCombine } from "./map-side-combine";
import { LastRow, PartitionCompute } from "./partition-compute";
import type { Pipeline } from "./pipeline";
import { ShuffleWriter } from "./shuffle-writer";
import { StageCode } from "./stage-code";
import { type ExecutorServices, type LoadedStage, TaskRun } from "./task-run";

const STAGES_REMEMBERED = 200;
/** By code hash, least recently used first. */
const codeOfStages = new Map<number, StageCode>();
let folder: string | undefined;

/** Stages with the same functions share their code, so that later tasks start with it optimised. */
export function loadStage({ info, code: packed, codeHash }: NonNullable<TaskSpec["stage"]>): LoadedStage {
  const code = codeOfStages.get(codeHash) ?? new StageCode();
  codeOfStages.delete(codeHash);
  codeOfStages.set(codeHash, code);
  if (codeOfStages.size > STAGES_REMEMBERED) codeOfStages.delete(codeOfStages.keys().next().value!);
  return { info, packed, positions: new Map(info.nodes.map((node, at) => [node.id, at])), code };
}

export function runTask(spec: TaskSpec, stage: LoadedStage, executor: ExecutorServices): TaskOutcome {
  const task = new TaskRun(spec, stage, executor);
  setRunningTask(task);
  forgetPackedClasses();
  try {
    const mapOutput = compute(task);
    task.complete();
    const accumulated = Array.from(task.accumulated, ([id, { value }]) => [id, value]);
    const updates = accumulated.length > 0 ? encodeBatch(accumulated) : undefined;
    if (updates) task.metrics.accumulated = true;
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
    setRunningTask(undefined);
  }
}

function compute(task: TaskRun): MapOutput | undefined {
  task.checkInterrupted();
  if (task.spec.folder !== folder) process.chdir((folder = task.spec.folder));
  // Unpacked for each task, so that what one task does to its captured variables is not seen by the next.
  const operations = unpack(task.stage.packed, { refresh: true }) as Operation[];
  const output = (operations as unknown[]).pop() as Output;
  const pipeline = new PartitionCompute(task, operations).pipeline(operations.length - 1, task.partition);
  if (output.kind !== "shuffle") return void runAction(task, pipeline, output);

  const writer = ShuffleWriter.of(task, output.partitioner);
  const shuffle = output.aggregator ? new MapSideCombine(task, output.aggregator, writer) : undefined;
  pipeline.pushPairs(shuffle?.table ?? writer, task.stage.info.site);
  shuffle?.finish();
  return writer.finish();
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
