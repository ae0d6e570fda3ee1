import { type Argument, type Clause, named, type Node, type Pattern, Untranslatable } from "../syntax";
import { openString, Parser, unescaped } from "../tokens";
import { withFields } from "./formats";

const OUTSIDE: Record<string, string> = {
  class: "a class",
  try: "try and except",
  with: "a with statement",
  raise: "raise",
  assert: "assert",
  del: "del",
  async: "async",
  await: "await",
  "@": "a decorator",
  "*": "unpacking with *",
  "**": "unpacking with **",
};
const KEYWORDS = new Set("and as def elif else for from if import in is lambda not or return while yield".split(" "));
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!=", "in", "not", "is"];
const ARITHMETIC = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "//", "%"]];

/** Parses the Python that tutorials use. */
export class PythonParser extends Parser {
  constructor(source: string) {
    super(source, "Python");
  }

  protected statement(): Node {
    const { column } = this.token;
    if (this.accept("def")) {
      const name = this.name();
      this.expect("(");
      const params = this.listUntil(")", () => this.parameter(true));
      if (this.accept("->")) this.expression();
      return { kind: "def", name, params, body: this.suite(column) };
    }
    if (this.accept("if")) return this.if(column);
    if (this.accept("while")) return { kind: "while", test: this.expression(), body: this.suite(column) };
    if (!this.accept("for")) return this.simpleStatement();
    const pattern = this.targets();
    return { kind: "for", clauses: [{ pattern, source: this.expressions(), guards: [] }], body: this.suite(column) };
  }

  private if(column: number): Node {
    const [test, then] = [this.expression(), this.suite(column)];
    const follows = (word: string): boolean => this.token.column === column && this.accept(word);
    const otherwise = follows("elif") ? this.if(column) : follows("else") ? this.suite(column) : undefined;
    return { kind: "if", test, then, otherwise };
  }

  /** The statements after a colon, under a line that starts at `column`. */
  private suite(column: number): Node {
    this.expect(":");
    const indent = this.token.startsLine ? this.token.column : Infinity;
    if (indent <= column) throw this.unexpected();
    const body: Node[] = [];
    do {
      body.push(this.statement());
      this.endStatement();
      this.accept(";");
    } while (!this.token.startsLine || this.token.column === indent);
    if (this.token.column > column) throw new Untranslatable("uneven indentation");
    // A string alone is a docstring.
    return { kind: "block", body: body.filter(node => node.kind !== "string") };
  }

  private simpleStatement(): Node {
    if (this.accept("pass")) return { kind: "block", body: [] };
    if (this.sees("break", "continue")) return { kind: "jump", word: this.next().text as "break" };
    if (this.accept("global") || this.accept("nonlocal")) return { kind: "outer", names: this.separated(",") };
    if (this.accept("import")) return { kind: "import", module: this.separated(".").join("."), names: [] };
    if (this.accept("from")) {
      const module = this.separated(".").join(".");
      this.expect("import");
      return { kind: "import", module, names: this.accept("*") ? ["*"] : this.separated(",") };
    }
    if (this.sees("return", "yield")) {
      const kind = this.next().text as "return" | "yield";
      return { kind, value: this.token.startsLine ? undefined : this.expressions() };
    }
    if (this.sees("print") && this.peek(1).type !== "symbol" && !this.peek(1).startsLine) {
      const callee = named(this.name());
      const printed = this.expressions();
      return {
        kind: "call",
        callee,
        args: (printed.kind === "tuple" ? printed.items : [printed]).map(value => ({ value })),
      };
    }
    const target = this.expressions();
    if (this.token.type !== "symbol" || !/^(?:\W+)?=$/.test(this.token.text) || this.sees(":=")) return target;
    return { kind: "assign", target, operator: this.next().text.slice(0, -1), value: this.expressions() };
  }

  private separated(separator: string): string[] {
    const names = [this.name()];
    while (this.accept(separator)) names.push(this.name());
    return names;
  }

  private parameter(mayHaveType: boolean): Pattern {
    // Python 2 could unpack a tuple here, and older tutorials do.
    if (this.sees("(")) return patternOf(this.primary());
    this.refuseOutsiders();
    const name = this.name();
    if (mayHaveType && this.accept(":")) this.expression();
    return { kind: "name", name, initial: this.accept("=") ? this.expression() : undefined };
  }

  /** What follows `for`, up to and past `in`. */
  private targets(): Pattern {
    const items = this.listUntil("in", () => patternOf(this.primary()));
    return items.length === 1 ? items[0] : { kind: "tuple", items };
  }

  /** With commas, a tuple. */
  expressions(): Node {
    const items = [this.expression()];
    if (!this.sees(",")) return items[0];
    while (this.accept(",") && !this.token.startsLine) items.push(this.expression());
    return { kind: "tuple", items };
  }

  private expression(): Node {
    if (this.accept("lambda")) {
      return { kind: "lambda", params: this.listUntil(":", () => this.parameter(false)), body: this.expression() };
    }
    const then = this.logical("or");
    if (!this.goesOnWith("if")) return then;
    this.next();
    const test = this.logical("or");
    this.expect("else");
    return { kind: "if", test, then, otherwise: this.expression() };
  }

  private logical(operator: "or" | "and"): Node {
    const operand = (): Node => (operator === "or" ? this.logical("and") : this.comparison());
    let left = operand();
    while (this.accept(operator)) left = { kind: "binary", operator, left, right: operand() };
    return left;
  }

  private comparison(): Node {
    if (this.accept("not")) return { kind: "unary", operator: "not", operand: this.comparison() };
    let left = this.arithmetic(0);
    let whole: Node | undefined;
    while (this.goesOnWith(...COMPARISONS)) {
      let operator = this.next().text;
      if (operator === "not") this.expect("in");
      if (operator === "not" || (operator === "is" && this.accept("not")))
        operator = operator === "is" ? "is not" : "not in";
      const link: Node = { kind: "binary", operator, left, right: (left = this.arithmetic(0)) };
      whole = whole ? { kind: "binary", operator: "and", left: whole, right: link } : link;
    }
    return whole ?? left;
  }

  private arithmetic(level: number): Node {
    if (level === ARITHMETIC.length) return this.signed();
    let left = this.arithmetic(level + 1);
    while (this.goesOnWith(...ARITHMETIC[level])) {
      left = { kind: "binary", operator: this.next().text, left, right: this.arithmetic(level + 1) };
    }
    return left;
  }

  private signed(): Node {
    if (this.accept("-")) return { kind: "unary", operator: "-", operand: this.signed() };
    const left = this.postfixed();
    return this.accept("**") ? { kind: "binary", operator: "**", left, right: this.signed() } : left;
  }

  private postfixed(): Node {
    for (let node = this.primary(); ;) {
      if (this.accept(".")) node = this.member(node);
      else if (!this.goesOnWith("(", "[")) return node;
      else if (this.next().text === "[") node = this.subscript(node);
      else node = { kind: "call", callee: node, args: this.listUntil(")", () => this.argument()) };
    }
  }

  private argument(): Argument {
    const name = this.peek(1).text === "=" ? this.name() : undefined;
    if (name) this.next();
    return { name, value: this.comprehended(this.expression()) };
  }

  private subscript(object: Node): Node {
    const parts: (Node | undefined)[] = [];
    do parts.push(this.sees(":", "]") ? undefined : this.expression());
    while (parts.length < 3 && this.accept(":"));
    const [from, to, step] = parts;
    if (parts.length === 1 && !from) throw this.unexpected();
    this.expect("]");
    return parts.length === 1 ? { kind: "index", object, index: from! } : { kind: "slice", object, from, to, step };
  }

  private comprehended(value: Node): Node {
    const clauses: Clause[] = [];
    while (this.accept("for")) {
      clauses.push({ pattern: this.targets(), source: this.logical("or"), guards: [] });
      while (this.accept("if")) clauses.at(-1)!.guards.push(this.logical("or"));
    }
    return clauses.length > 0 ? { kind: "comprehension", clauses, value } : value;
  }

  private primary(): Node {
    const { type, text } = this.token;
    if (type === "number") return this.number();
    if (type === "string") return stringOf(this.next().text);
    if (this.accept("{")) return this.braces();
    if (this.accept("(") || this.accept("[")) {
      const start = this.position;
      let isComprehension = false;
      const items = this.listUntil(text === "(" ? ")" : "]", () => {
        const value = this.expression();
        isComprehension = this.sees("for");
        return this.comprehended(value);
      });
      const isOnlyBracketed = text === "(" && this.position - start > 1 && this.peek(-2).text !== ",";
      if (items.length === 1 && (isComprehension || isOnlyBracketed)) return items[0];
      return { kind: text === "(" ? "tuple" : "list", items };
    }
    this.refuseOutsiders();
    if (KEYWORDS.has(text)) throw this.unexpected();
    return named(this.name());
  }

  private braces(): Node {
    let kind: "dict" | "set" = "dict";
    const items = this.listUntil("}", (): Node => {
      const key = this.expression();
      kind = this.accept(":") ? "dict" : "set";
      const item: Node = kind === "dict" ? { kind: "tuple", items: [key, this.expression()] } : key;
      if (this.sees("for")) throw new Untranslatable(`a ${kind} comprehension`);
      return item;
    });
    return { kind, items };
  }

  private refuseOutsiders(): void {
    if (Object.hasOwn(OUTSIDE, this.token.text)) throw new Untranslatable(OUTSIDE[this.token.text]);
  }
}

export function patternOf(node: Node): Pattern {
  if (node.kind === "name") return node;
  if (node.kind === "tuple" || node.kind === "list") return { kind: "tuple", items: node.items.map(patternOf) };
  throw new Untranslatable("an assignment to something other than names");
}

function stringOf(text: string): Node {
  const { letters, body } = openString(text);
  const literal = letters.includes("r") ? (raw: string): string => raw : unescaped;
  if (!letters.includes("f")) return { kind: "string", value: literal(body) };
  const parts = withFields(body, field => {
    const { statements } = new PythonParser(field.trim()).program();
    if (statements.length !== 1) throw new Untranslatable(`{${field}} in an f-string`);
    return statements[0].node;
  });
  return { kind: "template", parts: parts.map(part => (typeof part === "string" ? literal(part) : part)) };
}
