import { partKey } from "../scheduler/task-messages";
import { Interruption } from "./fault";
import { DamagedFile, readFrames } from "./framed-file";
import type { TaskRun } from "./task-run";

/** The batches that the map tasks wrote for one partition, in the order of those tasks, so always the same order. */
export function* readShuffle(
  task: TaskRun,
  { shuffleId }: { shuffleId: number },
  partition: number,
): Generator<Uint8Array> {
  try {
    for (const file of task.spec.inputs.shuffles.get(partKey(shuffleId, partition))!) yield* readFrames(file);
  } catch (thrown) {
    throw thrown instanceof DamagedFile
      ? new Interruption({ kind: "shuffleLost", shuffleId, path: thrown.path })
      : thrown;
  }
}
