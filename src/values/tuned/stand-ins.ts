import { countAsBuiltIn } from "../built-ins";

/**
 * Most jobs begin by cutting lines into fields and reading numbers from them. V8 leaves compiled code to do either,
 * which costs more than the work. These functions give the same results, and take only the common cases themselves.
 */

// eslint-disable-next-line @typescript-eslint/unbound-method -- it is only used with `call`
const nativeSplit = String.prototype.split as (this: unknown, separator: unknown, limit: unknown) => string[];
/** For a longer text the cost of leaving compiled code does not matter. */
const LONGEST_SPLIT = 2048;
const ends = new Int32Array(LONGEST_SPLIT + 1);

/** Set for the one call of `split` that the fused loop has foreseen. See executor/tuned/field-cutter.ts. */
export const upcoming = { cutter: undefined as { cut(line: unknown, separator: unknown): unknown } | undefined };

export function split(this: unknown, separator: unknown, limit?: unknown): string[] {
  const { cutter } = upcoming;
  if (cutter === undefined) return splitText.call(this, separator, limit);
  upcoming.cutter = undefined;
  return (cutter.cut(this, separator) ?? splitText.call(this, separator, limit)) as string[];
}

function splitText(this: unknown, separator: unknown, limit: unknown): string[] {
  if (typeof this !== "string" || typeof separator !== "string" || limit !== undefined)
    return nativeSplit.call(this, separator, limit);
  const { length } = separator;
  if (length === 0 || this.length > LONGEST_SPLIT) return nativeSplit.call(this, separator, limit);
  let count = 0;
  for (let at = this.indexOf(separator); at >= 0; at = this.indexOf(separator, at + length)) ends[count++] = at;
  ends[count++] = this.length;
  const fields = new Array<string>(count);
  for (let i = 0, from = 0; i < count; from = ends[i++] + length) fields[i] = this.slice(from, ends[i]);
  return fields;
}

/** Up to 15 digits fit in a number exactly, and so do these. One division of the two is then correctly rounded. */
export const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** The value of a short text such as "42" or "-3.5", and NaN for anything else. */
export function plainNumber(text: unknown, mayHavePoint: boolean): number {
  if (typeof text !== "string" || text.length > 15) return NaN;
  const { length } = text;
  const first = length > 1 && text.charCodeAt(0) === 45 ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let at = first; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === 46 && mayHavePoint && point < 0 && at > first) point = at;
    else return NaN;
  }
  if (length === 0) return NaN;
  const value = point < 0 ? digits : digits / POWERS_OF_TEN[length - 1 - point];
  return first === 1 ? -value : value;
}

export function toNumber(text: unknown): number {
  const value = plainNumber(text, true);
  return value === value ? value : Number(text);
}

/** By the name of the global that each stands in for, where a function does nothing with that global but call it. */
export const NUMBER_READERS = {
  Number(text: unknown): number {
    return typeof text === "number" ? text : arguments.length === 0 ? 0 : toNumber(text);
  },
  parseFloat(text: string): number {
    if (typeof text === "number" && text !== 0) return text;
    const value = plainNumber(text, true);
    return value === value ? value : parseFloat(text);
  },
  parseInt(text: string, radix?: number): number {
    if (radix !== undefined && radix !== 10) return parseInt(text, radix);
    if (typeof text === "number" && (text | 0) === text) return text | 0;
    const value = plainNumber(text, false);
    return value === value ? value : parseInt(text, radix);
  },
};

export let areStandInsUsed = false;

/** For an executor, before its first task. The driver is the user's own program, and is left as it is. */
export function useStandIns(): void {
  areStandInsUsed = true;
  countAsBuiltIn(split);
  Object.defineProperty(String.prototype, "split", { value: split });
}

export function isStandIn(name: string, value: unknown): boolean {
  return Object.hasOwn(NUMBER_READERS, name) && value === Reflect.get(NUMBER_READERS, name);
}
