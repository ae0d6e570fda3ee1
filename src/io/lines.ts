import { SparkError } from "../errors";
import { isCompressed, readChunks, readContent } from "./byte-stream";
import type { FileSplit } from "./splits";
import { encodingOf, type TextEncoding } from "./text-encoding";

export const LONGEST_LINE = 128 * 1024 * 1024;

/**
 * The lines of a split, in batches. As in Hadoop, a line belongs to the split in which the line before it ends:
 * each split but the first skips its first line, and each reads on to the end of the line that starts at its end.
 */
export function* readLines({ path, start, end }: FileSplit, namedEncoding?: string): Generator<string[]> {
  const [head = Buffer.alloc(0)] = readContent(path);
  const encoding = encodingOf(path, head, namedEncoding);
  const whole = isCompressed(path);
  const from = start - (start % encoding.lf.length);
  const last = whole ? Infinity : end;

  let position = from;
  for (const block of wholeLines(whole ? readContent(path) : readChunks(path, from), encoding, path)) {
    let first = 0;
    if (position === from) first = start > 0 ? endOfLine(block, 0, encoding) : encoding.markLength;
    if (start > 0 && position + first > last) return;
    const reachesEnd = position + block.length > last;
    const stop = reachesEnd ? endOfLine(block, Math.max(first, last - position), encoding) : block.length;
    if (first < stop) yield splitLines(encoding.decode(block.subarray(first, stop)));
    if (reachesEnd) return;
    position += block.length;
  }
}

export function splitLines(text: string): string[] {
  const lines = text.includes("\r") ? text.split(/\r\n|\r|\n/) : text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** Regroups chunks so that each ends where a line does. */
export function* wholeLines(chunks: Iterable<Buffer>, encoding: TextEncoding, path: string): Generator<Buffer> {
  const width = encoding.lf.length;
  let held: Buffer[] = [];
  let heldLength = 0;
  let tail: Buffer = Buffer.alloc(0);
  for (const next of chunks) {
    const chunk = tail.length > 0 ? Buffer.concat([tail, next]) : next;
    // Half a code unit waits for its other half, and a last CR for the LF that may follow it.
    let usable = chunk.length - (chunk.length % width);
    if (isAt(chunk, usable - width, encoding.cr)) usable -= width;
    tail = chunk.subarray(usable);
    const body = chunk.subarray(0, usable);
    const lineEnd = Math.max(lastIndexOf(body, encoding.lf), lastIndexOf(body, encoding.cr));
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
function endOfLine(block: Buffer, from: number, { lf, cr }: TextEncoding): number {
  const width = lf.length;
  for (let at = from - (from % width); at < block.length; at += width) {
    if (isAt(block, at, lf) || (isAt(block, at, cr) && !isAt(block, at + width, lf))) return at + width;
  }
  return block.length;
}

function isAt(bytes: Buffer, at: number, unit: Buffer): boolean {
  return bytes[at] === unit[0] && (unit.length === 1 || bytes[at + 1] === unit[1]);
}

function lastIndexOf(bytes: Buffer, unit: Buffer): number {
  let at = bytes.lastIndexOf(unit);
  while (at > 0 && at % unit.length !== 0) at = bytes.lastIndexOf(unit, at - 1);
  return at;
}
