import type { SparkContext } from "tsrdd";

const [CENTRES, ROUNDS] = [3, 8];

function readPoints(sc: SparkContext, data: string) {
  return sc.textFile(`${data}/points.csv`).map(line => line.split(",").map(Number));
}

function nearest([x, y]: number[], centres: number[][]) {
  const distances = centres.map(centre => Math.hypot(x - centre[0], y - centre[1]));
  return distances.indexOf(Math.min(...distances));
}

export function firstSizes(sc: SparkContext, data: string) {
  const points = readPoints(sc, data);
  const first = points.take(CENTRES);
  return points.map(point => nearest(point, first)).countByValue();
}

export function centres(sc: SparkContext, data: string) {
  const points = readPoints(sc, data).cache();
  const current = points.take(CENTRES);
  for (let round = 0; round < ROUNDS; round++) {
    const sums = points
      .map(point => [nearest(point, current), [point[0], point[1], 1]])
      .reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
    for (const [centre, [x, y, count]] of sums.collect()) current[centre] = [x / count, y / count];
  }
  return current;
}
