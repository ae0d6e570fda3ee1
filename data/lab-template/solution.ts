import type { SparkContext } from "tsrdd";

export function lengthCounts(sc: SparkContext, data: string) {
  return sc
    .textFile(`${data}/text.txt`)
    .flatMap(line => line.split(" "))
    .map(word => [word.length, 1])
    .reduceByKey((a, b) => a + b);
}
