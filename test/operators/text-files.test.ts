import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { observe, sharedContext } from "../support/contexts";
import { folderWith } from "../support/folders";

const sc = sharedContext();

describe("textFile", () => {
  it("takes a file:// URL, with spaces and Chinese in it", () => {
    const file = path.join(folderWith({ "我的 文件#1.txt": "a\nb" }), "我的 文件#1.txt");
    expect(sc.textFile(pathToFileURL(file).href).collect()).toEqual(["a", "b"]);
  });

  it("fails at the action, not at the call, for a path that is not there", () => {
    const lines = sc.textFile(path.join(folderWith(), "missing.txt")).map(line => line);
    expect(() => lines.count()).toThrow(/Input path does not exist: .*missing\.txt/);
  });

  it("reads no further than take needs", () => {
    const file = path.join(folderWith({ "big.txt": "line\n".repeat(200_000) }), "big.txt");
    expect(observe(sc, () => sc.textFile(file).take(2)).tasks.map(task => task.metrics.rows)).toEqual([[2, 2]]);
  });

  it("names a wrong encoding or option at the call", () => {
    expect(() => sc.textFile("a", { encoding: "klingon" })).toThrow("textFile: encoding must be");
    expect(() => sc.textFile("a", 2, { encodng: "gbk" })).toThrow("an option must be one of encoding, not 'encodng'");
  });
});

describe("saveAsTextFile", () => {
  it("writes a part for each partition, and _SUCCESS", () => {
    const out = path.join(folderWith(), "new", "out");
    sc.parallelize(
      [
        ["北京", 1],
        ["b", 2],
      ],
      3,
    ).saveAsTextFile(out);
    const files = fs
      .readdirSync(out)
      .sort()
      .map(name => [name, fs.readFileSync(path.join(out, name), "utf8")]);
    expect(files).toEqual([
      ["_SUCCESS", ""],
      ["part-00000", ""],
      ["part-00001", "(北京,1)\n"],
      ["part-00002", "(b,2)\n"],
    ]);
  });

  it("refuses a path that exists, before any work", () => {
    const out = folderWith({ "mine.txt": "keep" });
    const { jobs } = observe(sc, () => expect(() => sc.range(3).saveAsTextFile(out)).toThrow("already exists"));
    expect([jobs, fs.readdirSync(out)]).toEqual([0, ["mine.txt"]]);
  });

  it("leaves nothing when a task fails", () => {
    const folder = folderWith();
    const failing = sc.range(0, 4, 1, 4).map(x => (x === 3 ? JSON.parse("{") : x));
    expect(() => failing.saveAsTextFile(path.join(folder, "out"))).toThrow("SyntaxError");
    expect(fs.readdirSync(folder)).toEqual([]);
  });
});
