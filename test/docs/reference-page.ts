import path from "node:path";
import { readApiDocs } from "../../src/shell/api-docs";
import { ROOT } from "../support/folders";

export const REFERENCE = path.join(ROOT, "docs", "reference.md");
export const apiDocs = () => readApiDocs(path.join(ROOT, "dist"));

const FIRST = ["SparkContext", "RDD"];
const title = ({ owner, name }) => (owner ? `${owner}.${name}` : name);
const link = entry => `[${entry.name}](#${title(entry).replace(".", "").toLowerCase()})`;

function section(entry, heading) {
  const signatures = entry.signatures.length > 0 ? ["```ts", ...entry.signatures, "```", ""] : [];
  const kind = entry.category ? `_${entry.category[0].toUpperCase()}${entry.category.slice(1)}._ ` : "";
  return [`${heading} ${title(entry)}`, "", ...signatures, kind + entry.summary, "", "```ts", entry.example, "```", ""];
}

/** The reference page, from the doc comments of the built library. */
export function referencePage() {
  const entries = apiDocs();
  const rank = ({ name }) => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
  const tops = entries.filter(entry => !entry.owner).sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
  const body = tops.flatMap(top => {
    const members = entries.filter(entry => entry.owner === top.name);
    const kinds = [...new Set(members.map(member => member.category))].filter(Boolean);
    const rows = kinds.map(
      kind =>
        `| ${kind} | ${members
          .filter(member => member.category === kind)
          .map(link)
          .join(", ")} |`,
    );
    const table = rows.length > 0 ? ["| Kind | Members |", "| --- | --- |", ...rows, ""] : [];
    return [...section(top, "##"), ...table, ...members.flatMap(member => section(member, "###"))];
  });
  const opening = [
    "# API reference",
    "",
    "`npm run docs` makes this page from the doc comments in `src/`, which the shell's `:doc NAME` shows too.",
    "Every example runs as a test, with `sc` under `local[2]`. `// =>` gives a line's value.",
    "",
    tops.map(link).join(" · "),
    "",
  ];
  return [...opening, ...body].join("\n");
}
