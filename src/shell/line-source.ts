import { sourceDecoder } from "../closures/typescript-modules";

/** Text that arrives in chunks, and is taken a line at a time. */
export class Backlog {
  text = "";
  ended = false;
  private wake: (() => void) | undefined;

  add(text: string): void {
    this.text += text;
    this.wake?.();
  }

  end(): void {
    this.ended = true;
    this.wake?.();
  }

  /** Resolves to whether more text, or the end, came in time. */
  more(milliseconds?: number): Promise<boolean> {
    return new Promise(resolve => {
      // After a long job, the timer may be due before the event loop has looked for input.
      const timer =
        milliseconds === undefined ? undefined : setTimeout(() => setImmediate(resolve, false), milliseconds);
      this.wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  /** The start of the next line of code, past blank lines and comments, if it is here or comes at once. */
  async nextCode(patience: number): Promise<string> {
    for (;;) {
      const rest = this.text.replace(/^(?:\s|\/\/.*)*/, "").slice(0, 10);
      const isEnough = rest.length >= 10 || /[\r\n]/.test(rest);
      if (isEnough || this.ended || patience === 0 || !(await this.more(patience))) return rest;
    }
  }
}

/** Where the prompt's lines come from. */
export interface LineSource {
  read(prompt: string): Promise<{ line: string } | "end" | "cancelled">;
  /** The start of the code that follows the last line, if it was pasted or piped together with it. */
  lookAhead(): Promise<string>;
  readonly isTerminal: boolean;
  /** Called before code runs. */
  release?(): void;
  close(): void;
}

const PIPE_PATIENCE_MS = 40;

/** Lines from a pipe or a file. */
export class PipedLines implements LineSource {
  readonly isTerminal = false;
  private readonly backlog = new Backlog();

  constructor(private readonly input: NodeJS.ReadableStream) {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    input.on("data", (chunk: Buffer) =>
      this.backlog.add((decoder ??= sourceDecoder(chunk)).decode(chunk, { stream: true })),
    );
    input.on("end", () => this.backlog.end()).on("error", () => this.backlog.end());
  }

  async read(): Promise<{ line: string } | "end"> {
    const { backlog } = this;
    for (;;) {
      const lineEnd = (backlog.ended ? /\r\n?|\n|$/ : /\r?\n|\r(?=[^])/).exec(backlog.text);
      if (backlog.ended && backlog.text === "") return "end";
      if (lineEnd) {
        const line = backlog.text.slice(0, lineEnd.index);
        backlog.text = backlog.text.slice(lineEnd.index + lineEnd[0].length);
        return { line };
      }
      await backlog.more();
    }
  }

  lookAhead(): Promise<string> {
    return this.backlog.nextCode(PIPE_PATIENCE_MS);
  }

  close(): void {
    this.input.pause();
  }
}
