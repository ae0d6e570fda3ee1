import { SparkError } from "../../errors";
import { bzip2, bzip2Blocks } from "../compression/bzip2";
import { codecOf, contentOf, explained } from "../compression/codecs";
import type { TextFile } from "./text-file";

export const LONGEST_LINE = 128 * 1024 * 1024;

/** The content from where a split starts. The first `length` bytes are its own, which may be found while reading. */
interface Stretch {
  chunks: Iterable<Buffer>;
  length: number;
}

/** Whether a text file can be read from its middle. */
export function isSplittable(path: string): boolean {
  return (codecOf(path) ?? bzip2) === bzip2;
}

/**
 * The lines of a split, in batches. As in Hadoop, a line belongs to the split in which the line before it ends:
 * each split but the first skips its first line, and each reads on to the end of the line that starts at its end.
 */
export function* readLines(file: TextFile, start = 0, end = Infinity, split = splitLines): Generator<string[]> {
  const [lf, cr] = [file.unit("\n"), file.unit("\r")];
  const stretch = stretchOf(file, start, end, lf.length);
  let position = 0;
  for (const block of cutAfter(stretch.chunks, lf, cr, file.path.text)) {
    let first = 0;
    if (position === 0) first = start > 0 ? endOfLine(block, 0, lf, cr) : file.markLength;
    if (start > 0 && position + first > stretch.length) return;
    const reachesEnd = position + block.length > stretch.length;
    const stop = reachesEnd ? endOfLine(block, Math.max(first, stretch.length - position), lf, cr) : block.length;
    if (first < stop) yield split(file.decode(block.subarray(first, stop)));
    if (reachesEnd) return;
    position += block.length;
  }
}

/** All of a file's text, in pieces that each end after a comma, so that one long line of JSON is no trouble. */
export function* readPieces(file: TextFile): Generator<string> {
  let skipped = file.markLength;
  for (const block of cutAfter(contentOf(file.path), file.unit(","), file.unit("\n"), file.path.text)) {
    yield file.decode(block.subarray(skipped));
    skipped = 0;
  }
}

function stretchOf({ path }: TextFile, start: number, end: number, width: number): Stretch {
  const codec = codecOf(path.text);
  const from = start - (start % width);
  if (!codec) return { chunks: path.chunks(from), length: end - from };
  // A block may start in the middle of a wide character, so the first split reads all of such a file.
  if (codec !== bzip2 || width > 1) return { chunks: start === 0 ? contentOf(path) : [], length: Infinity };

  const stretch = { chunks: explained(path, bzip2, blocks()), length: Infinity };
  function* blocks(): Generator<Buffer> {
    let unpacked = 0;
    for (const block of bzip2Blocks(path.chunks(start), start)) {
      if (block.offset < start) continue;
      if (block.offset >= end) stretch.length = Math.min(stretch.length, unpacked);
      if (stretch.length === 0 && start > 0) return;
      const content = block.unpack();
      unpacked += content.length;
      yield content;
    }
  }
  return stretch;
}

export function splitLines(text: string): string[] {
  const lines = text.includes("\r") ? splitAtAnyEnd(text) : text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** Splits at CR LF, CR and LF, several times faster than a pattern does. */
function splitAtAnyEnd(text: string): string[] {
  const lines: string[] = [];
  const next = (character: string, from: number): number => (text.indexOf(character, from) + 1 || text.length + 1) - 1;
  for (let [from, cr, lf] = [0, -1, -1]; from <= text.length;) {
    if (cr < from) cr = next("\r", from);
    if (lf < from) lf = next("\n", from);
    lines.push(text.slice(from, Math.min(cr, lf)));
    from = lf === cr + 1 && lf < text.length ? lf + 1 : Math.min(cr, lf) + 1;
  }
  return lines;
}

/** The batch that `textFile` made last, and the text that it was cut from. A very long one is not kept. */
export const latestLines = { lines: [] as string[], text: "" };
const LONGEST_KEPT = 2 ** 21;

export function splitAndKeepText(text: string): string[] {
  const lines = splitLines(text);
  if (text.length <= LONGEST_KEPT) Object.assign(latestLines, { lines, text });
  return lines;
}

/** Regroups chunks so that each ends after one of two units. It never cuts between a `cr` and what follows it. */
export function* cutAfter(chunks: Iterable<Buffer>, lf: Buffer, cr: Buffer, path: string): Generator<Buffer> {
  const width = lf.length;
  let held: Buffer[] = [];
  let heldLength = 0;
  let tail: Buffer = Buffer.alloc(0);
  for (const next of chunks) {
    const chunk = tail.length > 0 ? Buffer.concat([tail, next]) : next;
    // Part of a code unit waits for the rest, and a last CR for the LF that may follow it.
    let usable = chunk.length - (chunk.length % width);
    if (isAt(chunk, usable - width, cr)) usable -= width;
    tail = chunk.subarray(usable);
    const body = chunk.subarray(0, usable);
    const lastLf = lastIndexOf(body, lf, -1);
    const lineEnd = Math.max(lastLf, lastIndexOf(body, cr, lastLf));
    const cut = lineEnd < 0 ? 0 : lineEnd + width;
    if (cut > 0) {
      yield Buffer.concat([...held, body.subarray(0, cut)]);
      [held, heldLength] = [[], 0];
    }
    held.push(body.subarray(cut));
    heldLength += usable - cut;
    if (heldLength > LONGEST_LINE) throw new SparkError(`${path} has a line longer than 128 MiB. Is it a text file?`);
  }
  if (heldLength + tail.length > 0) yield Buffer.concat([...held, tail]);
}

/** Where the line that holds the byte at `from` is over, line end included. */
function endOfLine(block: Buffer, from: number, lf: Buffer, cr: Buffer): number {
  const width = lf.length;
  for (let at = from - (from % width); at < block.length; at += width) {
    if (isAt(block, at, lf) || (isAt(block, at, cr) && !isAt(block, at + width, lf))) return at + width;
  }
  return block.length;
}

function isAt(bytes: Buffer, at: number, unit: Buffer): boolean {
  for (let i = 0; i < unit.length; i++) if (bytes[at + i] !== unit[i]) return false;
  return true;
}

/** The last place, after position `after`, where a unit stands. -1 if there is none. */
function lastIndexOf(bytes: Buffer, unit: Buffer, after: number): number {
  let at = bytes.length - unit.length;
  while (at > after && !isAt(bytes, at, unit)) at -= unit.length;
  return at > after ? at : -1;
}
