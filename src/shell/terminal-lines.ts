import { createInterface, type Interface } from "node:readline";
import { PassThrough } from "node:stream";
import { History } from "./history";
import { Backlog, type LineSource } from "./line-source";

type Reading = Awaited<ReturnType<LineSource["read"]>>;

/** A paste may arrive in several pieces. */
const PASTE_PATIENCE_MS = 25;

/**
 * Lines from a terminal. Keys are held back and given to the line editor one line at a time, so that pasted lines
 * appear after their own prompts, and what follows a line can be looked at before that line runs.
 */
export class TerminalLines implements LineSource {
  readonly isTerminal = true;
  private readonly backlog = new Backlog();
  private readonly keys = new PassThrough();
  private readonly editor: Interface;
  private reading: Reading | undefined;
  private pasting = false;

  constructor(
    private readonly input: NodeJS.ReadStream,
    private readonly output: NodeJS.WriteStream,
  ) {
    const history = new History();
    // Raw only while a line is being edited: while code runs, the terminal must turn Ctrl-C into a signal.
    Object.assign(this.keys, { setRawMode: (raw: boolean) => input.setRawMode(raw) });
    this.editor = createInterface({
      input: this.keys,
      output,
      terminal: true,
      history: history.load(),
      historySize: History.SIZE,
    });
    this.editor.on("line", line => {
      history.add(line);
      this.reading = { line };
    });
    this.editor.on("close", () => (this.reading = "end"));
    this.editor.on("SIGINT", () => this.cancelLine());
    this.editor.on("SIGCONT", () => this.editor.prompt(true));
    input.setEncoding("utf8").on("data", (text: string) => {
      this.pasting = text.length > 3;
      this.backlog.add(text);
    });
    input.on("end", () => this.backlog.end()).on("error", () => this.backlog.end());
    input.setRawMode(false);
  }

  async read(prompt: string): Promise<Reading> {
    const { backlog } = this;
    if (this.reading === "end") return "end";
    this.input.setRawMode(true);
    this.editor.setPrompt(prompt);
    this.editor.prompt();
    for (this.reading = undefined; this.reading === undefined;) {
      // eslint-disable-next-line no-control-regex -- Ctrl-C and Ctrl-D may end a reading too
      const [keys] = /^[^\r\n\x03\x04]*(?:\r\n?|[\n\x03\x04])?/.exec(backlog.text)!;
      backlog.text = backlog.text.slice(keys.length);
      if (keys !== "") this.keys.emit("data", keys.replace(/\r?\n$/, "\r"));
      else if (backlog.ended) return "end";
      else await backlog.more();
    }
    return this.reading;
  }

  lookAhead(): Promise<string> {
    return this.backlog.nextCode(this.pasting ? PASTE_PATIENCE_MS : 0);
  }

  /** Gives the terminal back while code runs. */
  release(): void {
    this.input.setRawMode(false);
  }

  close(): void {
    this.editor.close();
    this.input.pause();
  }

  private cancelLine(): void {
    const hadText = this.editor.line !== "";
    this.editor.write(null, { ctrl: true, name: "e" });
    this.output.write(hadText ? "^C\n" : "^C  (:quit or Ctrl-D to leave)\n");
    Object.assign(this.editor, { line: "", cursor: 0, prevRows: 0, historyIndex: -1 });
    this.reading = "cancelled";
  }
}
