export const index = (sc, data) =>
  sc
    .wholeTextFiles(data)
    .flatMap(([file, text]) =>
      text
        .toLowerCase()
        .trim()
        .split(/\s+/)
        .map(word => [word, file.split("/").pop()]),
    )
    .distinct()
    .groupByKey()
    .mapValues(documents => documents.sort());
export const ownWords = (sc, data) =>
  index(sc, data)
    .values()
    .filter(documents => documents.length === 1)
    .map(([document]) => document)
    .countByValue();
export const everywhere = (sc, data) =>
  index(sc, data)
    .filter(([, documents]) => documents.length === 4)
    .keys()
    .collect()
    .sort();
