/**
 * A module's exports as plain properties. The compiler makes a getter for each name that a module passes on from
 * another, and V8 cannot inline a call through one, so `java.addInt(a, b)` would cost many times the sum.
 */
export function directExports(exported: Record<string, unknown>): object {
  const direct = {};
  for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(exported))) {
    // One that is not enumerable loads a module when it is first read, and one that is undefined is still being loaded.
    const value = property.enumerable ? exported[name] : undefined;
    Object.defineProperty(direct, name, value === undefined ? property : { value, enumerable: true });
  }
  // V8 keeps an object with so many properties as a dictionary, unless it is a prototype that has been looked into.
  for (const name in Object.create(direct)) if (name) break;
  return direct;
}
