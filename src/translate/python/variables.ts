import { namesIn, type Node } from "../syntax";
import { patternOf } from "./parser";

/** Python declares a variable by assigning to it, anywhere in a function. TypeScript needs to be told where. */

export interface Assignments {
  /** How often each name is assigned. Inside a loop or an `if`, once counts as twice. */
  counts: Map<string, number>;
  /** Those whose first assignment is inside a loop or an `if`, and so must be declared before it. */
  hoisted: string[];
}

export function assignmentsIn(body: Node): Assignments {
  const [counts, hoisted, outer] = [new Map<string, number>(), [] as string[], new Set<string>()];
  const visit = (node: Node | undefined, isNested: boolean): void => {
    if (node?.kind === "outer") node.names.forEach(name => outer.add(name));
    else if (node?.kind === "block") node.body.forEach(each => visit(each, isNested));
    else if (node?.kind === "if") [node.then, node.otherwise].forEach(each => visit(each, true));
    else if (node?.kind === "for" || node?.kind === "while") visit(node.body, true);
    else if (node?.kind === "assign" && ["name", "tuple", "list"].includes(node.target.kind)) {
      for (const name of namesIn(patternOf(node.target)).filter(each => !outer.has(each))) {
        if (isNested && !counts.has(name)) hoisted.push(name);
        counts.set(name, (counts.get(name) ?? 0) + (isNested ? 2 : 1));
      }
    }
  };
  visit(body, false);
  return { counts, hoisted };
}
