import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { observe, sharedContext } from "../support/contexts";
import { folderWith } from "../support/folders";
import { runShell, typed } from "../support/processes";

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

describe("whole files", () => {
  it("are pairs of a URL and the text, decoded and unpacked", () => {
    const folder = folderWith({
      "a.txt": Buffer.from("\ufeff北\r\n京", "utf16le"),
      "b.gz": "packed\n",
      c: "",
      _skipped: "x",
    });
    const pairs = sc.wholeTextFiles(folder).collect();
    expect(pairs.map(([, text]) => text)).toEqual(["北\r\n京", "packed\n", ""]);
    expect(pairs[0][0]).toMatch(/^file:\/[^/].*\/a\.txt$/);
    expect(sc.textFile(pairs[0][0]).collect()).toEqual(["北", "京"]);
  });

  it("are dealt into partitions by size", () => {
    const folder = folderWith(Object.fromEntries([1, 2, 3, 4, 5, 6].map(name => [name, "ten bytes!"])));
    expect(
      sc
        .wholeTextFiles(folder, 3)
        .glom()
        .map(files => files.length)
        .collect(),
    ).toEqual([2, 2, 2]);
    expect(sc.binaryFiles(folder).getNumPartitions()).toBe(1);
  });

  it("are bytes as they are, with binaryFiles", () => {
    const bytes = Buffer.from([0x1f, 0x8b, 0, 255]);
    expect(
      sc
        .binaryFiles(folderWith({ "a.gz": bytes }))
        .values()
        .collect(),
    ).toEqual([bytes]);
  });
});

describe("binaryRecords", () => {
  it("cuts files into records, and never drops a part of one", () => {
    const numbers = Int32Array.from({ length: 50_001 }, (_, at) => at);
    const file = path.join(folderWith({ n: Buffer.from(numbers.buffer) }), "n");
    expect(
      sc
        .binaryRecords(file, 12)
        .map(record => record.readInt32LE(8))
        .collect(),
    ).toEqual([...numbers].filter(n => n % 3 === 2));
    expect(() => sc.binaryRecords(file, 8).count()).toThrow("has 4 bytes left over after its records of 8");
  });
});

describe("notes", () => {
  const cwd = folderWith({ "cities.txt": Buffer.from("b1b1bea920c9cfbaa30ab9e3d6dd20c9eedbda0a", "hex") });

  it("say once which encoding was assumed", () => {
    const { stdout, stderr } = runShell(["-e", 'const t = sc.textFile("cities.txt", 4); t.count(); print(t.first())'], {
      cwd,
    });
    expect(stdout).toBe("北京 上海\n");
    expect(stderr).toMatch(/^NOTE \S+cities\.txt is not UTF-8, and is read as gbk\. [^\n]*\n$/);
  });

  it("point out a missing path at the prompt, when the RDD is made", () => {
    const { stdout, stderr } = typed(['sc.textFile("citys.txt")', 'sc.textFile("cities.txt")'], { cwd });
    expect(stdout).toContain("citys.txt MapPartitionsRDD");
    expect(stderr).toMatch(/^NOTE .*does not exist: \S+citys\.txt\. Did you mean \S+cities\.txt\?\n$/);
    expect(runShell(["-e", 'sc.textFile("citys.txt")'], { cwd }).stderr).toBe("");
  });
});
