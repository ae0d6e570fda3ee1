/** The text of one value, and the line that it starts on. */
export interface Scanned {
  text: string;
  line: number;
}

/** The brackets of a document do not match, so no later value can be found. */
export class BrokenDocument extends Error {}

const [QUOTE, BACKSLASH, COMMA, NEWLINE, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] =
  Buffer.from('"\\,\n[]{}');
const LONGEST_VALUE = 128 * 2 ** 20;

/**
 * Cuts a stream of JSON into the items of its outermost arrays, and its outermost objects. It follows only strings and
 * brackets, and leaves the rest to `JSON.parse`, so a document of any size takes the memory of one item.
 */
export class JsonScanner {
  line = 1;
  private inArray = false;
  private depth = 0;
  private inString = false;
  private escaped = false;
  /** The earlier pieces of the value that is being read. Nothing between values. */
  private held: string | undefined;
  private firstLine = 1;

  /** The values that end in this piece. */
  push(piece: string): Scanned[] {
    const values: Scanned[] = [];
    let from = 0;
    const end = (at: number): void => {
      values.push({ text: this.held + piece.slice(from, at), line: this.firstLine });
      this.held = undefined;
    };
    for (let at = 0; at < piece.length; at++) {
      const code = piece.charCodeAt(at);
      if (code === NEWLINE) this.line++;
      if (this.held === undefined) {
        if (!this.startsValue(code)) continue;
        [this.held, this.firstLine, from] = ["", this.line, at];
      }
      if (this.inString) {
        // A string cannot span lines, so a missing quote costs one item.
        this.inString = code !== NEWLINE && (this.escaped || code !== QUOTE);
        this.escaped = this.inString && !this.escaped && code === BACKSLASH;
      } else if (code === QUOTE) this.inString = true;
      else if (code === OPEN_ARRAY || code === OPEN_OBJECT) this.depth++;
      else if (this.depth > 0) {
        if ((code === CLOSE_ARRAY || code === CLOSE_OBJECT) && --this.depth === 0) end(at + 1);
      } else if (code === COMMA || code === CLOSE_ARRAY) {
        end(at);
        this.inArray = code === COMMA;
      }
    }
    if (this.held !== undefined && (this.held += piece.slice(from)).length > LONGEST_VALUE) {
      this.line = this.firstLine;
      throw new BrokenDocument("a value that starts here is longer than 128 MiB");
    }
    return values;
  }

  get isBetweenDocuments(): boolean {
    return !this.inArray && this.held === undefined;
  }

  finish(): void {
    if (this.isBetweenDocuments) return;
    if (this.held !== undefined) this.line = this.firstLine;
    throw new BrokenDocument(`the file is cut off: it ends before ${this.held ? "this value" : "its array"} does`);
  }

  private startsValue(code: number): boolean {
    if (code <= 32 || code === COMMA) return false;
    if (code === (this.inArray ? CLOSE_ARRAY : OPEN_ARRAY)) {
      this.inArray = !this.inArray;
      return false;
    }
    if (this.inArray || code === OPEN_OBJECT) return true;
    throw new BrokenDocument("there is text after the end of the JSON");
  }
}
