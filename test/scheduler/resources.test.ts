import fs from "node:fs";
import path from "node:path";
import { describe, expect, it, vi } from "vitest";
import { add, ownContext } from "../support/contexts";
import { filesUnder, folderWith } from "../support/folders";
import { runShell, SHELL, runNode } from "../support/processes";

describe("what the program can no longer reach", () => {
  it("is released in the middle of a synchronous loop, and the rest is kept", () => {
    const folder = folderWith();
    const sc = ownContext({ "spark.local.dir": folder });
    const mapped = sc.accumulator(0);
    const kept = sc
      .range(0, 10)
      .map(x => (mapped.add(1), [0, x]))
      .reduceByKey(add)
      .cache();
    kept.count();
    for (let round = 0; round < 400; round++) {
      const one = sc.broadcast(1);
      sc.range(0, 4)
        .map(x => [x, one.value])
        .reduceByKey(add)
        .cache()
        .count();
    }
    // Without releasing, there would be 800 of each.
    expect(sc.getBlocks().length).toBeLessThan(200);
    expect(filesUnder(folder).length).toBeLessThan(200);
    expect([kept.collect(), mapped.value]).toEqual([[[0, 45]], 10]);
  });
});

describe("a result that is too large", () => {
  it("stops at spark.driver.maxResultSize, even if it has no end", () => {
    const sc = ownContext({ "spark.driver.maxResultSize": "1m" });
    expect(() => sc.range(0, 1e15).collect()).toThrow(
      /spark\.driver\.maxResultSize \(1024.0 KiB\).*take\(n\).*saveAsTextFile/,
    );
    expect(() =>
      sc
        .range(0, 1e6)
        .keyBy(x => x)
        .collectAsMap(),
    ).toThrow("spark.driver.maxResultSize");
    expect(sc.range(0, 1e15).take(1000)).toHaveLength(1000);
  });

  it("stops before the driver's heap is full", () => {
    const code =
      "try { sc.range(0, 2e7, 1, 20).map(x => ({ a: [x] })).collect(); } catch (e) { print(e.message); } print(sc.range(3).count())";
    const { stdout } = runNode(["--max-old-space-size=200", SHELL, "-e", code]);
    expect(stdout).toMatch(/more than the driver's memory can hold.*take\(n\).*\n3\n$/);
  });
});

describe("temporary files", () => {
  it("are private to the user, and go when the context stops", async () => {
    const parent = folderWith();
    const sc = ownContext({ "spark.local.dir": parent });
    sc.range(10).repartition(2).count();
    const modes = [path.join(parent, fs.readdirSync(parent)[0]), ...filesUnder(parent)].map(
      file => fs.statSync(file).mode & 0o077,
    );
    // Windows has no such bits. There, the temporary folder is the user's own.
    expect(modes).toEqual(process.platform === "win32" ? modes : [0, 0, 0]);
    sc.stop();
    await vi.waitFor(() => expect(fs.readdirSync(parent)).toEqual([]));
  });

  it("that cannot be made give the reason and the setting", () => {
    const blocked = path.join(folderWith({ file: "" }), "file");
    const sc = ownContext({ "spark.local.dir": blocked });
    expect(() => sc.range(10).repartition(2).count()).toThrow(/cannot (write|create) .*spark\.local\.dir/);
  });

  it("on a full disk say so, and the session goes on", () => {
    const full = `const fs = require("node:fs");
      const fail = () => { throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" }); };
      if (process.env.TSRDD_EXECUTOR) fs.writevSync = fs.writeFileSync = fail;`;
    const cwd = folderWith({ "full-disk.cjs": full });
    const input =
      'sc.range(9).repartition(2).count()\nsc.range(9).saveAsTextFile("out")\n:report off\nsc.range(9).count()\n';
    const { stdout, stderr } = runShell([], { cwd, input, env: { NODE_OPTIONS: "--require ./full-disk.cjs" } });
    expect(stderr).toMatch(
      /repartition at .*the disk is full.*spark\.local\.dir[^]*saveAsTextFile at .*the disk is full/,
    );
    expect([stdout, fs.readdirSync(cwd)]).toEqual(["report: off\nres0: number = 9\n", ["full-disk.cjs"]]);
  });
});
