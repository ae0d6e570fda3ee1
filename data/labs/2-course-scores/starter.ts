import type { SparkContext } from "tsrdd";

/** A `[course, score]` pair for each course, in any order. */
export function bestScores(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** A `[course, mean]` pair for each course, in any order. */
export function meanScores(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** The students with no score below 60, in alphabetical order. */
export function passedAll(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
