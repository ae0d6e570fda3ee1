import type { SparkContext } from "tsrdd";

function scores(sc: SparkContext, data: string) {
  return sc
    .csvFile(`${data}/scores.csv`)
    .map(({ student, course, score }) => ({ student, course, score: Number(score) }));
}

export function bestScores(sc: SparkContext, data: string) {
  return scores(sc, data)
    .map(row => [row.course, row.score])
    .reduceByKey(Math.max);
}

export function meanScores(sc: SparkContext, data: string) {
  return scores(sc, data)
    .map(row => [row.course, [row.score, 1]])
    .reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]])
    .mapValues(([sum, count]) => sum / count);
}

export function passedAll(sc: SparkContext, data: string) {
  return scores(sc, data)
    .map(row => [row.student, row.score])
    .reduceByKey(Math.min)
    .filter(([, lowest]) => lowest >= 60)
    .sortByKey()
    .keys();
}
