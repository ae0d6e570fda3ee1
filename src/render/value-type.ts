const MOST_ITEMS = 1000;
const DEEPEST = 4;

/** The type of plain data, told from what it holds. Nothing for anything else, or for an empty list. */
export function typeOfData(value: unknown): string | undefined {
  return typeOfAll([value], 0);
}

function typeOfAll(all: unknown[], depth: number): string | undefined {
  const values = all.slice(0, MOST_ITEMS);
  if (values.length === 0 || depth > DEEPEST) return undefined;
  const kind = typeof values[0];
  if (["string", "number", "boolean", "bigint"].includes(kind))
    return values.every(each => typeof each === kind) ? kind : undefined;
  if (values.length === 1 && values[0] instanceof Map && values[0].size <= MOST_ITEMS) {
    const parts = [values[0].keys(), values[0].values()].map(each =>
      typeOfAll([...(each as Iterable<unknown>)], depth + 1),
    );
    return parts.includes(undefined) ? undefined : `Map<${parts.join(", ")}>`;
  }
  if (!values.every(each => Array.isArray(each))) return undefined;
  const arrays = values as unknown[][];
  const item = typeOfAll(
    arrays.flatMap(array => array.slice(0, MOST_ITEMS / arrays.length + 3)),
    depth + 1,
  );
  if (item) return `${item}[]`;
  const { length } = arrays[0];
  if (length < 2 || length > 3 || arrays.some(array => array.length !== length)) return undefined;
  const members = Array.from({ length }, (_, at) =>
    typeOfAll(
      arrays.map(array => array[at]),
      depth + 1,
    ),
  );
  return members.includes(undefined) ? undefined : `[${members.join(", ")}]`;
}
