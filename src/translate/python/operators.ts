import { arithmetic, comparison } from "../arithmetic";
import { asArray, at, type Code, code, fill, infix, Level, listed, prefix } from "../code";
import { type Node, type NodeOf, Untranslatable } from "../syntax";
import type { Translator } from "../translator";
import {
  aValueOf,
  BOOLEAN,
  DOUBLE,
  INT,
  isArray,
  isCollection,
  isPlain,
  isText,
  isUnknown,
  itemOf,
  memberOf,
  STRING,
  typeOf,
  union,
  UNKNOWN,
} from "../types";
import { percentFormatted } from "./formats";

/** Python's operators, subscripts and slices. */

export function index(owner: Code, index: Code): Code {
  const { type } = owner;
  if (type.kind === "Map") return fill(type.isCounter ? "$0.get($1) ?? 0" : "$0.get($1)", type.args[1], owner, index);
  const field = type.fields?.get(index.text.slice(1, -1));
  if (field) return fill("$0[$1]", field, owner, index);
  if (isText(index.type) && isUnknown(type)) return fill("$0.get($1)", UNKNOWN, owner, index);
  if (!isArray(type) && !isText(type) && !isUnknown(type)) throw new Untranslatable(`[…] after ${aValueOf(type)}`);
  const position = Number(index.text);
  const item = Number.isInteger(position) ? memberOf(type, position) : itemOf(type);
  return fill(index.type.kind === "Natural" ? "$0[$1]" : "$0.at($1)", item, owner, index);
}

export function slice(by: Translator, { object, from, to, step }: NodeOf<"slice">): Code {
  const whole = by.expression(object);
  const type = isText(whole.type) || isUnknown(whole.type) ? whole.type : typeOf("List", itemOf(whole.type));
  if (step && (from || to || by.expression(step).text !== "-1" || isUnknown(type)))
    throw new Untranslatable("a slice with a step");
  if (step) return fill(isText(type) ? '[...$0].reverse().join("")' : "$0.toReversed()", type, whole);
  const bounds = [from ? by.expression(from) : code("0", INT), ...(to ? [by.expression(to)] : [])];
  return code(`${at(isCollection(whole.type) ? asArray(whole) : whole, Level.Primary)}.slice(${listed(bounds)})`, type);
}

export function binary(by: Translator, node: NodeOf<"binary">): Code {
  const { operator } = node;
  if (operator === "%" && node.left.kind === "string")
    return by.expression(percentFormatted(node.left.value, node.right));
  // A remainder's sign does not matter to whether it is zero.
  if (/^[=!]=$/.test(operator) && node.left.kind === "binary" && node.left.operator === "%" && isZero(node.right)) {
    const remainder = arithmetic(by.expression(node.left.left), "%", by.expression(node.left.right));
    return comparison(remainder, operator, by.expression(node.right));
  }
  const [left, right] = [by.expression(node.left), by.expression(node.right)];
  const types = [left.type, right.type];
  switch (operator) {
    case "and":
    case "or":
      if (!isCollection(left.type))
        return infix(left, operator === "and" ? "&&" : "||", right, union(left.type, right.type));
      if (operator === "and" && right.type.kind === "Boolean") return by.test(node);
      break;
    case "is":
    case "is not":
      if (right.text === "null") return comparison(left, operator === "is" ? "==" : "!=", right);
      break;
    case "in":
      return contains(right, left);
    case "not in":
      return prefix("!", contains(right, left), BOOLEAN);
    case "+":
      if (types.some(isText)) return infix(left, "+", right, STRING);
      if (left.type.kind === "RDD") return fill("$0.union($1)", union(left.type, right.type), left, right);
      if (types.some(isArray)) return concatenated([node.left, node.right], [left, right]);
      return arithmetic(left, operator, right);
    case "*":
      return isText(left.type) ? fill("$0.repeat($1)", STRING, left, right) : arithmetic(left, operator, right);
    case "-":
    case "/":
    case "**":
      return { ...arithmetic(left, operator, right), ...(operator === "/" && { type: DOUBLE }) };
    case "//": {
      const quotient = arithmetic(left, "/", right);
      return fill("Math.floor($0)", quotient.type, quotient);
    }
    case "%": {
      // Python's remainder has the sign of the divisor, and JavaScript's that of the dividend.
      const remainder = arithmetic(left, "%", right);
      return remainder.type.kind === "Natural"
        ? remainder
        : fill("($0 + $1) % $1", remainder.type, { ...remainder, level: Level.Primary }, right);
    }
    default:
      if (/^(?:[=!]=|[<>]=?)$/.test(operator)) return comparison(left, operator, right);
  }
  throw new Untranslatable(`${operator} on ${aValueOf(left.type)}`);
}

const isZero = (node: Node): boolean => node.kind === "number" && node.text === "0";

function concatenated(nodes: Node[], sides: Code[]): Code {
  const types = sides.map(side => side.type);
  const items = sides.map(({ text }, at) =>
    nodes[at].kind === "list" || nodes[at].kind === "tuple" ? text.slice(1, -1) : `...${text}`,
  );
  const areTuples = types.every(type => type.kind === "Tuple");
  const type = areTuples
    ? typeOf("Tuple", ...types.flatMap(each => each.args))
    : typeOf("List", union(itemOf(types[0]), itemOf(types[1])));
  return code(`[${items.filter(Boolean).join(", ")}]`, type);
}

function contains(items: Code, item: Code): Code {
  const { kind } = items.type;
  if (kind === "Map" || kind === "Set") return fill("$0.has($1)", BOOLEAN, items, item);
  if (!isPlain(item.type) && !isUnknown(item.type)) throw new Untranslatable(`in, looking for ${aValueOf(item.type)}`);
  return fill("$0.includes($1)", BOOLEAN, isCollection(items.type) ? asArray(items) : items, item);
}
