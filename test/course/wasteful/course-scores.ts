const by = (sc, data, field) =>
  sc
    .csvFile(`${data}/scores.csv`)
    .map(row => [row[field], Number(row.score)])
    .groupByKey();
export const bestScores = (sc, data) => by(sc, data, "course").mapValues(all => Math.max(...all));
export function meanScores(sc, data) {
  const sums = by(sc, data, "course").mapValues(all => all.reduce((a, b) => a + b));
  return sums.join(by(sc, data, "course")).mapValues(([sum, all]) => sum / all.length);
}
export const passedAll = (sc, data) =>
  by(sc, data, "student")
    .filter(([, all]) => all.every(score => score >= 60))
    .keys()
    .collect()
    .sort();
