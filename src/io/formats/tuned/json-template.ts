import { CompiledCode } from "../../../values/tuned/compiled-code";
import { toNumber } from "../../../values/tuned/stand-ins";

/**
 * The lines of a JSON file mostly have the same fields in the same order. A template is a parser written for one such
 * build, as regular expressions, and is over twice as fast as `JSON.parse`. It gives what that would give. For a line
 * of another build, or one with an escape or a very long number, it gives `undefined`.
 */
export type JsonTemplate = (line: string) => unknown;

const STRING = String.raw`(?:"([^"\\\x00-\x1f]*)"|null)`;
const NUMBER = String.raw`(?:(-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:[eE][-+]?\d+)?)|null)`;
const MOST_VALUES = 200;

const compiled = new CompiledCode<JsonTemplate>();

/** The template for lines like the one that gave this value. Nothing if the value is too large to be worth one. */
export function jsonTemplateFor(example: unknown): JsonTemplate | undefined {
  let [declarations, statements] = ["", ""];
  /** The regular expression that is being written, how many were written before it, and its groups so far. */
  let [pattern, patterns, groups] = ["", 0, 0];
  let values = 0;

  function endPattern(): void {
    const [regExp, match] = [`pattern${patterns}`, `match${patterns}`];
    declarations += `const ${regExp} = new RegExp(${JSON.stringify(pattern)}, "y");`;
    statements += `${regExp}.lastIndex = at; const ${match} = ${regExp}.exec(line);
      if (${match} === null) return undefined; at = ${regExp}.lastIndex;`;
    [pattern, groups] = ["", 0];
    patterns++;
  }

  /** Adds what reads a value to the pattern and the statements, and gives the code that makes it. */
  function codeFor(value: unknown): string {
    if (++values > MOST_VALUES) return "";
    pattern += " ?";
    if (Array.isArray(value)) return listOf(value);
    if (typeof value === "object" && value !== null) return recordOf(value);
    const group = `match${patterns}[${++groups}]`;
    pattern += typeof value === "number" ? NUMBER : typeof value === "boolean" ? "(?:(true|false)|null)" : STRING;
    const made =
      typeof value === "number" ? `toNumber(${group})` : typeof value === "boolean" ? `${group} === "true"` : group;
    return `${group} === undefined ? null : ${made}`;
  }

  function recordOf(record: object): string {
    pattern += "\\{";
    const fields = Object.entries(record).map(([name, value], at) => {
      // In an object literal, __proto__ is no ordinary name.
      if (name === "__proto__") values = Infinity;
      const key = JSON.stringify(name);
      pattern += `${at > 0 ? ", ?" : ""}${key.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}:`;
      return `${key}: ${codeFor(value)}`;
    });
    pattern += "\\}";
    return `{ ${fields.join()} }`;
  }

  function listOf(items: unknown[]): string {
    const list = `list${values}`;
    pattern += "\\[";
    endPattern();
    statements += `const ${list} = []; if (line[at] !== "]") for (;; at++) {`;
    const item = codeFor(items[0]);
    endPattern();
    statements += `${list}.push(${item}); if (line[at] !== ",") break; }`;
    pattern += "\\]";
    return list;
  }

  const row = codeFor(example);
  if (values > MOST_VALUES) return undefined;
  pattern += "$";
  endPattern();
  return compiled.run(["toNumber"], `${declarations} return line => { let at = 0; ${statements} return ${row}; };`, [
    toNumber,
  ]);
}
