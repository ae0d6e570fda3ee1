import { isAscii, isUtf8 } from "node:buffer";
import { SparkError } from "../errors";

export interface TextEncoding {
  name: string;
  /** The length of the byte-order mark that the file starts with. */
  markLength: number;
  /** Line feed and carriage return. Their length is the width of a code unit. */
  lf: Buffer;
  cr: Buffer;
  decode(bytes: Buffer): string;
}

const MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const SIGNATURES: [hex: RegExp, kind: string][] = [
  [/^1f8b/, "gzip data. Give it a name that ends in .gz"],
  [/^504b0304/, "a zip archive or a workbook. Unpack it, or save it as CSV"],
  [/^d0cf11e0/, "an Excel or Word file. Save it as CSV or text"],
  [/^(425a683.314159|28b52ffd|fd377a58)/, "compressed in a format other than gzip. Unpack it first"],
  [/^(fffe0000|0000feff)/, "UTF-32. Save it as UTF-8"],
];

/** The standard name of an encoding. Throws a `RangeError` for one that Node does not know. */
export function encodingName(label: string): string {
  return new TextDecoder(label).encoding;
}

/** How to read a file that starts with `head`. Text that is plainly not UTF-8 is refused rather than garbled. */
export function encodingOf(path: string, head: Buffer, named: string | undefined): TextEncoding {
  const start = head.toString("hex", 0, 8);
  const kind = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (kind) throw new SparkError(`${path} cannot be read as text: it is ${kind}.`);

  const mark = MARKS.find(([hex]) => start.startsWith(hex));
  const name = mark?.[1] ?? named ?? "utf-8";
  if (!mark && !named) refuseOtherThanUtf8(path, head, true);
  const unit = (code: number): Buffer =>
    Buffer.from(name === "utf-16le" ? [code, 0] : name === "utf-16be" ? [0, code] : [code]);
  return {
    name,
    markLength: (mark?.[0].length ?? 0) / 2,
    lf: unit(10),
    cr: unit(13),
    decode: decoderFor(name, mark || named ? undefined : path),
  };
}

/** With `unsure`, the path of a file that is only assumed to be UTF-8. */
function decoderFor(name: string, unsure: string | undefined): TextEncoding["decode"] {
  if (name !== "utf-8") {
    const decoder = new TextDecoder(name, { ignoreBOM: true });
    // Streaming avoids a shortcut in some Node releases that reads Windows-1252 as Latin-1.
    return bytes => decoder.decode(bytes, { stream: true }) + decoder.decode();
  }
  return bytes => {
    if (isAscii(bytes)) return bytes.toString("latin1");
    if (unsure && !isUtf8(bytes)) refuseOtherThanUtf8(unsure, bytes, false);
    return bytes.toString("utf8");
  };
}

/** A few stray bytes among good UTF-8 become U+FFFD, as in Spark. Mostly bad bytes mean another encoding. */
function refuseOtherThanUtf8(path: string, bytes: Buffer, mayGoOn: boolean): void {
  const text = new TextDecoder().decode(bytes, { stream: mayGoOn });
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, "").length;
  const mostlyBad = count(/\ufffd/g) > count(/[\u0080-\ufffc]/g) && !isUtf8(bytes);
  // eslint-disable-next-line no-control-regex -- zero bytes are the sign of UTF-16 or of binary data
  if (!mostlyBad && count(/\x00/g) * 10 <= text.length) return;
  throw new SparkError(
    `${path} is not UTF-8 text. If it is text, name its encoding, as in textFile(path, { encoding: "gbk" }). ` +
      'Others are "windows-1252", "big5", "shift_jis", "utf-16le", and "utf-8" to replace its bad bytes.',
  );
}
