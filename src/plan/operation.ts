import type { FieldSyntax } from "../closures/field-uses";
import { partial } from "../closures/partial";
import type { Partitioner } from "../shuffle/partitioner";
import type { Batch } from "../values/batch";
import type { Pair } from "../values/pairs";
import type { RowIterator } from "../values/row-iterator";

/** The few things that an executor knows how to do. Every operator is made of these. */

export type RowFunction = (row: unknown) => unknown;
export type PartitionFunction = (partition: number, ...inputs: RowIterator<unknown>[]) => unknown;

/** How the values of one key become one result. */
export interface Aggregator<C = unknown> {
  create: (value: unknown) => C;
  mergeValue: (combiner: C, value: unknown) => C;
  mergeCombiners: (first: C, second: C) => C;
  /** Set if a value is a combiner as it stands, and one function merges both. */
  reduces?: boolean;
  /** The rest is set when the stage is serialised, from the functions' syntax. This is for one that only does sums. */
  isArithmetic?: boolean;
  /** For a map side whose `create` and `mergeValue` can reach nothing but their arguments. */
  isSelfContained?: boolean;
  /** For a function that returns a literal: its `Skeleton`, as JSON. */
  mergeValueReturns?: string;
  mergeCombinersReturns?: string;
}

/** These work a row at a time, so a run of them is fused into one loop. */
export interface RowOperation {
  kind: "map" | "filter" | "flatMap" | "mapValues" | "flatMapValues";
  f: RowFunction;
  /** Set, when the stage is serialised, if the function is declared `async`. */
  isAsync?: true;
  /** Set then too, near a function that splits a line. */
  fields?: FieldSyntax;
}

export type Operation =
  | RowOperation
  /** Reads batches of rows, given the slice of the source that belongs to the partition. */
  | { kind: "source"; read: (slice: never) => Iterable<Batch> }
  /** Hands over an iterator for each dependency. `isBuiltIn` is set if the function is all tsrdd's own. */
  | { kind: "partitions"; f: PartitionFunction; isAsync?: true; isBuiltIn?: true }
  /** Passes on the rows of each dependency in turn. */
  | { kind: "concat" }
  | { kind: "cartesian" }
  /** Aggregates by key. If `combined`, the input holds combiners from the map side, not values. */
  | { kind: "combine"; aggregator: Aggregator; combined: boolean }
  /** Drops the repeats within a partition. */
  | { kind: "distinct" }
  | { kind: "sort"; descending: boolean }
  /** Gives each key with the array of its values. */
  | { kind: "group" }
  /** Groups the values of each dependency by key. `expand` turns a key and its groups into rows. */
  | { kind: "cogroup"; expand?: (groups: Pair<unknown, unknown[][]>) => Iterable<unknown> };

/** What an action does with the rows of one partition. */
export interface Sink {
  /** Returns true when it needs no more rows, or a promise that must settle before the next. */
  push(row: unknown): boolean | void | PromiseLike<unknown>;
  finish?(): void;
}

/** Sends one value of a task's result to the driver. */
export type Emit = (value: unknown) => void;

export type Action =
  | { kind: "sink"; open: (emit: Emit) => Sink }
  | { kind: "iterator"; f: (rows: RowIterator<unknown>, emit: Emit) => unknown };

/** What ends a stage: an action, or the writing of a shuffle, with `aggregator` combining on the map side. */
export type Output = Action | { kind: "shuffle"; partitioner: Partitioner; aggregator?: Aggregator };

/** The action that sends each partition's rows to a sink, which `open` makes from `args` on the executor. */
export function sinkOf<Args extends unknown[]>(open: (...args: [...Args, Emit]) => Sink, ...args: Args): Action {
  return { kind: "sink", open: partial<Args, [Emit], Sink>(open, ...args) };
}
