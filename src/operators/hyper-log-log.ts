import { hashCode } from "../values/hash";

/**
 * HyperLogLog: a sketch is one byte for each of 2^precision buckets, holding the longest run of leading zeros seen
 * there. Values are hashed as Spark hashes them, so small and large counts equal Spark's.
 */

/** For each precision from 4 on, the count up to which linear counting is best (Heule, Nunkesser and Hall, 2013). */
const LINEAR_UP_TO = [10, 20, 40, 80, 220, 400, 900, 1800, 3100, 6500, 11_500, 20_000, 50_000, 120_000, 350_000];
const SMALL_ALPHAS = [0.673, 0.697, 0.709];
const MULTIPLIER = 0xc6a4a7935bd1e995n;

export function precisionFor(relativeSD: number): number {
  return Math.max(4, Math.ceil((2 * Math.log(1.054 / relativeSD)) / Math.LN2));
}

export function sketchOf(precision: number, value: unknown): Uint8Array {
  return addToSketch(new Uint8Array(2 ** precision), value);
}

export function addToSketch(sketch: Uint8Array, value: unknown): Uint8Array {
  const precision = 31 - Math.clz32(sketch.length);
  const hash = value === null ? 0n : murmur64(Buffer.from(identifyingText(value)));
  const [high, low] = [Number(hash >> 32n), Number(hash & 0xffffffffn)];
  const bucket = high >>> (32 - precision);
  const rest = high << precision;
  const zeros = rest !== 0 ? Math.clz32(rest) : 32 - precision + Math.clz32(low);
  sketch[bucket] = Math.max(sketch[bucket], zeros + 1);
  return sketch;
}

export function mergeSketches(first: Uint8Array, second: Uint8Array): Uint8Array {
  for (let i = 0; i < first.length; i++) first[i] = Math.max(first[i], second[i]);
  return first;
}

export function cardinality(sketch: Uint8Array): number {
  const buckets = sketch.length;
  const step = 27 - Math.clz32(buckets);
  const empty = sketch.reduce((count, run) => count + Number(run === 0), 0);
  const linear = buckets * Math.log(buckets / empty);
  if (linear <= (LINEAR_UP_TO.at(step) ?? buckets)) return Math.round(linear);

  const scale = (SMALL_ALPHAS.at(step) ?? 0.7213 / (1 + 1.079 / buckets)) * buckets * buckets;
  const ofFilled = sketch.reduce((sum, run) => sum + (run === 0 ? 0 : 2 ** -run), 0);
  const raw = scale / (ofFilled + empty);
  // Between the two, Spark subtracts a bias from a measured table. Ertl's correction (2017) needs no table.
  return Math.round(raw > 5 * buckets ? raw : scale / (ofFilled + buckets * weightOfEmpty(empty / buckets)));
}

/** Ertl's sigma: x + x² + 2x⁴ + 4x⁸ + … */
function weightOfEmpty(share: number): number {
  let sum = share;
  for (let [power, factor] = [share * share, 1]; power > 1e-18; power *= power, factor *= 2) sum += power * factor;
  return sum;
}

/** Scala's `toString`, where there is a matching value. Objects that are equal must give one text, in any field order. */
function identifyingText(value: unknown): string {
  if (Array.isArray(value)) return `(${value.map(identifyingText).join(",")})`;
  return typeof value === "object" && value !== null ? `#${hashCode(value)}` : String(value);
}

/** MurmurHash64A. */
function murmur64(bytes: Buffer): bigint {
  const times = (value: bigint): bigint => BigInt.asUintN(64, value * MULTIPLIER);
  const spread = (value: bigint): bigint => value ^ (value >> 47n);
  let hash = 0xe17a1465n ^ times(BigInt(bytes.length));
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) hash = times(hash ^ times(spread(times(bytes.readBigUInt64LE(at)))));
  if (at < bytes.length) {
    for (let i = at; i < bytes.length; i++) hash ^= BigInt(bytes[i]) << BigInt(8 * (i - at));
    hash = times(hash);
  }
  return spread(times(spread(hash)));
}
