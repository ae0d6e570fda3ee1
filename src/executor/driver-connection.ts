import { readSync, writeSync } from "node:fs";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { codeOf } from "../errors";
import type { Command, Report } from "../scheduler/task-messages";
import { encodeMessage, Flag, MessageDecoder, Pipe } from "./wire";

/** An executor's end of its pipes. Everything blocks, so a task can ask for something in the middle of a row. */
export class DriverConnection {
  private readonly flags = new Int32Array(new SharedArrayBuffer(8));
  private readonly watchdog: Worker;
  private readonly watched = new Set<string>();
  private readonly decoder = new MessageDecoder<Command>();
  private readonly buffer = Buffer.allocUnsafeSlow(256 * 1024);
  private readonly commands: Command[] = [];
  private unsent: Buffer | undefined;

  constructor(folder: string) {
    const options = { workerData: { flags: this.flags, folder }, execArgv: [], env: {}, stdout: true, stderr: true };
    this.watchdog = new Worker(path.join(__dirname, "watchdog.js"), options);
    this.watchdog.unref();
  }

  next(): Command {
    while (this.commands.length === 0) {
      const length = this.transfer(() => readSync(Pipe.Commands, this.buffer));
      this.commands.push(...this.decoder.push(Buffer.from(this.buffer.subarray(0, length))));
    }
    return this.commands.shift()!;
  }

  report(report: Report): void {
    const message = encodeMessage(report);
    const bytes = this.unsent ? Buffer.concat([this.unsent, message]) : message;
    // A small result waits for the report that must follow it, which saves waking the scheduler twice.
    this.unsent = report.type === "result" && bytes.length < 4096 ? bytes : undefined;
    if (this.unsent) return;
    for (let sent = 0; sent < bytes.length;) sent += this.transfer(() => writeSync(Pipe.Reports, bytes, sent));
  }

  isInterrupted(taskId: number): boolean {
    return Atomics.load(this.flags, Flag.InterruptedTask) === taskId;
  }

  removeIfOrphaned(file: string): void {
    if (!this.watched.has(file)) this.watchdog.postMessage(file);
    this.watched.add(file);
  }

  /** Once the driver has died, nothing more may be written: this waits for the watchdog to clean up and kill us. */
  haltIfOrphaned(): void {
    if (Atomics.load(this.flags, Flag.Orphaned) === 1) this.halt();
  }

  /** Sends what tasks print through the same pipe as their results, so that it arrives first. */
  captureConsole(): void {
    for (const stream of ["stdout", "stderr"] as const) {
      const decoder = new TextDecoder();
      const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
        const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
        this.report({ type: "output", stream, text });
        (rest.find(argument => typeof argument === "function") as (() => void) | undefined)?.();
        return true;
      };
      Object.assign(process[stream], { write });
    }
  }

  private transfer(io: () => number): number {
    for (;;) {
      try {
        return io() || this.halt();
      } catch (error) {
        if (error instanceof RangeError) throw error; // The task's stack overflowed just here.
        if (codeOf(error) !== "EAGAIN" && codeOf(error) !== "EINTR") this.halt();
        this.sleep(1);
      }
    }
  }

  private halt(): never {
    this.sleep(30_000);
    return process.exit(1);
  }

  private sleep(milliseconds: number): void {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  }
}
