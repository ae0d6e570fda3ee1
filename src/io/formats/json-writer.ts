import { RowError } from "../../errors";
import { kindOf } from "../../messages/describe";
import { t } from "../../messages/language";
import { classify } from "../../values/kinds";
import { numberText } from "./exact-numbers";

const DEEPEST = 1000;
const MOST_LABELS = 1000;

/** Turns rows into JSON. Unlike `JSON.stringify`, it keeps NaN, a `bigint`, and the content of a Map or a Set. */
export class JsonWriter {
  /** What was written in a way that the user should hear of, in words such as "a Set as an array". */
  readonly changes = new Set<string>();
  private row: unknown;
  /** Field names as they are written, since every row repeats them. */
  private readonly labels = new Map<string, string>();

  constructor(private readonly keysOf: (record: object) => string[]) {}

  line(row: unknown): string {
    this.row = row;
    return this.text(row, 0);
  }

  private text(value: unknown, depth: number): string {
    if (value === undefined) this.changes.add(t`undefined as null`);
    if (value === null || value === undefined) return "null";
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "boolean" || typeof value === "bigint") return String(value);
    if (typeof value === "number") {
      if (!Number.isFinite(value)) this.changes.add(t`NaN or Infinity as that word, which strict parsers refuse`);
      return numberText(value);
    }
    if (depth > DEEPEST) this.refuse("a value that contains itself, or is nested too deeply");
    return typeof value === "object" ? this.object(value, depth + 1) : this.refuse(kindOf(value));
  }

  private object(value: object, depth: number): string {
    if (Array.isArray(value)) return this.array(value, depth);
    const as = (form: string, other: unknown): string => {
      this.changes.add(`${kindOf(value)} as ${form}`);
      return this.text(other, depth);
    };
    if (value instanceof Date) {
      return Number.isNaN(value.getTime()) ? this.refuse("an invalid date") : as("text", value.toISOString());
    }
    if (value instanceof Uint8Array) return as("Base64 text", Buffer.from(value).toString("base64"));
    if (value instanceof Map && [...value.keys()].every(key => typeof key === "string")) {
      return as("an object", Object.fromEntries(value as Map<string, unknown>));
    }
    const toJson: unknown = (value as { toJSON?: unknown }).toJSON;
    if (typeof toJson === "function") return as("its toJSON gives it", toJson.call(value));
    if (Symbol.iterator in value) return as("an array", [...(value as Iterable<unknown>)]);
    if (classify(value) !== "record") this.refuse(kindOf(value));
    return this.record(value as Record<string, unknown>, depth);
  }

  private array(items: unknown[], depth: number): string {
    let text = "";
    for (const item of items) text += (text && ",") + this.text(item, depth);
    return `[${text}]`;
  }

  private record(record: Record<string, unknown>, depth: number): string {
    let text = "";
    for (const key of this.keysOf(record)) {
      const field = record[key];
      if (field === undefined) this.changes.add(t`undefined by leaving its field out`);
      else text += (text && ",") + this.label(key) + this.text(field, depth);
    }
    return `{${text}}`;
  }

  private label(key: string): string {
    let label = this.labels.get(key);
    if (label === undefined) {
      label = `${JSON.stringify(key)}:`;
      if (this.labels.size < MOST_LABELS) this.labels.set(key, label);
    }
    return label;
  }

  private refuse(what: string): never {
    throw new RowError(`JSON cannot hold ${what}. Turn it into plain data with map first`, this.row);
  }
}
