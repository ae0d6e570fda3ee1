import type * as minizlib from "minizlib";
import { messageOf } from "../../errors";
import { BadArchive, type ByteSink, type Codec, inBites } from "./codec";

/** gzip, and the bare zlib stream that Hadoop calls its default codec. minizlib streams them synchronously. */

const load = (): typeof minizlib => require("minizlib") as typeof minizlib;

function* unpack(stream: minizlib.Zlib, chunks: Iterable<Buffer>): Generator<Buffer> {
  const unpacked: Buffer[] = [];
  let failure: unknown;
  stream.on("data", (chunk: Buffer) => unpacked.push(chunk));
  stream.on("error", error => (failure ??= error));
  const drain = (): Buffer[] => {
    if (failure === undefined) return unpacked.splice(0);
    throw new BadArchive(messageOf(failure).replace(/^zlib: /, ""));
  };
  try {
    let empty = true;
    for (const bite of inBites(chunks, 16 * 1024)) {
      empty = false;
      stream.write(bite);
      yield* drain();
    }
    if (!empty) stream.end();
    yield* drain();
  } finally {
    stream.close();
  }
}

function packer(stream: minizlib.Zlib, write: (bytes: Uint8Array) => void): ByteSink {
  stream.on("data", write);
  return {
    write: bytes => void stream.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)),
    finish() {
      stream.end();
      stream.close();
    },
  };
}

export const gzip: Codec = {
  name: "gzip",
  extensions: [".gz"],
  hadoopClass: "GzipCodec",
  decompress: chunks => unpack(new (load().Gunzip)({}), chunks),
  compressor: write => packer(new (load().Gzip)({ portable: true }), write),
};

export const deflate: Codec = {
  name: "deflate",
  extensions: [".deflate"],
  hadoopClass: "DefaultCodec",
  decompress: chunks => unpack(new (load().Inflate)({}), chunks),
  compressor: write => packer(new (load().Deflate)({}), write),
};
