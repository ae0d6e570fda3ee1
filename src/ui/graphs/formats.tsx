import { render } from "preact-render-to-string";
import type { StageInfo } from "../../plan/stage";
import { Dag } from "./dag";
import { type Edge, edgesOf, type Outline, outlineOf, type Vertex } from "./outline";

/** A lineage as a file for slides. */

const nameOf = ({ stageId, id }: Edge["from"]): string => `s${stageId}r${id}`;
const linesOf = ({ title, subtitle, marks }: Vertex): string[] => [title, subtitle, ...marks];

function mermaid(outline: Outline): string[] {
  const text = (line: string): string => line.replace(/[^\p{L}\p{N} ]/gu, character => `#${character.codePointAt(0)};`);
  return [
    "flowchart LR",
    ...outline.boxes.flatMap(({ stage, vertices }) => [
      `  subgraph stage${stage.id}["Stage ${stage.id}"]`,
      ...vertices.map(
        vertex => `    ${nameOf({ stageId: stage.id, id: vertex.id })}["${linesOf(vertex).map(text).join("<br/>")}"]`,
      ),
      "  end",
    ]),
    ...edgesOf(outline).map(
      ({ from, to, link }) => `  ${nameOf(from)} ${link.kind === "narrow" ? "-->" : "==>|shuffle|"} ${nameOf(to)}`,
    ),
  ];
}

function dot(outline: Outline): string[] {
  const text = (line: string): string => line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return [
    "digraph lineage {",
    '  rankdir=LR; node [shape=box, style=rounded, fontname="sans-serif"]; graph [fontname="sans-serif"];',
    ...outline.boxes.flatMap(({ stage, vertices }) => [
      `  subgraph cluster_${stage.id} {`,
      `    label="Stage ${stage.id}";`,
      ...vertices.map(
        vertex =>
          `    ${nameOf({ stageId: stage.id, id: vertex.id })} [label="${linesOf(vertex).map(text).join("\\n")}"];`,
      ),
      "  }",
    ]),
    ...edgesOf(outline).map(
      ({ from, to, link }) =>
        `  ${nameOf(from)} -> ${nameOf(to)}${link.kind === "narrow" ? "" : ' [label="shuffle", penwidth=3]'};`,
    ),
    "}",
  ];
}

/** By the file's extension. `leftOut` says what did not fit. */
export function lineageFile(stages: StageInfo[], extension: string): { text: string; leftOut: string[] } {
  const outline = outlineOf(stages);
  const lines =
    extension === ".svg" ? [render(<Dag outline={outline} />)] : extension === ".mmd" ? mermaid(outline) : dot(outline);
  return { text: `${lines.join("\n")}\n`, leftOut: outline.leftOut };
}
