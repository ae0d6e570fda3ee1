/** Equality by value, as between Scala's tuples and case classes. `NaN` equals itself, and `0` equals `-0`. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a !== a && b !== b;
  if (Array.isArray(a)) return Array.isArray(b) && equalMembers(a, b);
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) && className(a) !== className(b)) return false;
  if (a instanceof Date) return equal(a.getTime(), (b as Date).getTime());
  if (a instanceof RegExp || a instanceof URL) return a.toString() === (b as RegExp | URL).toString();
  if (ArrayBuffer.isView(a)) return equalMembers(a as Uint8Array, b as Uint8Array);
  if (a instanceof Map || a instanceof Set) return equalInAnyOrder([...a], [...(b as Set<unknown>)]);
  return equalFields(a as Record<string, unknown>, b as Record<string, unknown>);
}

const MORE_THAN_FIELDS = [Date, RegExp, URL, Map, Set, Promise, WeakMap, WeakSet];

/** Whether an object that is no array or view is compared by its class and fields alone. */
export function hasOnlyFields(value: object): boolean {
  return !MORE_THAN_FIELDS.some(kind => value instanceof kind);
}

/** A class declared inside a task is a new class each time, so classes are told apart by name. */
export function className(value: object): unknown {
  return (Object.getPrototypeOf(value) as object | null)?.constructor?.name ?? "Object";
}

function equalMembers(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equal(a[i], b[i])) return false;
  return true;
}

function equalFields(a: Record<string, unknown>, b: Record<string, unknown>): boolean {
  const names = Object.keys(a);
  if (names.length !== Object.keys(b).length) return false;
  for (const name of names) if (!Object.hasOwn(b, name) || !equal(a[name], b[name])) return false;
  return true;
}

function equalInAnyOrder(entries: unknown[], unmatched: unknown[]): boolean {
  if (entries.length !== unmatched.length) return false;
  return entries.every(entry => {
    const at = unmatched.findIndex(other => equal(entry, other));
    return at >= 0 && unmatched.splice(at, 1).length === 1;
  });
}
