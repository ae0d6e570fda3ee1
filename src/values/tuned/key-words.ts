/** How a `KeyPool` writes a value that is no object as 32-bit words, and how to read it back. */

/** In the low bits of a value's first word. The rest is a length or a shape. */
export const enum Tag {
  Int,
  Double,
  Latin1,
  Utf16,
  Constant,
  Tuple,
  Record,
}
export const TAG_BITS = 3;
export const TAG_MASK = (1 << TAG_BITS) - 1;
export const CONSTANTS = [true, false, null, undefined];

export const double = new Float64Array(1);
export const halves = new Int32Array(double.buffer);

/** The values, none of them an object, that follow one another from `start`. */
export function primitivesAt(words: Int32Array, start: number, count: number): unknown[] {
  const values: unknown[] = [];
  for (let at = start; values.length < count;) {
    const tag: Tag = words[at] & TAG_MASK;
    const rest = words[at++] >> TAG_BITS;
    if (tag === Tag.Int) values.push(words[at++]);
    else if (tag === Tag.Constant) values.push(CONSTANTS[rest]);
    else if (tag === Tag.Double) {
      halves[0] = words[at++];
      halves[1] = words[at++];
      values.push(double[0] === double[0] ? double[0] : NaN);
    } else {
      values.push(textAt(words, at, rest, tag === Tag.Utf16));
      at += tag === Tag.Utf16 ? (rest + 1) >> 1 : (rest + 3) >> 2;
    }
  }
  return values;
}

function textAt(words: Int32Array, start: number, length: number, isWide: boolean): string {
  const codes = new Array<number>(length);
  for (let i = 0; i < length; i++) {
    if (isWide) codes[i] = (words[start + (i >> 1)] >> (i & 1 ? 0 : 16)) & 0xffff;
    // In each word, and so in a last one that is not full, the last character is in the low bits.
    else codes[i] = (words[start + (i >> 2)] >> (8 * (Math.min(i | 3, length - 1) - i))) & 0xff;
  }
  return String.fromCharCode.apply(null, codes);
}
