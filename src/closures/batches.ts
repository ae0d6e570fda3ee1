import { RowError } from "../errors";
import { ColumnReader } from "../values/column-reader";
import { ColumnWriter } from "../values/column-writer";
import type { GeneralCodec } from "../values/columns";
import type { LazyColumn } from "../values/row-builder";
import { isRecordClass } from "./object-kinds";
import { pack, refreshReferences } from "./pack";
import { Refusal } from "./trail";
import { STAYS_BECAUSE, TRAVELS_AS } from "./travel";
import { unpack } from "./unpack";

/** Rows as bytes: by column where they are regular, and packed like a closure where they are not. */

const TARGET_BATCH_BYTES = 128 * 1024;
const MOST_ROWS = 4096;

/** A class is packed once for a task or an action, however many batches hold its instances. */
let prototypes = new WeakMap<object, Uint8Array | undefined>();

export function forgetPackedClasses(): void {
  prototypes = new WeakMap();
}

const general: GeneralCodec = {
  encode(values) {
    try {
      return pack(values, "rows").bytes;
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      throw new RowError(`the row cannot be stored or sent: ${thrown.explain("the row")}`, values[thrown.root]);
    }
  },
  decode: bytes => unpack(bytes),
  encodePrototype(prototype) {
    if (!prototypes.has(prototype)) prototypes.set(prototype, packPrototype(prototype));
    return prototypes.get(prototype);
  },
};

function packPrototype(prototype: object): Uint8Array | undefined {
  refreshReferences(false);
  if (TRAVELS_AS in prototype || STAYS_BECAUSE in prototype || !isRecordClass(prototype)) return undefined;
  try {
    return pack([prototype]).bytes;
  } catch (thrown) {
    if (thrown instanceof Refusal) return undefined; // The general encoding will say which row it is.
    throw thrown;
  }
}

const writer = new ColumnWriter(general);

/** One batch of rows, or with `values`, of the pairs that the two lists make. */
export function encodeBatch(rows: readonly unknown[], values?: readonly unknown[]): Uint8Array {
  return writer.encode(rows, values);
}

export function decodeRows(batch: Uint8Array): ArrayLike<unknown> {
  return new ColumnReader(batch, general).rows();
}

export function decodePairs(batch: Uint8Array): [keys: ArrayLike<unknown>, values: LazyColumn] {
  return new ColumnReader(batch, general).pairs();
}

/** A copy of a row that shares nothing with it. */
export function copyOf<T>(value: T): T {
  if (isAtom(value)) return value;
  if (Array.isArray(value) && value.every(isAtom)) return value.slice() as T;
  if (value?.constructor === Set && (value as Set<unknown>).size === 0) return new Set() as T;
  if (value?.constructor === Map && (value as Map<unknown, unknown>).size === 0) return new Map() as T;
  return decodeRows(encodeBatch([value]))[0] as T;
}

function isAtom(value: unknown): boolean {
  return typeof value !== "object" || value === null;
}

/** How many rows the next batch should have, given the size of the last. It grows gently in case rows get larger. */
export function nextBatchRows(rows: number, bytes: number): number {
  return Math.max(1, Math.min(MOST_ROWS, rows * 8, Math.floor((rows * TARGET_BATCH_BYTES) / bytes)));
}

/** Cuts a stream of rows into encoded batches of a modest size, whatever the size of a row. */
export class BatchWriter {
  private rows: unknown[] = [];
  private limit = 8;

  constructor(private readonly write: (batch: Uint8Array) => void) {}

  push(row: unknown): void {
    if (this.rows.push(row) >= this.limit) this.flush();
  }

  flush(): void {
    const rows = this.rows;
    if (rows.length === 0) return;
    this.rows = [];
    const batch = encodeBatch(rows);
    this.limit = nextBatchRows(rows.length, batch.length);
    this.write(batch);
  }
}

export function encodeAll(rows: Iterable<unknown>): Uint8Array[] {
  const batches: Uint8Array[] = [];
  const out = new BatchWriter(batch => batches.push(batch));
  for (const row of rows) out.push(row);
  out.flush();
  return batches;
}

export function* decodeAll(batches: Iterable<Uint8Array>): Generator<ArrayLike<unknown>> {
  for (const batch of batches) yield decodeRows(batch);
}
