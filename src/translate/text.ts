import { asArray, at, type Code, code, fill, Level } from "./code";
import { type Hole, type Node, Untranslatable } from "./syntax";
import type { Translator } from "./translator";
import { INT, isText, isWhole, itemOf, STRING } from "./types";

/** Values as text, for printing and inside strings. */

export function printed(from: Translator, values: Node[]): Code[] {
  const outer = from.printing;
  from.printing = true;
  try {
    return values.map(value => from.expression(value));
  } finally {
    from.printing = outer;
  }
}

/** Both languages write a whole Double with ".0". Where that is only for show, it is not worth the clutter. */
export function decimal(from: Translator, value: Code): Code {
  return from.printing ? value : code(`String(${value.text}).replace(/^-?\\d+$/, "$&.0")`, STRING);
}

export function asString(from: Translator, value: Code): Code {
  const text = from.textOf(value);
  return isText(text.type) ? { ...text, type: STRING } : fill("String($0)", STRING, text);
}

/** `join`, for items that are written as the language writes them. */
export function joined(from: Translator, items: Code, separator: Code): Code {
  const array = asArray(items);
  const written = from.within(from.scope.inner(), () => {
    const item = from.scope.invent("x", itemOf(array.type));
    const { text } = from.textOf(item);
    return text === item.text ? "" : `.map(${item.text} => ${text})`;
  });
  return code(`${at(array, Level.Primary)}${written}.join(${separator.text})`, STRING);
}

export function hole(from: Translator, { value: node, format }: Hole): Code {
  const value = from.expression(node);
  if (format === undefined || ["", "s", "d"].includes(format)) return from.textOf(value);
  if (format === "whole") return isWhole(value.type) ? value : fill("Math.trunc($0)", INT, value);
  const digits = /^(?:\.(\d+))?f$/.exec(format);
  if (!digits) throw new Untranslatable(`the format ${format}`);
  from.notes.add("toFixed may round a last digit of 5 the other way.");
  return fill(`$0.toFixed(${digits[1] ?? 6})`, STRING, value);
}
