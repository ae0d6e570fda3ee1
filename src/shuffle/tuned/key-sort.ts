import { compare } from "../../values/ordering";

/**
 * Sorts by the default ordering, with few calls of it. Each key gives 64 bits that are in the keys' order, and a radix
 * sort orders those. A number is all in its bits. A few strings or tuples that share theirs are then compared.
 */

/** Below this, counting digits costs more than comparing. */
const FEWEST_FOR_RADIX = 256;
const DEEPEST = 12;
const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

interface Prefixes {
  high: Uint32Array;
  low: Uint32Array;
}

/**
 * The positions of the keys, in the keys' order. Ties stay in their own. Tuples are known to be equal before `member`.
 * Many keys that share their bits are sorted in the same way, by the characters or the member that come next.
 */
export function sortedPositions(
  keys: readonly unknown[],
  descending: boolean,
  member = 0,
  depth = 0,
): ArrayLike<number> {
  const isWorthIt = keys.length >= FEWEST_FOR_RADIX && depth < DEEPEST;
  const areTuples = isWorthIt && keys.every(Array.isArray);
  const leads = areTuples ? (keys as unknown[][]).map(key => key[member]) : keys;
  const prefixes = isWorthIt ? (ofNumbers(leads) ?? ofStrings(leads)) : undefined;
  if (!prefixes) return byComparing(keys, Array.from(keys.keys()), descending);

  const { high, low } = prefixes;
  let order: Uint32Array = new Uint32Array(keys.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  for (const words of [low, high]) order = byWords(words, order, descending);
  if (typeof keys[0] === "number") return order;
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && high[order[to]] === high[order[from]] && low[order[to]] === low[order[from]]) to++;
    if (to - from === 1) continue;
    const tied: number[] = [];
    for (let at = from; at < to; at++) tied.push(order[at]);
    if (tied.length < FEWEST_FOR_RADIX) order.set(byComparing(keys, tied, descending), from);
    else {
      const areLeadsEqual = typeof leads[0] === "number" || tied.every(at => leads[at] === leads[tied[0]]);
      if (areLeadsEqual && !areTuples) continue;
      const within = sortedPositions(
        tied.map(at => keys[at]),
        descending,
        member + Number(areLeadsEqual),
        depth + 1,
      );
      for (let at = 0; at < tied.length; at++) order[from + at] = tied[within[at]];
    }
  }
  return order;
}

/** The plain way. */
export function byComparing(keys: readonly unknown[], positions: number[], descending: boolean): number[] {
  return positions.sort((a, b) => (descending ? compare(keys[b], keys[a]) : compare(keys[a], keys[b])));
}

function ofNumbers(keys: readonly unknown[]): Prefixes | undefined {
  let areInts = true;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (typeof key !== "number") return undefined;
    areInts &&= (key | 0) === key;
  }
  const [high, low] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  const bits = new DataView(new ArrayBuffer(8));
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i] as number;
    if (areInts) high[i] = key ^ 0x80000000;
    else if (Number.isNaN(key)) high[i] = low[i] = -1;
    else {
      bits.setFloat64(0, key === 0 ? 0 : key);
      const sign = bits.getInt32(0) >> 31;
      high[i] = bits.getInt32(0) ^ (sign | 0x80000000);
      low[i] = bits.getInt32(4) ^ sign;
    }
  }
  return { high, low };
}

/** The eight characters after the start that all keys share, or four if one of them is beyond Latin-1. */
function ofStrings(values: readonly unknown[]): Prefixes | undefined {
  if (!values.every(value => typeof value === "string")) return undefined;
  const keys: readonly string[] = values;
  let shared = keys[0];
  for (const key of keys) {
    let length = 0;
    while (length < shared.length && key.charCodeAt(length) === shared.charCodeAt(length)) length++;
    if (length < shared.length) shared = shared.slice(0, length);
  }
  const [high, low] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  for (const width of [8, 16]) {
    let seen = 0;
    const word = (key: string, from: number): number => {
      let packed = 0;
      for (let at = from; at < from + 32 / width; at++) {
        const code = at < key.length ? key.charCodeAt(at) : 0;
        seen |= code;
        packed = (packed << width) | code;
      }
      return packed;
    };
    for (let i = 0; i < keys.length && seen >> width === 0; i++) {
      high[i] = word(keys[i], shared.length);
      low[i] = word(keys[i], shared.length + 32 / width);
    }
    if (seen >> width === 0) break;
  }
  return { high, low };
}

/** Reorders positions by their words, keeping ties as they are. It may overwrite `positions`. */
function byWords(allWords: Uint32Array, positions: Uint32Array, descending: boolean): Uint32Array {
  const { length } = positions;
  let varying = 0;
  for (let i = 0; i < length; i++) varying |= allWords[i] ^ allWords[0];
  if (varying === 0) return positions;

  let [words, order] = [new Uint32Array(length), positions];
  let [spareWords, spareOrder]: Uint32Array[] = [new Uint32Array(length), new Uint32Array(length)];
  for (let i = 0; i < length; i++) words[i] = descending ? ~allWords[order[i]] : allWords[order[i]];
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (((varying >>> shift) & (DIGITS - 1)) === 0) continue;
    byDigit(shift, words, order, spareWords, spareOrder);
    [words, order, spareWords, spareOrder] = [spareWords as typeof words, spareOrder, words, order];
  }
  return order;
}

function byDigit(shift: number, words: Uint32Array, order: Uint32Array, toWords: Uint32Array, to: Uint32Array): void {
  const next = new Int32Array(DIGITS + 1);
  for (let i = 0; i < words.length; i++) next[((words[i] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 0; digit < DIGITS; digit++) next[digit + 1] += next[digit];
  for (let i = 0; i < words.length; i++) {
    const at = next[(words[i] >>> shift) & (DIGITS - 1)]++;
    toWords[at] = words[i];
    to[at] = order[i];
  }
}
