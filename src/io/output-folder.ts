import { randomBytes } from "node:crypto";
import { SparkError } from "../errors";
import { type FileWriter, fileSystemFor } from "./file-system";

/**
 * A job's output appears whole or not at all. Tasks write into a hidden folder beside the target, each attempt to a
 * file of its own, and the driver renames the folder when all have finished.
 */

const ATTEMPTS = "_attempts";

export function partName(partition: number): string {
  return `part-${String(partition).padStart(5, "0")}`;
}

export class OutputFolder {
  readonly path: string;
  readonly staging: string;

  constructor(given: string) {
    const fileSystem = fileSystemFor(given);
    this.path = fileSystem.absolute(given);
    this.refuseExisting();
    const [folder] = fileSystem.split(this.path);
    this.staging = fileSystem.join(folder, `.tsrdd-${randomBytes(6).toString("hex")}.tmp`);
    fileSystem.makeFolder(folder);
    fileSystem.makeFolder(fileSystem.join(this.staging, ATTEMPTS));
  }

  commit(): void {
    const fileSystem = fileSystemFor(this.path);
    fileSystem.remove(fileSystem.join(this.staging, ATTEMPTS));
    fileSystem.create(fileSystem.join(this.staging, "_SUCCESS")).close();
    this.refuseExisting();
    fileSystem.rename(this.staging, this.path);
  }

  /** Removes whatever was not committed. */
  discard(): void {
    fileSystemFor(this.path).remove(this.staging);
  }

  private refuseExisting(): void {
    if (!fileSystemFor(this.path).status(this.path)) return;
    throw new SparkError(`Output directory ${this.path} already exists. Save under another name, or remove it first.`);
  }
}

/** One attempt at one part file. */
export class PartWriter {
  private readonly attempt: string;
  private writer: FileWriter | undefined;

  constructor(
    private readonly staging: string,
    private readonly partition: number,
    taskId: number,
  ) {
    const fileSystem = fileSystemFor(staging);
    this.attempt = fileSystem.join(fileSystem.join(staging, ATTEMPTS), String(taskId));
    this.writer = fileSystem.create(this.attempt);
  }

  write(bytes: Uint8Array): void {
    this.writer!.write(bytes);
  }

  commit(): void {
    this.close();
    const fileSystem = fileSystemFor(this.staging);
    fileSystem.rename(this.attempt, fileSystem.join(this.staging, partName(this.partition)));
  }

  close(): void {
    const writer = this.writer;
    this.writer = undefined;
    writer?.close();
  }
}
