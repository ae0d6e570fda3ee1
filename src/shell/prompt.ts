import type { SparkContext } from "../api/spark-context";
import { CompileError, compilerFor } from "../closures/typescript";
import { escapeControls } from "../values/describe";
import { isKnownCommand, runCommand } from "./commands";
import { Interpreter } from "./interpreter";
import { type LineSource, PipedLines } from "./line-source";
import { Screen } from "./screen";
import { runScript, type Script } from "./scripts";
import { CONSOLE, type Input, type Session } from "./session";
import { TerminalLines } from "./terminal-lines";

const PROMPT = "tsrdd> ";
const CONTINUATION = "     | ";
/** Code that can only belong to the statement before it. */
const CONTINUES = /^(?:\??\.(?![\d.])|(?:else|catch|finally)\b)/;
/** What people type to leave or get help in other shells. */
const HABITS = /^\s*\.?(exit|quit|help)(?:\(\))?;?\s*$/;

/** Reads inputs from the terminal or a pipe until it ends, and runs each. */
export async function runPrompt(session: Session, sc: SparkContext, preloads: Script[]): Promise<never> {
  const screen = new Screen();
  const shell = new Interpreter(session, screen, sc);
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
  if (isTerminal) {
    session.interrupts.enable();
    screen.print(banner(sc, screen));
  }
  const lines = isTerminal ? new TerminalLines(process.stdin, process.stdout) : new PipedLines(process.stdin);
  // A mistake in a timer or a promise should not cost the session.
  process.on("uncaughtException", thrown => screen.printError(thrown));
  process.on("unhandledRejection", thrown => screen.printError(thrown));
  for (const script of preloads) await shell.interpret(() => runScript(session, script), true);
  // Once the first prompt is up, so that it loads while the user types.
  setImmediate(() => compilerFor("input"));

  await new PromptLoop(shell, lines).run();
  if (isTerminal) screen.print([""]);
  lines.close();
  return process.exit();
}

function banner({ version, master, defaultParallelism }: SparkContext, { style: { paint } }: Screen): string[] {
  return [
    `${paint.bold(`tsrdd ${version}`)} · Spark's RDDs in TypeScript · Node ${process.versions.node}`,
    `Spark context available as ${paint.cyan("sc")} (master = ${escapeControls(master)}, parallelism = ${defaultParallelism}).`,
    `Type ${paint.cyan(":help")} for help and ${paint.cyan(":quit")} to leave.`,
    "",
  ];
}

/** Gathers lines into inputs. */
class PromptLoop {
  private source = "";
  /** Why the lines so far are not yet an input. */
  private unfinished: CompileError | undefined;

  constructor(
    private readonly shell: Interpreter,
    private readonly lines: LineSource,
  ) {}

  async run(): Promise<void> {
    for (;;) {
      const reading = await this.lines.read(
        this.source === "" ? this.shell.screen.style.paint.green(PROMPT) : CONTINUATION,
      );
      if (reading === "end") return this.giveUp();
      if (reading === "cancelled") this.source = "";
      else await this.take(reading.line);
    }
  }

  private async take(line: string): Promise<void> {
    const { shell, lines } = this;
    if (isKnownCommand(line)) this.giveUp();
    if (this.source === "") {
      if (line.trim() === "") return;
      const habit = HABITS.exec(line)?.[1];
      const command = habit && !shell.session.bindings.get(habit) ? `:${habit}` : line;
      if (/^\s*:/.test(command)) return this.execute(() => runCommand(command, shell));
      // As in spark-shell, a line that starts with a dot goes on from the last result.
      if (/^\s*\.[a-z]/i.test(line)) this.source = shell.lastName ?? "";
    }
    this.source += `${line}\n`;
    const ahead = await lines.lookAhead();
    if (CONTINUES.test(ahead) && !HABITS.test(ahead.split(/[\r\n]/)[0])) return;
    const input = this.compile();
    if (input) return this.execute(() => shell.interpret(() => shell.session.run(input)));
    // As in spark-shell, two blank lines are the way out of an input that cannot be finished.
    if (lines.isTerminal && ahead === "" && this.source.endsWith("\n\n\n") && !this.source.includes("`")) this.giveUp();
  }

  private compile(): Input | undefined {
    try {
      const input = this.shell.session.compile(this.source, CONSOLE);
      this.source = "";
      return input;
    } catch (thrown) {
      if (thrown instanceof CompileError && thrown.unfinished) this.unfinished = thrown;
      else {
        this.source = "";
        this.shell.screen.printError(thrown);
      }
      return undefined;
    }
  }

  private giveUp(): void {
    if (this.source !== "" && this.unfinished) this.shell.screen.printError(this.unfinished);
    this.source = "";
  }

  private async execute(work: () => Promise<void>): Promise<void> {
    this.lines.release?.();
    await work();
    // Gives errors from promises that the input left behind their turn, before the next prompt.
    await new Promise(resolve => setImmediate(resolve));
    if (this.lines.isTerminal) this.shell.screen.print([""]);
  }
}
