import { partial } from "../closures/travel";
import { inputFiles, inputPatterns } from "../io/input-files";
import { readLines } from "../io/lines";
import { type FileSplit, splitFiles } from "../io/splits";
import type { Driver, Steps } from "../plan/driver";
import { Node } from "../plan/node";
import type { Emit, Sink } from "../plan/operation";
import { toText } from "../values/text";
import { relabel } from "./elementwise";
import { openPart, saveParts } from "./saving";

const WRITE_AT = 32 * 1024;

export function textFile(driver: Driver, path: string, minPartitions: number, encoding: string | undefined): Node {
  const patterns = inputPatterns(path);
  let splits: FileSplit[] = [];
  const source = new Node(driver, {
    className: "HadoopRDD",
    operation: { kind: "source", read: partial(linesOfSplit, encoding) },
    dependencies: [],
    partitions: () => (splits = splitFiles(patterns.flatMap(inputFiles), minPartitions)).length,
    slices: () => splits,
  });
  const lines = relabel(source);
  source.name = lines.name = path;
  return lines;
}

export function linesOfSplit(encoding: string | undefined, split: FileSplit): Iterable<string[]> {
  return readLines(split, encoding);
}

export function saveAsTextFile(node: Node, path: string): Steps<void> {
  return saveParts(relabel(node), path, textPartSink);
}

export function textPartSink(staging: string, _emit: Emit): Sink {
  const part = openPart(staging);
  const lines = lineSink(bytes => part.write(bytes));
  return {
    push: lines.push,
    finish() {
      lines.finish();
      part.commit();
    },
  };
}

/** Writes each row as a line of UTF-8. */
export function lineSink(write: (bytes: Buffer) => void): { push: (row: unknown) => void; finish: () => void } {
  let text = "";
  const finish = (): void => {
    write(Buffer.from(text));
    text = "";
  };
  return { push: row => void ((text += `${toText(row)}\n`).length >= WRITE_AT && finish()), finish };
}
