import type { LazyRows } from "../values/batch";
import type { KeyIndex } from "../values/key-index";
import type { SpillFile } from "./spill-file";

/** What takes the pairs of a pipeline or of a shuffle. */
export interface PairSink {
  add(key: unknown, value: unknown): void;
  /** For a sink that can leave values encoded until it needs them. False if it wants these pairs one by one. */
  addBatch?(keys: LazyRows, values: LazyRows): boolean;
}

/** A sink that holds one result for each key, in the order the keys were first seen. */
export interface KeyedTable<C> extends PairSink {
  readonly keys: Pick<KeyIndex, "size" | "keyAt">;
  /** Told of the rows that are added. It may empty the table. */
  watch: { tick(rows: number): void };
  /** The input that pairs are coming from. Only a table that groups has more than one. */
  side: number;
  resultAt(position: number): C;
  /** Visits what it holds from one input, with each key's position: a key's combiner, or its values in order. */
  forEachEntry(side: number, visit: (position: number, entry: unknown) => void): void;
  /** Writes its values to disk and keeps its keys, if that makes enough room. Its results must then be read in order. */
  spillValues?(spill: SpillFile, budget: number): boolean;
  estimateSize(): number;
  clear(): void;
}

export type PairLoop = (
  sink: PairSink,
  keys: LazyRows,
  values: LazyRows,
  blame: (thrown: unknown, row: unknown) => unknown,
) => void;

/** Makes the loop that gives a sink the pairs in two lists. */
export function pairLoop(): PairLoop {
  return (sink, keys, values, blame) => {
    const [keyAt, valueAt] = [keys.at, values.at];
    for (let i = 0; i < keys.length; i++) {
      const key = keyAt(i);
      const value = valueAt(i);
      try {
        sink.add(key, value);
      } catch (thrown) {
        throw blame(thrown, [key, value]);
      }
    }
  };
}
