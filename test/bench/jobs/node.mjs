import fs from "node:fs";
import { distance, K, measure, pointAt, ROUNDS, scramble } from "./shared.mjs";

// The jobs as plain loops on one thread, with everything in memory.

const linesOf = file => fs.readFileSync(file, "utf8").trimEnd().split("\n");
const addTo = (map, key, n) => map.set(key, (map.get(key) ?? 0) + n);

function sumOver(items, f) {
  let sum = 0;
  for (const item of items) sum += f(item);
  return sum;
}

function grouped(count, keyOf, valueOf) {
  const groups = new Map();
  for (let i = 0; i < count; i++) {
    const key = keyOf(i);
    const group = groups.get(key);
    if (group) group.push(valueOf(i));
    else groups.set(key, [valueOf(i)]);
  }
  return groups;
}

measure({
  filter: ({ text }) => linesOf(text).filter(line => line.includes("ab")).length,

  wordCount({ text }) {
    const counts = new Map();
    for (const line of linesOf(text)) for (const word of line.split(" ")) addTo(counts, word, 1);
    return sumOver(counts, ([word, n]) => word.length * n + 1);
  },

  reduceByKey({ size }) {
    const sums = new Map();
    for (let i = 0; i < size * 10; i++) addTo(sums, scramble(i) % size, i % 100);
    return sumOver(sums, ([key, sum]) => (key % 7) * sum);
  },

  groupByKey: ({ size }) =>
    sumOver(grouped(size * 5, i => scramble(i) % (size / 10), Number).values(), values => values.length ** 2),

  sortByKey({ size }) {
    const rows = Array.from({ length: size * 5 }, (_, i) => [scramble(i), `value ${i}`]);
    return sumOver(
      rows.sort((a, b) => a[0] - b[0]),
      ([, text]) => text.length,
    );
  },

  join({ size }) {
    const lefts = grouped(size * 2, i => scramble(i) % (size * 2), Number);
    let sum = 0;
    for (let b = 0; b < size * 2; b++)
      for (const a of lefts.get(scramble(b + size * 2) % (size * 2)) ?? []) sum += (a % 10) * (b % 10);
    return sum;
  },

  pageRank({ size }) {
    const pages = size / 10;
    const links = grouped(
      size,
      i => scramble(i) % pages,
      i => scramble(i + size) % pages,
    );
    let ranks = new Map(Array.from(links.keys(), page => [page, 1]));
    for (let round = 0; round < ROUNDS; round++) {
      const sums = new Map();
      for (const [page, rank] of ranks) {
        const targets = links.get(page) ?? [];
        for (const target of targets) addTo(sums, target, rank / targets.length);
      }
      ranks = new Map(Array.from(sums, ([page, sum]) => [page, 0.15 + 0.85 * sum]));
    }
    return sumOver(ranks.values(), rank => rank * rank);
  },

  kMeans({ size }) {
    const points = Array.from({ length: size }, (_, i) => pointAt(i));
    let centres = points.slice(0, K);
    for (let round = 0; round < ROUNDS; round++) {
      const totals = centres.map(() => ({ sum: [0, 0, 0, 0], n: 0 }));
      for (const point of points) {
        let best = 0;
        for (let at = 1; at < K; at++) if (distance(point, centres[at]) < distance(point, centres[best])) best = at;
        for (let i = 0; i < point.length; i++) totals[best].sum[i] += point[i];
        totals[best].n++;
      }
      centres = totals.map(({ sum, n }, at) => (n > 0 ? sum.map(x => x / n) : centres[at]));
    }
    return sumOver(centres.flat(), Number);
  },

  logs({ log }) {
    const [counts, totals, visits] = [new Map(), new Map(), new Set()];
    for (const line of linesOf(log)) {
      const [visitor, time, , page, status, bytes] = line.split(" ");
      addTo(counts, `${page} ${status}`, 1);
      addTo(totals, `${page} ${status}`, Number(bytes));
      visits.add(`${visitor} ${time.slice(0, 10)}`);
    }
    return sumOver(totals, ([key, bytes]) => Math.floor(bytes / counts.get(key))) + visits.size;
  },
});
