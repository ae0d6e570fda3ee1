import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { isSplittable, readLines } from "../../dist/io/text/lines";
import { fileOf, noisyLines, packed, readSplits } from "../support/files";

function linesOf(bytes, { name = "in.txt", ...options }: any = {}) {
  return readSplits(fileOf(bytes, name), readLines, { ...options, splittable: isSplittable(name) });
}

// In UTF-16, 上, ਊ and ഊ hold the bytes of line ends. In Shift_JIS and Big5, 表 and 功 end in a backslash.
const UNICODE = ["a", " ", "é", "上", "ਊ", "ഊ", "Ā", "😀"];
const ENCODINGS = [
  ["utf-8", "", UNICODE],
  ...["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"].map(name => [name, "\ufeff", UNICODE]),
  ["utf-16le", "", UNICODE],
  ["gbk", "", ["a", " ", "北", "京", "丂"]],
  ["big5", "", ["a", " ", "功", "臺"]],
  ["shift_jis", "", ["a", " ", "表", "あ", "ｱ"]],
  ["windows-1252", "", ["a", " ", "é", "€"]],
];

describe("readLines", () => {
  describe.each(ENCODINGS)("in %s %j", (name, mark, characters) => {
    it.each(["\n", "\r\n", "\r"])("gives the same lines for any number of splits, with the line end %j", end => {
      const line = fc.string({ unit: fc.constantFrom(...characters), maxLength: 6 });
      const encoding = mark || name === "utf-8" ? undefined : name;
      const holds = (lines, splits) => {
        const bytes = iconv.encode(mark + lines.map(each => each + end).join(""), name, { addBOM: false });
        expect(linesOf(bytes, { splits, encoding })).toEqual(lines);
      };
      fc.assert(fc.property(fc.array(line), fc.integer({ min: 1, max: 60 }), holds), { numRuns: 40 });
    });
  });

  it.each([65_534, 65_535, 65_536, 200_000])("reads a CRLF after %i bytes, across the edge of a chunk", length => {
    const lines = ["x".repeat(length), "", "y"];
    for (const splits of [1, 2, 7]) expect(linesOf(lines.join("\r\n"), { splits })).toEqual(lines);
    expect(linesOf(lines.join("\r\n"), { name: "in.gz" })).toEqual(lines);
  });

  it("refuses a line past the limit", () => {
    const megabyte = gzipSync(Buffer.alloc(2 ** 20, "x"));
    expect(() => linesOf(Buffer.concat(Array(130).fill(megabyte)), { name: "in.gz" })).toThrow(
      /in\.gz has a line longer than 128 MiB/,
    );
  });

  it.each([
    ["a workbook", Buffer.from("PK\x03\x04...."), /zip archive or a workbook/],
    ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /Excel workbook/],
    ["gzip under another name", gzipSync("a"), /name that ends in \.gz/],
    ["a picture", Buffer.from("89504e470d0a1a0a", "hex"), /picture/],
    ["other binary data", Buffer.from(Array.from({ length: 999 }, (_, i) => (i * i * 7 + i * 3) % 251)), /binary file/],
    ["small numbers", Buffer.from(Int32Array.of(1, 2, 3, 10, 500).buffer), /binary file/],
  ])("refuses %s", (_, bytes, message) => {
    expect(() => linesOf(bytes)).toThrow(message);
    expect(() => linesOf(bytes)).toThrow("in.txt cannot be read as text");
  });

  it("takes Hive's separators and a terminal's colours as text", () => {
    expect(linesOf("a\x01b\x02c\n\x1b[1mx\x1b[0m\n")).toEqual(["a\x01b\x02c", "\x1b[1mx\x1b[0m"]);
  });
});

describe.each([
  ["gzip", "in.gz"],
  ["bzip2", "in.bz2"],
  ["zstd", "in.zst"],
  ["deflate", "in.deflate"],
  ["snappy", "in.snappy"],
])("%s", (codec, name) => {
  const lines = noisyLines(100_000);
  const whole = packed(codec, lines.join("\r\n"));

  it("gives every line, for any number of splits", () => {
    for (const splits of [1, 2, 9]) expect(linesOf(whole, { name, splits }).join()).toBe(lines.join());
  });

  it("reads an empty file, one that holds nothing, and one that is all runs", () => {
    expect(linesOf(Buffer.alloc(0), { name })).toEqual([]);
    expect(linesOf(packed(codec, ""), { name, splits: 3 })).toEqual([]);
    expect(linesOf(packed(codec, "x".repeat(5e6)), { name }).map(line => line.length)).toEqual([5e6]);
  });

  it("reads UTF-16", () => {
    const bytes = packed(codec, Buffer.from("\ufeff上\r\nb", "utf16le"));
    expect(linesOf(bytes, { name, splits: 4 })).toEqual(["上", "b"]);
  });

  it("fails wherever the file is cut off", () => {
    const small = packed(codec, lines.slice(0, 12).join("\n"));
    const cuts = [
      ...Array.from({ length: small.length - 1 }, (_, at) => small.subarray(0, at + 1)),
      whole.subarray(0, -5),
    ];
    for (const cut of cuts)
      expect(() => linesOf(cut, { name, splits: 3 })).toThrow(`${name} is not a whole ${codec} file`);
  });

  it("says so if the file is only named that way", () => {
    expect(() => linesOf(Buffer.from("plain text here"), { name })).toThrow(`not a whole ${codec} file`);
  });
});

it.each([
  ["in.zst", "28b52ffd0468c500009066726f6d207468650a7265616c20746f6f6c0100fa9530c735f03a"],
  [
    "in.bz2",
    "425a68313141592653595b0ba9bf000007d1800010400023469400200021b54d3d469b508069a68e8ee8a2f0e4861a49ec64897c5dc914e142416c2ea6fc",
  ],
])("reads %s as the format's own program writes it", (name, hex) => {
  expect(linesOf(Buffer.from(hex, "hex"), { name })).toEqual(["from the", "real tool", "real tool", "real tool"]);
});

describe("archives of several members", () => {
  it.each([
    ["gzip", "in.gz"],
    ["bzip2", "in.bz2"],
    ["zstd", "in.zst"],
  ])("are read whole, in %s", (codec, name) => {
    const members = ["a\r", "", "\nb", "c\n", "d\n"].map(text => packed(codec, text));
    for (const splits of [1, 2, 5, 300])
      expect(linesOf(Buffer.concat(members), { name, splits })).toEqual(["a", "bc", "d"]);
  });

  it("fail if a bzip2 block is damaged anywhere", () => {
    const whole = Buffer.concat(["one\n", "two\n", "three\n"].map(text => packed("bzip2", text)));
    for (let at = 0; at < whole.length; at++) {
      const damaged = Buffer.from(whole).fill(whole[at] ^ 0x55, at, at + 1);
      let lines;
      try {
        lines = linesOf(damaged, { name: "in.bz2", splits: 4 });
      } catch (error) {
        expect(error.message).toContain("not a whole bzip2 file");
        continue;
      }
      // The byte was padding, or a second checksum of what was checked already.
      expect(lines).toEqual(["one", "two", "three"]);
    }
  });
});
