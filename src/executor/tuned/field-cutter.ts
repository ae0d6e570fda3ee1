import { ALL_FIELDS, type FieldSyntax, type FieldUses, LAST_BIT, union } from "../../closures/field-uses";
import { latestLines } from "../../io/text/lines";
import { POWERS_OF_TEN, upcoming } from "../../values/tuned/stand-ins";
import type { StepKind } from "../plain-loop";

const LF = 10;
const CR = 13;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const MOST_DIGITS = 15;

/**
 * Splits the lines of a text file for functions whose syntax shows what they do with each field. A field that none
 * reads is left empty. One that they only turn into a number is given as that number, straight from the file's
 * characters. The functions themselves are not changed: the loop says that a line is coming, and `split` then asks here.
 */
export class FieldCutter {
  private lines: string[] = [];
  private starts = new Int32Array(0);
  private units = new Uint16Array(0);
  private position = 0;
  private readonly separatorCode: number;
  private readonly numbers: number;
  /** How many fields are looked at, at most. */
  private readonly reach: number;
  /** How many the last line had. */
  private count = 1;
  private latest: unknown[] = [];

  private constructor(
    /** The step whose function splits. */
    readonly step: number,
    private readonly separator: string,
    private readonly uses: FieldUses,
  ) {
    this.separatorCode = separator.charCodeAt(0);
    this.numbers = uses.numbers & ~uses.text;
    const used = 32 - Math.clz32(uses.text | uses.numbers);
    this.reach = uses.isCounted || used > LAST_BIT ? ALL_FIELDS >> 1 : used;
  }

  /** Nothing unless a step splits its row, and there is a field that it need not make. */
  static of(steps: { kind: StepKind; fields?: FieldSyntax }[]): FieldCutter | undefined {
    const step = steps.findIndex(({ kind, fields }) => fields?.split && (kind === "map" || kind === "flatMap"));
    if (step < 0) return undefined;
    const { separator, uses: first } = steps[step].fields!.split!;
    const all = [first];
    if (first.isReturned && steps[step].kind === "flatMap") return undefined;
    for (let [next, goesOn] = [step + 1, first.isReturned]; goesOn; next++) {
      if (next === steps.length) return undefined;
      const { kind, fields } = steps[next];
      if (kind === "pass") continue;
      if (!fields || fields.ofParameter.isReturned || kind.endsWith("Values")) return undefined;
      all.push(fields.ofParameter);
      goesOn = kind === "filter";
    }
    const uses = union(all);
    return uses.text === ALL_FIELDS ? undefined : new FieldCutter(step, separator, uses);
  }

  /** Before each batch. */
  load(batch: ArrayLike<unknown>): void {
    const { lines, text } = latestLines;
    const { length } = text;
    this.lines = batch === lines ? lines : [];
    if (this.lines !== batch) return;
    if (this.units.length <= length) this.units = new Uint16Array(length * 2);
    if (this.starts.length < batch.length) this.starts = new Int32Array(batch.length * 2);
    const { units, starts } = this;
    Buffer.from(units.buffer).write(text, "utf16le");
    units[length] = LF;
    for (let line = 0, at = 0; line < batch.length; line++) {
      starts[line] = at;
      at += lines[line].length;
      at += units[at] === CR && units[at + 1] === LF ? 2 : 1;
    }
  }

  /** Just before the function is called on a row that comes of the line at this position. */
  expect(position: number, row: unknown): void {
    this.position = position;
    if (typeof row === "string" && position < this.lines.length) upcoming.cutter = this;
  }

  /** Just after, since the function may have returned without splitting. */
  forget(): void {
    upcoming.cutter = undefined;
  }

  /** Nothing if it is not the line that was expected, as after a `trim` that has removed something. */
  cut(line: string, separator: string): unknown[] | undefined {
    if (line !== this.lines[this.position] || separator !== this.separator) return undefined;
    const { units, separatorCode, numbers, reach } = this;
    const start = this.starts[this.position];
    const end = start + line.length;
    const fields = new Array<unknown>(this.count);
    let count = 0;
    for (let at = start; at <= end && count < reach; at++, count++) {
      const from = at;
      const bit = 1 << (count < LAST_BIT ? count : LAST_BIT);
      if ((numbers & bit) !== 0) {
        // A line ends in a character that is no digit, so these loops need no other limit.
        const first = units[at] === MINUS ? ++at : at;
        // Nine digits are sure to fit in 32 bits, where sums are quickest.
        let whole = 0;
        for (let digit; at - first < 9 && (digit = units[at] - ZERO) >>> 0 <= 9; at++)
          whole = (Math.imul(whole, 10) + digit) | 0;
        if (at > from && first === from && (at === end || units[at] === separatorCode)) {
          fields[count] = whole;
          continue;
        }
        let value = whole;
        for (let digit; (digit = units[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
        if (units[at] === POINT && at > first) {
          const point = ++at;
          for (let digit; (digit = units[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
          if (at - first <= MOST_DIGITS) value /= POWERS_OF_TEN[at - point];
        }
        // `parseInt` and `parseFloat` print a number and read it again. They would not get back -0, or 1e-7.
        if (value >= 1e-6 && at - first <= MOST_DIGITS && (at === end || units[at] === separatorCode)) {
          if (first !== from) value = -value;
          fields[count] = (value | 0) === value ? value | 0 : value;
          continue;
        }
      }
      while (at < end && units[at] !== separatorCode) at++;
      fields[count] = ((this.uses.text | numbers) & bit) === 0 ? "" : line.slice(from - start, at - start);
    }
    if (count !== this.count) fields.length = this.count = count;
    if (this.uses.isReturned) this.latest = fields;
    return fields;
  }

  /** A row as `split` itself would have made it, for an error message. */
  restored(row: unknown): unknown {
    this.forget();
    return row === this.latest ? this.lines[this.position].split(this.separator) : row;
  }
}
