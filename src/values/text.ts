import { Range } from "./range";

/** A row as `saveAsTextFile` and `pipe` write it: a string as it is, a tuple as `(a,1)`, a plain object as JSON. */
export function toText(row: unknown): string {
  if (typeof row === "string") return row;
  if (typeof row !== "object" || row === null) return String(row);
  if (Array.isArray(row)) return tupleText(row);
  if (row instanceof Date) return row.toJSON() ?? "Invalid Date";
  if (row instanceof Map) return `Map(${Array.from(row, entry => entry.map(toText).join(" -> ")).join(", ")})`;
  if (row instanceof Set) return `Set(${Array.from(row, toText).join(", ")})`;
  const ownWay: unknown = Reflect.get(row, "toString");
  if (typeof ownWay === "function" && ownWay !== Object.prototype.toString) return String(ownWay.call(row));
  return toJson(row);
}

function tupleText(items: unknown[]): string {
  let text = "(";
  for (let i = 0; i < items.length; i++)
    text += (i > 0 ? "," : "") + (items[i] !== undefined || i in items ? toText(items[i]) : "");
  return `${text})`;
}

/** JSON that keeps what `JSON.stringify` would refuse or silently empty. */
function toJson(row: object): string {
  return JSON.stringify(row, (_, value: unknown) => {
    if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
    return value instanceof Map || value instanceof Set || value instanceof Range ? [...value] : value;
  });
}
