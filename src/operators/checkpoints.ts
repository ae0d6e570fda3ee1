import { BatchWriter, decodeAll } from "../closures/batches";
import { CheckpointWriter, readCheckpoint } from "../io/checkpoint-file";
import { fileSystemFor } from "../io/file-system";
import { inputFiles } from "../io/input-files";
import { partName } from "../io/output-folder";
import { currentSite, within } from "../plan/call-site";
import { narrow } from "../plan/dependency";
import type { Driver, Steps } from "../plan/driver";
import { Node } from "../plan/node";
import type { Emit, Sink } from "../plan/operation";
import { openPart, saveParts } from "./saving";

/**
 * Has an RDD written to a folder after the next job that uses it. From then on its only parent is that folder, and
 * the lineage above it can be forgotten. `onWritten` is told the RDD that reads the folder.
 */
export function markForCheckpoint(
  node: Node,
  folder: string,
  className: string,
  onWritten: (source: Node) => void,
): void {
  const site = currentSite();
  const pending = node.driver.pendingCheckpoints;
  pending.set(node, function* write(): Steps<void> {
    pending.delete(node);
    try {
      yield* saveParts(node, folder, checkpointSink, { purpose: "writing", site });
    } catch (thrown) {
      pending.set(node, write);
      throw thrown;
    }
    const source = within(site, () => checkpointFiles(node.driver, folder, className));
    yield* source.layOut();
    node.spec = {
      ...node.spec,
      operation: { kind: "concat" },
      dependencies: [narrow(source)],
      partitions: undefined,
      slices: undefined,
    };
    onWritten(source);
  });
}

export function checkpointFiles(driver: Driver, folder: string, className: string): Node {
  const fileSystem = fileSystemFor(folder);
  let parts: string[] = [];
  const partitions = (): number => {
    const path = fileSystem.absolute(folder);
    parts = inputFiles(path).map((_, partition) => fileSystem.join(path, partName(partition)));
    return parts.length;
  };
  const operation = { kind: "source", read: rowsOfCheckpoint } as const;
  return new Node(driver, { className, operation, dependencies: [], partitions, slices: () => parts });
}

export function rowsOfCheckpoint(path: string): Iterable<ArrayLike<unknown>> {
  return decodeAll(readCheckpoint(path));
}

export function checkpointSink(staging: string, _emit: Emit): Sink {
  const part = openPart(staging);
  const file = new CheckpointWriter(bytes => part.write(bytes));
  const rows = new BatchWriter(batch => file.append(batch));
  return {
    push: row => rows.push(row),
    finish() {
      rows.flush();
      file.finish();
      part.commit();
    },
  };
}
