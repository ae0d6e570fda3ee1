import path from "node:path";
import { spawn } from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { expect, onTestFinished, vi } from "vitest";
import { folderWith } from "./folders";
import { SHELL } from "./processes";

/** The shell on a real pseudo-terminal, and the screen that a terminal emulator makes of its output. */
export async function openTerminal({ env = {}, cwd = folderWith(), history = path.join(cwd, "history") } = {}) {
  const size = { cols: 80, rows: 200 };
  const emulator = new xterm.Terminal({ ...size, allowProposedApi: true });
  const environment = { ...process.env, NO_COLOR: "", TERM: "xterm", TSRDD_HISTORY: history, ...env };
  const child = spawn(process.execPath, [SHELL, "--master", "local[2]"], { ...size, cwd, env: environment });
  let raw = "";
  child.onData(data => {
    raw += data;
    emulator.write(data);
  });
  const exited = new Promise(resolve => child.onExit(({ exitCode }) => resolve(exitCode)));
  onTestFinished(async () => {
    child.kill();
    await exited;
  });

  const screen = () => {
    const { active } = emulator.buffer;
    return Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true))
      .join("\n")
      .trimEnd();
  };
  const shows = pattern => vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 30_000, interval: 20 });
  const prompts = () => screen().match(/^tsrdd>/gm)?.length ?? 0;
  const terminal = {
    exited,
    screen,
    shows,
    raw: () => raw,
    press: keys => child.write(keys),
    /** Sends keys, and waits for a new, empty prompt. */
    async send(keys) {
      const before = prompts();
      child.write(keys);
      await vi.waitFor(() => expect(prompts() > before && /tsrdd> ?$/.test(screen())).toBe(true), {
        timeout: 30_000,
        interval: 20,
      });
    },
    enter: line => terminal.send(`${line}\r`),
  };
  await shows(/tsrdd> ?$/);
  return terminal;
}
