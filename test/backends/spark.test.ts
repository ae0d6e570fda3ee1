import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { unitsOfEngine, unitsOfModule } from "../../dist/backends/spark/module-files";
import { folderWith, ROOT } from "../support/folders";
import { runShell } from "../support/processes";

// What needs no Spark. The rest is in test/cluster/.

describe.skipIf(process.platform === "win32")("before Spark is started", () => {
  const javaHome = version => {
    const home = folderWith({ "bin/java": `#!/bin/sh\necho 'openjdk version "${version}"' >&2\nexit 1\n` });
    fs.chmodSync(path.join(home, "bin", "java"), 0o755);
    return home;
  };
  const sparkHome = version => folderWith({ [`jars/spark-core_2.13-${version}.jar`]: "" });
  const JAVA_HOME = javaHome("17.0.1");

  it.each([
    ["no Java", {}, "Spark needs Java 17 or later, and there is no java on the PATH"],
    ["a wrong JAVA_HOME", { JAVA_HOME: folderWith() }, "which has no bin/java that runs"],
    ["an old Java", { JAVA_HOME: javaHome("1.8.0_402") }, "java is Java 8"],
    ["no Spark", { JAVA_HOME }, "SPARK_HOME is not set, and spark-submit is not on the PATH. Install Spark 4"],
    ["a wrong SPARK_HOME", { JAVA_HOME, SPARK_HOME: folderWith() }, "which has no jars/spark-core"],
    ["an old Spark", { JAVA_HOME, SPARK_HOME: sparkHome("3.5.1") }, "is 3.5.1, which is too old"],
    ["a broken Spark", { JAVA_HOME, SPARK_HOME: sparkHome("4.0.0") }, "does not compile against the Spark 4.0.0"],
  ])("%s is named, and nothing is left", (_, given, message) => {
    const temporary = folderWith();
    const env = { PATH: temporary, JAVA_HOME: "", SPARK_HOME: "", XDG_CACHE_HOME: folderWith(), ...given };
    const { status, stderr } = runShell(["--master", "local-cluster[1,1,1024]", "-c", `spark.local.dir=${temporary}`], {
      env,
    });
    expect(stderr).toContain(message);
    expect([status, stderr.split("\n").length, fs.readdirSync(temporary)]).toEqual([1, 2, []]);
  });
});

describe.skipIf(process.platform === "win32")("what is shipped", () => {
  const folder = folderWith({
    "package.json": "{}",
    "secret.txt": "",
    "unused.js": "",
    "lib/a.ts": 'import { b } from "./b.js"; import fs from "node:fs"; import "outer/deep"; // from "nowhere"',
    "lib/b.ts": 'export * from "./a";',
    "node_modules/outer/package.json":
      '{ "dependencies": { "inner": "1" }, "optionalDependencies": { "absent": "1" } }',
    "node_modules/inner/package.json": '{ "dependencies": { "outer": "1" } }',
    "node_modules/unused/index.js": "",
  });
  const names = units => units.map(unit => `${unit.kind} ${path.relative(folder, unit.path)}`).sort();

  it("a file brings what it imports, and nothing else", () => {
    expect(names(unitsOfModule("./lib/a", folder))).toEqual([
      "file lib/a.ts",
      "file lib/b.ts",
      "file package.json",
      "package node_modules/inner",
      "package node_modules/outer",
    ]);
  });

  it("a package's file brings the package", () => {
    const units = unitsOfModule(path.join(folder, "node_modules/unused/index.js"), "/");
    expect(names(units)).toEqual(["package node_modules/unused"]);
  });

  it("the engine comes without its compiler", () => {
    const shipped = unitsOfEngine().map(unit => path.relative(ROOT, unit.path));
    expect(shipped).toContain("dist");
    expect(shipped).not.toContain("node_modules/typescript");
  });
});
