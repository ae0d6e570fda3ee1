import { Chalk } from "chalk";
import type { Style } from "../render/style";
import { withoutSecrets } from "../values/secrets";
import { errorLines } from "./error-text";

function styleOf(stream: NodeJS.WriteStream): Style {
  const coloured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const width = (stream.isTTY ? stream.columns : Number(process.env.COLUMNS)) || 80;
  return { width: Math.max(width, 30), paint: new Chalk({ level: coloured ? 1 : 0 }) };
}

/** Where the prompt writes. */
export class Screen {
  /** Read each time, since the window may have been resized. */
  get style(): Style {
    return styleOf(process.stdout);
  }

  print(lines: string[]): void {
    if (lines.length > 0) process.stdout.write(`${withoutSecrets(lines.join("\n"))}\n`);
  }

  complain(message: string): void {
    process.stderr.write(`${styleOf(process.stderr).paint.red(withoutSecrets(message))}\n`);
  }

  printError(thrown: unknown): void {
    const { message, places } = errorLines(thrown);
    // The only line of the input that was just typed is not worth pointing out.
    const worthShowing = places.some(place => !place.endsWith("at <console>:1")) ? places : [];
    this.complain(message.join("\n"));
    for (const place of worthShowing) process.stderr.write(`${styleOf(process.stderr).paint.dim(place)}\n`);
  }
}
