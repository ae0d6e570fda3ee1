import type { Scope, SyntaxNode } from "./compiler/syntax-tree";
import { parse, topScope, walk } from "./compiler/syntax-tree";

/**
 * What a function does with the fields of a line. In `const f = line.split(","); return [f[0], Number(f[2])]`, field 0
 * is used as text, field 2 only as a number, and the others not at all. Any use that is not known here counts as a
 * use of every field as text.
 */
export interface FieldUses {
  /** A bit for each field. Bit `LAST_BIT` also stands for all the fields after it. */
  text: number;
  numbers: number;
  /** Whether it matters how many fields there are. */
  isCounted: boolean;
  /** Whether the function returns the array, so that it also matters what the next one does. */
  isReturned: boolean;
}

export const LAST_BIT = 30;
export const ALL_FIELDS = 2 ** (LAST_BIT + 1) - 1;

export interface FieldSyntax {
  /** What it does with its parameter, if that is an array of fields. */
  ofParameter: FieldUses;
  /** Set if, given a string, the first thing that it can be seen to do is to split that at one character. */
  split?: { separator: string; uses: FieldUses };
}

const NUMBER_READERS = ["Number", "parseFloat", "parseInt"];
const TRIMS = ["trim", "trimStart", "trimEnd"];
/** Each of these evaluates all its parts. */
const UNCONDITIONAL =
  /^(Block|Try|Return|Expression)Statement$|^(Member|Call|New|Array|Object|Unary|Binary)Expression$|^(Variable|Property$|Template)/;
/** None of these calls a function. */
const INERT =
  /^(Block|If|Return)Statement$|^(Array|Object|Unary|Binary|Logical)Expression$|^(Variable|Template|Property$|ArrayPattern|Identifier|Literal)/;

/** `isGlobal` says whether a name that the function does not declare is the standard one. */
export function fieldSyntaxOf(source: string, isGlobal: (name: string) => boolean): FieldSyntax | undefined {
  const program = parse(`(${source}\n)`, false);
  const root = (program.body[0] as SyntaxNode & { expression: SyntaxNode }).expression;
  if (!isFunctionOfOne(root)) return undefined;
  const analysis = new Analysis(root, topScope(program), isGlobal);
  return analysis.hidesUses
    ? undefined
    : { ofParameter: analysis.usesOfPattern(root.params[0]), split: analysis.split() };
}

type FunctionOfOne = SyntaxNode & { type: "ArrowFunctionExpression" | "FunctionExpression" };

function isFunctionOfOne(node: SyntaxNode): node is FunctionOfOne {
  const isFunction = node.type === "ArrowFunctionExpression" || node.type === "FunctionExpression";
  return isFunction && !node.async && !node.generator && node.params.length === 1;
}

const unused = (): FieldUses => ({ text: 0, numbers: 0, isCounted: false, isReturned: false });
const anyUse = (): FieldUses => ({ ...unused(), text: ALL_FIELDS, isCounted: true });

export function union(all: FieldUses[]): FieldUses {
  return all.reduce(
    (a, b) => ({
      text: a.text | b.text,
      numbers: a.numbers | b.numbers,
      isCounted: a.isCounted || b.isCounted,
      isReturned: a.isReturned || b.isReturned,
    }),
    unused(),
  );
}

class Analysis {
  /** Whether it can reach a variable without naming it. */
  hidesUses = false;
  private readonly ancestors = new Map<SyntaxNode, SyntaxNode[]>();
  /** By the identifier that declares a variable: the other places that name it. */
  private readonly mentions = new Map<unknown, SyntaxNode[]>();
  private readonly free: Set<unknown>;

  constructor(
    private readonly root: FunctionOfOne,
    scope: Scope,
    private readonly isGlobal: (name: string) => boolean,
  ) {
    walk(root, (node, ancestors) => {
      this.ancestors.set(node, [...ancestors]);
      const isHiding = node.type === "Identifier" && (node.name === "arguments" || node.name === "eval");
      this.hidesUses ||= isHiding || node.type === "WithStatement";
    });
    this.free = new Set(scope.through.map(({ identifier }) => identifier));
    for (const scopes = [scope]; scopes.length > 0;) {
      const { variables, childScopes } = scopes.pop()!;
      scopes.push(...childScopes);
      for (const { identifiers, references } of variables) {
        const others = references.map(({ identifier }) => identifier).filter(each => each !== identifiers[0]);
        if (identifiers.length === 1) this.mentions.set(identifiers[0], others as SyntaxNode[]);
      }
    }
  }

  split(): FieldSyntax["split"] {
    const nodes = [...this.ancestors.keys()];
    const site = nodes.find(node => this.methodOfLine(node) === "split");
    if (site?.type !== "CallExpression" || site.arguments.length !== 1) return undefined;
    const [argument] = site.arguments;
    const separator = argument.type === "Literal" ? argument.value : undefined;
    if (typeof separator !== "string" || !/^[^\d.\-\r\n]$/.test(separator)) return undefined;
    const around = this.ancestors.get(site)!.slice(1);
    const isReached = around.every(node => UNCONDITIONAL.test(node.type));
    const before = nodes.filter(node => node.end <= site.start);
    const isFirst = before.every(
      node =>
        INERT.test(node.type) ||
        this.methodOfLine(node) ||
        (node.type === "MemberExpression" && this.isLine(node.object)),
    );
    return isReached && isFirst ? { separator, uses: this.usesOfArray(site) } : undefined;
  }

  /** What becomes of an array of fields that is assigned to a pattern. */
  usesOfPattern(pattern: SyntaxNode): FieldUses {
    if (pattern.type !== "ArrayPattern")
      return union(this.mentions.get(pattern)?.map(mention => this.usesOfArray(mention)) ?? [anyUse()]);
    return union(
      pattern.elements.map((element, at) => {
        if (element === null) return unused();
        return element.type === "RestElement" ? anyUse() : this.usesOfField(at, this.mentions.get(element));
      }),
    );
  }

  private usesOfArray(array: SyntaxNode): FieldUses {
    const ancestors = this.ancestors.get(array)!;
    const parent = ancestors.at(-1)!;
    if (parent.type === "VariableDeclarator" && parent.init === array) return this.usesOfPattern(parent.id);
    if (parent.type === "ReturnStatement" || parent === this.root) {
      const owner = ancestors.findLast(({ type }) => type.includes("Function"));
      return owner === this.root ? { ...unused(), isReturned: true } : anyUse();
    }
    if (parent.type !== "MemberExpression" || parent.object !== array) return anyUse();
    const [{ property }, holder] = [parent, ancestors.at(-2)!];
    if (holder.type === "CallExpression" && holder.callee === parent) {
      const makesNumbers =
        nameOf(parent) === "map" && holder.arguments.length === 1 && this.makesNumber(holder.arguments[0]);
      return makesNumbers ? { ...unused(), numbers: ALL_FIELDS, isCounted: true } : anyUse();
    }
    if (!this.isRead(parent)) return anyUse();
    if (nameOf(parent) === "length") return { ...unused(), isCounted: true };
    const isIndex = parent.computed && property.type === "Literal" && Number.isInteger(property.value);
    return isIndex ? this.usesOfField(property.value as number, [parent]) : anyUse();
  }

  private usesOfField(at: number, places: SyntaxNode[] | undefined): FieldUses {
    if (places?.length === 0) return unused();
    const kind = places?.every(place => this.isMadeNumber(place)) ? "numbers" : "text";
    return { ...unused(), [kind]: 1 << Math.min(at, LAST_BIT) };
  }

  /** False if it is assigned, deleted or given to a tag. */
  private isRead(member: SyntaxNode): boolean {
    const [holder, parent] = this.ancestors.get(member)!.slice(-2);
    const { type } = parent ?? holder;
    const isChanged = /Pattern|Rest|Update|Tagged|ForIn|ForOf/.test(type) || holder.type === "ObjectPattern";
    if (parent?.type === "AssignmentExpression") return parent.right === member;
    return (
      !isChanged && type !== "ChainExpression" && !(parent?.type === "UnaryExpression" && parent.operator === "delete")
    );
  }

  /** Whether all that happens to a value is that it is turned into a number. */
  private isMadeNumber(value: SyntaxNode): boolean {
    const parent = this.ancestors.get(value)!.at(-1)!;
    if (parent.type === "UnaryExpression") return parent.operator === "+" || parent.operator === "-";
    if (parent.type === "BinaryExpression") return ["-", "*", "/", "%"].includes(parent.operator);
    if (parent.type !== "CallExpression" || parent.arguments[0] !== value) return false;
    const isDecimal = parent.arguments.slice(1).every(radix => radix.type === "Literal" && radix.value === 10);
    return isDecimal && this.isNumberReader(parent.callee);
  }

  /** For the function that `map` is given. `parseInt` would take each index for a radix. */
  private makesNumber(f: SyntaxNode): boolean {
    if (isFunctionOfOne(f)) return this.mentions.get(f.params[0])?.every(place => this.isMadeNumber(place)) ?? false;
    return f.type === "Identifier" && f.name !== "parseInt" && this.isNumberReader(f);
  }

  private isNumberReader(node: SyntaxNode): boolean {
    if (node.type !== "Identifier" || !NUMBER_READERS.includes(node.name)) return false;
    return this.free.has(node) && this.isGlobal(node.name);
  }

  /** The name of the method, if a node calls one on the line, with nothing but literals. */
  private methodOfLine(node: SyntaxNode): string | undefined {
    if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
    const isPlain = node.arguments.every(({ type }) => type === "Literal");
    return isPlain && this.isLine(node.callee.object) ? nameOf(node.callee) : undefined;
  }

  private isLine(node: SyntaxNode): boolean {
    const [parameter] = this.root.params;
    return this.mentions.get(parameter)?.includes(node) || TRIMS.includes(this.methodOfLine(node) ?? "");
  }
}

function nameOf({ computed, property }: SyntaxNode & { type: "MemberExpression" }): string | undefined {
  return !computed && property.type === "Identifier" ? property.name : undefined;
}
