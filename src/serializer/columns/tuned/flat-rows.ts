import type { Layout, RowLayout } from "./row-layout";
import { type RowTemplate, templateFor } from "./row-template";

/**
 * Rows of one layout, without the cells that say so for each. Their numbers stand row by row in a typed array, which
 * serves for batch after batch. Most rows of a partition are built alike, so most are held in this way.
 */
export class FlatRows {
  length = 0;
  numbers: Float64Array;
  lists: unknown[][] = [];
  private readonly width: number;
  private readonly template: RowTemplate;

  /** It starts with the rows in some cells, which have this layout. */
  constructor(
    readonly layout: RowLayout,
    cells: unknown[],
    rows: number,
  ) {
    this.width = layout.numbers;
    this.numbers = new Float64Array(rows * 2 * this.width);
    this.template = templateFor(layout.root);
    this.clear();
    for (let at = 0; this.length < rows; this.length++) at = this.read(layout.root, cells, at);
  }

  /** How many cells the rows would take, at most. */
  get cellCount(): number {
    return this.lists.reduce(
      (sum, { length }) => sum + Math.max(length - this.length, 0),
      this.length * this.layout.cells,
    );
  }

  /** False for a row of another build. After that, nothing but `toCells` may be called. */
  add(row: unknown): boolean {
    const start = this.length * this.width;
    if (start + this.width > this.numbers.length) this.grow();
    if (typeof row === "number" && this.layout.root.is === "number") this.numbers[start] = row;
    else if (!this.template(row, this.numbers, start, this.lists)) return false;
    this.length++;
    return true;
  }

  clear(): void {
    this.length = 0;
    this.lists = Array.from({ length: this.layout.lists }, () => []);
  }

  toCells(): unknown[] {
    const { numbers, lists } = this;
    const cells: unknown[] = [];
    const used = lists.map(() => 0);
    const write = (layout: Layout, start: number): void => {
      if (layout.is === "number") return void cells.push(numbers[start + layout.column]);
      if (layout.is === "primitive") return void cells.push(lists[layout.column][used[layout.column]++]);
      const endAt = cells.push(layout.shape, 0) - 1;
      if (layout.is === "date") cells.push(numbers[start + layout.column]);
      else if (layout.is === "list") {
        cells.push(numbers[start + layout.length]);
        for (let left = numbers[start + layout.length]; left > 0; left--)
          cells.push(lists[layout.column][used[layout.column]++]);
      } else {
        if (layout.shape.is === "array") cells.push(layout.members.length);
        for (const member of layout.members) write(member, start);
      }
      cells[endAt] = cells.length;
    };
    for (let row = 0; row < this.length; row++) write(this.layout.root, row * this.width);
    return cells;
  }

  /** Takes the value that starts at a cell, and gives where it ends. */
  private read(layout: Layout, cells: unknown[], at: number): number {
    const start = this.length * this.width;
    if (layout.is === "number") this.numbers[start + layout.column] = cells[at] as number;
    else if (layout.is === "primitive") this.lists[layout.column].push(cells[at]);
    else if (layout.is === "date") {
      this.numbers[start + layout.column] = cells[at + 2] as number;
      return at + 3;
    } else if (layout.is === "list") {
      this.numbers[start + layout.length] = cells[at + 2] as number;
      for (let item = at + 3; item < (cells[at + 1] as number); item++) this.lists[layout.column].push(cells[item]);
      return cells[at + 1] as number;
    } else {
      const first = at + (layout.shape.is === "array" ? 3 : 2);
      return layout.members.reduce((next, member) => this.read(member, cells, next), first);
    }
    return at + 1;
  }

  private grow(): void {
    const larger = new Float64Array(this.numbers.length * 2);
    larger.set(this.numbers);
    this.numbers = larger;
  }
}
