import { isUtf8 } from "node:buffer";
import { decoderFor } from "./encoding";

/** What the first bytes of a file say about it. */

const MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const AS_BYTES = "Use binaryFiles to read its bytes";
const SIGNATURES: [hex: RegExp, kind: string][] = [
  [/^1f8b/, "gzip data. Give it a name that ends in .gz"],
  [/^425a683.314159265359/, "bzip2 data. Give it a name that ends in .bz2"],
  [/^28b52ffd/, "zstd data. Give it a name that ends in .zst"],
  [/^504b(0304|0506)/, "a zip archive or a workbook. Unpack it, or save it as CSV"],
  [/^d0cf11e0/, "an Excel workbook or a Word file. Save it as CSV or text"],
  [/^(fd377a585a00|377abcaf271c|526172211a07|04224d18)/, "an xz, 7z, RAR or LZ4 archive. Unpack it first"],
  [/^534551(0[1-6])/, "a SequenceFile. Use sequenceFile to read it"],
  [/^54535244444f420/, "an object file. Use objectFile to read it"],
  [/^545352444443500/, "a checkpoint. Use checkpointFile to read it"],
  [/^5041523115/, "a Parquet file. Save it as CSV or JSON"],
  [/^255044462d/, `a PDF document. ${AS_BYTES}`],
  [/^(89504e470d0a|ffd8ff|474946383[79]61)/, `a picture. ${AS_BYTES}`],
];

export function byteOrderMark(head: Buffer): { encoding: string; length: number } | undefined {
  const mark = MARKS.find(([hex]) => head.toString("hex", 0, 4).startsWith(hex));
  return mark && { encoding: mark[1], length: mark[0].length / 2 };
}

/** What a file is and what to do about it, if it is of a known kind that is not text. */
export function knownBinaryKind(head: Buffer): string | undefined {
  if (head.toString("latin1", 257, 263).replace(" ", "\0") === "ustar\0") return "a tar archive. Unpack it first";
  return SIGNATURES.find(([signature]) => signature.test(head.toString("hex", 0, 12)))?.[1];
}

/** The same for any other data in which control characters abound. Hive's and ASCII's separators do not count. */
export function otherBinaryKind(head: Buffer): string | undefined {
  let controls = 0;
  for (const byte of head) if (byte === 0 || (byte > 3 && byte < 8) || (byte > 13 && byte < 26)) controls++;
  const isBinary = controls > Math.max(1, head.length * 0.03) && (head.includes(0) || !isUtf8(head));
  return isBinary ? `a binary file. ${AS_BYTES}` : undefined;
}

/** UTF-16 with no mark shows by its zero bytes, which are all on one side of its units. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  if (!head.includes(0)) return undefined;
  const units = head.subarray(0, head.length - (head.length % 2));
  return ["utf-16le", "utf-16be"].find(name => {
    const text = decoderFor(name)(units).replace(/\ufffd$/, "");
    const plain = text.replace(/[^\t\n\r -~]/g, "").length;
    return !/[^\P{C}\t\n\r\f\p{Cf}]|\ufffd/u.test(text) && (plain > text.length / 2 || /[\n\r]/.test(text));
  });
}
