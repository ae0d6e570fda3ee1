import path from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { useSpark } from "../support/cluster";
import { folderWith } from "../support/folders";
import { startYarn } from "../support/hadoop";
import { processesWith, runShell } from "../support/processes";
import { sparkHome } from "../support/spark";

let yarn;

beforeAll(async () => {
  useSpark();
  yarn = await startYarn();
});
afterAll(() => yarn?.stop());

it("counts words on YARN", async () => {
  const cwd = folderWith({ "in.txt": "a b a\nc a b\n" });
  const code = `
    const counts = sc.textFile("in.txt").flatMap(l => l.split(" ")).map(w => [w, 1]).reduceByKey((a, b) => a + b);
    print(JSON.stringify(counts.sortByKey().collect()), sc.getExecutors().length);
    print(sc.range(1).map(() => process.env.CONTAINER_ID).first());`;
  const settings = [
    `spark.yarn.jars=local:${path.join(sparkHome(), "jars", "*")}`,
    `spark.yarn.stagingDir=file:${cwd}`,
    "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
    "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1",
    `spark.tsrdd.node=${process.execPath}`,
  ];
  const flags = ["--master", "yarn", "--num-executors", "2", "--no-ui", ...settings.flatMap(each => ["-c", each])];
  const { stdout, stderr } = runShell([...flags, "-e", code], { cwd, env: { HADOOP_CONF_DIR: yarn.confDir } });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^\[\["a",3\],\["b",2\],\["c",1\]\] [12]\ncontainer_\w+\n$/);
  await expect.poll(() => processesWith(path.join(yarn.confDir, "target")), { timeout: 30_000 }).toEqual([]);
});
