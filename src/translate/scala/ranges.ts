import { type Code, code, fill, listed } from "../code";
import { type Argument, type Node, type NodeOf, Untranslatable } from "../syntax";
import type { Translator } from "../translator";
import { aValueOf, INT, isUnknown, isWhole, typeOf, UNKNOWN } from "../types";
import { applicationOf } from "./application";

/** Scala's ranges, as the shell's `range`. */

/** `a to b`, `a until b`, and either with `by`. */
export function rangeIn(by: Translator, { object, name }: NodeOf<"member">, lists: Argument[][]): Code | undefined {
  const [first, second] = lists.length === 1 ? lists[0].map(({ value }) => value) : [];
  if (!first) return undefined;
  if (name === "to" || name === "until") return range(by, object, first, name === "to", second);
  const inner = applicationOf(object);
  if (name !== "by" || inner.head.kind !== "member" || inner.lists.length !== 1) return undefined;
  return rangeIn(by, inner.head, [[...inner.lists[0], { value: first }]]);
}

export function range(by: Translator, from: Node, to: Node | undefined, isInclusive: boolean, step?: Node): Code {
  const parts = [from, to, step].flatMap(node => (node ? by.expression(node) : []));
  const odd = parts.find(({ type }) => !isWhole(type) && !isUnknown(type) && type.kind !== "Number");
  if (odd || !to) throw new Untranslatable(`a range of ${aValueOf(odd?.type ?? UNKNOWN)}`);
  if (isInclusive) {
    const sign = Math.sign(Number(parts.at(2)?.text ?? 1));
    if (Number.isNaN(sign)) throw new Untranslatable("to with a step that is not written out");
    const end = Number(parts[1].text) + sign;
    parts[1] = Number.isNaN(end) ? fill(sign > 0 ? "$0 + 1" : "$0 - 1", INT, parts[1]) : code(String(end), INT);
  }
  return code(`range(${listed(parts)})`, typeOf("Range", INT));
}
