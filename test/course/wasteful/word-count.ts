const words = (sc, data) => sc.textFile(`${data}/text.txt`).flatMap(line => line.toLowerCase().split(" "));
export const totalWords = (sc, data) => words(sc, data).collect().length;
export const wordCounts = (sc, data) =>
  words(sc, data)
    .groupBy(word => word)
    .mapValues(all => all.length);
export const topWords = (sc, data) =>
  wordCounts(sc, data)
    .sortBy(([word, count]) => [-count, word])
    .take(5);
