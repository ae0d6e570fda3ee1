import { LazyRows } from "../../values/batch";
import { CompiledCode } from "../../values/tuned/compiled-code";

const compiled = new CompiledCode<(position: number) => unknown>();

/** A column of strings: string `i` runs from `starts[i]` to `ends[i]` in the text. */
export interface Strings {
  text: string;
  starts: Int32Array;
  ends: Int32Array;
}

/** What the code for a row reads. Numbers and strings have an entry for each row, and "shared" is the same for all. */
export type Part =
  | { kind: "numbers"; value: Int32Array | Float64Array | Uint8Array }
  | { kind: "strings"; value: Strings }
  | { kind: "shared" | "other"; value: unknown };

/** Rows that are made by code from the parts of a decoded batch. */
export class ColumnRows extends LazyRows {
  constructor(
    length: number,
    readonly code: string,
    readonly parts: Part[],
  ) {
    // Batches of one shape share one compiled function, in which V8 sees one kind of array at each place.
    const kinds = parts.map(({ kind, value }) => (kind === "numbers" ? value.BYTES_PER_ELEMENT : kind));
    const names: string[] = [];
    const values: unknown[] = [];
    parts.forEach(({ kind, value }, at) => {
      names.push(...(kind === "strings" ? [`text${at}`, `starts${at}`, `ends${at}`] : [`part${at}`]));
      values.push(...(kind === "strings" ? [value.text, value.starts, value.ends] : [value]));
    });
    super(length, compiled.run(names, `/* ${kinds.join()} */ ${code}`, values));
  }
}

/** Gathers the code that makes value `i` of a column from its decoded parts. V8 then allocates a row in one step. */
export class RowBuilder {
  private readonly parts: Part[] = [];
  private helpers = "";

  number(value: Int32Array | Float64Array | Uint8Array): string {
    return `part${this.parts.push({ kind: "numbers", value }) - 1}[i]`;
  }

  /** String `i` ends where string `i + 1` starts. */
  string(starts: Int32Array, text: string): string {
    const at = this.parts.push({ kind: "strings", value: { text, starts, ends: starts.subarray(1) } }) - 1;
    return `text${at}.slice(starts${at}[i], ends${at}[i])`;
  }

  /** The name of a part in the code. */
  part(kind: "shared" | "other", value: unknown): string {
    return `part${this.parts.push({ kind, value }) - 1}`;
  }

  /** The code for a list whose items `item` makes. Those of list i run from `starts[i]` to `starts[i + 1]`. */
  list(starts: string, item: string): string {
    this.helpers += `function from_${starts}(row) {
      const first = ${starts}[row], list = new Array(${starts}[row + 1] - first);
      for (let at = 0, i = first; at < list.length; at++, i++) list[at] = ${item};
      return list;
    }`;
    return `from_${starts}(i)`;
  }

  build(code: string, length: number): LazyRows {
    return new ColumnRows(length, `${this.helpers} return i => (${code});`, this.parts);
  }
}
