import type { SparkContext } from "tsrdd";

/** A `[page, targets]` pair for each page, in any order. Each list is sorted. */
export function linkLists(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** A `[page, rank]` pair for each page after ten rounds, in any order. */
export function ranks(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
