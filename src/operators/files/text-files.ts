import { constants } from "node:buffer";
import { partial } from "../../closures/partial";
import { SparkError } from "../../errors";
import type { ByteSink } from "../../io/compression/codec";
import { codecNamed, contentOf } from "../../io/compression/codecs";
import type { PartNaming } from "../../io/output/output-folder";
import type { Path } from "../../io/path";
import { groupFiles, totalSize } from "../../io/splits";
import { readDelimited } from "../../io/text/delimited";
import { encoderFor } from "../../io/text/encoder";
import { isSplittable, readLines, splitAndKeepText } from "../../io/text/lines";
import type { Steps } from "../../plan/driver";
import type { Emit, Sink } from "../../plan/operation";
import { sinkOf } from "../../plan/operation";
import type { RddNode } from "../../plan/rdd-node";
import type { Pair } from "../../values/pairs";
import { toText } from "../../values/text";
import { relabel } from "../elementwise";
import { bySplit, converted, fileSource, type Input, openText, passingOverFolders } from "./file-sources";
import { KEYS } from "./hadoop-formats";
import { type Destination, partSink, saveParts } from "./saving";

const WRITE_AT = 32 * 1024;

export function textFile(input: Input, minPartitions: number, encoding: string | undefined): RddNode {
  const delimiter = input.patterns.at(0)?.settings[KEYS.delimiter];
  const read = delimiter ? partial(delimitedOfSplit, encoding, delimiter) : partial(linesOfSplit, encoding);
  return converted(fileSource(input, "HadoopRDD", bySplit(input, minPartitions, isSplittable), read));
}

export function delimitedOfSplit(
  encoding: string | undefined,
  delimiter: string,
  file: Path,
  start: number,
  end: number,
): Iterable<string[]> {
  return readDelimited(openText(file, encoding), start, end, delimiter);
}

export function linesOfSplit(encoding: string | undefined, file: Path, start: number, end: number): Iterable<string[]> {
  return readLines(openText(file, encoding), start, end, splitAndKeepText);
}

export function wholeTextFiles(input: Input, minPartitions: number, encoding: string | undefined): RddNode {
  const read = partial(wholeText, encoding);
  return converted(
    fileSource(
      input,
      "WholeTextFileRDD",
      files => groupFiles(files, Math.ceil(totalSize(files) / minPartitions)),
      read,
      passingOverFolders(input),
    ),
  );
}

export function wholeText(encoding: string | undefined, file: Path): Pair[][] {
  const text = openText(file, encoding);
  const chunks: Buffer[] = [];
  let length = 0;
  for (const chunk of contentOf(file)) {
    chunks.push(chunk);
    if ((length += chunk.length) <= constants.MAX_STRING_LENGTH) continue;
    throw new SparkError(`${file.text} is too long for one string. Use textFile to read it a line at a time.`);
  }
  return [[[file.url, text.decode(Buffer.concat(chunks).subarray(text.markLength))]]];
}

export function saveAsTextFile(node: RddNode, destination: Destination, codec: string | undefined): Steps<void> {
  return saveParts(relabel(node), { ...destination, naming: namingOf({ codec }) }, staging =>
    sinkOf(textPartSink, staging, { codec }),
  );
}

/** How a part of text is named and written. By default it is UTF-8 with LF, and not compressed. */
export interface TextPart {
  /** Its whole name, in place of one made of the prefix, its number and the extensions. */
  name?: string;
  prefix?: string;
  extension?: string;
  codec?: string;
  encoding?: string;
  /** Whether it starts with a byte-order mark. */
  isMarked?: boolean;
  lineEnd?: string;
}

export function namingOf({ prefix, extension = "", codec }: TextPart): PartNaming {
  return { prefix, extension: extension + (codec === undefined ? "" : (codecNamed(codec)?.extensions[0] ?? "")) };
}

export function textPartSink(staging: Path, part: TextPart, emit: Emit): Sink {
  const codec = part.codec === undefined ? undefined : codecNamed(part.codec);
  return partSink(staging, { name: part.name, ...namingOf(part) }, emit, write =>
    lineSink(codec?.compressor(write) ?? { write, finish: () => undefined }, part),
  );
}

/** Writes each row as a line. */
export function lineSink(
  out: ByteSink,
  { encoding = "utf-8", isMarked, lineEnd = "\n" }: TextPart = {},
): Required<Sink> {
  const encode = encoderFor(encoding);
  let text = isMarked ? "\ufeff" : "";
  const flush = (): void => {
    if (text !== "") out.write(encode(text));
    text = "";
  };
  return {
    push: row => void ((text += toText(row) + lineEnd).length >= WRITE_AT && flush()),
    finish() {
      flush();
      out.finish();
    },
  };
}
