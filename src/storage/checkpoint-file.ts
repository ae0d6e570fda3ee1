import { crc32 } from "node:zlib";
import { SparkError } from "../errors";
import type { Path } from "../io/path";

/**
 * One partition of a checkpoint: the ASCII letters "TSRDDCP", a version byte, and then frames. A frame is a batch's
 * length and its CRC-32, each four bytes with the low byte first, and the batch. A frame of length 0 ends the file.
 */

const MAGIC = "TSRDDCP";
/** Each version only adds to what a batch can hold, so one reader serves all. */
const VERSION = 4;
const HEADER = 8;

export class CheckpointWriter {
  constructor(private readonly write: (bytes: Uint8Array) => void) {
    write(Buffer.from([...Buffer.from(MAGIC), VERSION]));
  }

  append(batch: Uint8Array): void {
    const header = Buffer.alloc(HEADER);
    header.writeUInt32LE(batch.length, 0);
    header.writeUInt32LE(crc32(batch), 4);
    this.write(Buffer.concat([header, batch]));
  }

  finish(): void {
    this.write(Buffer.alloc(HEADER));
  }
}

export function* readCheckpoint(file: Path): Generator<Uint8Array> {
  const path = file.text;
  const lost = (how: string): SparkError =>
    new SparkError(
      `the checkpoint file ${path} is ${how}. Its lineage was cut, so make the RDD again from its source.`,
    );
  const size = file.status()?.size;
  if (size === undefined) throw lost("missing");
  const reader = file.open();
  try {
    const start = reader.read(0, HEADER);
    if (start.length < HEADER || start.toString("latin1", 0, MAGIC.length) !== MAGIC) throw lost("damaged");
    if (start[MAGIC.length] < 1 || start[MAGIC.length] > VERSION) {
      throw new SparkError(
        `${path} is a checkpoint of format ${start[MAGIC.length]}, and this tsrdd reads formats 1 to ${VERSION}`,
      );
    }
    for (let at = HEADER; ;) {
      const header = reader.read(at, HEADER);
      const length = header.length === HEADER ? header.readUInt32LE(0) : Infinity;
      if (at + HEADER + length > size) throw lost("cut short");
      if (length === 0 && at + HEADER === size) return;
      const batch = reader.read(at + HEADER, length);
      if (length === 0 || crc32(batch) !== header.readUInt32LE(4)) throw lost("damaged");
      yield batch;
      at += HEADER + length;
    }
  } finally {
    reader.close();
  }
}
