import type { LazyRows } from "../../../values/batch";
import { ColumnRows, type Part, type Strings } from "../row-builder";

/** V8's longest string has twice as many characters. */
const LONGEST_TEXT = 2 ** 28;
/** Strings are copied, and for long ones that would double the memory that the rows take. */
const LONGEST_AVERAGE = 32;

/**
 * The rows of several batches, with row number `n` moved to position `places[n]`. Nothing unless all are of one build
 * and have no lists. Fetching each row from its own batch would wait for memory several times a row. Here each column is
 * moved in a short loop, in which the processor need not wait at all, and the rows are then read in order.
 */
export function rearranged(batches: LazyRows[], places: Int32Array): LazyRows | undefined {
  const [first] = batches;
  if (!(first instanceof ColumnRows) || !batches.every(batch => isBuiltLike(batch, first))) return undefined;
  const longest = Math.min(LONGEST_TEXT, places.length * LONGEST_AVERAGE);
  const parts: Part[] = [];
  for (const [at, { kind }] of first.parts.entries()) {
    const columns = batches.map(batch => batch.parts[at].value);
    if (kind === "numbers") parts.push({ kind, value: movedNumbers(columns as Int32Array[], places) });
    else if (kind !== "strings") parts.push(first.parts[at]);
    else if ((columns as Strings[]).reduce((sum, { text }) => sum + text.length, 0) > longest) return undefined;
    else parts.push({ kind, value: movedStrings(columns as Strings[], places) });
  }
  return new ColumnRows(places.length, first.code, parts);
}

function isBuiltLike(batch: LazyRows, model: ColumnRows): batch is ColumnRows {
  if (!(batch instanceof ColumnRows) || batch.code !== model.code) return false;
  return batch.parts.every(
    ({ kind, value }, at) => kind !== "other" && (kind !== "shared" || value === model.parts[at].value),
  );
}

function movedNumbers(columns: ArrayLike<number>[], places: Int32Array): Int32Array | Float64Array {
  const hasDecimals = columns.some(column => column instanceof Float64Array);
  const moved = new (hasDecimals ? Float64Array : Int32Array)(places.length);
  let row = 0;
  for (const column of columns) {
    move(column, 0, places, row, moved);
    row += column.length;
  }
  return moved;
}

/** The characters stay where they are. */
function movedStrings(columns: Strings[], places: Int32Array): Strings {
  const [starts, ends] = [new Int32Array(places.length), new Int32Array(places.length)];
  let [row, before] = [0, 0];
  for (const column of columns) {
    move(column.starts.subarray(0, column.ends.length), before, places, row, starts);
    move(column.ends, before, places, row, ends);
    [row, before] = [row + column.ends.length, before + column.text.length];
  }
  return { text: columns.map(({ text }) => text).join(""), starts, ends };
}

function move(
  column: ArrayLike<number>,
  added: number,
  places: Int32Array,
  row: number,
  to: Int32Array | Float64Array,
): void {
  // Adding 0 would turn -0 into 0.
  if (added === 0) for (let i = 0; i < column.length; i++) to[places[row + i]] = column[i];
  else for (let i = 0; i < column.length; i++) to[places[row + i]] = column[i] + added;
}
