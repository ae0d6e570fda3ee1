import { isFunction } from "../methods";
import { type Argument, type Node } from "../syntax";
import { type Type } from "../types";

/** A call, with each of its argument lists: `rdd.fold(0)(f)` has two, and `rdd.count` none. */
interface Application {
  head: Node;
  types: Type[];
  lists: Argument[][];
}

export function applicationOf(node: Node): Application {
  if (node.kind === "typed") return { ...applicationOf(node.value), types: node.types };
  if (node.kind !== "call") return { head: node, types: [], lists: [] };
  const inner = applicationOf(node.callee);
  return { ...inner, lists: [...inner.lists, node.args] };
}

/** Scala puts functions last, where tsrdd and PySpark put the partitions. */
export function inOneList(name: string, lists: Argument[][]): Argument[] {
  const [first = [], ...rest] = lists;
  if (name === "reduceByKey" && first.length === 2 && !first[0].name && isFunction(first[1].value))
    return first.toReversed();
  return name.endsWith("ByKey") ? [...first.slice(0, 1), ...rest.flat(), ...first.slice(1)] : lists.flat();
}
