import { OutputFolder, PartWriter } from "../io/output-folder";
import type { JobRequest, Steps } from "../plan/driver";
import type { Node } from "../plan/node";
import type { Emit, Sink } from "../plan/operation";
import { runningTask } from "../plan/task";
import { job, sinkOf } from "./job";

/** Writes a folder with one part file for each partition. `open` makes the sink that writes one. */
export function* saveParts(
  node: Node,
  path: string,
  open: (staging: string, emit: Emit) => Sink,
  preparing?: JobRequest["preparing"],
): Steps<void> {
  const output = new OutputFolder(path);
  try {
    yield* job(node, sinkOf(open, output.staging), { preparing });
    output.commit();
  } finally {
    output.discard();
  }
}

/** The part file of the running task. */
export function openPart(staging: string): PartWriter {
  const task = runningTask()!;
  task.removeIfOrphaned(staging);
  const part = new PartWriter(staging, task.partition, task.id);
  task.onCompletion(() => part.close());
  return part;
}
