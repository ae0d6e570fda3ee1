import type { SparkContext } from "tsrdd";

/** A `[centre, count]` pair for each of the first centres, in any order. */
export function firstSizes(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** The three `[x, y]` centres after eight rounds, in the order of their numbers. */
export function centres(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
