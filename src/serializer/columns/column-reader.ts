import { LazyRows, rowsOf } from "../../values/batch";
import { ByteReader } from "./bytes";
import { Column, type GeneralCodec } from "./columns";
import { makerOf } from "./instances";
import { RowBuilder } from "./row-builder";

/** Decodes one batch that a `ColumnWriter` encoded. */
export class ColumnReader {
  /** Whether a row may be asked for again, and is then a new copy. It is known once the rows have been read. */
  isRepeatable = true;
  private readonly input: ByteReader;
  private readonly length: number;

  constructor(
    bytes: Uint8Array,
    private readonly general: Pick<GeneralCodec, "decode">,
  ) {
    this.input = new ByteReader(bytes);
    this.length = this.input.count();
  }

  rows(): LazyRows {
    return this.column(this.input.byte(), this.length);
  }

  /** The keys and the values of a batch of pairs, without making the pairs where that can be avoided. */
  pairs(): [keys: LazyRows, values: LazyRows] {
    const kind: Column = this.input.byte();
    if (kind === Column.Tuple) {
      this.input.byte();
      return [this.rows(), this.rows()];
    }
    const rows = rowsOf(this.column(kind, this.length)) as unknown[][];
    return [new LazyRows(rows.length, i => rows[i][0]), new LazyRows(rows.length, i => rows[i][1])];
  }

  private column(kind: Column, count: number): LazyRows {
    const builder = new RowBuilder();
    return builder.build(this.code(builder, count, kind), count);
  }

  /** Reads a column, and gives the code for its value `i`. */
  private code(builder: RowBuilder, count: number, kind: Column = this.input.byte()): string {
    const { input } = this;
    switch (kind) {
      case Column.Int32:
        return builder.number(input.int32s(count));
      case Column.Float64:
        return builder.number(input.float64s(count));
      case Column.String:
        return builder.string(startsOf(input.int32s(count)), input.text());
      case Column.Boolean:
        return `${builder.number(input.bytes())} === 1`;
      case Column.Null:
        return "null";
      case Column.Undefined:
        return "undefined";
      case Column.BigInt:
        return `BigInt(${this.code(builder, count, Column.String)})`;
      case Column.Date:
        return `new Date(${this.code(builder, count)})`;
      case Column.Tuple: {
        const members: string[] = [];
        for (let left = input.byte(); left > 0; left--) members.push(this.code(builder, count));
        return `[${members.join()}]`;
      }
      case Column.List: {
        const starts = startsOf(input.int32s(count));
        return builder.list(builder.part("other", starts), this.code(builder, starts[count]));
      }
      case Column.Record:
        return this.record(builder, count);
      case Column.General:
        return this.ready(builder, this.general.decode(input.bytes()));
      case Column.Set:
        return `new Set(${this.code(builder, count)})`;
      case Column.Map:
        return `new Map(${this.code(builder, count)})`;
      case Column.Labelled:
        return `Object.assign(...${this.code(builder, count)})`;
      case Column.Frozen:
        return `Object.freeze(${this.code(builder, count)})`;
      case Column.Constant:
        return builder.part("shared", this.general.decode(input.bytes())[0]);
      default:
        return this.ready(builder, this.mixed());
    }
  }

  private ready(builder: RowBuilder, values: unknown[]): string {
    this.isRepeatable = false;
    return `${builder.part("other", values)}[i]`;
  }

  /** No constructor of the user's is run, and no setter of the prototype. */
  private record(builder: RowBuilder, count: number): string {
    const encoded = this.input.bytes();
    const names = JSON.parse(this.input.text()) as string[];
    const fields = names.map(() => this.code(builder, count));
    const literal = `{ ${names.map((name, at) => `${JSON.stringify(name)}: ${fields[at]}`).join()} }`;
    if (encoded.length === 0) return literal;
    const prototype = this.general.decode(encoded)[0] as object;
    const maker = makerOf(prototype, names);
    if (maker) return `new ${builder.part("shared", maker)}(${fields.join()})`;
    return `Object.setPrototypeOf(${literal}, ${builder.part("shared", prototype)})`;
  }

  private mixed(): unknown[] {
    const groupOf = this.input.bytes();
    const groups = Array.from({ length: this.input.byte() }, () => {
      const count = this.input.count();
      return this.column(this.input.byte(), count);
    });
    const used = new Int32Array(groups.length);
    const values = new Array<unknown>(groupOf.length);
    for (let i = 0; i < values.length; i++) values[i] = groups[groupOf[i]].at(used[groupOf[i]]++);
    return values;
  }
}

function startsOf(lengths: Int32Array): Int32Array {
  const starts = new Int32Array(lengths.length + 1);
  for (let i = 0; i < lengths.length; i++) starts[i + 1] = starts[i] + lengths[i];
  return starts;
}
