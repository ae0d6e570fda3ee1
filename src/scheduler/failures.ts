import { byteSize } from "../values/describe";

/** What every backend says when a job passes a limit. */

export function resultTooLarge(limit: number): string {
  return (
    `its result is larger than spark.driver.maxResultSize (${byteSize(limit)}). Look at a part of it with ` +
    "take(n), write it out with saveAsTextFile(path), or raise that setting."
  );
}

export function memoryFilled(memory: number, setting: string): string {
  return (
    `the task filled its executor's ${byteSize(memory)} of memory. Hold less at ` +
    `once (more partitions, no glom or toArray), or raise ${setting}.`
  );
}
