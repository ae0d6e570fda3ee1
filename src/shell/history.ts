import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { codeWithoutSecrets } from "../values/secrets";

/** The lines typed at the prompt, oldest first, in a plain text file. A shell works the same without it. */
export class History {
  static readonly SIZE = 1000;
  private readonly file = process.env.TSRDD_HISTORY ?? path.join(os.homedir(), ".tsrdd_history");
  private last: string | undefined;

  /** Newest first, as the line editor wants them. */
  load(): string[] {
    try {
      const lines = readFileSync(this.file, "utf8").split(/\r?\n/).filter(Boolean);
      const recent = lines.slice(-History.SIZE);
      if (lines.length > 2 * History.SIZE) writeFileSync(this.file, `${recent.join("\n")}\n`);
      return recent.reverse();
    } catch {
      return [];
    }
  }

  /** Appended at once, so that neither a crash nor a second shell loses a line. */
  add(line: string): void {
    if (line.trim() === "" || line === this.last) return;
    this.last = line;
    try {
      appendFileSync(this.file, `${codeWithoutSecrets(line)}\n`, { mode: 0o600 });
    } catch {
      // The home folder may be read-only.
    }
  }
}
