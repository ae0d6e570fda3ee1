import type { FileWriter, Upload } from "../file-system";
import type { Path } from "../path";
import { ATTEMPTS } from "./output-folder";

/** One attempt at one part file. Each attempt writes to a place of its own, so a retried task writes once. */
export class PartWriter {
  private readonly attempt: Path | undefined;
  private writer: FileWriter<Upload | void> | undefined;

  constructor(
    private readonly part: Path,
    taskId: number,
  ) {
    this.writer = part.fileSystem.uploads?.begin(part.text);
    if (this.writer) return;
    this.attempt = part.parent.child(ATTEMPTS).child(String(taskId));
    this.writer = this.attempt.create();
  }

  write(bytes: Uint8Array): void {
    this.writer!.write(bytes);
  }

  /** Gives the upload that the driver must publish, if there is one. */
  commit(): Upload | void {
    const writer = this.writer!;
    this.writer = undefined;
    const upload = writer.close();
    this.attempt?.renameTo(this.part);
    return upload;
  }

  abandon(): void {
    this.writer?.abandon();
    this.writer = undefined;
  }
}
