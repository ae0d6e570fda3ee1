import type { CallSite } from "../plan/call-site";
import type { JobPlan } from "../plan/stage";
import type { SparkEventBody, SparkEvent } from "./events";

/** The seam between the driver and whatever runs its jobs. All that crosses it is plain data. */

export interface BackendSettings {
  /** How many tasks run at once. */
  cores: number;
  /** How many times a task may throw before its job fails. */
  maxFailures: number;
  executorMemory: number;
  /** The shares of `executorMemory` for a task's tables and for cached blocks. */
  executionMemory: number;
  storageMemory: number;
  maxResultSize: number;
  /** The context's temporary folder. The backend makes and removes it. */
  folder: string;
}

/** Why a task failed. */
export interface TaskFailure {
  site: CallSite;
  partition: number;
  reason: string;
  row?: string;
  /** What was thrown, packed, and the user's frames of its stack. */
  thrown?: Uint8Array;
  frames?: string[];
}

export type JobFailure =
  { kind: "task"; failure: TaskFailure } | { kind: "cancelled"; reason: string } | { kind: "aborted"; reason: string };

/** A cached partition on one executor. */
export interface BlockStatus {
  rddId: number;
  partition: number;
  executorId: number;
  rows: number;
  bytes: number;
  place: "memory" | "disk";
}

export interface ExecutorStatus {
  id: number;
  pid: number;
  state: "starting" | "idle" | "busy";
  tasksRun: number;
  shuffleOutputs: number;
}

/** What a backend tells the driver. */
export type Notice =
  | { kind: "event"; event: SparkEvent }
  | { kind: "result"; jobId: number; partition: number; batches: Uint8Array[] }
  /** A batch of `[accumulator identity, value]`. Sent once for a partition of a stage, however often it runs. */
  | { kind: "accumulated"; jobId: number; stageId: number; partition: number; updates: Uint8Array }
  | { kind: "shuffleFinished"; jobId: number; shuffleId: number }
  | { kind: "jobOver"; jobId: number; failure?: JobFailure }
  | { kind: "reply"; replyTo: number; value: unknown }
  | { kind: "crash"; message: string };

export interface DriverLink {
  tell(notice: Notice): void;
  emit(event: SparkEventBody): void;
  /** Resolves when the driver has caught up with what tasks have printed. Nothing if it is not behind. */
  backlog(): Promise<void> | undefined;
}

/** Runs on the scheduler thread, which has a live event loop while the driver's thread is blocked. */
export interface Backend {
  /** Starts up to `count` executors ahead of any job. */
  warmUp(count: number): void;
  submit(job: JobPlan): void;
  cancel(jobId: number, reason: string): void;
  addBroadcast(id: number, value: Uint8Array): void;
  /** Takes a broadcast off the executors, and with `forGood`, forgets it too. */
  removeBroadcast(id: number, forGood: boolean): void;
  unpersist(rddId: number): void;
  removeShuffle(shuffleId: number): void;
  /** False if there is no such executor. */
  killExecutor(id: number): Promise<boolean>;
  executors(): ExecutorStatus[];
  blocks(): BlockStatus[];
  stop(): Promise<void>;
}

/** A call of a backend's method, as it crosses to the scheduler thread. */
export interface BackendCall {
  method: keyof Backend;
  args: unknown[];
  replyTo?: number;
}

/** Positions in the array that the two threads share. */
export const enum Signal {
  /** Counts the messages sent to the driver. It is what the driver sleeps on. */
  Messages,
  Started,
  /** Characters that tasks have printed and the driver has not. */
  Unprinted,
}
