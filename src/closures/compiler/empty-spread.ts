import type { SyntaxNode } from "./syntax-tree";

/**
 * In Node 20, each object that `{ ...row, total }` makes gets a hidden class of its own. Making it, reading it and storing
 * it are then about ten times slower. Spreading nothing first avoids that, and changes nothing else.
 */
export const EMPTY_SPREAD = "...void 0,";

export function extendsCopy(node: SyntaxNode, text: string): boolean {
  const isCopy = node.type === "ObjectExpression" && node.properties[0]?.type === "SpreadElement";
  return isCopy && node.properties.length > 1 && !text.startsWith(EMPTY_SPREAD, node.start + 1);
}

/** Where a place in some code was before empty spreads were put into it. Lines and columns count from 1. */
export function columnWithoutSpreads(code: string, line: number, column: number): number {
  const before = code.split("\n")[line - 1]?.slice(0, column - 1) ?? "";
  return column - (before.split(`{${EMPTY_SPREAD}`).length - 1) * EMPTY_SPREAD.length;
}
