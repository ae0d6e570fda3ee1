/** The steps of MurmurHash3 (32 bits), which Scala uses for tuples and Spark for random seeds. */

export function mixLast(hash: number, data: number): number {
  const k = Math.imul(data, 0xcc9e2d51);
  return hash ^ Math.imul((k << 15) | (k >>> 17), 0x1b873593);
}

export function mix(hash: number, data: number): number {
  const h = mixLast(hash, data);
  return (Math.imul((h << 13) | (h >>> 19), 5) + 0xe6546b64) | 0;
}

export function finish(hash: number, length: number): number {
  let h = hash ^ length;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}
