import { asArray, at, type Code, code, conditional, fill, infix, Level, listed, quoted } from "../code";
import { callMethod } from "../methods";
import type { Scope } from "../scope";
import { construct, sparkGlobal } from "../spark-globals";
import {
  type Argument,
  type Clause,
  dottedName,
  namesIn,
  type Node,
  type NodeOf,
  type Pattern,
  Untranslatable,
} from "../syntax";
import { asString, decimal, joined, printed } from "../text";
import { Translator } from "../translator";
import {
  aValueOf,
  BOOLEAN,
  INT,
  isArray,
  isCollection,
  isPlain,
  isText,
  itemOf,
  mapType,
  NOTHING,
  signed,
  STRING,
  type Type,
  typeOf,
  union,
  UNIT,
  UNKNOWN,
} from "../types";
import { formatted } from "./formats";
import { BUILT_INS, NOTES, OPERATORS, PYTHON_METHODS } from "./library";
import { binary, index, slice } from "./operators";
import { patternOf } from "./parser";
import { type Assignments, assignmentsIn } from "./variables";

const CONSTANTS: Record<string, Code> = {
  True: code("true", BOOLEAN),
  False: code("false", BOOLEAN),
  None: code("null", NOTHING),
  math: code("Math", typeOf("math")),
  random: code("Math", typeOf("random")),
};
const MODULES = /^(?:pyspark(?:\.(?:conf|context|rdd|storagelevel|files))?|operator|math|random|__future__)$/;
const OWN_FUNCTIONS = ["print", "str", "sorted"];

/** Python has no Option and no Char. */
const plain = (type: Type): Type =>
  mapType(type, each => (each.kind === "Option" ? each.args[0] : each.kind === "Char" ? STRING : each));

export class PythonTranslator extends Translator {
  /** Of the function being translated, or of the top level. */
  private variables: { scope: Scope; counts?: Assignments["counts"] } = { scope: this.scope };
  private readonly specialising = new Set<Node>();

  override expression(node: Node): Code {
    const made = super.expression(node);
    return { ...made, type: plain(made.type) };
  }

  override topLevel(node: Node): string[] {
    if (this.isExpression(node)) return [`${this.expression(node).text};`];
    const isNew = (name: string): boolean => !this.scope.own.has(name) && !this.scope.isSessionVariable(name);
    return [...this.hoist(assignmentsIn(node).hoisted.filter(isNew)), ...this.statement(node)];
  }

  iterated(value: Code): Code {
    return value.type.kind === "Map" ? fill("$0.keys()", typeOf("Generator", value.type.args[0]), value) : value;
  }

  /** An empty collection is false. */
  override test(node: Node): Code {
    if (node.kind === "binary" && (node.operator === "and" || node.operator === "or")) {
      return infix(this.test(node.left), node.operator === "and" ? "&&" : "||", this.test(node.right), BOOLEAN);
    }
    const value = this.expression(node);
    if (value.type.kind === "Map" || value.type.kind === "Set") return fill("$0.size > 0", BOOLEAN, value);
    // It may also be None, as the missing side of a join is.
    return isArray(value.type) ? code(`${at(value, Level.Primary)}?.length`, INT) : value;
  }

  protected override functionBody(body: Node, params: Pattern[]): string[] {
    const outer = this.variables;
    const { counts, hoisted } = assignmentsIn(body);
    this.variables = { scope: this.scope, counts };
    try {
      return [...this.hoist(hoisted.filter(name => !params.flatMap(namesIn).includes(name))), ...this.statement(body)];
    } finally {
      this.variables = outer;
    }
  }

  protected override loop(clauses: Clause[], body: Node): string {
    const names = namesIn(clauses[0].pattern);
    const { counts } = assignmentsIn(body);
    const text = super.loop(clauses, body, names.some(name => counts.has(name)) ? "let" : "const");
    for (const name of names) this.scope.own.set(name, new Untranslatable(`${name} after the end of its loop`));
    return text;
  }

  protected ownStatement(node: Node): string[] | undefined {
    if (node.kind === "outer") return [];
    if (node.kind === "assign") return [this.assignment(node)];
    if (node.kind === "def") {
      const name = this.scope.declare(node.name, typeOf("Function", UNKNOWN));
      const parts = this.functionParts(node.params!, node.body);
      this.scope.declare(node.name, this.adaptable(name, node.params!, node.body, this.arrow(parts)));
      return [`function${parts.isGenerator ? "" : " "}${this.declaration(name, parts)}`];
    }
    if (node.kind !== "import") return undefined;
    if (!MODULES.test(node.module)) throw new Untranslatable(`the module ${node.module}`);
    return [];
  }

  protected ownExpression(node: Node): Code {
    const global = this.globalName(node);
    const known =
      global === undefined ? undefined : Object.hasOwn(CONSTANTS, global) ? CONSTANTS[global] : sparkGlobal(global);
    if (known) return known;
    switch (node.kind) {
      case "name":
        if (global && (Object.hasOwn(OPERATORS, global) || isBuiltIn(global)))
          throw new Untranslatable(`${global} as a value`);
        return this.lookUp(node.name);
      case "member": {
        const self = this.expression(node.object);
        const field = self.type.fields?.get(node.name);
        return field ? fill(`$0.${node.name}`, field, self) : this.method(self, node, []);
      }
      case "call":
        return this.call(node);
      case "index":
        return index(this.expression(node.object), this.expression(node.index));
      case "slice":
        return slice(this, node);
      default:
        return binary(this, node as NodeOf<"binary">);
    }
  }

  textOf(value: Code): Code {
    if (value.type.kind === "Double") return decimal(this, value);
    if (value.type.kind === "Boolean") return conditional(value, quoted("True"), quoted("False"), STRING);
    if (isPlain(value.type) || value.type.kind === "Unknown") return value;
    throw new Untranslatable(`${aValueOf(value.type)} written into a string`);
  }

  private globalName(node: Node): string | undefined {
    const name = dottedName(node);
    return name === undefined || this.scope.find(name.split(".")[0])
      ? undefined
      : name.replace(/^(?:pyspark|operator)\./, "");
  }

  private hoist(names: string[]): string[] {
    return names.length > 0 ? [`let ${names.map(name => this.scope.declare(name, NOTHING)).join(", ")};`] : [];
  }

  /**
   * The type of a function that has a name. `a + b` was written for numbers, so where the function is later given
   * lists, say, it is written out again for those.
   */
  private adaptable(name: string, params: Pattern[], body: Node, first: Code): Type {
    const { scope } = this;
    const specialise = (takes: Type[]): Code => {
      if (this.specialising.has(body)) return code(name, first.type);
      this.specialising.add(body);
      try {
        const again = this.within(scope, () => this.arrow(this.functionParts(params, body, takes)));
        // Copying a value into an array, as was done in case it was none, does no harm.
        const [a, b] = [again, first].map(({ text }) => text.replace(/\[\.\.\.(\w+)\]|(\w+)\.toArray\(\)/g, "$1$2"));
        return a === b ? code(name, again.type) : again;
      } finally {
        this.specialising.delete(body);
      }
    };
    return { ...first.type, specialise };
  }

  private assignment(node: NodeOf<"assign">): string {
    const { target, operator } = node;
    if (target.kind === "index" || target.kind === "member") return this.store(node);
    const pattern = patternOf(target);
    const names = namesIn(pattern);
    const { scope, counts } = this.variables;
    const isDeclared = (name: string): boolean => {
      const holder = this.scope.holderOf(name);
      if (holder?.own.get(name) instanceof Untranslatable) return false;
      return counts?.has(name)
        ? holder !== undefined && this.isLocal(name)
        : holder !== undefined || scope.isSessionVariable(name);
    };
    if (target.kind === "name" && (operator || isDeclared(target.name))) {
      const old = this.expression(target);
      const { text, type } = this.update(node, old);
      // After an `if` or a loop, the variable may hold either value.
      const kept = this.scope === scope ? type : union(old.type, type);
      (this.scope.holderOf(target.name) ?? scope).own.set(target.name, {
        ...old,
        type: isPlain(kept) ? signed(kept) : kept,
      });
      return text;
    }
    const value = this.expression(node.value);
    const isOld = names.some(isDeclared);
    if (isOld && !names.every(isDeclared)) throw new Untranslatable("an assignment to both new and old names");
    const type =
      node.value.kind === "lambda"
        ? this.adaptable(this.scope.declare(names[0], UNKNOWN), node.value.params, node.value.body, value)
        : value.type;
    const isConstant = names.every(name => counts?.get(name) === 1);
    const written = (isOld ? scope : this.scope).destructure(
      pattern,
      !isConstant && (isPlain(type) || names.length > 1) ? signed(type) : type,
    );
    return `${isOld ? "" : isConstant ? "const " : "let "}${written} = ${value.text};`;
  }

  /** Whether a name is declared in the function being translated, and not outside it. */
  private isLocal(name: string): boolean {
    return this.variables.scope.own.has(name) || this.scope.holderOf(name) !== this.variables.scope.holderOf(name);
  }

  /** `items[i] = value`, `counts[key] += 1` and `accumulator.value = 0`. */
  private store(node: NodeOf<"assign">): string {
    const { target, operator, value: right } = node;
    const owner = target.kind === "index" ? this.expression(target.object) : undefined;
    if (target.kind !== "index" || owner?.type.kind !== "Map") {
      const place = this.expression(target);
      if (place.text.endsWith(")")) throw new Untranslatable(`an assignment to ${place.text}`);
      return this.update(node, place).text;
    }
    const [key, value] = [
      target.index,
      operator ? ({ kind: "binary", operator, left: target, right } as const) : right,
    ].map(each => this.expression(each));
    this.requirePlainKey(key.type);
    this.widen(target.object, typeOf("Map", key.type, signed(value.type)));
    return `${fill("$0.set($1, $2)", UNIT, owner, key, value).text};`;
  }

  /** A collection that began empty is known by what is put in it. */
  private widen(node: Node, type: Type): void {
    if (node.kind !== "name") return;
    const old = this.lookUp(node.name);
    (this.scope.holderOf(node.name) ?? this.variables.scope).own.set(node.name, {
      ...old,
      type: union(old.type, type),
    });
  }

  private call({ callee, args }: NodeOf<"call">): Code {
    const global = this.globalName(callee);
    const made = global === undefined ? undefined : this.builtIn(global, args);
    if (made) return made;
    if (callee.kind === "member" && global?.startsWith("str.") && args.length > 0) {
      return this.method(this.expression(args[0].value), callee, args.slice(1));
    }
    if (callee.kind === "member") return this.method(this.expression(callee.object), callee, args);
    if (global !== undefined)
      throw new Untranslatable(isBuiltIn(global) ? `this use of ${global}` : `the function ${global}`);
    return this.invoke(this.expression(callee), args);
  }

  private builtIn(name: string, args: Argument[]): Code | undefined {
    const values = args.flatMap(arg => (arg.name ? [] : arg.value));
    const isPositional = values.length === args.length;
    if (name === "print") return isPositional ? code(`print(${listed(printed(this, values))})`, UNIT) : undefined;
    if (name === "str" && args.length === 1) return asString(this, this.expression(values[0]));
    if (Object.hasOwn(OPERATORS, name) && args.length === 2 && isPositional) {
      return binary(this, { kind: "binary", operator: OPERATORS[name], left: values[0], right: values[1] });
    }
    if (values.length === 1 && (name === "sorted" || (!isPositional && (name === "max" || name === "min")))) {
      const items = asArray(this.iterated(this.expression(values[0])));
      const { key, reverse } = keywords(args, name === "sorted" ? ["key", "reverse"] : ["key"]);
      if (reverse && !["True", "False"].includes(dottedName(reverse) ?? ""))
        throw new Untranslatable("reverse= other than True or False");
      const order = this.comparator(
        itemOf(items.type),
        key,
        name === "max" || (reverse !== undefined && dottedName(reverse) === "True"),
      );
      return fill(
        name === "sorted" ? "$0.toSorted($1)" : "$0.toSorted($1)[0]",
        name === "sorted" ? items.type : itemOf(items.type),
        items,
        order,
      );
    }
    const imported = ["sqrt", "floor", "ceil", "random"].includes(name)
      ? CONSTANTS[name === "random" ? name : "math"]
      : undefined;
    if (imported) return callMethod(PYTHON_METHODS, imported, name, args, this);
    return callMethod(BUILT_INS, code("", typeOf("builtins")), name, args, this) ?? construct(name, args, this);
  }

  private method(self: Code, { object, name, onNewLine }: NodeOf<"member">, args: Argument[]): Code {
    if (name === "format" && object.kind === "string") return this.expression(formatted(object.value, args));
    if (name === "join" && isText(self.type) && args.length === 1)
      return joined(this, this.iterated(this.expression(args[0].value)), self);
    const counted = Number(name === "takeOrdered" || name === "top");
    if (
      (counted || name === "max" || name === "min") &&
      args.length === counted + 1 &&
      (args[counted].name ?? "key") === "key"
    ) {
      const item = itemOf(self.type);
      const all = [
        ...args.slice(0, counted).map(({ value }) => this.expression(value)),
        this.comparator(item, args[counted].value, false),
      ];
      return code(`${at(self, Level.Primary)}.${name}(${listed(all)})`, counted ? typeOf("List", item) : item);
    }
    const made = callMethod(PYTHON_METHODS, self, name, args, this, onNewLine ? "\n  ." : ".");
    if (!made) {
      const isKnown = PYTHON_METHODS.some(method => method.names.includes(name));
      throw new Untranslatable(`${isKnown ? "this use of" : "the method"} ${name} on ${aValueOf(self.type)}`);
    }
    if (NOTES.has(name)) this.notes.add(NOTES.get(name)!);
    if (["append", "add", "extend"].includes(name) && isCollection(self.type)) {
      const { type } = this.expression(args[0].value);
      this.widen(object, typeOf(self.type.kind, signed(name === "extend" ? itemOf(type) : type)));
    }
    return name.startsWith("countBy") ? { ...made, type: { ...made.type, isCounter: true } } : made;
  }
}

const isBuiltIn = (name: string): boolean =>
  OWN_FUNCTIONS.includes(name) || BUILT_INS.some(({ names }) => names.includes(name));

function keywords(args: Argument[], allowed: string[]): Partial<Record<string, Node>> {
  const unknown = args.find(({ name }) => name && !allowed.includes(name));
  if (unknown) throw new Untranslatable(`the argument ${unknown.name}=`);
  return Object.fromEntries(args.map(({ name = "", value }) => [name, value]));
}
