import type { SparkContext } from "tsrdd";

function requests(sc: SparkContext, data: string) {
  return sc
    .textFile(`${data}/access.log`)
    .map(line => line.split(" "))
    .filter(fields => fields.length === 5)
    .map(([, visitor, page, status, bytes]) => ({ visitor, page, status: Number(status), bytes: Number(bytes) }));
}

export function statusCounts(sc: SparkContext, data: string) {
  return requests(sc, data)
    .map(request => request.status)
    .countByValue();
}

export function visitorsByPage(sc: SparkContext, data: string) {
  return requests(sc, data)
    .map(({ page, visitor }) => [page, visitor])
    .distinct()
    .countByKey();
}

export function summary(sc: SparkContext, data: string) {
  const all = requests(sc, data).cache();
  return {
    requests: all.count(),
    errors: all.filter(request => request.status >= 400).count(),
    bytes: all.map(request => request.bytes).sum(),
  };
}
