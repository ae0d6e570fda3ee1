import { types } from "node:util";
import { ByteWriter } from "./bytes";
import { Column, type GeneralCodec } from "./columns";

const LONGEST_TUPLE = 16;
const MOST_SHAPES = 32;
/** From this depth on, objects are checked for repeats, which is how a cycle shows. */
const WATCHED_DEPTH = 4;
const DEEPEST = 64;
const NO_PROTOTYPE = new Uint8Array(0);

/** Thrown to give up on columns for a whole batch. */
const UNFIT = new Error("these values need the general encoding");

interface Shape {
  prototype: object;
  names: string[];
}
type Kind = Column | Shape;
type Values = readonly unknown[];

/** Encodes batches by column where their shape allows, and in the general encoding otherwise. */
export class ColumnWriter {
  private readonly out = new ByteWriter();
  private readonly deepObjects = new Set<unknown>();

  constructor(private readonly general: GeneralCodec) {}

  /** Encodes rows, or with `values`, the pairs that the two lists make. */
  encode(rows: Values, values?: Values): Uint8Array {
    const out = this.out;
    out.length = 0;
    out.count(rows.length);
    try {
      if (values) {
        out.byte(Column.Tuple);
        out.byte(2);
        this.column(rows, 1);
        this.column(values, 1);
      } else this.column(rows, 0);
    } catch (thrown) {
      if (thrown !== UNFIT) throw thrown;
      out.length = 4;
      out.byte(Column.General);
      out.bytes(this.general.encode(values ? rows.map((key, i) => [key, values[i]]) : rows));
    } finally {
      this.deepObjects.clear();
    }
    return out.take();
  }

  private column(values: Values, depth: number): void {
    if (depth > DEEPEST) throw UNFIT;
    if (values.length === 0) return this.out.byte(Column.Null);
    const shapes: Shape[] = [];
    const first = kindOfValue(values[0], shapes);
    for (let i = 1; i < values.length; i++) {
      if (kindOfValue(values[i], shapes) !== first) return this.mixed(values, shapes, depth);
    }
    this.uniform(first, values, depth);
  }

  private mixed(values: Values, shapes: Shape[], depth: number): void {
    const kinds: Kind[] = [];
    const groups: unknown[][] = [];
    const groupOf = new Uint8Array(values.length);
    for (let i = 0; i < values.length; i++) {
      const kind = kindOfValue(values[i], shapes);
      const known = kinds.indexOf(kind);
      groupOf[i] = known >= 0 ? known : kinds.push(kind) - 1;
      (groups[groupOf[i]] ??= []).push(values[i]);
    }
    this.out.byte(Column.Mixed);
    this.out.bytes(groupOf);
    this.out.byte(groups.length);
    groups.forEach((group, i) => {
      this.out.count(group.length);
      this.uniform(kinds[i], group, depth);
    });
  }

  private uniform(kind: Kind, values: Values, depth: number): void {
    if (typeof kind === "object" || kind === Column.List) {
      if (depth >= WATCHED_DEPTH) this.watch(values);
      if (kind === Column.List) return this.arrays(values as Values[], depth);
      return this.records(kind, values as Record<string, unknown>[], depth);
    }
    if (kind === Column.Float64) return this.numbers(values as number[]);
    this.out.byte(kind);
    if (kind === Column.String) this.strings(values as string[]);
    else if (kind === Column.BigInt) this.strings(values.map(String));
    else if (kind === Column.Boolean) this.out.bytes(new Uint8Array(values as number[]));
    else if (kind === Column.Date) this.numbers((values as Date[]).map(date => date.getTime()));
  }

  private watch(objects: Values): void {
    const expected = this.deepObjects.size + objects.length;
    for (const object of objects) this.deepObjects.add(object);
    if (this.deepObjects.size !== expected) throw UNFIT;
  }

  private numbers(values: readonly number[]): void {
    let whole = true;
    for (let i = 0; whole && i < values.length; i++) whole = Object.is(values[i] | 0, values[i]);
    this.out.byte(whole ? Column.Int32 : Column.Float64);
    (whole ? this.out.int32s(values.length) : this.out.float64s(values.length)).set(values);
  }

  private strings(values: readonly string[]): void {
    const lengths = this.out.int32s(values.length);
    for (let i = 0; i < values.length; i++) lengths[i] = values[i].length;
    this.out.text(values.join(""));
  }

  private arrays(arrays: readonly Values[], depth: number): void {
    const length = arrays[0].length;
    if (length <= LONGEST_TUPLE && arrays.every(array => array.length === length)) {
      this.out.byte(Column.Tuple);
      this.out.byte(length);
      for (let at = 0; at < length; at++) {
        this.column(
          arrays.map(array => array[at]),
          depth + 1,
        );
      }
      return;
    }
    this.out.byte(Column.List);
    const lengths = this.out.int32s(arrays.length);
    const items: unknown[] = [];
    arrays.forEach((array, i) => {
      lengths[i] = array.length;
      for (let at = 0; at < array.length; at++) items.push(array[at]);
    });
    this.column(items, depth + 1);
  }

  private records({ prototype, names }: Shape, records: readonly Record<string, unknown>[], depth: number): void {
    const encoded = prototype === Object.prototype ? NO_PROTOTYPE : this.general.encodePrototype(prototype);
    if (!encoded || names.includes("__proto__") || Object.getOwnPropertySymbols(records[0]).length > 0) throw UNFIT;
    this.out.byte(Column.Record);
    this.out.bytes(encoded);
    this.out.text(JSON.stringify(names));
    for (const name of names) {
      this.column(
        records.map(record => record[name]),
        depth + 1,
      );
    }
  }
}

/** Every number is `Float64` and every array `List` here. Their columns may turn out narrower. */
function kindOfValue(value: unknown, shapes: Shape[]): Kind {
  if (typeof value === "number") return Column.Float64;
  if (typeof value === "string") return Column.String;
  if (Array.isArray(value)) {
    // A subclass, or the result of `match`, is more than its items.
    if (value.constructor !== Array || "index" in value) throw UNFIT;
    return Column.List;
  }
  if (typeof value === "object") return value === null ? Column.Null : shapeOf(value, shapes);
  if (typeof value === "boolean") return Column.Boolean;
  if (typeof value === "bigint") return Column.BigInt;
  if (value === undefined) return Column.Undefined;
  throw UNFIT;
}

function shapeOf(value: object, shapes: Shape[]): Kind {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Date.prototype) return Column.Date;
  if (prototype === null || ArrayBuffer.isView(value)) throw UNFIT;
  const names = Object.keys(value);
  for (const shape of shapes) {
    if (shape.prototype !== prototype || shape.names.length !== names.length) continue;
    if (shape.names.every((name, i) => name === names[i])) return shape;
  }
  if (shapes.length === MOST_SHAPES || types.isProxy(value)) throw UNFIT;
  return shapes[shapes.push({ prototype, names }) - 1];
}
