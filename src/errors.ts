import { sep } from "node:path";

/** Whether a file, or a line of a stack trace, belongs to tsrdd itself. */
export function isEngineCode(text: string): boolean {
  return text.includes(__dirname + sep);
}

/** Whether a line of a stack trace points at code that the user could look at and mend. */
export function isUserFrame(line: string): boolean {
  return /^\s+at /.test(line) && /:\d+:\d+\)?$/.test(line) && !isEngineCode(line) && !/[ (]node:/.test(line);
}

/** The lines of an error's stack trace that point at the user's code. */
export function userFrames(error: { stack?: unknown }): string[] {
  return typeof error.stack === "string" ? error.stack.split("\n").filter(isUserFrame) : [];
}

/** Gives an error the current stack, less the frames of tsrdd and Node. */
export function traceToUser<E extends Error>(error: E): E {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = limit + 30;
  Error.captureStackTrace(error);
  Error.stackTraceLimit = limit;
  error.stack = [`${error.name}: ${error.message}`, ...userFrames(error)].join("\n");
  return error;
}

/** The base of the errors that tsrdd raises. A wrong argument raises a `TypeError` or `RangeError` instead. */
export class SparkError extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    Object.defineProperty(this, "name", { value: new.target.name, writable: true, configurable: true });
    traceToUser(this);
  }
}

/** Something that a task needs cannot be sent to the executors. No task was started. */
export class ClosureError extends SparkError {}

/** A job was stopped by Ctrl-C, `sc.cancelAllJobs()` or `sc.stop()`. */
export class JobCancelledError extends SparkError {}

/** An asynchronous action's signal was aborted. `cause` is the signal's reason. */
export class AbortError extends JobCancelledError {}

/** Where a task failed. */
export interface TaskErrorPlace {
  /** The transformation or action whose code failed, such as `"map"`. */
  operator: string;
  /** The file and line that called the operator. */
  location: string;
  partition: number;
  /** The row at fault, as text, if there was one. */
  row?: string;
}

/** A task failed. `cause` is what was thrown on the executor. */
export class TaskError extends SparkError implements TaskErrorPlace {
  declare readonly operator: string;
  declare readonly location: string;
  declare readonly partition: number;
  declare readonly row?: string;

  constructor(place: TaskErrorPlace, reason: string, options?: ErrorOptions) {
    const row = place.row === undefined ? "" : `, on row ${place.row}`;
    super(`${place.operator} at ${place.location} failed in partition ${place.partition}${row}: ${reason}`, options);
    Object.assign(this, place);
  }
}

/** Raised inside the engine by code that knows better than its caller which row is at fault. */
export class RowError extends SparkError {
  constructor(
    message: string,
    readonly row: unknown,
  ) {
    super(message);
  }
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** The `code` of a system error, such as `"ENOENT"`. */
export function codeOf(thrown: unknown): unknown {
  return typeof thrown === "object" && thrown !== null && "code" in thrown ? thrown.code : undefined;
}
