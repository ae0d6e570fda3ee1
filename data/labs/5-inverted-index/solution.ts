import type { SparkContext } from "tsrdd";

/** A pair for each different word of each document. */
function occurrences(sc: SparkContext, data: string) {
  return sc
    .wholeTextFiles(data)
    .flatMap(([file, text]) =>
      [...new Set(text.toLowerCase().split(/\s+/).filter(Boolean))].map(word => [word, file.split("/").at(-1)!]),
    );
}

export function index(sc: SparkContext, data: string) {
  return occurrences(sc, data)
    .groupByKey()
    .mapValues(documents => documents.toSorted());
}

export function ownWords(sc: SparkContext, data: string) {
  return index(sc, data)
    .filter(([, documents]) => documents.length === 1)
    .map(([, [document]]) => document)
    .countByValue();
}

export function everywhere(sc: SparkContext, data: string) {
  const documents = sc.wholeTextFiles(data).count();
  return index(sc, data)
    .filter(([, found]) => found.length === documents)
    .sortByKey()
    .keys();
}
