import { wrongArgument } from "../plan/arguments";
import { describeSite } from "../plan/call-site";
import type { SparkEvent } from "../scheduler/events";
import type { EventStream } from "../scheduler/event-stream";
import { escapeControls } from "../values/describe";

const LEVELS = ["ALL", "TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL", "OFF"] as const;
export type LogLevel = (typeof LEVELS)[number];

/** Writes a context's warnings to stderr, and at INFO and DEBUG its jobs and tasks. */
export class Log {
  private level: LogLevel = "WARN";
  private stopListening: (() => void) | undefined;

  constructor(private readonly events: EventStream) {
    events.log = event => this.hear(event);
  }

  setLevel(given: unknown): void {
    const level = LEVELS.find(name => name === String(given).toUpperCase());
    if (!level) throw wrongArgument("level", `one of ${LEVELS.join(", ")}`, given);
    this.level = level;
    this.stopListening?.();
    // Job and task events are made only while someone listens.
    this.stopListening = this.shows("INFO") ? this.events.add(() => undefined, {}) : undefined;
  }

  write(level: LogLevel, message: string): void {
    if (this.shows(level)) process.stderr.write(`${level} ${escapeControls(message)}\n`);
  }

  private shows(level: LogLevel): boolean {
    return LEVELS.indexOf(level) >= LEVELS.indexOf(this.level);
  }

  private hear(event: SparkEvent): void {
    if (event.type === "executorLost" && !event.requested) {
      this.write("WARN", `executor ${event.executorId} ${event.reason}`);
    } else if (event.type === "jobStart") {
      this.write("INFO", `job ${event.jobId} started: ${describeSite(event.site)}`);
    } else if (event.type === "jobEnd") {
      this.write("INFO", `job ${event.jobId} ${event.outcome} after ${Math.round(event.milliseconds)} ms`);
    } else if (event.type === "taskEnd") {
      const task = `stage ${event.stageId}, partition ${event.partition}, on executor ${event.executorId}`;
      this.write("DEBUG", `${task}: ${event.outcome}${event.reason ? ` (${event.reason})` : ""}`);
    }
  }
}
