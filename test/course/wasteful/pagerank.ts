export const linkLists = (sc, data) =>
  sc
    .textFile(`${data}/links.txt`)
    .map(line => line.split(" "))
    .groupByKey()
    .mapValues(targets => targets.sort());
export function ranks(sc, data) {
  const links = linkLists(sc, data);
  let current = links.map(([page]) => [page, 1]);
  for (let round = 0; round < 10; round++) {
    current = links
      .join(current)
      .flatMap(([, [targets, rank]]) => targets.map(target => [target, rank / targets.length]))
      .reduceByKey((a, b) => a + b)
      .map(([page, sum]) => [page, 0.15 + 0.85 * sum]);
  }
  return current;
}
