import { type Argument, type Hole, type Node, Untranslatable } from "../syntax";

/** Python's three ways to format text, each as a template. */

/** Cuts the text of an f-string, or one given to `format`, at its `{field:format}`s. */
export function withFields(text: string, valueOf: (field: string) => Node): (string | Hole)[] {
  const pieces = /\{\{|\}\}|\{((?:\[[^\]]*\]|"[^"]*"|'[^']*'|[^{}:[])*)(?::([^{}]*))?\}|[^{}]+/gy;
  if (text.replace(pieces, "") !== "") throw new Untranslatable("braces inside a field of a format");
  return Array.from(text.matchAll(pieces), ([piece, field, format]) => {
    if (field !== undefined) return { value: valueOf(field), format };
    return /^[{}]/.test(piece) ? piece[0] : piece;
  });
}

/** `"{} and {name}".format(…)` */
export function formatted(text: string, args: Argument[]): Node {
  let next = 0;
  const parts = withFields(text, field => {
    const found = /^\d*$/.test(field)
      ? args.at(field === "" ? next++ : Number(field))
      : args.find(({ name }) => name === field);
    if (!found) throw new Untranslatable(`the field {${field}} of a format`);
    return found.value;
  });
  return { kind: "template", parts };
}

/** `"%s and %d" % (…)` */
export function percentFormatted(text: string, given: Node): Node {
  const pieces = text.split(/(%[-.\d]*.?)/);
  const count = pieces.filter((piece, at) => at % 2 === 1 && piece !== "%%").length;
  const itemAt = (at: number): Node => ({
    kind: "index",
    object: given,
    index: { kind: "number", text: String(at), isWhole: true },
  });
  const values =
    given.kind === "tuple"
      ? [...given.items]
      : count === 1
        ? [given]
        : Array.from({ length: count }, (_, at) => itemAt(at));
  if (values.length !== count) throw new Untranslatable("a % format with the wrong number of values");
  const parts = pieces.map((piece, at): string | Hole => {
    if (at % 2 === 0 || piece === "%%") return at % 2 === 0 ? piece : "%";
    return { value: values.shift()!, format: piece === "%d" || piece === "%i" ? "whole" : piece.slice(1) };
  });
  return { kind: "template", parts };
}
