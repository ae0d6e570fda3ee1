import type * as childProcess from "node:child_process";

/** Kills an executor together with any command that its task is running. */
export function killTree(pid: number): void {
  if (process.platform === "win32") {
    const { spawnSync } = require("node:child_process") as typeof childProcess;
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true, stdio: "ignore" });
  }
  try {
    process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  } catch {
    // It has gone already.
  }
}
