const requests = (sc, data) =>
  sc
    .textFile(`${data}/access.log`)
    .map(line => line.split(" "))
    .filter(fields => fields.length === 5);
export const statusCounts = (sc, data) =>
  requests(sc, data)
    .map(fields => Number(fields[3]))
    .countByValue();
export function visitorsByPage(sc, data) {
  const pages = new Map();
  for (const [, visitor, page] of requests(sc, data).collect())
    pages.set(page, (pages.get(page) ?? new Set()).add(visitor));
  return [...pages].map(([page, visitors]) => [page, visitors.size]);
}
export function summary(sc, data) {
  const all = requests(sc, data);
  return {
    bytes: all.map(fields => Number(fields[4])).sum(),
    requests: all.count(),
    errors: all.filter(fields => fields[3] >= "400").count(),
  };
}
