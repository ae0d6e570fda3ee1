import type { SparkContext } from "tsrdd";

/** A `[word, documents]` pair for each word, in any order. Each list of documents is sorted. */
export function index(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** A `[document, count]` pair for each document that has words of its own, in any order. */
export function ownWords(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** The words that are in all the documents, in alphabetical order. */
export function everywhere(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
