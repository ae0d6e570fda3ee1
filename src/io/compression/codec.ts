/** Takes bytes, and passes them on in another form. */
export interface ByteSink {
  write(bytes: Uint8Array): void;
  finish(): void;
}

export interface Codec {
  name: string;
  /** The first is the one that is written. */
  extensions: string[];
  hadoopClass: string;
  /** Throws a `BadArchive` rather than end early. */
  decompress(chunks: Iterable<Buffer>): Iterable<Buffer>;
  compressor(write: (bytes: Uint8Array) => void): ByteSink;
}

/** Compressed data is cut off or damaged. Whoever knows the file's name explains. */
export class BadArchive extends Error {}

/** For the formats whose pieces can be packed one by one and laid end to end. */
export function inPieces(
  size: number,
  pack: (piece: Buffer) => Uint8Array,
  write: (bytes: Uint8Array) => void,
): ByteSink {
  let [held, length, pieces] = [[] as Uint8Array[], 0, 0];
  const packHeld = (least: number): void => {
    let rest = Buffer.concat(held);
    for (; rest.length >= least; rest = rest.subarray(size), pieces++) write(pack(rest.subarray(0, size)));
    [held, length] = [[rest], rest.length];
  };
  return {
    write(bytes) {
      held.push(bytes);
      if ((length += bytes.length) >= size) packHeld(size);
    },
    finish() {
      packHeld(1);
      if (pieces === 0) write(pack(Buffer.alloc(0)));
    },
  };
}

/** Compressed data can grow a thousandfold and more, so it is unpacked in small bites. */
export function* inBites(chunks: Iterable<Buffer>, size: number): Generator<Buffer> {
  for (const chunk of chunks) for (let at = 0; at < chunk.length; at += size) yield chunk.subarray(at, at + size);
}
