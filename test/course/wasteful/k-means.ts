const readPoints = (sc, data) => sc.textFile(`${data}/points.csv`).map(line => line.split(",").map(Number));
function nearest([x, y], centres) {
  const distances = centres.map(([cx, cy]) => (x - cx) ** 2 + (y - cy) ** 2);
  return distances.indexOf(Math.min(...distances));
}
export function firstSizes(sc, data) {
  const points = readPoints(sc, data).collect();
  return [0, 1, 2].map(centre => [
    centre,
    points.filter(point => nearest(point, points.slice(0, 3)) === centre).length,
  ]);
}
export function centres(sc, data) {
  const points = readPoints(sc, data);
  let current = points.take(3);
  for (let round = 0; round < 8; round++) {
    current = points
      .groupBy(point => nearest(point, current))
      .mapValues(all => [0, 1].map(axis => all.reduce((sum, point) => sum + point[axis], 0) / all.length))
      .sortByKey()
      .values()
      .collect();
  }
  return current;
}
