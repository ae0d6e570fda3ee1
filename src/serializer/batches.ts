import { type LazyRows, rowsOf } from "../values/batch";
import { ColumnReader } from "./columns/column-reader";
import { ColumnWriter } from "./columns/column-writer";
import { RowBuffer } from "./columns/row-buffer";
import { type RowCodec, usualCodec } from "./row-codec";

/**
 * Rows are stored and sent in batches of bytes. Rows of a regular shape are written column by column, and any others
 * go through a `RowCodec`.
 */

const TARGET_BATCH_BYTES = 128 * 1024;
const MOST_ROWS = 4096;

const writer = new ColumnWriter();

export function newRowBuffer(): RowBuffer {
  return new RowBuffer(usualCodec());
}

/** One batch of rows, or with `values`, of the pairs that the two buffers make. */
export function encodeBuffers(rows: RowBuffer, values?: RowBuffer): Uint8Array {
  return writer.encode(rows, values);
}

export function buffered(rows: readonly unknown[], codec: RowCodec): RowBuffer {
  const buffer = new RowBuffer(codec);
  for (let i = 0; i < rows.length; i++) buffer.add(rows[i]);
  return buffer;
}

export function decodeRows(batch: Uint8Array, codec = usualCodec()): unknown[] {
  return rowsOf(new ColumnReader(batch, codec).rows());
}

export function decodePairs(batch: Uint8Array): [keys: LazyRows, values: LazyRows] {
  return new ColumnReader(batch, usualCodec()).pairs();
}

/** How many rows the next batch should have, given the size of the last. It grows gently in case rows get larger. */
export function nextBatchRows(rows: number, bytes: number): number {
  return Math.max(1, Math.min(MOST_ROWS, rows * 8, Math.floor((rows * TARGET_BATCH_BYTES) / bytes)));
}

/** Cuts a stream of rows into encoded batches of a modest size, whatever the size of a row. */
export class BatchWriter {
  private readonly rows: RowBuffer;
  private limit = 8;

  constructor(
    private readonly write: (batch: Uint8Array, weight: number) => void,
    codec = usualCodec(),
  ) {
    this.rows = new RowBuffer(codec);
  }

  push(row: unknown): void {
    this.rows.add(row);
    if (this.rows.length >= this.limit) this.flush();
  }

  flush(): void {
    const rows = this.rows;
    if (rows.length === 0) return;
    const batch = writer.encode(rows);
    const weight = rows.weight + batch.length;
    this.limit = nextBatchRows(rows.length, batch.length);
    rows.clear();
    this.write(batch, weight);
  }
}

/**
 * A batch for the driver ends with its weight: about how much of the driver's heap its rows will take. One row can be
 * more than the heap, so the driver has to know before it decodes. A reader of rows never gets as far as those bytes.
 */
export function withWeight(batch: Uint8Array, weight: number): Uint8Array {
  const weighed = Buffer.allocUnsafeSlow(batch.length + 8);
  weighed.set(batch);
  weighed.writeDoubleLE(weight, batch.length);
  return weighed;
}

export function weightOf(batch: Uint8Array): number {
  return new DataView(batch.buffer, batch.byteOffset).getFloat64(batch.length - 8, true);
}

export function encodeAll(rows: Iterable<unknown>, codec = usualCodec()): Uint8Array[] {
  const batches: Uint8Array[] = [];
  const out = new BatchWriter(batch => batches.push(batch), codec);
  for (const row of rows) out.push(row);
  out.flush();
  return batches;
}

export function* decodeAll(batches: Iterable<Uint8Array>, codec = usualCodec()): Generator<LazyRows> {
  for (const batch of batches) yield new ColumnReader(batch, codec).rows();
}

/** Gives the function that makes new copies of a batch's rows, for a reader that goes over them many times. */
export function decodeOften(batch: Uint8Array): () => LazyRows {
  const reader = new ColumnReader(batch, usualCodec());
  const rows = reader.rows();
  return reader.isRepeatable ? () => rows : () => new ColumnReader(batch, usualCodec()).rows();
}
