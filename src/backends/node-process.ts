import type { ExecutorDeath } from "../protocol/task-messages";

/** Each whole-partition operator in a stage takes a few frames, and 1,000 are allowed. Node's main thread has 8 MiB. */
const STACK_KIB = 3000;
/** How much code V8 may inline into one function. Its own 920 is used up before a fused loop has reached its table. */
const INLINED_BYTES = 1500;

/** How an executor's Node is started, and what its end means, on any backend. */

export function nodeFlags(memory: number, hasCoresToSpare: boolean): string[] {
  const heap = Math.ceil(memory / 2 ** 20);
  const young = Math.max(1, Math.min(64, Math.floor(heap / 32)));
  // With no core to spare, the collector's helper threads only take turns with other executors.
  const collector = hasCoresToSpare ? [] : ["--single-threaded-gc"];
  return [
    `--max-old-space-size=${heap}`,
    `--max-semi-space-size=${young}`,
    `--stack-size=${STACK_KIB}`,
    `--max-inlined-bytecode-size-cumulative=${INLINED_BYTES}`,
    ...collector,
  ];
}

/** `lastWords` is what Node itself wrote to stderr, which is where it explains a crash. */
export function deathOf(code: number | null, signal: string | null | undefined, lastWords: string): ExecutorDeath {
  const detail = /^\w*Error.*/m.exec(lastWords)?.[0];
  return {
    reason: (signal ? `was killed (${signal})` : `exited with code ${code}`) + (detail ? ` (${detail})` : ""),
    outOfMemory: /heap out of memory|invalid (array|table) (length|size)|invalid size/i.test(lastWords),
  };
}
