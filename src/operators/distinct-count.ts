import { partial } from "../closures/travel";
import type { Steps } from "../plan/driver";
import type { Node } from "../plan/node";
import type { Aggregator } from "../plan/operation";
import type { Partitioner } from "../plan/partitioner";
import { combineByKey } from "./by-key";
import { mapValues } from "./elementwise";
import { addToSketch, cardinality, mergeSketches, precisionFor, sketchOf } from "./hyper-log-log";
import { aggregate } from "./reducing";

/** Counting distinct values in a fixed amount of memory. */

export function* countApproxDistinct(node: Node, relativeSD: number): Steps<number> {
  const empty = new Uint8Array(2 ** precisionFor(relativeSD));
  const { mergeValue, mergeCombiners } = sketching(relativeSD);
  return cardinality((yield* aggregate(node, empty, mergeValue, mergeCombiners)) as Uint8Array);
}

export function countApproxDistinctByKey(parent: Node, relativeSD: number, partitioner: Partitioner): Node {
  return mapValues(
    combineByKey(parent, sketching(relativeSD), partitioner),
    cardinality as (sketch: unknown) => number,
  );
}

function sketching(relativeSD: number): Aggregator {
  const create = partial(sketchOf, precisionFor(relativeSD));
  return { create, mergeValue: addToSketch, mergeCombiners: mergeSketches } as Aggregator;
}
