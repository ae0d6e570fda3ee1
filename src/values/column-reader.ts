import { ByteReader } from "./bytes";
import { Column, type GeneralCodec } from "./columns";

type Values = ArrayLike<unknown>;
type RecordBuilder = (columns: Values[], count: number, prototype?: object) => unknown[];

const recordBuilders = new Map<string, RecordBuilder>();

/** Decodes one batch that a `ColumnWriter` encoded. Every call gives fresh rows. */
export class ColumnReader {
  private readonly input: ByteReader;
  private readonly length: number;

  constructor(
    bytes: Uint8Array,
    private readonly general: GeneralCodec,
  ) {
    this.input = new ByteReader(bytes);
    this.length = this.input.count();
  }

  rows(): Values {
    return this.column(this.length);
  }

  /** The keys and the values of a batch of pairs, without making the pairs where that can be avoided. */
  pairs(): [keys: Values, values: Values] {
    const kind: Column = this.input.byte();
    if (kind === Column.Tuple) return this.members(this.length) as [Values, Values];
    const rows = this.body(kind, this.length) as unknown[][];
    return [rows.map(row => row[0]), rows.map(row => row[1])];
  }

  private column(count: number): Values {
    return this.body(this.input.byte(), count);
  }

  private body(kind: Column, count: number): Values {
    switch (kind) {
      case Column.Int32:
        return this.input.int32s(count);
      case Column.Float64:
        return this.input.float64s(count);
      case Column.String:
        return this.strings(count);
      case Column.Boolean:
        return Array.from(this.input.bytes(), Boolean);
      case Column.Null:
        return new Array<null>(count).fill(null);
      case Column.Undefined:
        return new Array<undefined>(count).fill(undefined);
      case Column.BigInt:
        return this.strings(count).map(BigInt);
      case Column.Date:
        return Array.from(this.column(count) as Float64Array, time => new Date(time));
      case Column.Tuple:
        return tuples(this.members(count), count);
      case Column.List:
        return this.lists(count);
      case Column.Record:
        return this.records(count);
      case Column.Mixed:
        return this.mixed();
      case Column.General:
        return this.general.decode(this.input.bytes());
    }
  }

  private strings(count: number): string[] {
    const lengths = this.input.int32s(count);
    const text = this.input.text();
    const strings = new Array<string>(count);
    for (let i = 0, at = 0; i < count; i++) strings[i] = text.slice(at, (at += lengths[i]));
    return strings;
  }

  private members(count: number): Values[] {
    return Array.from({ length: this.input.byte() }, () => this.column(count));
  }

  private lists(count: number): unknown[][] {
    const lengths = this.input.int32s(count);
    const items = this.column(lengths.reduce((sum, length) => sum + length, 0));
    const lists: unknown[][] = [];
    for (let i = 0, at = 0; i < count; i++) {
      const list = new Array<unknown>(lengths[i]);
      for (let j = 0; j < list.length; j++) list[j] = items[at++];
      lists.push(list);
    }
    return lists;
  }

  private records(count: number): unknown[] {
    const encoded = this.input.bytes();
    const prototype = encoded.length > 0 ? (this.general.decode(encoded)[0] as object) : undefined;
    const names = JSON.parse(this.input.text()) as string[];
    const columns = names.map(() => this.column(count));
    return recordBuilder(names)(columns, count, prototype);
  }

  private mixed(): unknown[] {
    const groupOf = this.input.bytes();
    const groups = Array.from({ length: this.input.byte() }, () => this.column(this.input.count()));
    const used = new Int32Array(groups.length);
    return Array.from(groupOf, group => groups[group][used[group]++]);
  }
}

function tuples(members: Values[], count: number): unknown[][] {
  const rows = new Array<unknown[]>(count);
  if (members.length === 2) {
    const [first, second] = members;
    for (let i = 0; i < count; i++) rows[i] = [first[i], second[i]];
    return rows;
  }
  for (let i = 0; i < count; i++) {
    const row = (rows[i] = new Array<unknown>(members.length));
    for (let at = 0; at < members.length; at++) row[at] = members[at][i];
  }
  return rows;
}

/** A loop around an object literal, which V8 allocates in one step and which runs no setter of the prototype. */
function recordBuilder(names: string[]): RecordBuilder {
  const fields = names.map((name, at) => `${JSON.stringify(name)}: columns[${at}][i]`).join(", ");
  let build = recordBuilders.get(fields);
  if (!build) {
    const body = `
      const rows = new Array(count);
      for (let i = 0; i < count; i++) rows[i] = { ${fields} };
      if (prototype) for (const row of rows) Object.setPrototypeOf(row, prototype);
      return rows;`;
    build = new Function("columns", "count", "prototype", body) as RecordBuilder;
    if (recordBuilders.size >= 256) recordBuilders.clear();
    recordBuilders.set(fields, build);
  }
  return build;
}
