import type * as minizlib from "minizlib";
import { messageOf, SparkError } from "../errors";
import { fileSystemFor } from "./file-system";

const CHUNK = 64 * 1024;
/** Deflate can grow a thousandfold, so compressed input is taken in small bites. */
const COMPRESSED_CHUNK = 16 * 1024;

export function isCompressed(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** The bytes of a file from `start` on, a chunk at a time. */
export function* readChunks(path: string, start = 0, size = CHUNK): Generator<Buffer, void> {
  const reader = fileSystemFor(path).open(path);
  try {
    for (let position = start; ; position += size) {
      const chunk = reader.read(position, size);
      if (chunk.length > 0) yield chunk;
      if (chunk.length < size) return;
    }
  } finally {
    reader.close();
  }
}

/** The content of a file, unpacked if its name says that it is compressed. */
export function readContent(path: string): Generator<Buffer, void> {
  return isCompressed(path) ? gunzip(path) : readChunks(path);
}

function* gunzip(path: string): Generator<Buffer, void> {
  const stream = new (require("minizlib") as typeof minizlib).Gunzip({});
  const unpacked: Buffer[] = [];
  let failure: unknown;
  stream.on("data", (chunk: Buffer) => unpacked.push(chunk));
  stream.on("error", error => (failure ??= error));
  const drain = (): Buffer[] => {
    if (failure === undefined) return unpacked.splice(0);
    const reason = messageOf(failure).replace(/^zlib: /, "");
    throw new SparkError(`${path} is not a whole gzip file (${reason}). Was it cut off, or only named .gz?`);
  };
  try {
    let empty = true;
    for (const chunk of readChunks(path, 0, COMPRESSED_CHUNK)) {
      empty = false;
      stream.write(chunk);
      yield* drain();
    }
    if (!empty) stream.end();
    yield* drain();
  } finally {
    stream.close();
  }
}
