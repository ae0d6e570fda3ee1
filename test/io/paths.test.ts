import os from "node:os";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { inputFiles, inputPatterns } from "../../dist/io/input-files";
import { Path } from "../../dist/io/path";
import { thrownBy } from "../support/contexts";
import { folderWith } from "../support/folders";

describe("inputFiles", () => {
  const files = [
    "a/1.log",
    "a/2.txt",
    "a/_SUCCESS",
    "a/.crc",
    "b/3.log",
    "c/d/4.log",
    "数据 [1],(2).txt",
    "data/words.txt.txt",
  ];
  const folder = folderWith(Object.fromEntries(files.map(name => [name, "x"])));
  const names = (...patterns) =>
    inputPatterns(patterns.map(each => path.join(folder, each)).join())
      .flatMap(inputFiles)
      .map(file => file.name);

  it("expands folders, globs and lists, less hidden files", () => {
    expect(names("a")).toEqual(["1.log", "2.txt"]);
    expect(names("*/*.log")).toEqual(["1.log", "3.log"]);
    expect(names("{b,a}/[13].???", "c/d")).toEqual(["1.log", "3.log", "4.log"]);
    expect(names("a/[!1].*")).toEqual(["2.txt"]);
  });

  it("takes a name that exists as it is", () => {
    expect(names("数据 [1],(2).txt")).toEqual(["数据 [1],(2).txt"]);
    expect(names("数据*(2).txt")).toEqual(["数据 [1],(2).txt"]);
  });

  it("says what is wrong with a path", () => {
    expect(() => names("nothing")).toThrow(/Input path does not exist: \S+nothing$/);
    expect(() => names("a/*.csv")).toThrow("matches no files");
    expect(() => names("c")).toThrow("Not a file");
    expect(() => names("C:\new\table.txt")).toThrow("write each \\ of a Windows path twice");
  });

  it.each([
    ["a/1.lgo", "a/1.log"],
    ["dat/words.txt", "data/words.txt.txt"],
    ["dara/*.txt", "data/*.txt"],
  ])("offers the nearest name for %s", (typed, meant) => {
    expect(() => names(typed)).toThrow(`Did you mean ${path.join(folder, meant)}?`);
  });
});

describe("Path.parse", () => {
  const onHdfs = { "fs.defaultFS": "hdfs://node:9000" };

  it.each([
    ["~/a b", {}, path.join(os.homedir(), "a b")],
    ["hdfs://node:9000/a/../b c/", {}, "hdfs://node:9000/b c"],
    ["S3A://bucket", {}, "s3a://bucket/"],
    ["hdfs://node:9000/mail/a@b:c", {}, "hdfs://node:9000/mail/a@b:c"],
    ["/a", onHdfs, "hdfs://node:9000/a"],
    ["hdfs:///a", onHdfs, "hdfs://node:9000/a"],
    ["a", onHdfs, `hdfs://node:9000/user/${process.env.HADOOP_USER_NAME ?? os.userInfo().username}/a`],
    ["~/a", onHdfs, path.join(os.homedir(), "a")],
  ])("reads %s with %j", (given, settings, text) => expect(Path.parse(given, settings).text).toBe(text));

  it("prints a local path so that it stays local", () => {
    const local = Path.parse("~/a b", onHdfs);
    expect(Path.parse(String(local), onHdfs).text).toBe(local.text);
  });

  it("refuses what it cannot reach, and never repeats a key", () => {
    expect(() => Path.parse("ftp://localhost/x")).toThrow("ftp:// paths are not supported");
    expect(() => Path.parse("hdfs:///x")).toThrow("names no host");
    const { message } = thrownBy(() => Path.parse("s3n://AKID:top/secret@bucket/x"));
    expect(message).toContain("cannot hold a user name or a key");
    expect(message).not.toContain("top/secret");
  });
});
