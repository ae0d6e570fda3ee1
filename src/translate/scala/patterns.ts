import { type Code, fill, infix } from "../code";
import type { Scope } from "../scope";
import { type Case, type Node, type Pattern, Untranslatable } from "../syntax";
import { BOOLEAN, itemOf, memberOf } from "../types";

/** Pattern matching, as tests on a value that has a name. */

export function alwaysMatches(pattern: Pattern): boolean {
  if (pattern.kind === "name" || pattern.kind === "constant") return pattern.kind === "name";
  return !(pattern.kind === "extract" && pattern.name === "Some") && pattern.items.every(alwaysMatches);
}

/** What must hold for a pattern to match. Its names then stand, in `scope`, for the parts of the value. */
export function conditionsOf(pattern: Pattern, value: Code, scope: Scope, constant: (node: Node) => Code): Code[] {
  if (pattern.kind === "constant") return [infix(value, "===", constant(pattern.value), BOOLEAN)];
  if (pattern.kind === "name") {
    if (pattern.type) throw new Untranslatable("a match on types");
    scope.own.set(pattern.name, value);
    return [];
  }
  const inside = (item: Pattern, part: Code): Code[] => conditionsOf(item, part, scope, constant);
  if (pattern.kind === "extract" && pattern.name === "Some") {
    return [fill("$0 !== null", BOOLEAN, value), ...inside(pattern.items[0], { ...value, type: itemOf(value.type) })];
  }
  const fields = scope.fieldsFor(pattern);
  const length =
    pattern.kind === "extract" && !fields ? [fill(`$0.length === ${pattern.items.length}`, BOOLEAN, value)] : [];
  const partAt = (at: number): Code =>
    fields ? fill(`$0.${fields[at][0]}`, fields[at][1], value) : fill(`$0[${at}]`, memberOf(value.type, at), value);
  return [...length, ...pattern.items.flatMap((item, at) => inside(item, partAt(at)))];
}

/** Whether every value matches one of the cases, so that the last needs no test. */
export function isExhaustive(cases: Case[]): boolean {
  return covers(cases.filter(({ guard }) => !guard).map(({ pattern }) => [pattern]));
}

const ANYTHING: Pattern = { kind: "name", name: "_" };

function labelOf(pattern: Pattern): string {
  if (pattern.kind === "constant") return pattern.value.kind === "name" ? pattern.value.name : "a literal";
  return pattern.kind === "extract" ? pattern.name : pattern.kind;
}

/** Each row is the patterns for several values. It takes the first value apart in each way that it can be made. */
function covers(rows: Pattern[][]): boolean {
  if (rows.length === 0 || rows[0].length === 0) return rows.length > 0;
  const labels = rows.map(([first]) => labelOf(first));
  const whole = rows.find(
    ([first]) => "items" in first && !["Some", "Array", "List", "Seq"].includes(labelOf(first)),
  )?.[0];
  const alternatives = [
    ["Some", "None"],
    ["true", "false"],
  ].find(pair => pair.some(label => labels.includes(label)));
  return (alternatives ?? [whole ? labelOf(whole) : "name"]).every(label => {
    const arity = label === "Some" ? 1 : whole && "items" in whole ? whole.items.length : 0;
    return covers(
      rows.flatMap(([first, ...rest]) => {
        if (first.kind === "name") return [[...Array<Pattern>(arity).fill(ANYTHING), ...rest]];
        return labelOf(first) === label ? [[...("items" in first ? first.items : []), ...rest]] : [];
      }),
    );
  });
}
