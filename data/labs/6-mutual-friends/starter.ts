import type { SparkContext } from "tsrdd";

/** A `[[a, b], mutual]` pair for each two friends, in any order. Each list is sorted, and may be empty. */
export function mutualFriends(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** The five `[[a, b], count]` pairs of users who are not friends and share most friends, the most first. */
export function suggestions(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
