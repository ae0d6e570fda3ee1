import { ByteWriter } from "./bytes";
import { Column } from "./columns";
import type { RowBuffer, Shape } from "./row-buffer";
import type { FlatRows } from "./tuned/flat-rows";
import { endOf, type Layout, LONGEST_TUPLE } from "./tuned/row-layout";

const MADE_OF_ARRAY = { set: Column.Set, map: Column.Map, labelled: Column.Labelled };

type Kind = Column | Shape;
/** Where in a buffer's cells each value of a column starts. */
type Positions = Int32Array;

/** Encodes a buffer of rows by column. */
export class ColumnWriter {
  private readonly out = new ByteWriter();
  private cells: unknown[] = [];
  private general: Uint8Array | undefined;

  /** Encodes rows, or with `values`, the pairs that the two buffers make. */
  encode(rows: RowBuffer, values?: RowBuffer): Uint8Array {
    const { out } = this;
    out.length = 0;
    out.count(rows.length);
    if (values) this.startTuples(2);
    this.buffer(rows);
    if (values) this.buffer(values);
    [this.cells, this.general] = [[], undefined];
    return out.take();
  }

  private buffer({ cells, length, general, flat }: RowBuffer): void {
    this.general = general?.finish();
    if (flat) this.flat(flat, flat.layout.root);
    else this.rows(cells, length);
  }

  private rows(cells: unknown[], length: number): void {
    this.cells = cells;
    if (length > 0 && cells.length === length && areOfOneType(cells))
      return this.primitives(kindOfCell(cells[0]), cells);
    const positions = new Int32Array(length);
    for (let row = 1; row < length; row++) positions[row] = endOf(cells, positions[row - 1]);
    this.column(positions);
  }

  private flat(rows: FlatRows, layout: Layout): void {
    const { out } = this;
    if (layout.is === "date") out.byte(Column.Date);
    if (layout.is === "number" || layout.is === "date") return this.flatNumbers(rows, layout.column);
    if (layout.is === "list") {
      out.byte(Column.List);
      copyWhole(rows.numbers, layout.length, rows.layout.numbers, out.int32s(rows.length));
    }
    if (layout.is !== "object") return this.rows(rows.lists[layout.column], rows.lists[layout.column].length);
    if (layout.shape.frozen) out.byte(Column.Frozen);
    if (layout.shape.is === "record") this.startRecords(layout.shape);
    else this.startTuples(layout.members.length);
    for (const member of layout.members) this.flat(rows, member);
  }

  private flatNumbers({ numbers, length, layout }: FlatRows, first: number): void {
    const { out } = this;
    const start = out.length;
    out.byte(Column.Int32);
    if (copyWhole(numbers, first, layout.numbers, out.int32s(length))) return;
    out.length = start;
    out.byte(Column.Float64);
    const column = out.float64s(length);
    for (let i = 0, at = first; i < length; i++, at += layout.numbers) column[i] = numbers[at];
  }

  private column(positions: Positions): void {
    const { cells } = this;
    if (positions.length === 0) return this.out.byte(Column.Null);
    if (this.wholeNumbers(positions)) return;
    const first = kindOfCell(cells[positions[0]]);
    for (let i = 1; i < positions.length; i++)
      if (kindOfCell(cells[positions[i]]) !== first) return this.mixed(positions);
    this.uniform(first, positions);
  }

  /** The commonest column, written in one pass. False, with nothing written, if it is any other. */
  private wholeNumbers(positions: Positions): boolean {
    const { cells, out } = this;
    if (!isInt32(cells[positions[0]])) return false;
    const start = out.length;
    out.byte(Column.Int32);
    const column = out.int32s(positions.length);
    for (let i = 0; i < column.length; i++) {
      const cell = cells[positions[i]];
      if (!isInt32(cell)) {
        out.length = start;
        return false;
      }
      column[i] = cell;
    }
    return true;
  }

  private mixed(positions: Positions): void {
    const kinds: Kind[] = [];
    const groups: number[][] = [];
    const groupOf = new Uint8Array(positions.length);
    for (let i = 0; i < positions.length; i++) {
      const kind = kindOfCell(this.cells[positions[i]]);
      const known = kinds.indexOf(kind);
      groupOf[i] = known >= 0 ? known : kinds.push(kind) - 1;
      (groups[groupOf[i]] ??= []).push(positions[i]);
    }
    this.out.byte(Column.Mixed);
    this.out.bytes(groupOf);
    this.out.byte(groups.length);
    groups.forEach((group, i) => {
      this.out.count(group.length);
      this.uniform(kinds[i], Int32Array.from(group));
    });
  }

  private uniform(kind: Kind, positions: Positions): void {
    const { out } = this;
    if (typeof kind !== "object") return this.primitives(kind, this.cellsAt(positions, 0));
    if (kind.frozen) out.byte(Column.Frozen);
    switch (kind.is) {
      case "array":
        return this.arrays(positions);
      case "set":
      case "map":
      case "labelled":
        out.byte(MADE_OF_ARRAY[kind.is]);
        return this.arrays(positions);
      case "date":
        out.byte(Column.Date);
        return this.numbers(this.cellsAt(positions, 2) as number[]);
      case "record":
        this.startRecords(kind);
        return this.members(positions, 2, kind.structure.keys.length);
      case "constant":
        out.byte(Column.Constant);
        return out.bytes(kind.encoded);
      case "general":
        out.byte(Column.General);
        return out.bytes(this.general!);
    }
  }

  private startRecords({ prototype, structure }: Shape & { is: "record" }): void {
    this.out.byte(Column.Record);
    this.out.bytes(prototype);
    this.out.text(JSON.stringify(structure.keys));
  }

  private startTuples(length: number): void {
    this.out.byte(Column.Tuple);
    this.out.byte(length);
  }

  private cellsAt(positions: Positions, offset: number): unknown[] {
    const { cells } = this;
    const values = new Array<unknown>(positions.length);
    for (let i = 0; i < values.length; i++) values[i] = cells[positions[i] + offset];
    return values;
  }

  private primitives(kind: Kind, values: unknown[]): void {
    if (kind === Column.Float64) return this.numbers(values as number[]);
    this.out.byte(kind as Column);
    if (kind === Column.String) this.strings(values as string[]);
    else if (kind === Column.BigInt) this.strings(values.map(String));
    else if (kind === Column.Boolean) this.out.bytes(new Uint8Array(values as number[]));
  }

  private numbers(values: readonly number[]): void {
    let whole = true;
    for (let i = 0; whole && i < values.length; i++) whole = isInt32(values[i]);
    this.out.byte(whole ? Column.Int32 : Column.Float64);
    const column = whole ? this.out.int32s(values.length) : this.out.float64s(values.length);
    for (let i = 0; i < values.length; i++) column[i] = values[i];
  }

  private strings(values: readonly string[]): void {
    const lengths = this.out.int32s(values.length);
    for (let i = 0; i < values.length; i++) lengths[i] = values[i].length;
    this.out.text(values.join(""));
  }

  private arrays(positions: Positions): void {
    const { cells, out } = this;
    const lengths = this.cellsAt(positions, 2) as number[];
    if (lengths[0] <= LONGEST_TUPLE && lengths.every(length => length === lengths[0])) {
      this.startTuples(lengths[0]);
      return this.members(positions, 3, lengths[0]);
    }
    out.byte(Column.List);
    out.int32s(lengths.length).set(lengths);
    const items = new Int32Array(lengths.reduce((sum, length) => sum + length, 0));
    for (let row = 0, item = 0; row < positions.length; row++) {
      for (let at = positions[row] + 3, left = lengths[row]; left > 0; left--, at = endOf(cells, at))
        items[item++] = at;
    }
    this.column(items);
  }

  /** A column for each of the `count` members that start `offset` cells into each object. It uses up `positions`. */
  private members(positions: Positions, offset: number, count: number): void {
    const { cells } = this;
    for (let i = 0; i < positions.length; i++) positions[i] += offset;
    for (let left = count; left > 0; left--) {
      if (this.wholeNumbers(positions)) {
        for (let i = 0; i < positions.length; i++) positions[i]++;
        continue;
      }
      const next = new Int32Array(left > 1 ? positions.length : 0);
      for (let i = 0; i < next.length; i++) next[i] = endOf(cells, positions[i]);
      this.column(positions);
      positions = next;
    }
  }
}

function isInt32(cell: unknown): cell is number {
  return typeof cell === "number" && (cell | 0) === cell && !Object.is(cell, -0);
}

/** Fills a column with every `step`th number from `first` on. False as soon as one is not a whole number that fits. */
function copyWhole(numbers: Float64Array, first: number, step: number, column: Int32Array): boolean {
  for (let i = 0, at = first; i < column.length; i++, at += step) {
    if (!isInt32(numbers[at])) return false;
    column[i] = numbers[at];
  }
  return true;
}

function areOfOneType(primitives: unknown[]): boolean {
  const kind = kindOfCell(primitives[0]);
  for (let i = 1; i < primitives.length; i++) if (kindOfCell(primitives[i]) !== kind) return false;
  return true;
}

/** Every number is `Float64` here. Its column may turn out narrower. */
function kindOfCell(cell: unknown): Kind {
  if (typeof cell === "number") return Column.Float64;
  if (typeof cell === "string") return Column.String;
  if (typeof cell === "object") return cell === null ? Column.Null : (cell as Shape);
  if (typeof cell === "boolean") return Column.Boolean;
  return typeof cell === "bigint" ? Column.BigInt : Column.Undefined;
}
