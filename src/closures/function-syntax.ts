import type { ClassExpression } from "acorn";
import { Edits, ownerOfThis, parse, type SyntaxNode, topScope, walk } from "./syntax-tree";
import type { Reason } from "./travel";

/** The variable through which a rebuilt class gets its superclass. */
export const SUPERCLASS = "__superclass";

export interface FreeVariable {
  name: string;
  assigned: boolean;
  /** The properties read from it, if it is used in no other way. */
  members: Set<string> | undefined;
}

/** What a function's source says about how to send it. */
export interface FunctionSyntax {
  /** The source to evaluate. A class's static fields are blanked out, since their values travel instead. */
  code: string;
  form: "expression" | "method";
  strict: boolean;
  isClass: boolean;
  extendsClass: boolean;
  /** A `#private` member of the class's instances, if there is one. */
  privateMember?: string;
  /** A class's methods with computed names: the variable that stands for each name, and the method's source. */
  computedMethods: { variable: string; source: string }[];
  free: FreeVariable[];
  eager: string[];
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
      } catch {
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

  const { memberReads, obstacle } = survey(program, root);
  const free = new Map<string, FreeVariable>();
  const eager = new Set<string>();
  for (const reference of topScope(program).through) {
    const { name, range } = reference.identifier;
    if (!isKept(range![0]) || name === "undefined") continue;
    const variable = free.get(name) ?? { name, assigned: false, members: new Set() };
    free.set(name, variable);
    variable.assigned ||= reference.isWrite();
    const member = memberReads.get(range![0]);
    variable.members = member === undefined ? undefined : variable.members?.add(member);
    if (asClass && isEvaluatedWithClass(asClass, range![0])) eager.add(name);
  }

  const privateKey = asClass?.body.body.find(m => m.type !== "StaticBlock" && !m.static && isPrivate(m));
  return {
    code: edits.apply(OPENINGS[form].length, text.length - CLOSINGS[form].length),
    form,
    strict,
    isClass: asClass !== undefined,
    extendsClass: Boolean(asClass?.superClass),
    privateMember: privateKey && "key" in privateKey ? text.slice(privateKey.key.start, privateKey.key.end) : undefined,
    computedMethods,
    free: [...free.values()],
    eager: [...(asClass?.superClass ? [SUPERCLASS] : []), ...computedMethods.map(({ variable }) => variable), ...eager],
    obstacle: free.has("arguments") ? outerUse("arguments") : obstacle,
  };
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

function survey(program: SyntaxNode, root: SyntaxNode): { memberReads: Map<number, string>; obstacle?: Reason } {
  const memberReads = new Map<number, string>();
  let obstacle: Reason | undefined;
  walk(program, (node, ancestors) => {
    if (node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier") {
      if (node.object.type === "Identifier") memberReads.set(node.object.start, node.property.name);
    } else if (node.type === "ThisExpression" && ownerOfThis(node, ancestors) < 0) {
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
  return { memberReads, obstacle };
}

function outerUse(what: string): Reason {
  return {
    is: `a function that uses \`${what}\` from the code around it`,
    advice: "Copy what it needs into a variable first, and use that instead.",
  };
}
