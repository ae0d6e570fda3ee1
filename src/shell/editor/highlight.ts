import jsTokens from "js-tokens";

export type Colour = "magenta" | "green" | "yellow" | "cyan" | "gray" | "blue" | "bold";

export interface Span {
  text: string;
  colour?: Colour;
}

const KEYWORDS = new Set(
  `as async await break case catch class const continue default delete do else enum export extends finally for from
  function if implements import in instanceof interface let new of return static super switch this throw try type typeof
  var void while yield`.split(/\s+/),
);
const CONSTANTS = new Set(["true", "false", "null", "undefined", "NaN", "Infinity"]);
/** The tokenizer's patterns can run out of stack on a longer text. */
const LONGEST = 50_000;

/** Cuts code, finished or not, into coloured pieces that add up to it. */
export function highlight(source: string): Span[] {
  if (source.length > LONGEST) return [{ text: source }];
  const command = /^\s*:[a-z]*/.exec(source)?.[0] ?? "";
  const tokens = [...jsTokens(source.slice(command.length))];
  const spans = tokens.map(({ type, value }, at): Span => {
    if (type !== "IdentifierName") return { text: value, colour: colourOf(type) };
    const isMember = tokens[at - 1]?.value.endsWith(".");
    if (!isMember && KEYWORDS.has(value)) return { text: value, colour: "magenta" };
    if (!isMember && CONSTANTS.has(value)) return { text: value, colour: "yellow" };
    return { text: value, colour: tokens[at + 1]?.value === "(" ? "cyan" : undefined };
  });
  return [{ text: command, colour: "bold" }, ...spans];
}

function colourOf(type: string): Colour | undefined {
  if (/String|Template|RegularExpression/.test(type)) return "green";
  return type.endsWith("Comment") ? "gray" : type === "NumericLiteral" ? "yellow" : undefined;
}

/** If code ends inside a quoted string, that string so far. */
export function openStringAtEnd(source: string): string | undefined {
  const last = source.length > LONGEST ? undefined : [...jsTokens(source)].at(-1);
  const isString = last?.type === "StringLiteral" || last?.type === "NoSubstitutionTemplate";
  return isString && !last.closed ? last.value.slice(1) : undefined;
}
