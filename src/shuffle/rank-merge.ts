import { LazyRows } from "../values/batch";
import type { RunReader } from "./run-reader";

/** Some rows, and for each its rank: a whole number that gives its place among all the rows. */
export type RankedRows<Row> = [ranks: LazyRows<number>, rows: LazyRows<Row>];

const RANKS_AT_ONCE = 4096;

/**
 * Merges runs of ranks and rows, each in rising order. No two rows have one rank, so nothing need be compared: a
 * stretch of ranks is laid out, and each run marks its own. One batch of each run is in memory, and is not decoded yet.
 */
export function* mergeByRank<Row>(runs: RunReader[]): Generator<RankedRows<Row>> {
  const owners = new Uint8Array(RANKS_AT_ONCE);
  const positions = new Int32Array(RANKS_AT_ONCE);
  for (let readers = runs; (readers = readers.filter(reader => reader.hasNext())).length > 0;) {
    const ranks = readers.map(({ keys }) => keys as LazyRows<number>);
    const first = Math.min(...readers.map(({ next }, number) => ranks[number].at(next)));
    const last = Math.min(first + RANKS_AT_ONCE - 1, ...ranks.map(({ length, at }) => at(length - 1)));
    owners.fill(0, 0, last - first + 1);
    readers.forEach((reader, number) => {
      for (const { length, at } = ranks[number]; reader.next < length && at(reader.next) <= last; reader.next++) {
        const place = at(reader.next) - first;
        owners[place] = number + 1;
        positions[place] = reader.next;
      }
    });
    const places: number[] = [];
    for (let place = 0; place <= last - first; place++) if (owners[place] !== 0) places.push(place);
    const sources = readers.map(({ values }) => values.at as LazyRows<Row>["at"]);
    yield [
      new LazyRows(places.length, i => first + places[i]),
      new LazyRows(places.length, i => sources[owners[places[i]] - 1](positions[places[i]])),
    ];
  }
}
