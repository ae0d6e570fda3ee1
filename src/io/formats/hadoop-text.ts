import { SparkError } from "../../errors";
import { codecOf, contentOf } from "../compression/codecs";
import type { Path } from "../path";
import { LONGEST_LINE } from "../text/lines";

/** Records as Hadoop's `TextInputFormat` cuts them: by bytes, whatever the encoding, and with their positions. */

export type TextRecord = [position: number, bytes: Buffer];

/** A delimiter such as two line ends can overlap itself, so a split looks for it from a little before its start. */
const LEAD = 4096;
const MARK = Buffer.of(0xef, 0xbb, 0xbf);
const [LF, CR] = [10, 13];

/** A record belongs to the split that has the first byte of the delimiter before it, or the last of the line end. */
export function* readRecords(file: Path, start: number, end: number, delimiter?: string): Generator<TextRecord[]> {
  const wanted = delimiter ? Buffer.from(delimiter) : undefined;
  const before = wanted?.length ?? 1;
  let position = Math.max(0, start - (wanted ? LEAD : 0));
  let held: Buffer = Buffer.alloc(0);
  let searched = 0;
  const isOwn = (at: number, from: number): boolean => (at === from ? start === 0 : at - before >= start);
  const from = position;
  const record = (at: number, bytes: Buffer): TextRecord => [
    at,
    at === 0 && MARK.equals(bytes.subarray(0, 3)) ? bytes.subarray(3) : bytes,
  ];

  for (const chunk of thenNothing(codecOf(file.text) ? contentOf(file) : file.chunks(position))) {
    if (chunk) held = joined(held, chunk);
    const records: TextRecord[] = [];
    let first = 0;
    for (let found; (found = wanted ? delimiterIn(held, searched, wanted) : lineEndIn(held, searched, !chunk));) {
      if (isOwn(position + first, from)) records.push(record(position + first, held.subarray(first, found[0])));
      searched = first = found[1];
      if (position + first - before >= end) {
        yield records;
        return;
      }
    }
    [held, position] = [held.subarray(first), position + first];
    searched = Math.max(0, held.length - before);
    if (held.length > LONGEST_LINE)
      throw new SparkError(`${file.text} has a record longer than 128 MiB. Is it a text file?`);
    const last = record(position, held);
    if (!chunk && last[1].length > 0 && isOwn(position, from)) records.push(last);
    yield records;
  }
}

function* thenNothing(chunks: Iterable<Buffer>): Generator<Buffer | undefined> {
  yield* chunks;
  yield undefined;
}

/** Room is doubled as a record grows, so that a long one is not copied for every chunk. */
const rooms = new WeakSet<ArrayBufferLike>();

function joined(held: Buffer, chunk: Buffer): Buffer {
  const length = held.length + chunk.length;
  const fits = rooms.has(held.buffer) && held.byteOffset + length <= held.buffer.byteLength;
  const whole = fits
    ? Buffer.from(held.buffer, held.byteOffset, length)
    : Buffer.allocUnsafeSlow(length + held.length).subarray(0, length);
  if (!fits) whole.set(held);
  whole.set(chunk, held.length);
  rooms.add(whole.buffer);
  return whole;
}

function delimiterIn(bytes: Buffer, from: number, delimiter: Buffer): [start: number, end: number] | undefined {
  const at = bytes.indexOf(delimiter, from);
  return at < 0 ? undefined : [at, at + delimiter.length];
}

/** A last CR waits for the LF that may follow it. */
function lineEndIn(bytes: Buffer, from: number, isLast: boolean): [start: number, end: number] | undefined {
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === LF) return [at, at + 1];
    if (bytes[at] === CR && (isLast || at + 1 < bytes.length)) return [at, at + (bytes[at + 1] === LF ? 2 : 1)];
  }
  return undefined;
}
