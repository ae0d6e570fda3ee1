import { PooledKeyIndex } from "./tuned/pooled-key-index";

/** A `Map` that compares keys by value, so that `get([1, "a"])` finds what was stored under an equal pair. */
export class ValueMap<K, V> extends Map<K, V> {
  constructor(entries: Iterable<readonly [K, V]> = []) {
    super();
    for (const [key, value] of entries) this.set(key, value);
  }

  override get(key: K): V | undefined {
    return super.get(stored(this, key, false));
  }

  override has(key: K): boolean {
    return super.has(stored(this, key, false));
  }

  override set(key: K, value: V): this {
    return super.set(stored(this, key, true), value);
  }

  override delete(key: K): boolean {
    return super.delete(stored(this, key, false));
  }
}

// Users know it as a Map, so it prints as one.
Object.defineProperty(ValueMap, "name", { value: "Map" });

/** Kept outside the maps, so that they are printed, compared and serialised as their entries alone. */
const objectKeys = new WeakMap<object, PooledKeyIndex>();

/** The one object that stands for all keys equal to this one. */
function stored<K>(map: Map<K, unknown>, key: K, add: boolean): K {
  if (typeof key !== "object" || key === null) return key;
  let index = objectKeys.get(map);
  if (!index) {
    objectKeys.set(map, (index = new PooledKeyIndex()));
    for (const known of map.keys()) index.add(known);
  }
  const at = add ? index.add(key) : index.find(key);
  return at < 0 ? key : (index.keyAt(at) as K);
}
