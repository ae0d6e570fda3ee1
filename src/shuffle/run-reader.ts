import type { FramedFile } from "../protocol/task-messages";
import { decodePairs } from "../serializer/batches";
import { readFrames } from "../storage/framed-file";
import { LazyRows } from "../values/batch";
import type { Comparator } from "../values/ordering";
import type { Pair } from "../values/pairs";

const NOTHING = LazyRows.of<unknown>([]);

/** Reads a run of pairs back from a spill, with one batch in memory. Nothing is decoded until it is asked for. */
export class RunReader {
  keys = NOTHING;
  values = NOTHING;
  /** The position in the batch of the first pair that has not been taken. */
  next = 0;
  private readonly frames: Generator<Uint8Array>;

  constructor(run: FramedFile) {
    this.frames = readFrames(run);
  }

  /** Whether a pair is left. It reads the next batch, if the last is used up. */
  hasNext(): boolean {
    if (this.next < this.keys.length) return true;
    const frame = this.frames.next();
    [this.keys, this.values] = frame.done ? [NOTHING, NOTHING] : decodePairs(frame.value);
    this.next = 0;
    return !frame.done;
  }

  /** Visits the pairs that are left. */
  forEach(visit: (key: unknown, value: unknown) => void): void {
    try {
      for (; this.hasNext(); this.next++) visit(this.keys.at(this.next), this.values.at(this.next));
    } finally {
      this.return();
    }
  }

  /** Closes the file. */
  return(): void {
    this.frames.return(undefined);
  }
}

/** The pairs of runs that are each in order by key, all in order. Of equal keys, the earlier run's come first. */
export function* mergeByKey(readers: RunReader[], compare: Comparator): Generator<LazyRows<Pair>> {
  // The runs that have pairs left, in order of their next key, the least last.
  const heads: number[] = [];
  const nextKeys = new Array<unknown>(readers.length);
  const enter = (run: number): void => {
    if (!readers[run].hasNext()) return;
    const key = (nextKeys[run] = readers[run].keys.at(readers[run].next));
    let at = heads.length;
    for (; at > 0 && (compare(nextKeys[heads[at - 1]], key) || heads[at - 1] - run) < 0; at--)
      heads[at] = heads[at - 1];
    heads[at] = run;
  };
  readers.forEach((_, run) => enter(run));
  while (heads.length > 0) {
    const [keys, runs, positions]: [unknown[], number[], number[]] = [[], [], []];
    const sources = readers.map(({ values }) => values.at);
    // A batch ends where a run's own does, so that it holds on to only one of each.
    for (let goesOn = true; goesOn;) {
      const run = heads.pop()!;
      const reader = readers[run];
      keys.push(nextKeys[run]);
      runs.push(run);
      positions.push(reader.next++);
      goesOn = reader.next < reader.keys.length;
      enter(run);
    }
    yield new LazyRows(keys.length, i => [keys[i], sources[runs[i]](positions[i])]);
  }
}
