/** What is used of dagre, whose own declarations do not resolve under Node's rules for modules. */
interface Graph {
  setGraph(options: object): Graph;
  setNode(id: string, size: Size): void;
  setEdge(from: string, to: string, options: { minlen: number }): void;
  /** Its centre. */
  node(id: string): { x: number; y: number };
}
const dagre = require("@dagrejs/dagre") as { graphlib: { Graph: new () => Graph }; layout(graph: Graph): void };

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are of the top left corner. */
export interface Rectangle extends Size {
  x: number;
  y: number;
}

/** Places boxes so that edges run one way. */
export function layOut(
  sizes: Map<number, Size>,
  edges: [from: number, to: number, length?: number][],
  options: { rankdir: "TB" | "LR"; ranksep: number; nodesep: number },
): Size & { places: Map<number, Rectangle> } {
  const graph = new dagre.graphlib.Graph().setGraph({ ...options });
  // Left to right, dagre puts at the top what it is given last.
  const inOrder = <Item>(items: Item[]): Item[] => (options.rankdir === "LR" ? items.toReversed() : items);
  for (const [id, size] of inOrder([...sizes])) graph.setNode(String(id), { ...size });
  for (const [from, to, minlen = 1] of inOrder(edges)) graph.setEdge(String(from), String(to), { minlen });
  dagre.layout(graph);
  const places = new Map(
    Array.from(sizes, ([id, { width, height }]) => {
      const { x, y } = graph.node(String(id));
      return [id, { x: x - width / 2, y: y - height / 2, width, height }];
    }),
  );
  const all = [...places.values()];
  return {
    places,
    width: Math.max(...all.map(({ x, width }) => x + width)),
    height: Math.max(...all.map(({ y, height }) => y + height)),
  };
}

/** A curve that leaves and arrives level, or with `isDown`, upright. */
export function curve([x1, y1]: number[], [x2, y2]: number[], isDown = false): string {
  const [middleX, middleY] = [(x1 + x2) / 2, (y1 + y2) / 2];
  const controls = isDown ? [x1, middleY, x2, middleY] : [middleX, y1, middleX, y2];
  return `M${x1} ${y1}C${controls.join(" ")} ${x2} ${y2}`;
}
