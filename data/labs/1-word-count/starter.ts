import type { SparkContext } from "tsrdd";

/** How many words the text has, repeats included. */
export function totalWords(sc: SparkContext, data: string) {
  const lines = sc.textFile(`${data}/text.txt`);
  // Write your code here, and return the answer.
}

/** A `[word, count]` pair for each word, in any order. */
export function wordCounts(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** The five commonest `[word, count]` pairs, the commonest first. */
export function topWords(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
