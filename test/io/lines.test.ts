import path from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { inputFiles, inputPatterns } from "../../src/io/input-files";
import { readLines } from "../../src/io/lines";
import { splitFiles } from "../../src/io/splits";
import { folderWith } from "../support/folders";

function linesOf(bytes, { splits = 1, name = "in.txt", encoding = undefined } = {}) {
  const file = path.join(folderWith({ [name]: bytes }), name);
  return splitFiles(inputFiles(file), splits).flatMap(split => [...readLines(split, encoding)].flat());
}

const ENCODERS = {
  "UTF-8": text => Buffer.from(text),
  "UTF-8 with a mark": text => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": text => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": text => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

describe("readLines", () => {
  // In UTF-16, 上, ਊ and ഊ hold the bytes of line ends.
  const line = fc.string({ unit: fc.constantFrom("a", " ", "é", "上", "ਊ", "ഊ", "Ā", "😀"), maxLength: 6 });

  it.each(Object.keys(ENCODERS))("gives the same lines for any number of splits, in %s", name => {
    fc.assert(
      fc.property(
        fc.array(line),
        fc.constantFrom("\n", "\r\n", "\r"),
        fc.integer({ min: 1, max: 60 }),
        (lines, end, splits) => {
          expect(linesOf(ENCODERS[name](lines.map(each => each + end).join("")), { splits })).toEqual(lines);
        },
      ),
    );
  });

  it.each([65_534, 65_535, 65_536, 200_000])("reads a CRLF after %i bytes, across the edge of a chunk", length => {
    const lines = ["x".repeat(length), "", "y"];
    for (const splits of [1, 2, 7]) expect(linesOf(lines.join("\r\n"), { splits })).toEqual(lines);
    expect(linesOf(lines.join("\r\n"), { name: "in.gz" })).toEqual(lines);
  });

  it("reads a named encoding", () => {
    expect(linesOf(Buffer.from("b1b1bea90ac9cfbaa3", "hex"), { encoding: "gbk", splits: 3 })).toEqual(["北京", "上海"]);
    expect(linesOf(Buffer.from("80e9", "hex"), { encoding: "windows-1252" })).toEqual(["€é"]);
  });

  it("reads every member of a gzip file", () => {
    expect(linesOf(Buffer.concat([gzipSync("a\nb"), gzipSync("c\n")]), { name: "in.gz" })).toEqual(["a", "bc"]);
  });

  it("replaces a stray byte in good UTF-8", () => {
    expect(linesOf(Buffer.concat([Buffer.from("北京"), Buffer.from([0xff]), Buffer.from("\n")]))).toEqual([
      "北京\ufffd",
    ]);
  });

  it.each([
    ["GBK", Buffer.from("b1b1bea90a", "hex"), "in.txt", /in\.txt is not UTF-8.*encoding: "gbk"/],
    ["Latin-1 far into a file", Buffer.from(`${"a\n".repeat(50_000)}caf\xe9\n`, "latin1"), "in.txt", /not UTF-8/],
    ["Latin-1 at its very end", Buffer.from("caf\xe9", "latin1"), "in.txt", /not UTF-8/],
    ["UTF-16 with no mark", Buffer.from("plain\n", "utf16le"), "in.txt", /not UTF-8/],
    ["a workbook", Buffer.from("PK\x03\x04...."), "in.xlsx", /zip archive or a workbook/],
    ["gzip under another name", gzipSync("a"), "in.txt", /name that ends in \.gz/],
    ["cut-off gzip", gzipSync("a\n".repeat(1000)).subarray(0, -9), "in.gz", /in\.gz is not a whole gzip file/],
    ["text named .gz", Buffer.from("plain text"), "in.gz", /not a whole gzip file/],
  ])("refuses %s", (_, bytes, name, message) => expect(() => linesOf(bytes, { name })).toThrow(message));
});

describe("inputFiles", () => {
  const folder = folderWith(
    Object.fromEntries(
      ["a/1.log", "a/2.txt", "a/_SUCCESS", "a/.crc", "b/3.log", "c/d/4.log", "数据 [1],(2).txt"].map(name => [
        name,
        "x",
      ]),
    ),
  );
  const names = (...patterns) =>
    inputPatterns(patterns.map(each => path.join(folder, each)).join())
      .flatMap(inputFiles)
      .map(file => file.name);

  it("expands folders, globs and lists, less hidden files", () => {
    expect(names("a")).toEqual(["1.log", "2.txt"]);
    expect(names("*/*.log")).toEqual(["1.log", "3.log"]);
    expect(names("{b,a}/[13].???", "c/d")).toEqual(["1.log", "3.log", "4.log"]);
  });

  it("takes a name that exists as it is", () => {
    expect(names("数据 [1],(2).txt")).toEqual(["数据 [1],(2).txt"]);
    expect(names("数据*(2).txt")).toEqual(["数据 [1],(2).txt"]);
  });

  it("says what is wrong with a path", () => {
    expect(() => names("nothing")).toThrow("Input path does not exist");
    expect(() => names("a/*.csv")).toThrow("matches no files");
    expect(() => names("c")).toThrow("Not a file");
    expect(() => inputPatterns("ftp://localhost/x")).toThrow("ftp:// paths are not supported");
  });
});
