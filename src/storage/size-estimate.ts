import type { KeyIndex } from "../values/key-index";

/** Guesses at heap sizes from samples. The guesses depend on the values alone, so a task spills alike on every run. */

const SAMPLES = 6;
const DEEPEST = 6;

/** The bytes that a value occupies, beyond the slot that refers to it. */
export function estimateSize(value: unknown, depth = 0): number {
  if (typeof value === "string") return 24 + value.length * (value.charCodeAt(value.length >> 1) > 0xff ? 2 : 1);
  if (typeof value === "number") return (value | 0) === value ? 0 : 16;
  if (typeof value === "bigint") return 24;
  if (typeof value !== "object" || value === null) return 0;
  if (ArrayBuffer.isView(value)) return 160 + value.byteLength;
  if (depth >= DEEPEST) return 64;
  if (Array.isArray(value)) return 48 + estimateItems(value, depth + 1);
  if (value instanceof Map || value instanceof Set) {
    const first: unknown[] = [];
    for (const entry of value) if (first.push(entry) === SAMPLES) break;
    return 160 + value.size * (24 + estimateItems(first, depth + 1) / Math.max(first.length, 1));
  }
  const fields = Object.values(value);
  // An object with many fields is a hash table.
  return (
    (value instanceof Date ? 96 : 24) + estimateItems(fields, depth + 1) + (fields.length > 32 ? 64 * fields.length : 0)
  );
}

/** The bytes of a list's slots, with room to grow, and of what is in them. */
export function estimateItems(items: readonly unknown[], depth = 0, samples = depth < 3 ? SAMPLES : 3): number {
  const taken = Math.min(items.length, samples);
  let sum = 0;
  // Uneven steps, so that data with a period is not always met at the same point of it.
  for (let i = 0; i < taken; i++) {
    sum += estimateSize(items[taken === items.length ? i : Math.floor(((i * 0.6180339887) % 1) * items.length)], depth);
  }
  return taken === 0 ? 0 : items.length * (10 + sum / taken);
}

export function estimateKeys(index: KeyIndex): number {
  return estimateItems(index.kept, 0, 16) + index.byteLength;
}

const RECENT = 16;

/**
 * Estimates the values of a table from a sample. A sample would miss one huge value among many small ones. But a value
 * becomes huge by being added to often, so those that were being added to at the last few estimates are measured too.
 */
export class ValueSampler {
  private readonly recent = new Set<number>();

  /** `latest` is the position of the value that was added to last. */
  estimate(count: number, valueAt: (position: number) => unknown, latest: number): number {
    const { recent } = this;
    if (count === 0) return 0;
    recent.add(latest);
    const sizes = Array.from(recent, at => ({ at, size: estimateSize(valueAt(at)) }));
    sizes.sort((a, b) => b.size - a.size);
    if (sizes.length > RECENT) recent.delete(sizes.pop()!.at);

    const others = count - sizes.length;
    const sample: unknown[] = [];
    for (let i = 1; i <= Math.min(others, 24); i++) {
      const at = Math.floor(((i * 0.6180339887) % 1) * count);
      if (!recent.has(at)) sample.push(valueAt(at));
    }
    const typical = estimateItems(sample, 0, sample.length) / Math.max(sample.length, 1);
    return sizes.reduce((sum, { size }) => sum + size, 0) + others * typical;
  }
}
