import { asBuffer, callAside } from "../aside/call-aside";
import { BadArchive, type Codec, inPieces } from "./codec";

/**
 * bzip2 is a row of blocks that can each be unpacked alone, so a reader can start anywhere. A block starts with a
 * 48-bit marker, at any bit. Each is shifted into a stream of its own, which the library unpacks and checks.
 */

const MARKERS = { block: 0x314159265359n, end: 0x177245385090n };
const HEADER = Buffer.from("BZh9");
/** The end marker and the stream's checksum. */
const TRAILER_BITS = 80;
/** Well above the largest block that can be written. */
const MOST_HELD = 4 * 2 ** 20;

interface Marker {
  kind: keyof typeof MARKERS;
  /** From the start of the file. */
  bit: number;
}

/** For each marker and each of its eight alignments, the five bytes after the first, which it fills whole. */
const NEEDLES = (["block", "end"] as const).flatMap(kind =>
  Array.from({ length: 8 }, (_, shift) => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64BE(MARKERS[kind] << BigInt(16 - shift));
    return { kind, shift, middle: bytes.subarray(1, 6) };
  }),
);

/** A block's content, and the byte of the file that it counts as starting at: 0 for the first. */
export interface Bzip2Block {
  offset: number;
  unpack(): Buffer;
}

/** The blocks that start in `chunks`, which are a file's bytes from `start` on. */
export function* bzip2Blocks(chunks: Iterable<Buffer>, start: number): Generator<Bzip2Block> {
  let [held, base] = [Buffer.alloc(0), start];
  let open: Marker | undefined;
  for (const chunk of chunks) {
    const searched = Math.max(0, held.length - 6);
    held = Buffer.concat([held, chunk]);
    if (base === 0 && !/^(B|BZ|BZh|BZh[1-9])$/.test(held.toString("latin1", 0, 4)))
      throw new BadArchive("wrong header");
    for (const marker of markersIn(held, searched, base)) {
      if (open && marker.bit <= open.bit) continue;
      const expected = open ? open.kind === "end" && nextStream(open) + 32 : start === 0 && 32;
      if (expected !== false && marker.bit !== expected) throw new BadArchive("damaged data");
      if (open?.kind === "block") yield blockOf(held, base, open.bit, marker.bit);
      open = marker;
    }
    const done = open ? Math.floor(open.bit / 8) - base : 0;
    [held, base] = [held.subarray(done), base + done];
    if (held.length > MOST_HELD) throw new BadArchive("damaged data");
  }
  const isWhole = open
    ? open.kind === "end" && nextStream(open) === (base + held.length) * 8
    : base + held.length === 0;
  if (!isWhole && (open || start === 0)) throw new BadArchive("unexpected end of file");
}

function nextStream(end: Marker): number {
  return Math.ceil((end.bit + TRAILER_BITS) / 8) * 8;
}

function markersIn(bytes: Buffer, from: number, base: number): Marker[] {
  const found: Marker[] = [];
  for (const { kind, shift, middle } of NEEDLES) {
    for (let at = bytes.indexOf(middle, from + 1); at > 0; at = bytes.indexOf(middle, at + 1)) {
      const bit = (at - 1) * 8 + shift;
      const fits = bit + 48 <= bytes.length * 8;
      if (fits && BigInt(bitsOf(bytes, bit, 48).readUIntBE(0, 6)) === MARKERS[kind]) {
        found.push({ kind, bit: base * 8 + bit });
      }
    }
  }
  return found.sort((a, b) => a.bit - b.bit);
}

function blockOf(held: Buffer, base: number, from: number, to: number): Bzip2Block {
  return {
    offset: from === 32 ? 0 : Math.floor(from / 8),
    unpack() {
      const stream = streamOf(bitsOf(held, from - base * 8, to - from), to - from);
      const content = stream && callAside("bunzip", stream);
      if (!content) throw new BadArchive("damaged data");
      return asBuffer(content);
    },
  };
}

/** `count` bits from bit `from` on, moved to the start of a byte and padded with zeros. */
function bitsOf(bytes: Buffer, from: number, count: number): Buffer {
  const [first, shift] = [from >> 3, from & 7];
  const bits = Buffer.alloc(Math.ceil(count / 8));
  for (let i = 0; i < bits.length; i++) bits[i] = (bytes[first + i] << shift) | (bytes[first + i + 1] >> (8 - shift));
  if (count % 8 > 0) bits[bits.length - 1] &= 0xff00 >> (count % 8);
  return bits;
}

/** A whole stream around one block. With one block, the stream's checksum is the block's. */
function streamOf(block: Buffer, bits: number): Uint8Array | undefined {
  if (bits < TRAILER_BITS) return undefined;
  const trailer = Buffer.alloc(11);
  trailer.writeUIntBE(Number(MARKERS.end), 1, 6);
  block.copy(trailer, 7, 6, 10);
  const used = bits % 8 || 8;
  const shifted = bitsOf(trailer, 8 - used, TRAILER_BITS + used);
  shifted[0] |= block[block.length - 1];
  return new Uint8Array(Buffer.concat([HEADER, block.subarray(0, -1), shifted]));
}

export const bzip2: Codec = {
  name: "bzip2",
  extensions: [".bz2"],
  hadoopClass: "BZip2Codec",

  *decompress(chunks) {
    for (const block of bzip2Blocks(chunks, 0)) yield block.unpack();
  },

  compressor: write => inPieces(899_000, piece => callAside("bzip", new Uint8Array(piece)), write),
};
