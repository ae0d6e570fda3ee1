import type { Shape } from "../row-buffer";

/** How some rows are all built. `column` is where a value stands among a row's numbers, or which list holds it. */
export type Layout =
  | { is: "number"; column: number }
  | { is: "date"; shape: Shape; column: number }
  /** Any value that is no object. */
  | { is: "primitive"; column: number }
  /** An array of such values, of any length. */
  | { is: "list"; shape: Shape; length: number; column: number }
  | { is: "object"; shape: Shape; members: Layout[] };

export interface RowLayout {
  root: Layout;
  numbers: number;
  lists: number;
  /** How many cells a row would take, apart from the items of its lists. */
  cells: number;
}

const MOST_OBJECTS = 12;
export const LONGEST_TUPLE = 16;

/** The layout of the rows in a `RowBuffer`'s cells. Nothing unless they are of one build, of tuples, records and dates. */
export function layoutOf(cells: unknown[]): RowLayout | undefined {
  const sizes = { numbers: 0, lists: 0, cells: 0 };
  let objects = 0;

  function layoutAt(positions: number[]): Layout | undefined {
    sizes.cells++;
    if (positions.every(at => typeof cells[at] === "number")) return { is: "number", column: sizes.numbers++ };
    if (positions.every(at => !isShape(cells[at]))) return { is: "primitive", column: sizes.lists++ };
    const shape = cells[positions[0]];
    if (!isShape(shape) || ++objects > MOST_OBJECTS || positions.some(at => cells[at] !== shape)) return undefined;
    if (shape.is === "record")
      return shape.constants ? undefined : objectAt(shape, positions, 2, shape.structure.keys.length);
    if (shape.is === "date") {
      sizes.cells += 2;
      return { is: "date", shape, column: sizes.numbers++ };
    }
    if (shape.is !== "array" || shape.frozen) return undefined;
    const length = cells[positions[0] + 2] as number;
    if (length <= LONGEST_TUPLE && positions.every(at => cells[at + 2] === length))
      return objectAt(shape, positions, 3, length);
    if (positions.some(at => cells[at + 1] !== at + 3 + (cells[at + 2] as number))) return undefined;
    sizes.cells += 2;
    return { is: "list", shape, length: sizes.numbers++, column: sizes.lists++ };
  }

  function objectAt(shape: Shape, starts: number[], offset: number, count: number): Layout | undefined {
    sizes.cells += offset - 1;
    const members: Layout[] = [];
    for (let positions = starts.map(at => at + offset); members.length < count;) {
      const member = layoutAt(positions);
      if (!member) return undefined;
      members.push(member);
      positions = positions.map(at => endOf(cells, at));
    }
    return { is: "object", shape, members };
  }

  const rows: number[] = [];
  for (let at = 0; at < cells.length; at = endOf(cells, at)) rows.push(at);
  const root = layoutAt(rows);
  return root && { root, ...sizes };
}

function isShape(cell: unknown): cell is Shape {
  return typeof cell === "object" && cell !== null;
}

/** Where the value that starts at a cell ends. */
export function endOf(cells: unknown[], position: number): number {
  return isShape(cells[position]) ? (cells[position + 1] as number) : position + 1;
}
