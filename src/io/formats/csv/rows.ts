import { SparkError } from "../../../errors";
import { counted, describe } from "../../../messages/describe";
import { nearest } from "../../../messages/nearest";
import { CompiledCode } from "../../../values/tuned/compiled-code";
import type { TextFile } from "../../text/text-file";
import { BadRow } from "../bad-rows";
import { NumberReader } from "../exact-numbers";
import type { CsvLayout } from "./layout";
import { type CsvRecord, filled } from "./records";
import { type ColumnType, converterFor } from "./types";

export interface RowSettings {
  types: Record<string, ColumnType>;
  decimal: string;
  /** The texts that stand for `null`. */
  nullValues?: readonly string[];
  /** What `inferSchema` found, for the columns that `types` does not name. */
  inferred?: Map<string, ColumnType>;
}

type WholeRowMaker = (fields: string[], quoted: CsvRecord["quoted"]) => object;

const MOST_COLUMNS_COMPILED = 120;
const compiled = new CompiledCode<WholeRowMaker>();

/** Makes an object of each record. */
export class RowMaker {
  private readonly names: string[];
  /** Whether every row has empty fields beyond the columns. */
  private readonly isPadded: boolean;
  private readonly converters: ((text: string, isQuoted: boolean) => unknown)[];
  /** A copy of this has the row's shape at once, and a column named __proto__ stays a column. */
  private readonly template: Record<string, unknown>;
  /** Code that is written for these columns, and makes the row of a whole record in one step. */
  private readonly makeWhole: WholeRowMaker | undefined;

  constructor(file: TextFile, { names, rows }: CsvLayout, { types, decimal, nullValues = [], inferred }: RowSettings) {
    const unknown = Object.keys(types).find(name => !names.includes(name));
    if (unknown !== undefined && names.length > 0) {
      const meant = nearest(unknown, names);
      const advice = meant ? `Did you mean ${describe(meant)}?` : `Its columns are ${describe(names)}.`;
      throw new SparkError(`${file.path.text} has no column ${describe(unknown)}, which types names. ${advice}`);
    }
    // Quotes mark a value as text, unless the file puts them around numbers and everything else too.
    const quotesAll =
      names.length > 1 && rows.length > 0 && rows.every(row => row.fields.every((_, at) => row.quoted[at]));
    const numbers = new NumberReader(file);
    this.names = names;
    this.isPadded = rows.length > 1 && rows.every(row => row.fields.length > names.length);
    this.template = Object.fromEntries(names.map(name => [name, null]));
    this.converters = names.map(name => {
      const isNamed = Object.hasOwn(types, name);
      const type = isNamed ? types[name] : (inferred?.get(name) ?? "string");
      const convert = converterFor(name, type, decimal, numbers);
      const nulls = new Set(inferred && !isNamed ? ["", ...nullValues] : nullValues);
      if (nulls.size === 0) return convert;
      const trustsQuotes = type === "string" && !quotesAll;
      return (text, isQuoted) => (nulls.has(text) && !(isQuoted && trustsQuotes) ? null : convert(text));
    });
    // In an object literal, __proto__ is no ordinary name.
    if (names.includes("__proto__") || names.length > MOST_COLUMNS_COMPILED) return;
    const values = names.map(
      (name, at) => `${JSON.stringify(name)}: convert${at}(fields[${at}], quoted[${at}] === true)`,
    );
    const code = `return (fields, quoted) => ({ ${values.join()} });`;
    this.makeWhole = compiled.run(
      names.map((_, at) => `convert${at}`),
      code,
      this.converters,
    );
  }

  /** Throws a `BadRow` if the record's fields do not line up with the columns. */
  checkShape({ fields, isMisquoted }: CsvRecord, mayBeShort: boolean): void {
    const { length } = this.names;
    if (isMisquoted) throw new BadRow(`a quote is out of place in ${describe(fields, 80)}. ${QUOTING_ADVICE}`);
    if (fields.length === length || (fields.length < length && mayBeShort)) return;
    // Many programs end each row with a separator. With one column, that is more likely a part of the value.
    if (fields.length > length && filled(fields).length <= length && (length > 1 || this.isPadded)) return;
    const found = counted(length > 1 && fields.length > length ? filled(fields).length : fields.length, "field");
    const advice = /^(#|\/\/)/.test(fields[0])
      ? `If it is a comment, pass { comment: "${fields[0][0]}" }`
      : fields.length < length
        ? 'To fill short rows with null, pass { shortRows: "keep" }'
        : "If the file is misread, pass its separator, header or skipLines";
    throw new BadRow(
      `it has ${found}, and the file has ${counted(length, "column")}: ${describe(fields, 80)}. ${advice}`,
    );
  }

  /** Throws a `BadRow` for a value that is not of its column's type. With `isLenient`, such a value is `null`. */
  make({ fields, quoted }: CsvRecord, isLenient = false): object {
    const { names, converters, makeWhole } = this;
    if (makeWhole && !isLenient && fields.length >= names.length) return makeWhole(fields, quoted);
    const row = { ...this.template };
    const count = Math.min(names.length, fields.length);
    for (let at = 0; at < count; at++) {
      try {
        row[names[at]] = converters[at](fields[at], quoted[at] === true);
      } catch (thrown) {
        if (!isLenient || !(thrown instanceof BadRow)) throw thrown;
      }
    }
    return row;
  }
}

export const QUOTING_ADVICE =
  'If the file writes a quote as \\", pass { escape: "\\\\" }. If its quotes are ordinary text, pass { quote: "" }';
