import type * as childProcess from "node:child_process";

/** Kills an executor together with any command that its task is running. */
export function killTree(pid: number): void {
  if (process.platform === "win32") {
    const { spawnSync } = require("node:child_process") as typeof childProcess;
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true, stdio: "ignore" });
  }
  // On a worker that has no setsid, an executor leads no group.
  for (const target of process.platform === "win32" ? [pid] : pid === process.pid ? [-pid, pid] : [-pid]) {
    try {
      process.kill(target, "SIGKILL");
    } catch {
      // It has gone already.
    }
  }
}
