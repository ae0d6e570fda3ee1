import {
  type Argument,
  called,
  type Case,
  type Clause,
  type Hole,
  named,
  type Node,
  type Pattern,
  Untranslatable,
} from "../syntax";
import { openString, Parser, unescaped } from "../tokens";
import { type Type, typeOf } from "../types";

const OUTSIDE: Record<string, string> = {
  object: "an object definition",
  trait: "a trait",
  abstract: "an abstract class",
  sealed: "a sealed class",
  implicit: "an implicit",
  lazy: "a lazy val",
  type: "a type alias",
  package: "a package",
  try: "try and catch",
  throw: "throw",
  do: "a do loop",
  super: "super",
};
const KEYWORDS = new Set(
  "case catch class def else extends finally for if import match new val var while with yield".split(" "),
);
const NOT_OPERATORS = new Set("= => <- : ( ) [ ] { } , . ;".split(" "));
/** An operator's first character decides how tightly it binds. A word binds least. */
const FIRST_CHARACTERS = ["|", "^", "&", "=!", "<>", ":", "+-", "*/%"];
const isAssignment = (operator: string): boolean => /^(?:[^=<>!].*)?=$/.test(operator);

const KINDS = new Map(
  Object.entries({
    Int: "Long Short Byte Integer",
    Double: "Float",
    List: "Seq Array Vector Iterable IndexedSeq",
    Unknown: "Any AnyRef AnyVal Object _",
  }).flatMap(([kind, names]) => names.split(" ").map(name => [name, kind])),
);

/** Parses the Scala that tutorials use. */
export class ScalaParser extends Parser {
  /** The `_`s of the expression being read. */
  private placeholders: Pattern[] = [];
  private placeholderCount = 0;

  constructor(source: string) {
    super(source, "Scala");
  }

  protected statement(): Node {
    while (this.sees("override", "private", "final") && this.peek(1).type === "name") this.next();
    if (this.accept("import")) return this.import();
    if (this.accept("def")) return this.def();
    if (this.sees("case") && this.peek(1).text === "class") this.next();
    else if (!this.sees("class")) return this.sees("val", "var") ? this.declaration() : this.expression();
    return this.class(this.peek(-1)?.text === "case");
  }

  private import(): Node {
    const path = [this.name()];
    let names: string[] | undefined;
    while (!names && this.accept(".")) {
      if (this.accept("{")) names = this.listUntil("}", () => this.name());
      else path.push(this.name());
    }
    names ??= [path.pop()!];
    return { kind: "import", module: path.join("."), names };
  }

  private declaration(): Node {
    const isMutable = this.next().text === "var";
    const pattern = this.peek(1).text === "(" || this.sees("(") ? this.pattern() : this.parameter();
    if (pattern.kind === "name" && pattern.initial) {
      return { kind: "declare", pattern: { ...pattern, initial: undefined }, value: pattern.initial, isMutable };
    }
    this.expect("=");
    return { kind: "declare", pattern, value: this.expression(), isMutable };
  }

  private def(): Node {
    const name = this.name();
    if (this.sees("[")) throw new Untranslatable("a def with type parameters");
    const params = this.accept("(") ? this.listUntil(")", () => this.parameter()) : undefined;
    if (this.sees("(")) throw new Untranslatable("a def with two parameter lists");
    const result = this.accept(":") ? this.type() : this.sees("{") ? typeOf("Unit") : undefined;
    if (!this.sees("{")) this.expect("=");
    return { kind: "def", name, params, result, body: this.expression() };
  }

  private class(isCase: boolean): Node {
    this.expect("class");
    const name = this.name();
    const params = this.accept("(") ? this.listUntil(")", () => this.parameter()) : [];
    const parent = this.accept("extends") ? this.type().kind : undefined;
    if (!isCase && parent !== "Partitioner") throw new Untranslatable("a class that is no case class or Partitioner");
    return {
      kind: "class",
      name,
      params,
      parent,
      members: this.goesOnWith("{") && this.next() ? this.statements(true) : [],
    };
  }

  private parameter(): Pattern {
    if (this.sees("val", "var")) this.next();
    const name = this.name();
    const type = this.accept(":") ? this.type() : undefined;
    return { kind: "name", name, type, initial: this.accept("=") ? this.expression() : undefined };
  }

  private type(): Type {
    const simple = this.simpleType();
    return this.accept("=>") ? typeOf("Function", this.type()) : simple;
  }

  private simpleType(): Type {
    if (this.accept("(")) {
      const members = this.listUntil(")", () => this.type());
      return members.length === 1 ? members[0] : typeOf("Tuple", ...members);
    }
    let name = this.name();
    while (this.accept(".")) name = this.name();
    const args = this.accept("[") ? this.listUntil("]", () => this.type()) : [];
    return /^Tuple\d+$/.test(name) ? typeOf("Tuple", ...args) : typeOf(KINDS.get(name) ?? name, ...args);
  }

  private pattern(): Pattern {
    if (this.accept("(")) {
      const items = this.listUntil(")", () => this.pattern());
      return items.length === 1 ? items[0] : { kind: "tuple", items };
    }
    if (this.token.type !== "name" || this.sees("None", "true", "false", "null")) {
      return { kind: "constant", value: this.prefixed() };
    }
    const name = this.name();
    if (this.accept("(")) return { kind: "extract", name, items: this.listUntil(")", () => this.pattern()) };
    if (/^\p{Lu}/u.test(name)) throw new Untranslatable(`the pattern ${name}`);
    return { kind: "name", name, type: this.accept(":") ? this.simpleType() : undefined };
  }

  /** A `_` makes a function of the smallest expression that is more than the `_` itself. */
  private expression(): Node {
    const outer = this.placeholders;
    const own: Pattern[] = (this.placeholders = []);
    const body = this.bareExpression();
    this.placeholders = outer;
    if (body.kind === "name") outer.push(...own);
    return own.length === 0 || body.kind === "name" ? body : { kind: "lambda", params: own, body };
  }

  private bareExpression(): Node {
    const params = this.lambdaParameters();
    if (params) return { kind: "lambda", params, body: this.expression() };
    if (this.accept("if")) {
      const [test, then] = [this.condition(), this.expression()];
      if (this.sees(";") && this.peek(1).text === "else") this.next();
      return { kind: "if", test, then, otherwise: this.accept("else") ? this.expression() : undefined };
    }
    if (this.accept("while")) return { kind: "while", test: this.condition(), body: this.expression() };
    if (this.accept("for")) return this.for();
    if (this.accept("return")) return { kind: "return", value: this.token.startsLine ? undefined : this.expression() };

    const left = this.infix(0);
    if (this.token.type === "symbol" && isAssignment(this.token.text)) {
      return { kind: "assign", target: left, operator: this.next().text.slice(0, -1), value: this.expression() };
    }
    if (this.accept("match")) {
      this.expect("{");
      return { kind: "match", subject: left, cases: this.cases() };
    }
    if (!this.accept(":")) return left;
    const type = this.type();
    const last = this.placeholders.at(-1);
    if (left.kind !== "name" || last?.kind !== "name") throw new Untranslatable("a type after an expression");
    last.type = type;
    return left;
  }

  private lambdaParameters(): Pattern[] | undefined {
    let ahead = 1;
    for (let depth = Number(this.sees("(")); depth > 0 && this.peek(ahead).type !== "end"; ahead++) {
      depth += Number(this.peek(ahead).text === "(") - Number(this.peek(ahead).text === ")");
    }
    if (this.peek(ahead).text !== "=>") return undefined;
    const params = this.accept("(") ? this.listUntil(")", () => this.parameter()) : [named(this.name())];
    this.expect("=>");
    return params;
  }

  private condition(): Node {
    this.expect("(");
    const test = this.expression();
    this.expect(")");
    return test;
  }

  private for(): Node {
    const end = this.accept("{") ? "}" : (this.expect("("), ")");
    const clauses: Clause[] = [];
    while (!this.accept(end)) {
      if (clauses.length > 0 && this.accept("if")) clauses.at(-1)!.guards.push(this.infix(0));
      else if (!this.accept(";")) {
        const pattern = this.pattern();
        this.expect("<-");
        clauses.push({ pattern, source: this.expression(), guards: [] });
      }
    }
    if (clauses.length === 0) throw new Untranslatable("a for with nothing to loop over");
    return this.accept("yield")
      ? { kind: "comprehension", clauses, value: this.expression() }
      : { kind: "for", clauses, body: this.expression() };
  }

  private infix(least: number): Node {
    let left = this.prefixed();
    for (;;) {
      const { type, text, startsLine } = this.token;
      const isWord = type === "name" && !KEYWORDS.has(text);
      if (startsLine || !(isWord || (type === "symbol" && !NOT_OPERATORS.has(text) && !isAssignment(text))))
        return left;
      const level = FIRST_CHARACTERS.findIndex(characters => characters.includes(text[0])) + 1;
      if (level < least) return left;
      this.next();
      const member: Node = { kind: "member", object: left, name: text };
      if (isWord && (this.token.startsLine || this.sees(")", "}", ";", ","))) return member;
      const right = this.infix(text.endsWith(":") ? level : level + 1);
      left = isWord ? called(member, right) : { kind: "binary", operator: text, left, right };
    }
  }

  private prefixed(): Node {
    if (!this.sees("-", "!")) return this.postfixed(this.primary());
    const operator = this.next().text;
    // The sign is part of a number: -1.abs is 1.
    if (this.token.type === "number") return this.postfixed({ kind: "unary", operator, operand: this.number() });
    return { kind: "unary", operator, operand: this.prefixed() };
  }

  private postfixed(start: Node): Node {
    for (let node = start; ;) {
      if (this.accept(".")) node = this.member(node);
      else if (this.goesOnWith("(")) node = { kind: "call", callee: node, args: this.arguments() };
      else if (this.goesOnWith("{")) node = called(node, this.primary());
      else if (this.goesOnWith("[") && this.next()) {
        node = { kind: "typed", value: node, types: this.listUntil("]", () => this.type()) };
      } else return node;
    }
  }

  private arguments(): Argument[] {
    this.expect("(");
    return this.listUntil(")", () => {
      const name = this.peek(1).text === "=" ? this.name() : undefined;
      if (name) this.next();
      return { name, value: this.expression() };
    });
  }

  private primary(): Node {
    const { type, text } = this.token;
    if (type === "number") return this.number();
    if (type === "string") return stringOf(this.next().text);
    if (this.accept("(")) {
      const items = this.listUntil(")", () => this.expression());
      return items.length === 1 ? items[0] : { kind: "tuple", items };
    }
    if (this.accept("{")) return this.block();
    if (this.accept("new")) {
      const { kind: name } = this.simpleType();
      const args = this.goesOnWith("(") ? this.arguments() : [];
      return {
        kind: "new",
        name,
        args,
        members: this.goesOnWith("{") && this.next() ? this.statements(true) : undefined,
      };
    }
    if (Object.hasOwn(OUTSIDE, text)) throw new Untranslatable(OUTSIDE[text]);
    if (KEYWORDS.has(text)) throw this.unexpected();
    if (!this.accept("_")) return named(this.name());
    const placeholder = named(`_$${this.placeholderCount++}`);
    this.placeholders.push({ ...placeholder });
    return placeholder;
  }

  /** After its opening brace. */
  private block(): Node {
    if (this.sees("case") && this.peek(1).text !== "class") return { kind: "match", cases: this.cases() };
    let params = this.lambdaParameters();
    if (!params && this.token.type === "name" && this.peek(1).text === ":") {
      params = [this.pattern()];
      this.expect("=>");
    }
    const body = blockOf(this.statements(true));
    return params ? { kind: "lambda", params, body } : body;
  }

  private statements(isClosed: boolean): Node[] {
    const body: Node[] = [];
    while (!this.sees("}") && !(this.sees("case") && this.peek(1).text !== "class")) {
      if (this.accept(";")) continue;
      body.push(this.statement());
      if (!this.sees("case")) this.endStatement();
    }
    if (isClosed) this.expect("}");
    return body;
  }

  private cases(): Case[] {
    const cases: Case[] = [];
    do {
      this.expect("case");
      const pattern = this.pattern();
      const guard = this.accept("if") ? this.infix(0) : undefined;
      this.expect("=>");
      cases.push({ pattern, guard, body: blockOf(this.statements(false)) });
    } while (!this.accept("}"));
    return cases;
  }
}

function blockOf(body: Node[]): Node {
  return body.length === 1 && !["declare", "def", "class"].includes(body[0].kind) ? body[0] : { kind: "block", body };
}

function stringOf(text: string): Node {
  const { letters, body, isTriple } = openString(text);
  if (letters === "") return { kind: "string", value: isTriple ? body : unescaped(body), isChar: text[0] === "'" };
  const pieces = /\$\$|\$(?:\{(?<inner>[^}]*)\}|(?<name>[\p{L}_][\p{L}\p{N}_]*))(?<format>%[-,.\d]*[a-z])?|[^$]+/guy;
  const parts = Array.from(body.matchAll(pieces), ({ 0: piece, groups }): (string | Hole)[] => {
    const { inner, name, format } = groups!;
    if (piece === "$$") return ["$"];
    if (piece[0] !== "$") return [letters === "raw" ? piece : unescaped(letters === "f" ? formatFree(piece) : piece)];
    const value = blockOf(new ScalaParser(inner ?? name).program().statements.map(({ node }) => node));
    return letters === "f" ? [{ value, format: format?.slice(1) }] : [{ value }, format ?? ""];
  });
  if (body.replace(pieces, "") !== "") throw new Untranslatable("a $ with no name after it");
  return { kind: "template", parts: parts.flat() };
}

function formatFree(text: string): string {
  return text.replace(/%(.?)/g, (whole, letter: string) => {
    if (letter === "%" || letter === "n") return letter === "n" ? "\n" : "%";
    throw new Untranslatable(`the format ${whole}`);
  });
}
