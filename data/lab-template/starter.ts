import type { SparkContext } from "tsrdd";

/** A `[length, count]` pair for each length of word, in any order. */
export function lengthCounts(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
