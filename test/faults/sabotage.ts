import fs from "node:fs";
import path from "node:path";

/** Faults, done to the executors and the temporary files of a context that the test made. */

export interface Fault {
  kind: "exit" | "kill" | "delete" | "truncate" | "flip" | "delete all";
  /** Picks the victim, and the place in it. */
  choice: number;
}

/** Shuffle files, spills and blocks. A checkpoint has no lineage to fall back on, so it is left alone. */
function damageable(parent) {
  const [folder] = fs.readdirSync(parent);
  const names = folder ? fs.readdirSync(path.join(parent, folder)) : [];
  return names
    .filter(name => /^(shuffle|spill|block)-/.test(name))
    .sort()
    .map(name => path.join(parent, folder, name));
}

export function inflict({ kind, choice }: Fault, parent, pids) {
  if (kind === "exit") process.exit(9);
  try {
    if (kind === "kill") return void process.kill(pids[choice % pids.length], "SIGKILL");
    const files = damageable(parent);
    if (kind === "delete all") return files.forEach(file => fs.rmSync(file, { force: true }));
    // The newest files are those of the running pipeline.
    const newest = files
      .map(file => ({ file, ...fs.statSync(file) }))
      .sort((a, b) => b.mtimeMs - a.mtimeMs)
      .slice(0, 4);
    if (newest.length === 0) return;
    const { file, size } = newest[choice % newest.length];
    if (kind === "delete") fs.rmSync(file);
    else if (kind === "truncate") fs.truncateSync(file, choice % (size || 1));
    else if (size > 0) {
      const [fd, byte] = [fs.openSync(file, "r+"), Buffer.alloc(1)];
      fs.readSync(fd, byte, 0, 1, choice % size);
      fs.writeSync(fd, Buffer.from([~byte[0]]), 0, 1, choice % size);
      fs.closeSync(fd);
    }
  } catch (error) {
    // The victim went by itself in the meantime.
    if (error.code !== "ENOENT" && error.code !== "ESRCH") throw error;
  }
}

/** True for the first caller with this name, in any process. */
export function isFirst(folder, name) {
  try {
    fs.writeFileSync(path.join(folder, name), "", { flag: "wx" });
    return true;
  } catch {
    return false;
  }
}
