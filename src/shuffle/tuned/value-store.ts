import { rearranged } from "../../serializer/columns/tuned/rearranged";
import { estimateItems, estimateSize } from "../../storage/size-estimate";
import { LazyRows } from "../../values/batch";

/** A value's address is the number of its chunk, and then this many bits for its position there. */
const POSITION_BITS = 12;
const CHUNK = 1 << POSITION_BITS;
/** A column has a fixed cost, in memory and in addresses, that few values do not repay. */
const FEWEST_LEFT_ENCODED = 32;
const MOST_ENCODED_CHUNKS = 2 ** 18;

/**
 * Holds values until they are wanted in another order. Those that come encoded stay so, which leaves the garbage
 * collector one object to look after where there would be thousands.
 */
export class ValueStore {
  length = 0;
  private readonly chunks: LazyRows[] = [];
  /** The values after the last chunk. */
  private open: unknown[] = [];
  private closedBytes = 0;

  add(value: unknown): void {
    this.length++;
    if (this.open.push(value) === CHUNK) this.close();
  }

  takes({ length }: LazyRows): boolean {
    const count = this.chunks.length + 1;
    return this.length + length >= count * FEWEST_LEFT_ENCODED && length <= CHUNK && count < MOST_ENCODED_CHUNKS;
  }

  addColumn(values: LazyRows): void {
    const { length, at } = values;
    this.close();
    this.chunks.push(values);
    this.length += length;
    // Their size when decoded, since they may all be wanted at once.
    this.closedBytes += length * (10 + (estimateSize(at(0)) + estimateSize(at(length >> 1))) / 2);
  }

  /** Visits the values in the order they came. */
  forEach(visit: (value: unknown, row: number) => void): void {
    this.close();
    let row = 0;
    for (const { length, at } of this.chunks) for (let i = 0; i < length; i++) visit(at(i), row++);
  }

  /** Gives the value at each position, where the one that came as number `n` is at `places[n]`. */
  arranged(places: Int32Array): LazyRows["at"] {
    this.close();
    const moved = rearranged(this.chunks, places);
    if (moved) return moved.at;
    const addresses = new Int32Array(places.length);
    let row = 0;
    this.chunks.forEach(({ length }, chunk) => {
      for (let i = 0; i < length; i++) addresses[places[row++]] = (chunk << POSITION_BITS) | i;
    });
    const readers = this.chunks.map(({ at }) => at);
    return position => readers[addresses[position] >> POSITION_BITS](addresses[position] & (CHUNK - 1));
  }

  estimateSize(): number {
    return this.closedBytes + estimateItems(this.open, 0, 16) + this.length * 4;
  }

  private close(): void {
    if (this.open.length === 0) return;
    this.closedBytes += estimateItems(this.open, 0, 16);
    this.chunks.push(LazyRows.of(this.open));
    this.open = [];
  }
}
