import { arithmetic, comparison } from "../arithmetic";
import { type Code, code, fill, infix } from "../code";
import { type NodeOf, Untranslatable } from "../syntax";
import type { Translator } from "../translator";
import { aValueOf, BOOLEAN, DOUBLE, isWhole, itemOf, STRING, typeOf, union } from "../types";

/** Scala's operators. */

export function binary(by: Translator, { operator, left: leftNode, right: rightNode }: NodeOf<"binary">): Code {
  if (operator === "->") return by.expression({ kind: "tuple", items: [leftNode, rightNode] });
  const [left, right] = [by.expression(leftNode), by.expression(rightNode)];
  if (operator === "&&" || operator === "||") return infix(left, operator, right, BOOLEAN);
  if (/^(?:[=!]=|[<>]=?)$/.test(operator)) return comparison(left, operator, right);
  if (operator === "+" && (left.type.kind === "String" || right.type.kind === "String")) {
    return infix(by.textOf(left), "+", by.textOf(right), STRING);
  }
  if (operator === "*" && left.type.kind === "String") return fill("$0.repeat($1)", STRING, left, right);
  if (["+", "-", "*", "%"].includes(operator)) return arithmetic(left, operator, right);
  if (operator === "/") {
    const { type } = arithmetic(left, "*", right);
    if (type.kind === "Double") return infix(left, "/", right, DOUBLE);
    if (isWhole(type)) return fill("Math.trunc($0)", type, infix(left, "/", right, type));
    throw new Untranslatable("/ on numbers that may be whole or not (add .toDouble or .toInt)");
  }
  if (operator === "++" && left.type.kind === "RDD")
    return fill("$0.union($1)", union(left.type, right.type), left, right);
  const spread = {
    "++": [true, true],
    ":::": [true, true],
    ":+": [true, false],
    "+:": [false, true],
    "::": [false, true],
  }[operator];
  const sides = [left, right].map((side, at) => ({ side, isList: spread?.[at] }));
  if (!spread || sides.some(({ side, isList }) => isList && !["List", "Range", "Iterator"].includes(side.type.kind))) {
    throw new Untranslatable(`${operator} on ${aValueOf(left.type)}`);
  }
  const [first, second] = sides.map(({ side, isList }) => (isList ? itemOf(side.type) : side.type));
  const items = sides.filter(({ side, isList }) => !isList || side.text !== "[]");
  return code(
    `[${items.map(({ side, isList }) => (isList ? "..." : "") + side.text).join(", ")}]`,
    typeOf("List", union(first, second)),
  );
}
