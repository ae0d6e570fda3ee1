import { type Code, code, quoted } from "../code";
import { type Node, Untranslatable } from "../syntax";
import { BOOLEAN, STRING, typeOf } from "../types";

/** The methods of Java's strings that take a regular expression. */

const WORDS = typeOf("List", STRING);
export const SPLIT_NOTE = "split(text, separator) is Scala's split, which drops empty strings at the end.";

/** What Java's patterns have and JavaScript's lack, or read differently. */
const JAVA_ONLY = /\\[pPAZzQEhHRGXvea]|\(\?[^:=!<]|[*+?}]\+|&&|\[[^\]]*\[/;

export function literalOf(node: Node, method: string): string {
  if (node.kind !== "string") throw new Untranslatable(`${method} with a pattern that is not written out`);
  return node.value;
}

export function regexOf(pattern: string, flags = ""): string {
  if (JAVA_ONLY.test(pattern.replaceAll("\\\\", ""))) throw new Untranslatable(`the regular expression ${pattern}`);
  try {
    return String(new RegExp(pattern, flags)).replace(/\p{Cc}/gu, control => quoted(control).text.slice(1, -1));
  } catch {
    throw new Untranslatable(`the regular expression ${pattern}`);
  }
}

export function split(text: Code, [separator, limit]: Node[], receiver: string): Code {
  const pattern = literalOf(separator, "split");
  const isPlain = (separator.kind === "string" && separator.isChar) || !/[\\^$.|?*+()[\]{}]/.test(pattern);
  const escapedOne = /^\\(\W)$/.exec(pattern)?.[1];
  if (!isPlain && /(?<!\\)\((?!\?)/.test(pattern)) throw new Untranslatable("split with a group in its pattern");
  const written = isPlain ? quoted(pattern).text : escapedOne ? quoted(escapedOne).text : regexOf(pattern);
  if (!limit) return code(`split(${text.text}, ${written})`, WORDS);
  if (limit.kind !== "unary" || pattern === "") throw new Untranslatable("split with a limit");
  return code(`${receiver}.split(${written})`, WORDS);
}

export function matches(text: Code, pattern: Node): Code {
  return code(`${regexOf(`^(?:${literalOf(pattern, "matches")})$`)}.test(${text.text})`, BOOLEAN);
}

/** `replace` and `replaceAll`. A dollar sign or a backslash in the replacement means different things here. */
export function replace(receiver: string, name: string, [sought, replacement]: Node[]): Code {
  const [from, to] = [sought, replacement].map(node => literalOf(node, name));
  if (name !== "replace" && /\\|\$(?![1-9])/.test(to)) throw new Untranslatable(`the replacement ${to}`);
  const args =
    name === "replace"
      ? [quoted(from).text, quoted(to.split("$").join("$$")).text]
      : [regexOf(from, "g"), quoted(to).text];
  return code(`${receiver}.replaceAll(${args.join(", ")})`, STRING);
}
