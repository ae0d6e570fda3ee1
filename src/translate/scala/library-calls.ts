import { comparison } from "../arithmetic";
import { asArray, at, type Code, code, fill, infix, Level, listed, quoted } from "../code";
import { sparkGlobal } from "../spark-globals";
import { type Argument, dottedName, type Node } from "../syntax";
import { asString, joined, printed } from "../text";
import { BOOLEAN, DOUBLE, INT, isText, isUnknown, itemOf, NOTHING, STRING, type Type, typeOf, UNIT } from "../types";
import { applicationOf } from "./application";
import { range } from "./ranges";
import { matches, replace, split, SPLIT_NOTE } from "./strings";
import type { ScalaTranslator } from "./translator";

/** The parts of Scala's library that need more than a line of a table in library.ts. */

const NULL = code("null", typeOf("Option", NOTHING));
const CONSTANTS: Record<string, Code> = {
  true: code("true", BOOLEAN),
  false: code("false", BOOLEAN),
  null: code("null", NOTHING),
  None: NULL,
  Nil: code("[]", typeOf("List", NOTHING)),
  math: code("Math", typeOf("math")),
  Math: code("Math", typeOf("math")),
  Integer: code("Number", typeOf("Integer")),
  "Int.MaxValue": code("2147483647", INT, Level.Literal),
  "Int.MinValue": code("-2147483648", INT, Level.Unary),
  "Double.MaxValue": code("Number.MAX_VALUE", DOUBLE),
  "Double.MinValue": code("-Number.MAX_VALUE", DOUBLE, Level.Unary),
};
const LISTS = ["List", "Seq", "Array", "Vector", "Iterator", "Iterable"];
const PACKAGES = /^(?:org\.apache\.spark\.(?:rdd\.|storage\.)?|scala\.|java\.lang\.)/;
const ORDERED = ["takeOrdered", "top", "max", "min", "sorted"];

/** The name of something in Scala's or Spark's library, less its package, unless the user has declared it. */
export function globalName(from: ScalaTranslator, node: Node): string | undefined {
  const name = dottedName(node);
  return name === undefined || from.scope.find(name.split(".")[0]) ? undefined : name.replace(PACKAGES, "");
}

export function globalCall(
  from: ScalaTranslator,
  name: string,
  types: Type[],
  [args, ...more]: (Argument[] | undefined)[],
): Code | undefined {
  const [owner, member] = name.split(".");
  const isEmpty = member === "empty" && [...LISTS, "Map", "Set"].includes(owner);
  if (!args && !isEmpty) return Object.hasOwn(CONSTANTS, name) ? CONSTANTS[name] : sparkGlobal(name);
  const items = (args ?? []).map(({ value }) => value);
  const kind = isEmpty ? owner : name;
  let made: Code | undefined;
  if (LISTS.includes(kind)) {
    made = from.expression({ kind: "list", items });
    if (types.length > 0) made = { ...made, type: typeOf("List", from.scope.complete(types[0])) };
  } else if (kind === "Map" || kind === "Set") made = from.expression({ kind: kind === "Map" ? "dict" : "set", items });
  else if (/^Tuple\d$/.test(name)) made = from.expression({ kind: "tuple", items });
  else if (name === "println" && items.length <= 1) made = code(`println(${listed(printed(from, items))})`, UNIT);
  else if (name === "print" && items.length === 1)
    made = fill("process.stdout.write($0)", UNIT, asString(from, printed(from, items)[0]));
  else if ((name === "Some" || name === "identity") && items.length === 1) {
    made = from.expression(items[0]);
    if (name === "Some") made = { ...made, type: typeOf("Option", made.type) };
  } else if (name === "Range" || name === "Array.range") made = range(from, items[0], items[1], false, items[2]);
  return made && from.applyAll(made, more as Argument[][]);
}

/** The methods that a line of a table cannot describe. */
export function specialCall(from: ScalaTranslator, self: Code, name: string, lists: Argument[][]): Code | undefined {
  const args = (lists.at(0) ?? []).map(({ value }) => value);
  const [item, isRdd] = [itemOf(self.type), self.type.kind === "RDD" || isUnknown(self.type)];
  const order = ORDERED.includes(name) ? ordering(from, lists.at(-1)?.[0]?.value) : undefined;
  if (order && (isRdd || name === "sorted")) {
    const rest = lists
      .slice(0, -1)
      .flat()
      .map(({ value }) => from.expression(value));
    const all = listed([...rest, from.comparator(item, order.key, order.isReversed)]);
    const result = name === "max" || name === "min" ? item : typeOf("List", item);
    return code(
      isRdd ? `${at(self, Level.Primary)}.${name}(${all})` : `${at(asArray(self), Level.Primary)}.toSorted(${all})`,
      result,
    );
  }
  if (lists.length > 1) return undefined;
  const call = `${name}/${args.length}`;
  if (call === "toString/0") return asString(from, self);
  if (call === "equals/1") return comparison(self, "==", from.expression(args[0]));
  if (isText(self.type) || isUnknown(self.type)) {
    if (call === "split/1") from.notes.add(SPLIT_NOTE);
    if (call === "split/1" || call === "split/2") return split(self, args, at(self, Level.Primary));
    if (call === "replace/2" || call === "replaceAll/2") return replace(at(self, Level.Primary), name, args);
    if (call === "matches/1") return matches(self, args[0]);
  }
  if (
    name === "mkString" &&
    args.length !== 2 &&
    args.length < 4 &&
    self.type.kind !== "Map" &&
    self.type.kind !== "RDD"
  ) {
    const texts = args.map(arg => from.expression(arg));
    const inner = joined(from, self, texts.at(args.length === 3 ? 1 : 0) ?? quoted(""));
    return args.length === 3 ? infix(infix(texts[0], "+", inner, STRING), "+", texts[2], STRING) : inner;
  }
  if (!["List", "Range", "Iterator"].includes(self.type.kind) || args.length !== 1) return undefined;
  if (name === "sortBy")
    return fill("$0.toSorted($1)", typeOf("List", item), asArray(self), from.comparator(item, args[0], false));
  if (name !== "maxBy" && name !== "minBy") return undefined;
  return fill("$0.toSorted($1)[0]", item, asArray(self), from.comparator(item, args[0], name === "maxBy"));
}

/** `Ordering[Int]`, `Ordering.by(f)`, and either with `.reverse` or `.on(f)`. */
function ordering(from: ScalaTranslator, node: Node | undefined): { key?: Node; isReversed: boolean } | undefined {
  if (!node) return undefined;
  const { head, lists } = applicationOf(node);
  const key = lists.at(0)?.[0]?.value;
  if (/^Ordering(?:\.(?:Int|Long|Double|String|by))?$/.test(globalName(from, head) ?? ""))
    return { key, isReversed: false };
  const inner = head.kind === "member" ? ordering(from, head.object) : undefined;
  if (!inner || head.kind !== "member") return undefined;
  if (head.name === "reverse") return { ...inner, isReversed: !inner.isReversed };
  return head.name === "on" && !inner.key ? { ...inner, key } : undefined;
}
