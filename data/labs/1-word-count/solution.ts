import type { SparkContext } from "tsrdd";

function words(sc: SparkContext, data: string) {
  return sc.textFile(`${data}/text.txt`).flatMap(line => line.toLowerCase().split(" "));
}

export function totalWords(sc: SparkContext, data: string) {
  return words(sc, data).count();
}

export function wordCounts(sc: SparkContext, data: string) {
  return words(sc, data)
    .map(word => [word, 1])
    .reduceByKey((a, b) => a + b);
}

export function topWords(sc: SparkContext, data: string) {
  return wordCounts(sc, data)
    .sortBy(([word, count]) => [-count, word])
    .take(5);
}
