import { RowError } from "../../../errors";
import { describe, kindOf } from "../../../messages/describe";
import { classify } from "../../../values/kinds";
import { numberText } from "../exact-numbers";
import { kindOfField } from "./field-kinds";

/** Turns rows into lines of CSV. */

export interface CsvStyle {
  separator: string;
  quote: string;
  /** What stands before a quote inside a quoted value: another quote, or for Spark's dialect a backslash. */
  escape: string;
  quoteAll: boolean;
  nullValue: string;
  decimal: string;
  escapeFormulas: boolean;
}

/** Spreadsheets for Chinese and Japanese take the full-width signs too. Dashes alone are text to them all. */
const FORMULA = /^(?!-+$)\s*[-+=@－＋＝＠]/;
const SIGNED_NUMBER = /^\s*[-+](\d[\d,.]*|\.\d+)(e[-+]?\d+)?%?\s*$/i;
/** What some reader would take for a separator, a line end, a comment or a mark, or would trim. */
const MISLEADING = /[\p{Cc}",;|]|::|^(['#\s]|\/\/|sep=)|\s$/u;
const HALF_CHARACTER = /\p{Surrogate}/u;
/** The name of the column for rows that are neither objects nor arrays. */
const ONLY_COLUMN = "value";

/** An array's items are named as `csvFile` names the columns of a file with no header. */
export function fieldNames(row: unknown): string[] {
  if (Array.isArray(row)) return Array.from(row, (_, at) => `_c${at}`);
  return isRecord(row) ? Object.keys(row) : [ONLY_COLUMN];
}

export function isRecord(row: unknown): row is Record<string, unknown> {
  return typeof row === "object" && row !== null && classify(row) === "record";
}

export class CsvWriter {
  /** How many values were kept from being formulas, and the first of them. */
  readonly formulas = { count: 0, first: "" };
  /** How many rows of nulls were given an empty string, to be seen as rows. */
  markedRows = 0;

  /** `marksEmptyRows` quotes a field of a row of nulls, which could otherwise pass for a spreadsheet's padding. */
  constructor(
    readonly columns: readonly string[],
    private readonly style: CsvStyle,
    private readonly marksEmptyRows: boolean,
  ) {}

  /** A name such as 2020 is quoted, which tells a reader that this line is not data. */
  header(): string {
    const fields = this.columns.map(name => this.text(name, kindOfField(name) !== "text"));
    return fields.join(this.style.separator);
  }

  line(row: unknown): string {
    const { columns, style } = this;
    const values = isRecord(row)
      ? columns.map(name => (Object.hasOwn(row, name) ? row[name] : null))
      : Array.isArray(row)
        ? (row as unknown[])
        : [row];
    if (values.length > columns.length) {
      throw new RowError(`it has ${values.length} items, and the columns are ${describe(columns, 80)}`, row);
    }
    let [line, isEmpty] = ["", true];
    for (let at = 0; at < columns.length; at++) {
      const field = this.field(values[at], columns[at], row);
      isEmpty &&= field === "";
      line += at > 0 ? style.separator + field : field;
    }
    if (!isEmpty || !(this.marksEmptyRows || columns.length === 1)) return line;
    this.markedRows++;
    return this.quoted("") + line;
  }

  private field(value: unknown, column: string, row: unknown): string {
    const { nullValue, decimal } = this.style;
    if (typeof value === "string") {
      if (!HALF_CHARACTER.test(value)) return this.text(value, value === nullValue);
      const remedy = "An index or slice can cut an emoji in two, and [...text] cannot";
      throw new RowError(
        `column ${describe(column, 60)} holds half a character, which no encoding has. ${remedy}`,
        row,
      );
    }
    if (value === null || value === undefined) return nullValue === "" ? "" : this.plain(nullValue);
    if (typeof value === "number")
      return this.plain(decimal === "." ? numberText(value) : numberText(value).replace(".", decimal));
    if (typeof value === "bigint" || typeof value === "boolean") return this.plain(String(value));
    if (value instanceof Date && !Number.isNaN(value.getTime())) return this.plain(value.toISOString());
    const what = value instanceof Date ? "an invalid date" : kindOf(value);
    throw new RowError(
      `column ${describe(column, 60)} holds ${what}, and a field of CSV holds one plain value. Make the rows flat ` +
        "with map first, or use saveAsJsonFile",
      row,
    );
  }

  private text(value: string, mustQuote: boolean): string {
    const isFormula = this.style.escapeFormulas && FORMULA.test(value) && !SIGNED_NUMBER.test(value);
    if (isFormula && this.formulas.count++ === 0) this.formulas.first = value.slice(0, 100);
    const text = isFormula ? `'${value}` : value;
    return mustQuote || text === "" || MISLEADING.test(value) ? this.quoted(text) : this.plain(text);
  }

  private plain(text: string): string {
    const { separator, quote, quoteAll } = this.style;
    // A part of a long separator would join with a whole one beside it.
    const clashes = text.includes(separator[0]) || text.includes(quote);
    return quoteAll || clashes ? this.quoted(text) : text;
  }

  private quoted(text: string): string {
    const { quote, escape } = this.style;
    const safe = escape === quote ? text : text.replaceAll(escape, () => escape + escape);
    return quote + safe.replaceAll(quote, () => escape + quote) + quote;
  }
}
