import type { SparkContext } from "tsrdd";

const ROUNDS = 10;

export function linkLists(sc: SparkContext, data: string) {
  return sc
    .textFile(`${data}/links.txt`)
    .map(line => line.split(" "))
    .map(([from, to]) => [from, to])
    .groupByKey()
    .mapValues(targets => targets.toSorted());
}

export function ranks(sc: SparkContext, data: string) {
  const links = linkLists(sc, data).cache();
  let current = links.mapValues(() => 1);
  for (let round = 0; round < ROUNDS; round++) {
    current = links
      .join(current)
      .values()
      .flatMap(([targets, rank]) => targets.map(target => [target, rank / targets.length]))
      .reduceByKey((a, b) => a + b)
      .mapValues(sum => 0.15 + 0.85 * sum);
  }
  return current;
}
