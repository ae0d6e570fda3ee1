import { type Code, code, fill, infix } from "./code";
import { Untranslatable } from "./syntax";
import {
  aValueOf,
  BOOLEAN,
  isArray,
  isNumeric,
  isPlain,
  isUnknown,
  NATURAL,
  signed,
  typeOf,
  union,
  UNKNOWN,
} from "./types";

/** The operators that mean the same in both languages. */

/** `==`, `!=`, `<` and their kin. Tuples and lists are compared by what they hold. */
export function comparison(left: Code, operator: string, right: Code): Code {
  const strict = operator === "==" || operator === "!=" ? `${operator}=` : operator;
  const types = [left.type, right.type];
  if (types.every(isArray) || (types.some(isArray) && types.some(isUnknown))) {
    return infix(fill("compare($0, $1)", NATURAL, left, right), strict, code("0", NATURAL), BOOLEAN);
  }
  const odd = types.find(type => !isPlain(type) && !isUnknown(type));
  if (odd && left.text !== "null" && right.text !== "null") throw new Untranslatable(`${operator} on ${aValueOf(odd)}`);
  return infix(left, strict, right, BOOLEAN);
}

/** `+`, `-`, `*` and `%` on numbers. */
export function arithmetic(left: Code, operator: string, right: Code): Code {
  const odd = [left, right].find(({ type }) => !isNumeric(type) && !isUnknown(type));
  if (odd) throw new Untranslatable(`${operator} on ${aValueOf(odd.type)}`);
  const [a, b] = [left, right].map(({ type }) => (type.kind === "Unknown" ? typeOf("Number") : type));
  const type = operator === "+" && isUnknown(left.type) && isUnknown(right.type) ? UNKNOWN : union(a, b);
  return infix(left, operator, right, operator === "-" ? signed(type) : type);
}
