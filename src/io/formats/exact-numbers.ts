import { t } from "../../messages/language";
import { readPieces } from "../text/lines";
import type { TextFile } from "../text/text-file";

/** Numbers in text files. A whole number past 2⁵³ is read as a `bigint`, since a number would lose its last digits. */

const HEAD = 2 ** 20;

/** Text that reads back as the same number. A large one gets an exponent, so that it is not taken for a `bigint`. */
export function numberText(value: number): string {
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? "-0.0" : `${value}`;
  return Number.isInteger(value) ? value.toExponential() : String(value);
}

/** Reads the numbers of one file. */
export class NumberReader {
  private hasLongIds: boolean | undefined;
  private isNoted = false;

  constructor(private readonly file: TextFile) {}

  /** `text` must be a number's. */
  read(text: string): number | bigint {
    const value = Number(text);
    if (text.length < 16 || Number.isSafeInteger(value) || !/^[-+]?\d+$/.test(text)) return value;
    // JavaScript itself writes 1e20 with all its zeros. That stays a number, unless it is one id among others.
    if (!wouldChange(text) && !(this.hasLongIds ??= this.startsWithLongIds())) return value;
    if (!this.isNoted) {
      const said = t`${this.file.path.text} has whole numbers past 2⁵³. To keep every digit, each is read as a bigint. Number(n) rounds one.`;
      this.file.note("NOTE", t`long numbers read as bigint`, said);
    }
    this.isNoted = true;
    return BigInt(text);
  }

  private startsWithLongIds(): boolean {
    let searched = 0;
    for (const piece of readPieces(this.file)) {
      if (piece.match(/(?<![\w.])\d{16,}(?![\w.])/g)?.some(wouldChange)) return true;
      if ((searched += piece.length) > HEAD) break;
    }
    return false;
  }
}

function wouldChange(digits: string): boolean {
  return String(Number(digits)) !== digits;
}
