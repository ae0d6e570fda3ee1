import { plainNumber } from "../../../../values/tuned/stand-ins";
import type { Table } from "../attributes";
import { OverflowError, TypeError, ValueError, ZeroDivisionError } from "../errors";
import { floatOfInt } from "../numbers";
import { floordiv, mod, power } from "../operators";
import { repr } from "../repr";
import { asIndex } from "../subscripts";
import { asFloat, asInt, type Float, type Int, isFloat, isInt, numberIn, special, typeName } from "../values";

/** The built-in functions that make numbers, and the methods of numbers. */

/** Unlike `trim`, this leaves a byte-order mark. */
const AROUND_NUMBER = /^\p{White_Space}+|(?<!\p{White_Space})\p{White_Space}+$/gu;

/** Python reads digits of any script, such as the full-width ones of a Chinese keyboard. Each script has ten in a row. */
function withAsciiDigits(text: string): string {
  return text.replace(AROUND_NUMBER, "").replace(/(?![0-9])\p{Nd}/gu, digit => {
    const point = digit.codePointAt(0)!;
    let first = point;
    while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
    return String((point - first) % 10);
  });
}

const textIn = (value: unknown): string | undefined =>
  value instanceof Uint8Array ? Buffer.from(value).toString("latin1") : typeof value === "string" ? value : undefined;

const PREFIXES: Record<string, number> = { "0x": 16, "0o": 8, "0b": 2 };

function parsedInt(text: string, base: number): Int | undefined {
  const [, sign, body] = /^([+-]?)(.*)$/s.exec(withAsciiDigits(text).toLowerCase())!;
  const marked = Object.hasOwn(PREFIXES, body.slice(0, 2)) ? PREFIXES[body.slice(0, 2)] : undefined;
  const radix = base || (marked ?? 10);
  const digits = radix === marked ? body.slice(2).replace(/^_/, "") : body;
  if (!/^[0-9a-z]+(?:_[0-9a-z]+)*$/.test(digits) || (base === 0 && !marked && /^0.*[1-9]/.test(digits)))
    return undefined;
  let value = 0n;
  for (const digit of digits.replaceAll("_", "")) {
    if (Number.parseInt(digit, 36) >= radix) return undefined;
    value = value * BigInt(radix) + BigInt(Number.parseInt(digit, 36));
  }
  return asInt(sign === "-" ? -value : value);
}

export function int(x: unknown = 0, base: unknown = null): Int {
  const plain = base === null ? plainNumber(x, false) : NaN;
  if (!Number.isNaN(plain)) return plain + 0;
  const text = textIn(x);
  if (text !== undefined) {
    const radix = asIndex(base ?? 10);
    if (radix < 0 || radix === 1 || radix > 36) throw new ValueError("int() base must be >= 2 and <= 36, or 0");
    const value = parsedInt(text, radix);
    if (value === undefined) throw new ValueError(`invalid literal for int() with base ${radix}: ${repr(x)}`);
    return value;
  }
  if (base !== null) throw new TypeError("int() can't convert non-string with explicit base");
  const number = numberIn(x) ?? (special(x, "__int__")?.() as Int | undefined);
  if (number === undefined) {
    throw new TypeError(`int() argument must be a string, a bytes-like object or a real number, not '${typeName(x)}'`);
  }
  if (typeof number === "bigint") return number;
  if (Number.isNaN(number)) throw new ValueError("cannot convert float NaN to integer");
  if (!Number.isFinite(number)) throw new OverflowError("cannot convert float infinity to integer");
  return asInt(Math.trunc(number));
}

const DIGITS = String.raw`\d+(?:_\d+)*`;
const DECIMAL = new RegExp(
  String.raw`^[+-]?(?:${DIGITS}\.?(?:(?<=\.)${DIGITS})?|\.${DIGITS})(?:e[+-]?${DIGITS})?$`,
  "i",
);

/** What `float` gives, as a plain number. */
export function toFloat(x: unknown = 0): number {
  const given = textIn(x);
  if (given === undefined) {
    const number = numberIn(x) ?? numberIn(special(x, "__float__")?.());
    if (number !== undefined) return floatOfInt(number);
    throw new TypeError(`float() argument must be a string or a real number, not '${typeName(x)}'`);
  }
  const plain = plainNumber(given, true);
  if (!Number.isNaN(plain)) return plain;
  if (/^-?\d+(?:\.\d*)?$/.test(given)) return Number(given);
  const text = withAsciiDigits(given);
  if (DECIMAL.test(text)) return Number(text.replaceAll("_", ""));
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^[+-]?nan$/i.test(text)) return NaN;
  throw new ValueError(`could not convert string to float: ${repr(x)}`);
}

export const float = (x: unknown = 0): Float => asFloat(toFloat(x));

/** A finite number as an exact fraction. */
function ratioOf(value: Int): [top: bigint, bottom: bigint] {
  let bottom = 1n;
  if (typeof value === "number") for (; !Number.isInteger(value); bottom *= 2n) value *= 2;
  return [BigInt(value), bottom];
}

/** The exact value is rounded, and a half goes to the even side. Python 2 sends it away from zero. */
export function rounded(value: Int, places: number, halves: "even" | "away"): Int {
  const [top, bottom] = ratioOf(value < 0 ? -value : value);
  const scale = 10n ** BigInt(Math.min(Math.abs(places), typeof value === "number" ? 400 : Infinity));
  const [dividend, divisor] = places >= 0 ? [top * scale, bottom] : [top, bottom * scale];
  const [whole, twiceTheRest] = [dividend / divisor, (dividend % divisor) * 2n];
  const goesUp = twiceTheRest > divisor || (twiceTheRest === divisor && (halves === "away" || whole % 2n === 1n));
  const digits = whole + BigInt(goesUp);
  if (typeof value === "bigint") return (value < 0 ? -digits : digits) * scale;
  return (value < 0 || Object.is(value, -0) ? -1 : 1) * Number(`${digits}e${-Math.max(-400, Math.min(places, 400))}`);
}

export function round(number: unknown, ndigits: unknown = null): unknown {
  const value = numberIn(number);
  if (value === undefined) {
    const own = special(number, "__round__");
    if (!own) throw new TypeError(`type ${typeName(number)} doesn't define __round__ method`);
    return ndigits === null ? own() : own(ndigits);
  }
  const places = asIndex(ndigits ?? 0);
  if (!isFloat(number)) return places >= 0 ? value : asInt(rounded(BigInt(value), places, "even"));
  const result = Number.isFinite(value) ? Number(rounded(value, places, "even")) : Number(value);
  return ndigits === null ? int(result) : asFloat(result);
}

export function divmod(a: unknown, b: unknown): unknown {
  if ((isFloat(a) || isFloat(b)) && numberIn(b) === 0) throw new ZeroDivisionError("float divmod()");
  return special(a, "__divmod__")?.(b) ?? [floordiv(a, b), mod(a, b)];
}

export function pow(base: unknown, exp: unknown, mod: unknown = null): unknown {
  if (mod === null) return power(base, exp);
  if (!isInt(base) || !isInt(exp) || !isInt(mod)) {
    throw new TypeError("pow() 3rd argument not allowed unless all arguments are integers");
  }
  if (mod === 0) throw new ValueError("pow() 3rd argument cannot be 0");
  const modulus = BigInt(mod);
  let [result, square] = [1n, exp < 0 ? inverse(BigInt(base), modulus) : BigInt(base)];
  for (let left = BigInt(exp < 0 ? -exp : exp); left > 0n; left >>= 1n, square = square ** 2n % modulus) {
    if (left & 1n) result = (result * square) % modulus;
  }
  return asInt(((result % modulus) + modulus) % modulus);
}

/** By Euclid's algorithm. */
function inverse(value: bigint, modulus: bigint): bigint {
  let [a, b, x, y] = [value, modulus, 1n, 0n];
  while (b !== 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  if (a !== 1n && a !== -1n) throw new ValueError("base is not invertible for the given modulus");
  return x * a;
}

function inBase(number: unknown, prefix: string): string {
  const value = typeof number === "bigint" ? number : asIndex(number);
  return (value < 0 ? "-" : "") + prefix + (value < 0 ? -value : value).toString(PREFIXES[prefix]);
}

export const bin = (number: unknown): string => inBase(number, "0b");
export const oct = (number: unknown): string => inBase(number, "0o");
export const hex = (number: unknown): string => inBase(number, "0x");

export const INT: Table = {
  bit_length: (self: Int) => bin(self).replace(/^-?0b0*/, "").length,
  bit_count: (self: Int) => bin(self).replace(/[^1]/g, "").length,
  real: { get: (self: Int) => self },
  numerator: { get: (self: Int) => self },
  denominator: { get: () => 1 },
};

export const FLOAT: Table = {
  is_integer: (self: Float) => Number.isInteger(Number(self)),
  as_integer_ratio: (self: Float) => (int(self), ratioOf(Number(self)).map(asInt)),
  real: { get: (self: Float) => self },
};
