import type { JSX } from "preact";
import { clip } from "../../render/width";
import { curve, layOut, type Rectangle } from "./layout";
import { edgesOf, type Outline, type Vertex } from "./outline";

/**
 * Stages as boxes of RDDs. Its colours are attributes, which programs for slides understand. The page's style sheet
 * overrides them by class.
 */

const [WIDTH, HEIGHT, MARK_HEIGHT] = [210, 54, 20];
const [PADDING, HEADING, MARGIN] = [14, 40, 4];
const [INK, FAINT, ACCENT] = ["#1b1f27", "#4d5666", "#a84400"];

export interface DagProps {
  outline: Outline;
  /** What follows a stage's number, such as "skipped". */
  stateOf?: (stageId: number) => string;
  labelOfShuffle?: (stageId: number) => string;
  stageLink?: (stageId: number) => string;
  rddLink?: (stageId: number, rddId: number) => { href: string; id?: string };
  selected?: string;
}

export const placeKey = (stageId: number, rddId: number): string => `${stageId}-${rddId}`;

export function Dag({ outline, stateOf, labelOfShuffle, stageLink, rddLink, selected }: DagProps): JSX.Element {
  const edges = edgesOf(outline);
  const inner = new Map(
    outline.boxes.map(({ stage, vertices }) => {
      const sizes = new Map(
        vertices.map(({ id, marks }) => [id, { width: WIDTH, height: HEIGHT + (marks.length > 0 ? MARK_HEIGHT : 0) }]),
      );
      const own = edges.filter(({ link, to }) => link.kind === "narrow" && to.stageId === stage.id);
      return [
        stage.id,
        layOut(
          sizes,
          own.map(({ from, to }) => [from.id, to.id]),
          { rankdir: "TB", ranksep: 24, nodesep: 16 },
        ),
      ];
    }),
  );
  const outer = layOut(
    new Map(
      Array.from(inner, ([id, { width, height }]) => [
        id,
        { width: width + 2 * PADDING, height: height + HEADING + PADDING },
      ]),
    ),
    edges.filter(({ link }) => link.kind === "shuffle").map(({ from, to }) => [from.stageId, to.stageId]),
    { rankdir: "LR", ranksep: 110, nodesep: 24 },
  );
  const placeOf = ({ stageId, id }: { stageId: number; id: number }): Rectangle => {
    const [box, place] = [outer.places.get(stageId)!, inner.get(stageId)!.places.get(id)!];
    return { ...place, x: box.x + PADDING + place.x, y: box.y + HEADING + place.y };
  };
  const [width, height] = [outer.width + 2 * MARGIN, outer.height + 2 * MARGIN];

  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      class={width <= 1400 ? "graph fits" : "graph"}
      role="group"
      aria-label="The stages and their RDDs"
      width={width}
      height={height}
      viewBox={`${-MARGIN} ${-MARGIN} ${width} ${height}`}
      font-family="system-ui, sans-serif"
      font-size="16"
    >
      {outline.boxes.map(({ stage }) => {
        const [box, state] = [outer.places.get(stage.id)!, stateOf?.(stage.id)];
        const heading = (
          <text class="ink" x={box.x + PADDING} y={box.y + 26} fill={INK} font-weight="700">
            {`Stage ${stage.id}${state ? ` · ${state}` : ""}`}
          </text>
        );
        return (
          <g>
            <rect
              class={state === "skipped" ? "stage skipped" : "stage"}
              {...box}
              rx="10"
              fill="#eef1f6"
              stroke={FAINT}
              stroke-width="1.5"
              stroke-dasharray={state === "skipped" ? "7 6" : undefined}
            />
            {stageLink ? <a href={stageLink(stage.id)}>{heading}</a> : heading}
          </g>
        );
      })}
      {edges.map(({ from, to, link }) => {
        const [a, b] = [placeOf(from), placeOf(to)];
        if (link.kind === "narrow")
          return <Arrow from={[a.x + a.width / 2, a.y + a.height]} to={[b.x + b.width / 2, b.y]} />;
        const start = [a.x + a.width, a.y + a.height / 2];
        return (
          <g>
            <Arrow from={start} to={[b.x, b.y + b.height / 2]} isShuffle />
            <text
              class="accent"
              x={start[0] + PADDING + 6}
              y={start[1] + 24}
              fill={ACCENT}
              font-size="14"
              font-weight="600"
            >
              {labelOfShuffle?.(from.stageId) ?? "shuffle"}
            </text>
          </g>
        );
      })}
      {outline.boxes.flatMap(({ stage, vertices }) =>
        vertices.map(vertex => {
          const drawn = (
            <Rdd
              vertex={vertex}
              place={placeOf({ stageId: stage.id, id: vertex.id })}
              isSelected={selected === placeKey(stage.id, vertex.id)}
            />
          );
          return rddLink && vertex.node ? <a {...rddLink(stage.id, vertex.id)}>{drawn}</a> : drawn;
        }),
      )}
    </svg>
  );
}

function Arrow({ from, to: [x, y], isShuffle }: { from: number[]; to: number[]; isShuffle?: boolean }): JSX.Element {
  const [colour, kind] = isShuffle ? [ACCENT, "shuffle"] : [FAINT, "narrow"];
  return (
    <g>
      <path
        class={kind}
        d={curve(from, isShuffle ? [x - 10, y] : [x, y - 7], !isShuffle)}
        fill="none"
        stroke={colour}
        stroke-width={isShuffle ? 4 : 2}
      />
      <path class={`${kind}-head`} d={isShuffle ? `M${x} ${y}l-13 -8v16z` : `M${x} ${y}l-6 -9h12z`} fill={colour} />
    </g>
  );
}

function Rdd({
  vertex: { node, title, subtitle, marks },
  place,
  isSelected,
}: {
  vertex: Vertex;
  place: Rectangle;
  isSelected: boolean;
}): JSX.Element {
  const middle = { x: place.x + place.width / 2, "text-anchor": "middle" } as const;
  const kinds = ["rdd", ...(marks.length > 0 ? ["kept"] : []), ...(isSelected ? ["selected"] : [])];
  return (
    <g>
      <rect
        class={kinds.join(" ")}
        {...place}
        rx="6"
        fill={marks.length > 0 ? "#d9f2e0" : "#ffffff"}
        stroke={FAINT}
        stroke-width="1.5"
        stroke-dasharray={node ? undefined : "3 4"}
      />
      <text class="ink" {...middle} y={place.y + 23} fill={INK} font-weight="700">
        {clip(title, 21)}
      </text>
      <text class="faint" {...middle} y={place.y + 43} fill={FAINT} font-size="13">
        {subtitle}
      </text>
      {marks.length > 0 && (
        <text class="ink" {...middle} y={place.y + 64} fill={INK} font-size="14" font-weight="600">
          {marks.map(mark => `${mark === "cached" ? "●" : "■"} ${mark}`).join(" ")}
        </text>
      )}
    </g>
  );
}
