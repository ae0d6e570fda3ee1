import { isCompressed } from "./byte-stream";
import { type FileStatus, fileSystemFor } from "./file-system";

/** The stretch of a file that one partition reads. */
export interface FileSplit {
  path: string;
  start: number;
  end: number;
}

/** A last piece up to a tenth too long is not split again. */
const SLOP = 1.1;

/** Cuts files as Hadoop's `FileInputFormat` does. */
export function splitFiles(files: FileStatus[], minPartitions: number): FileSplit[] {
  const goal = Math.floor(files.reduce((sum, file) => sum + file.size, 0) / minPartitions);
  return files.flatMap(({ path, size }) => {
    const splitSize = isCompressed(path) ? Infinity : Math.max(1, Math.min(goal, fileSystemFor(path).blockSize));
    const splits: FileSplit[] = [];
    let start = 0;
    for (; (size - start) / splitSize > SLOP; start += splitSize) splits.push({ path, start, end: start + splitSize });
    return [...splits, { path, start, end: size }];
  });
}
