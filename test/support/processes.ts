import { spawnSync } from "node:child_process";
import path from "node:path";
import { ROOT } from "./folders";

export const SHELL = path.join(ROOT, "bin", "tsrdd-shell.js");
export const LIBRARY = path.join(ROOT, "dist", "index.js");

export function runNode(args, { env = {}, node = process.execPath, ...options }: any = {}) {
  const settings = { encoding: "utf8", maxBuffer: 2 ** 28, timeout: 600_000, ...options };
  const { status, stdout, stderr } = spawnSync(node, args, {
    ...settings,
    env: { ...process.env, COLUMNS: "80", ...env },
  });
  return { status, stdout: String(stdout), stderr: String(stderr) };
}

/** The command's output. Throws, with all that it said, if it fails. */
export function mustRun(command, args, options = {}) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    ...options,
  });
  if (status === 0) return stdout;
  throw new Error(
    `${command} failed: ${error?.message ?? `status ${status}`}\n${stdout?.slice(-6000)}\n${stderr?.slice(-6000)}`,
  );
}

export function runShell(args, options = {}) {
  return runNode([SHELL, "--master", "local[2]", ...args], options);
}

/** Pipes lines to the prompt. */
export function typed(lines, options = {}) {
  return runShell([], { input: `${lines.join("\n")}\n`, ...options });
}

export function isAlive(pid) {
  try {
    process.kill(pid, 0);
  } catch {
    return false;
  }
  // An orphan that has died stays listed until init collects it, which in a container may be never.
  return (
    process.platform === "win32" ||
    !/^\s*Z|^$/.test(spawnSync("ps", ["-o", "stat=", "-p", String(pid)]).stdout?.toString() ?? "?")
  );
}

/** The processes that have this in their command line. */
export function processesWith(text) {
  const lines = mustRun("ps", ["-A", "-ww", "-o", "pid=,args="]).split("\n");
  return lines.filter(line => line.includes(text)).map(line => parseInt(line));
}
