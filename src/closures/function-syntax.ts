import type { ClassExpression } from "acorn";
import { ClosureError } from "../errors";
import { ALWAYS } from "../serializer/graph/reach";
import type { Reason } from "../values/kinds";
import { isArithmetic } from "./arithmetic";
import { EMPTY_SPREAD, extendsCopy } from "./compiler/empty-spread";
import { isStackOverflow } from "./compiler/nesting";
import { Edits, ownerOfThis, parse, type SyntaxNode, topScope, walk } from "./compiler/syntax-tree";
import { IMPORT } from "./modules/importing";
import { type Skeleton, skeletonReturnedBy } from "./result-skeleton";

/** The variable through which a rebuilt class gets its superclass. */
export const SUPERCLASS = "__superclass";

/** The variable through which a rebuilt class hands out a setter for each of its `static #private` fields. */
export const PRIVATE_STATICS = "__privateStatics";
/** Stands for the name of a class's constructor, together with the values of its fields. */
export const CONSTRUCTOR = "constructor";

/** A method of a class, or all of any other function. */
export interface Member {
  name: string;
  /** The names of properties that it mentions, and "new X" for each class that it makes an instance of. */
  mentions: Set<string>;
  variables: Set<string>;
}

export interface FreeVariable {
  name: string;
  assigned: boolean;
  /** Whether it is used in no way but to call it. */
  isOnlyCalled: boolean;
  /** The properties read from it, if it is used in no other way. */
  members: Set<string> | undefined;
}

/** What a function's source says about how to send it. */
export interface FunctionSyntax {
  /** The source to evaluate. A class's static fields are blanked out, since their values are sent instead. */
  code: string;
  form: "expression" | "method";
  strict: boolean;
  isClass: boolean;
  extendsClass: boolean;
  members: Member[];
  /** The source of each method that a class declares. */
  methodSources: Set<string>;
  privateStatics: string[];
  /** Whether it has `import("name")`, which `code` has as a call of the variable `IMPORT`. */
  imports: boolean;
  /** A class's methods with computed names: the variable that stands for each name, and the method's source. */
  computedMethods: { variable: string; source: string }[];
  free: FreeVariable[];
  eager: string[];
  /** Set if all that it returns is written out as literals of one build. */
  returns?: Skeleton;
  /** Whether it only does sums on its parameters. */
  isArithmetic: boolean;
  /** Set if the function cannot be rebuilt from its source. */
  obstacle?: Reason;
}

const OPENINGS = { expression: "(", method: "({" };
const CLOSINGS = { expression: "\n)", method: "\n})" };
const known = new Map<string, FunctionSyntax | undefined>();

/** Nothing if the text is not JavaScript, as with a native function. */
export function syntaxOf(source: string): FunctionSyntax | undefined {
  if (!known.has(source)) {
    if (known.size >= 10_000) known.clear();
    known.set(source, analyse(source));
  }
  return known.get(source);
}

function analyse(source: string): FunctionSyntax | undefined {
  for (const strict of [true, false]) {
    for (const form of ["expression", "method"] as const) {
      const text = OPENINGS[form] + source + CLOSINGS[form];
      let program;
      try {
        program = parse(text, strict);
      } catch (thrown) {
        if (isStackOverflow(thrown))
          throw new ClosureError("a function is nested too deeply to be sent to the executors");
        continue;
      }
      return describeFunction(text, program, form, strict);
    }
  }
  return undefined;
}

function describeFunction(
  text: string,
  program: ReturnType<typeof parse>,
  form: FunctionSyntax["form"],
  strict: boolean,
): FunctionSyntax {
  let root = (program.body[0] as SyntaxNode & { expression: SyntaxNode }).expression;
  const edits = new Edits(text);
  const removed: SyntaxNode[] = [];
  const remove = (node: SyntaxNode, replacement: string): void => {
    removed.push(node);
    edits.replace(node, replacement);
  };
  const isKept = (at: number): boolean => !removed.some(node => node.start <= at && at < node.end);

  if (root.type === "ObjectExpression" && root.properties[0].type === "Property") {
    const [method] = root.properties;
    if (method.computed) remove(method.key, '"method"');
    root = method.value;
  }
  const asClass = root.type === "ClassExpression" ? root : undefined;
  if (asClass) removeStaticState(asClass, remove);
  // What a computed name was made from is not captured, so the name itself is looked up on the class.
  const computedMethods = (asClass?.body.body ?? []).flatMap((member, at) => {
    if (member.type !== "MethodDefinition" || !member.computed) return [];
    remove(member.key, `__key${at}`);
    return { variable: `__key${at}`, source: text.slice(member.start, member.end).replace(/^static\s*/, "") };
  });

  const privateStatics = (asClass?.body.body ?? []).flatMap(member =>
    member.type === "PropertyDefinition" && member.static && member.key.type === "PrivateIdentifier"
      ? `#${member.key.name}`
      : [],
  );
  const setters = privateStatics.map(name => `${PRIVATE_STATICS}["${name}"] = value => { this.${name} = value; };`);
  if (setters.length > 0) edits.insert(root.end - 1, `;static { ${setters.join(" ")} }`);

  let imports = false;
  walk(root, node => {
    if (extendsCopy(node, text)) edits.insert(node.start + 1, EMPTY_SPREAD);
    if (node.type !== "ImportExpression") return;
    edits.replace({ start: node.start, end: node.start + "import".length }, IMPORT);
    imports = true;
  });

  const parts: SyntaxNode[] = asClass?.body.body ?? [root];
  const members = parts.map(part => ({ name: nameOf(part), mentions: mentionsIn(part), variables: new Set<string>() }));
  const { memberReads, callees, obstacle } = survey(program, root);
  const free = new Map<string, FreeVariable>();
  const eager = new Set<string>();
  for (const reference of topScope(program).through) {
    const { name, range } = reference.identifier;
    if (!isKept(range![0]) || name === "undefined") continue;
    const variable = free.get(name) ?? { name, assigned: false, isOnlyCalled: true, members: new Set() };
    free.set(name, variable);
    variable.assigned ||= reference.isWrite();
    variable.isOnlyCalled &&= callees.has(range![0]);
    const member = memberReads.get(range![0]);
    variable.members = member === undefined ? undefined : variable.members?.add(member);
    members[parts.findIndex(part => range![0] < part.end)]?.variables.add(name);
    if (asClass && isEvaluatedWithClass(asClass, range![0])) eager.add(name);
  }

  return {
    code: edits.apply(OPENINGS[form].length, text.length - CLOSINGS[form].length),
    form,
    strict,
    isClass: asClass !== undefined,
    extendsClass: Boolean(asClass?.superClass),
    members,
    methodSources: new Set(parts.map(part => text.slice(part.start, part.end).replace(/^static\s+/, ""))),
    privateStatics,
    imports,
    computedMethods,
    free: [...free.values()],
    eager: [...(asClass?.superClass ? [SUPERCLASS] : []), ...computedMethods.map(({ variable }) => variable), ...eager],
    returns: skeletonReturnedBy(root),
    isArithmetic: isArithmetic(root),
    obstacle: free.has("arguments") ? outerUse("arguments") : obstacle,
  };
}

function nameOf(part: SyntaxNode): string {
  if (part.type === "PropertyDefinition" && !part.static && !part.computed) return CONSTRUCTOR;
  return (part.type === "MethodDefinition" && !part.computed ? textOfKey(part.key) : undefined) ?? ALWAYS;
}

function textOfKey(key: SyntaxNode): string | undefined {
  if (key.type === "Identifier" || key.type === "PrivateIdentifier") return key.name;
  return key.type === "Literal" ? String(key.value) : undefined;
}

function mentionsIn(part: SyntaxNode): Set<string> {
  const names = new Set<string | undefined>();
  walk(part, (node, ancestors) => {
    if (node.type === "MemberExpression" && (!node.computed || node.property.type === "Literal")) {
      names.add(textOfKey(node.property));
    } else if (node.type === "Property" && ancestors.at(-1)?.type === "ObjectPattern") names.add(textOfKey(node.key));
    else if (node.type === "NewExpression") names.add(`new ${textOfKey(node.callee)}`);
  });
  names.delete(undefined);
  return names as Set<string>;
}

function isPrivate(member: SyntaxNode): boolean {
  return "key" in member && member.key.type === "PrivateIdentifier";
}

function removeStaticState(root: ClassExpression, remove: (node: SyntaxNode, replacement: string) => void): void {
  if (root.superClass) remove(root.superClass, ` ${SUPERCLASS} `);
  for (const member of root.body.body) {
    const isStaticField = member.type === "PropertyDefinition" && member.static && !isPrivate(member);
    if (isStaticField || member.type === "StaticBlock") remove(member, ";");
  }
}

/** Computed field names and `static #private` values are evaluated as the class is. */
function isEvaluatedWithClass(root: ClassExpression, at: number): boolean {
  return root.body.body.some(member => {
    if (member.type === "StaticBlock" || at < member.start) return false;
    return at < (member.type === "PropertyDefinition" && member.static ? member.end : member.key.end);
  });
}

function survey(
  program: SyntaxNode,
  root: SyntaxNode,
): { memberReads: Map<number, string>; callees: Set<number>; obstacle?: Reason } {
  const memberReads = new Map<number, string>();
  const callees = new Set<number>();
  let obstacle: Reason | undefined;
  walk(program, (node, ancestors) => {
    if (node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier") {
      if (node.object.type === "Identifier") memberReads.set(node.object.start, node.property.name);
    } else if (node.type === "CallExpression" && node.callee.type === "Identifier") callees.add(node.callee.start);
    else if (node.type === "ThisExpression" && ownerOfThis(node, ancestors) < 0) {
      obstacle ??= {
        is: "an arrow function that uses `this`, which only code compiled by tsrdd-shell can take with it",
        advice: "Copy what it needs into a variable first (const least = this.least), and use that instead.",
      };
    } else if (node.type === "MetaProperty" && node.meta.name === "import") {
      obstacle ??= outerUse("import.meta");
    } else if (node.type === "Super" && [root, undefined].includes(ancestors[ownerOfThis(node, ancestors)])) {
      obstacle ??= outerUse("super");
    } else if (node.type === "PrivateIdentifier" && !ancestors.some(ancestor => ancestor.type === "ClassBody")) {
      obstacle ??= outerUse(`#${node.name}`);
    }
  });
  return { memberReads, callees, obstacle };
}

function outerUse(what: string): Reason {
  return {
    is: `a function that uses \`${what}\` from the code around it`,
    advice: "Copy what it needs into a variable first, and use that instead.",
  };
}
