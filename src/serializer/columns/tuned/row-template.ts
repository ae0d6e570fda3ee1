import { plainArrayLike, structureOf } from "../../../values/structure";
import { CompiledCode } from "../../../values/tuned/compiled-code";
import { haveSameHiddenClass } from "../../../values/tuned/hidden-class";
import type { Layout } from "./row-layout";

/**
 * Code that is written for one layout. It stores a row's numbers from `start` on, and adds its other values to their
 * lists. It returns false for a row of any other build, and may have stored some of it.
 */
export type RowTemplate = (row: unknown, numbers: Float64Array, start: number, lists: unknown[][]) => boolean;

const compiled = new CompiledCode<RowTemplate>();

export function templateFor(root: Layout): RowTemplate {
  const parts: unknown[] = [structureOf, haveSameHiddenClass, plainArrayLike, isPlainDate];
  const objects: { name: string; is: string }[] = [];
  let examples = "";

  function codeFor(layout: Layout, expression: string, mayBeHole: boolean): string {
    if (layout.is === "primitive") return primitive(expression, layout.column, mayBeHole);
    if (layout.is === "number")
      return `{ const value = ${expression}; if (typeof value !== "number") return false; numbers[start + ${layout.column}] = value; }`;
    const { shape } = layout;
    const name = `object${objects.length}`;
    // Columns would make two objects of one that a row holds twice.
    const repeats = objects.filter(({ is }) => is === shape.is).map(other => ` || ${name} === ${other.name}`);
    objects.push({ name, is: shape.is });
    const opening = `const ${name} = ${expression}; if (typeof ${name} !== "object" || ${name} === null${repeats.join("")}) return false;`;
    const members = (keys: unknown[], all: Layout[]): string =>
      all.map((member, at) => codeFor(member, `${name}[${JSON.stringify(keys[at])}]`, shape.is === "array")).join("\n");

    if (layout.is === "date")
      return `${opening} if (!part3(${name})) return false; numbers[start + ${layout.column}] = ${name}.getTime();`;
    if (shape.is === "record" && layout.is === "object") {
      const test = `if (part0(${name}) !== part${parts.push(shape.structure) - 1}) return false;`;
      return `${opening} ${test} ${members(shape.structure.keys, layout.members)}`;
    }
    examples += `let like${name} = [];`;
    const test = `if (!part1(${name}, like${name})) { const like = part2(${name}); if (like === undefined) return false; like${name} = like; }`;
    if (layout.is === "list") {
      const items = `for (let i = 0; i < ${name}.length; i++) ${primitive(`${name}[i]`, layout.column, true)}`;
      return `${opening} ${test} numbers[start + ${layout.length}] = ${name}.length; ${items}`;
    }
    const items = members([...layout.members.keys()], layout.members);
    return `${opening} ${test} if (${name}.length !== ${layout.members.length}) return false; ${items}`;
  }

  const code = codeFor(root, "row", false);
  const names = parts.map((_, number) => `part${number}`);
  return compiled.run(names, `${examples} return (row, numbers, start, lists) => { ${code} return true; };`, parts);
}

/** In an array, `undefined` is left to the general code, since it may be a hole. */
function primitive(expression: string, column: number, mayBeHole: boolean): string {
  return `{ const value = ${expression};
    if (typeof value !== "string" && typeof value !== "number" && value !== null && typeof value !== "boolean"
      && typeof value !== "bigint" ${mayBeHole ? "" : "&& value !== undefined"}) return false;
    lists[${column}].push(value); }`;
}

function isPlainDate(value: object): boolean {
  const structure = structureOf(value);
  if (structure.kind !== "date") return false;
  return structure.prototype === Date.prototype && structure.form === "ordinary" && structure.keys.length === 0;
}
