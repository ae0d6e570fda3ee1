import type { SparkContext } from "tsrdd";

/** A `[status, count]` pair for each status, in any order. A status is a number. */
export function statusCounts(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** A `[page, visitors]` pair for each page, in any order. */
export function visitorsByPage(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** `{ requests, errors, bytes }` for the whole log. */
export function summary(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
