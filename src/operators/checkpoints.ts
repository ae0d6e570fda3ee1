import { BatchWriter, decodeAll } from "../closures/batches";
import { partial } from "../closures/travel";
import { CheckpointWriter, readCheckpoint } from "../io/formats/checkpoint-file";
import { inputFiles } from "../io/input-files";
import { partName } from "../io/output/output-folder";
import type { Path } from "../io/path";
import { hostsOf } from "../io/splits";
import { currentSite, within } from "../plan/call-site";
import { narrow } from "../plan/dependency";
import type { Driver, Steps } from "../plan/driver";
import { Node } from "../plan/node";
import type { Emit, Sink } from "../plan/operation";
import { sinkOf } from "./job";
import { partSink, saveParts } from "./saving";

/**
 * Has an RDD written to a folder after the next job that uses it. From then on its only parent is that folder, and
 * the lineage above it can be forgotten. `onWritten` is told the RDD that reads the folder.
 */
export function markForCheckpoint(
  node: Node,
  folder: Path,
  className: string,
  onWritten: (source: Node) => void,
): void {
  const site = currentSite();
  const pending = node.driver.pendingCheckpoints;
  pending.set(node, function* write(): Steps<void> {
    pending.delete(node);
    try {
      yield* saveParts(node, { folder }, staging => sinkOf(checkpointSink, staging), { purpose: "writing", site });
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
      hosts: undefined,
    };
    onWritten(source);
  });
}

export function checkpointFiles(driver: Driver, folder: Path, className: string): Node {
  let parts: string[] = [];
  return new Node(driver, {
    className,
    operation: { kind: "source", read: partial(rowsOfCheckpoint, folder) },
    dependencies: [],
    partitions: () => (parts = inputFiles(folder).map((_, partition) => folder.child(partName(partition)).text)).length,
    slices: () => parts,
    hosts: partition => hostsOf([{ path: parts[partition], start: 0, end: Infinity }], folder),
  });
}

export function rowsOfCheckpoint(folder: Path, part: string): Iterable<ArrayLike<unknown>> {
  return decodeAll(readCheckpoint(folder.at(part)));
}

export function checkpointSink(staging: Path, emit: Emit): Sink {
  return partSink(staging, "", emit, write => {
    const file = new CheckpointWriter(write);
    const rows = new BatchWriter(batch => file.append(batch));
    return {
      push: row => rows.push(row),
      finish() {
        rows.flush();
        file.finish();
      },
    };
  });
}
