import { areAlike, MATCH, type Structure, structureOf, PLAIN_ARRAY } from "../../values/structure";
import type { GeneralCodec, GeneralWriter } from "./columns";
import { FlatRows } from "./tuned/flat-rows";
import { layoutOf } from "./tuned/row-layout";

const MOST_SHAPES = 96;
const BYTES_OF_CELL = 20;
const DEEPEST = 64;
/** Up to this many objects of one row, searching a list for a repeat is quicker than keeping a Set. */
const MOST_LISTED = 16;
/** So many rows are looked at for a layout that they share. Fewer would not repay it. */
const ROWS_TO_LEARN = 32;
/** How often in a batch a layout is looked for again, after a row that did not fit. */
const MOST_RETRIES = 3;

/** What the objects of one column have in common. */
export type Shape =
  | { is: "array" | "labelled" | "set" | "map" | "date" | "general"; frozen: boolean }
  | {
      is: "record";
      frozen: boolean;
      structure: Structure;
      prototype: Uint8Array;
      constants?: Map<unknown, Shape | null>;
    }
  /** One particular object, such as `Suit.HEARTS`, in the general encoding. */
  | { is: "constant"; frozen: false; encoded: Uint8Array };

const ARRAY: Shape = { is: "array", frozen: false };
const FROZEN_ARRAY: Shape = { is: "array", frozen: true };
const LABELLED: Shape = { is: "labelled", frozen: false };
const DATE: Shape = { is: "date", frozen: false };
const SET: Shape = { is: "set", frozen: false };
const MAP: Shape = { is: "map", frozen: false };
const GENERAL: Shape = { is: "general", frozen: false };
const BUILT_INS = new Map<unknown, Shape>([
  [Date.prototype, DATE],
  [Set.prototype, SET],
  [Map.prototype, MAP],
]);
const NO_PROTOTYPE = new Uint8Array(0);

/**
 * Rows that wait to be encoded. Each is taken apart as it comes, so what is encoded is the row as it was then, even if
 * its maker goes on to change it.
 *
 * A primitive takes one cell. An object takes its `Shape`, the position where it ends, and then its parts: an array's
 * length and items, a record's fields, or a date's time. A Set is like an array, a Map like an array of pairs,
 * and a match like a pair of its items and its fields. A row that columns cannot hold goes to `general` whole.
 */
export class RowBuffer {
  cells: unknown[] = [];
  /** While all the rows are built alike, they are here and not in `cells`. */
  flat: FlatRows | undefined;
  length = 0;
  general: GeneralWriter | undefined;
  private readonly records: (Shape & { is: "record" })[] = [];
  private shapes = 0;
  private retries = 0;
  /** A Set or a Map takes about twice the memory of an array. */
  private hashedItems = 0;

  constructor(
    private readonly codec: GeneralCodec,
    private readonly rowsToLearn = ROWS_TO_LEARN,
  ) {}

  /** About how many bytes of heap the rows will take when they are decoded, apart from the characters of strings. */
  get weight(): number {
    return (
      ((this.flat?.cellCount ?? this.cells.length) + this.hashedItems) * BYTES_OF_CELL + (this.general?.weight ?? 0)
    );
  }

  add(row: unknown): void {
    const { flat } = this;
    if (flat === undefined || !flat.add(row)) this.addCells(row);
    this.length++;
  }

  /** Empties it for the next batch, whose rows are likely to have the same layout. */
  clear(): void {
    this.flat?.clear();
    this.cells = [];
    this.general = undefined;
    this.length = this.hashedItems = this.retries = 0;
    if (!this.flat) this.records.length = this.shapes = 0;
  }

  private addCells(row: unknown): void {
    const isMisfit = this.flat !== undefined;
    if (isMisfit) [this.cells, this.flat] = [this.flat!.toCells(), undefined];
    const { cells } = this;
    const start = cells.length;
    const fits = this.takeApart(row, 0);
    seen.clear();
    if (!fits) {
      cells.length = start;
      (this.general ??= this.codec.open()).add(row);
      cells.push(GENERAL, start + 2);
    }
    if (
      isMisfit ? this.retries++ < MOST_RETRIES && this.length >= this.rowsToLearn : this.length === this.rowsToLearn
    ) {
      const layout = layoutOf(cells);
      if (layout) [this.flat, this.cells] = [new FlatRows(layout, cells, this.length + 1), []];
    }
  }

  /** False if the value has something that columns would lose. */
  private takeApart(value: unknown, depth: number): boolean {
    const { cells } = this;
    if (typeof value !== "object" || value === null) {
      cells.push(value);
      return typeof value !== "function" && typeof value !== "symbol";
    }
    const shape = depth < DEEPEST ? this.shapeOf(value) : undefined;
    // Columns would make two objects of one that a row holds twice, and would never end a cycle.
    if (!shape || (shape.is !== "constant" && !seen.isFirst(value))) return false;
    const endAt = cells.push(shape, 0) - 1;
    if (shape.is === "date") cells.push((value as Date).getTime());
    else if (shape.is !== "constant") {
      const parts = this.partsOf(value, shape);
      if (shape.is !== "record") cells.push(parts.length);
      for (let i = 0; i < parts.length; i++) {
        const part = parts[i];
        if (typeof part === "number" || typeof part === "string") cells.push(part);
        else if ((part === undefined && !(i in parts)) || !this.takeApart(part, depth + 1)) return false;
      }
    }
    cells[endAt] = cells.length;
    return true;
  }

  private partsOf(value: object, shape: Shape): unknown[] {
    if (shape.is === "array") return value as unknown[];
    if (shape.is === "record") return Object.values(value);
    if (shape.is === "labelled") return itemsAndFieldsOf(value as unknown[]);
    this.hashedItems += (value as Set<unknown>).size;
    return Array.from(value as Set<unknown>);
  }

  private shapeOf(value: object): Shape | undefined {
    const structure = structureOf(value);
    if (structure === PLAIN_ARRAY) return ARRAY;
    if (structure.kind === undefined) return undefined;
    if (structure.isSimpleRecord) {
      const shape = this.recordShape(structure);
      return shape?.constants?.has(value) ? this.constantShape(value, shape.constants) : shape;
    }
    if (structure === MATCH) return LABELLED;
    if (structure.keys.length > 0 || structure.form === "irregular") return undefined;
    if (structure.kind === "array" && structure.prototype === Array.prototype) {
      return structure.form === "frozen" ? FROZEN_ARRAY : ARRAY;
    }
    const shape = BUILT_INS.get(structure.prototype);
    return shape?.is === structure.kind && structure.form === "ordinary" ? shape : undefined;
  }

  private recordShape(structure: Structure): (Shape & { is: "record" }) | undefined {
    const { records, codec } = this;
    for (let i = 0; i < records.length; i++) {
      const known = records[i].structure;
      if (known === structure) return records[i];
      if (areAlike(known, structure)) return Object.assign(records[i], { structure });
    }
    // In an object literal, which is how records are decoded, __proto__ is no ordinary name.
    if (this.shapes >= MOST_SHAPES || structure.prototype === null || structure.keys.includes("__proto__"))
      return undefined;
    const isPlain = structure.prototype === Object.prototype;
    const prototype = isPlain ? NO_PROTOTYPE : codec.encodePrototype(structure.prototype);
    if (!prototype) return undefined;
    const named = isPlain ? [] : codec.constantsOf(structure.prototype);
    const constants = named.length > 0 ? new Map<unknown, Shape | null>(named.map(each => [each, null])) : undefined;
    this.shapes++;
    return records[
      records.push({ is: "record", frozen: structure.form === "frozen", structure, prototype, constants }) - 1
    ];
  }

  private constantShape(value: object, constants: Map<unknown, Shape | null>): Shape | undefined {
    let shape = constants.get(value) ?? undefined;
    if (!shape && this.shapes++ < MOST_SHAPES) {
      const writer = this.codec.open();
      writer.add(value);
      constants.set(value, (shape = { is: "constant", frozen: false, encoded: writer.finish() }));
    }
    return shape;
  }
}

function itemsAndFieldsOf(match: unknown[]): unknown[] {
  const { index, input, groups } = match as RegExpExecArray;
  return [match.slice(), { index, input, groups }];
}

/** The objects of the row that is being taken apart. */
const seen = {
  list: new Array<unknown>(MOST_LISTED).fill(undefined),
  count: 0,
  set: undefined as Set<unknown> | undefined,

  isFirst(value: object): boolean {
    const { list, count } = this;
    if (count === MOST_LISTED) return (this.set ??= new Set(list)).size !== this.set.add(value).size;
    for (let i = 0; i < count; i++) if (list[i] === value) return false;
    list[this.count++] = value;
    return true;
  },

  clear(): void {
    this.count = 0;
    this.set = undefined;
  },
};
