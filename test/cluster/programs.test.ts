import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { expectPrints, needsSpark, PROGRAMS } from "../docs/programs";
import { startCluster, useSpark } from "../support/cluster";
import { folderWith, ROOT } from "../support/folders";
import { isAlive, processesWith, runNode, runShell, SHELL } from "../support/processes";
import { freePort } from "../support/servers";
import { sparkHome } from "../support/spark";
import { storeJar } from "./formats";

// Each test is a program of its own, which starts Spark.

let cluster;

beforeAll(async () => {
  useSpark();
  cluster = await startCluster({ workers: 1, isolated: true });
});
afterAll(() => cluster?.stop());

const flags = (...more) => [
  "--master",
  cluster.url,
  ...cluster.flags,
  "--no-ui",
  "--total-executor-cores",
  "1",
  ...more,
];
const LOCAL_CLUSTER = ["--master", "local-cluster[1,1,1024]", "--no-ui"];

it.each(PROGRAMS.filter(needsSpark))("a program in %s prints what it says", expectPrints);

describe("imported modules", () => {
  const FILES = {
    "package.json": '{ "imports": { "#scale": "./lib/scale.cjs" } }',
    "lib/scale.cjs":
      'const name = "factor"; const { by } = require(`./${name}.json`); exports.scale = n => n * by; exports.where = () => __filename;',
    "lib/factor.json": '{ "by": 10 }',
    "lib/shout.mjs":
      'import { mark } from "marks"; import { scale } from "#scale"; export function shout(n) { return scale(n) + mark; }',
    "lib/point.ts":
      'import { TaskContext } from "tsrdd"; import { one } from "./one.js";\nexport class Point { at = TaskContext.getPartitionId(); constructor(public x: number) {} next() { return this.x + one; } }\nexport function fail(): never {\n  throw new Error("no");\n}',
    "lib/one.ts": "export const one: number = 1;",
    "store/marks/package.json": '{ "type": "module", "exports": "./main.js", "dependencies": { "bang": "1" } }',
    "store/marks/main.js": 'export { default as mark } from "bang";',
    "store/marks/node_modules/bang/index.js": 'module.exports = "!";',
    "node_modules/late/package.json": '{ "main": "lib/late.js" }',
    "node_modules/late/lib/late.js": 'module.exports = "late";',
    "main.ts": `
      import { scale, where } from "./lib/scale.cjs";
      import { shout } from "./lib/shout.mjs";
      import { fail, Point } from "./lib/point";
      const two = sc.range(1, 3, 1, 2);
      print(two.map(scale).collect(), two.map(shout).collect(), two.map(() => require("late")).first());
      print(two.map(n => [1, new Point(n)]).groupByKey().values().first().map(p => [p instanceof Point, p.next(), p.at].join()));
      print(two.map(where).first() === where() ? "the driver's" : "a copy");
      two.foreach(fail);`,
    "main.mjs": `
      import { SparkContext } from "tsrdd";
      import { shout } from "./lib/shout.mjs";
      const sc = new SparkContext(JSON.parse(process.argv[2]));
      console.log(await sc.range(1, 3).map(shout).collectAsync());`,
  };
  let cwd;
  beforeAll(() => {
    cwd = path.join(cluster.driverOnly, "my project é");
    fs.cpSync(folderWith(FILES), cwd, { recursive: true });
    fs.symlinkSync("../store/marks", path.join(cwd, "node_modules", "marks"));
    fs.symlinkSync(ROOT, path.join(cwd, "node_modules", "tsrdd"));
  });

  it("are shipped from a script", () => {
    expect(runShell([...flags(), "main.ts"], { cwd })).toEqual({
      status: 1,
      stdout: "[ 10, 20 ] [ '10!', '20!' ] late\n[ 'true,2,0', 'true,3,1' ]\na copy\n",
      stderr: expect.stringMatching(/^TaskError: foreach at main.ts:9 failed.*Error: no\n[^]*é\/lib\/point.ts:4/),
    });
  });

  it("are shipped from a program, which finds Spark on the PATH and leaves nothing behind", () => {
    const venv = path.resolve(sparkHome(), "../../../..");
    const env = { SPARK_HOME: "", PATH: `${path.join(venv, "bin")}:${process.env.PATH}` };
    const settings = JSON.stringify({ ...cluster.settings, "spark.ui.enabled": false });
    expect(runNode(["main.mjs", settings], { cwd, env })).toEqual({
      status: 0,
      stdout: "[ '10!', '20!' ]\n",
      stderr: "",
    });
    expect([processesWith(cluster.driverOnly + "/tsrdd-"), fs.readdirSync(cluster.driverOnly)]).toEqual([
      [],
      ["my project é"],
    ]);
  });
});

it("--packages reaches Spark, and the prompt prints its report", () => {
  const repository = folderWith({ "store-1.jar": fs.readFileSync(storeJar()) });
  const ivy = `<ivysettings><settings defaultResolver="here"/><resolvers><filesystem name="here">
    <artifact pattern="${repository}/[module]-[revision].[ext]"/></filesystem></resolvers></ivysettings>`;
  const cwd = folderWith({ "ivy.xml": ivy });
  const options = [
    "--packages",
    "test:store:1",
    "-c",
    `spark.jars.ivySettings=${cwd}/ivy.xml`,
    "-c",
    `spark.jars.ivy=${cwd}`,
  ];
  const input = `sc.newAPIHadoopRDD("store.TableInput", "org.apache.hadoop.io.Text", "store.Cell", null, "store.FromCell", { "store.regions": 3 }).foreach(row => print(row[0]))\n:executors\n`;
  const { stdout, stderr } = runShell(flags(...options), { cwd, input });
  expect(stderr).toBe("");
  expect(stdout).toMatch(
    /^row1\nrow2\nrow3\njob 0 · foreach · 1 stage · 3 tasks[^]*NewHadoopRDD\[0\] +3 +3[^]*│ 0 +│ idle +│ 127.0.0.1 │/,
  );
});

describe("a short error says what to do", () => {
  const complaint = (args, env = {}) => {
    const { status, stderr } = runShell([...args, "-e", "sc.range(2).count()"], { env });
    expect([status, stderr.length < 700]).toEqual([1, true]);
    return stderr;
  };

  it("with no Node on a worker", () => {
    expect(complaint(flags("-c", "spark.tsrdd.node=/nowhere/node"))).toMatch(
      /the worker 127.0.0.1 cannot run "\/nowhere\/node". Install Node/,
    );
  });

  it("with no master", async () => {
    expect(complaint(["--master", `spark://127.0.0.1:${await freePort()}`])).toMatch(
      /cannot be reached \(nothing listens there\)/,
    );
  });

  it("with no worker that is large enough", () => {
    expect(complaint(flags("--executor-memory", "64g", "-c", "spark.tsrdd.timeout=15s"))).toMatch(
      /no executor for 15 s.*--executor-memory/,
    );
  });

  it("with a setting that Spark refuses", () => {
    expect(complaint(flags("--executor-memory", "64m"))).toMatch(
      /Spark did not start: .*Executor memory \d+ must be at least.*Spark's log is /,
    );
  });

  it("with no YARN", async () => {
    expect(complaint(["--master", "yarn"], { HADOOP_CONF_DIR: undefined, YARN_CONF_DIR: undefined })).toContain(
      "HADOOP_CONF_DIR or YARN_CONF_DIR must be set",
    );
    const site = `<configuration><property><name>yarn.resourcemanager.address</name><value>127.0.0.1:${await freePort()}</value></property></configuration>`;
    expect(complaint(["--master", "yarn"], { HADOOP_CONF_DIR: folderWith({ "yarn-site.xml": site }) })).toContain(
      "resource manager does not answer",
    );
  });
});

describe("in the middle of an endless task on a local-cluster", () => {
  async function busyShell() {
    const temporary = folderWith();
    const shell = spawn(process.execPath, [SHELL, ...LOCAL_CLUSTER, "-c", `spark.local.dir=${temporary}`]);
    const said = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) shell[stream].on("data", text => (said[stream] += text));
    shell.stdin.write(
      "const kept = 42\nsc.range(0, 1, 1, 1).foreach(() => { print('busy', process.pid, process.ppid); for (;;); })\n",
    );
    await expect.poll(() => said.stdout, { timeout: 120_000 }).toContain("busy");
    const [bridge] = processesWith(`.jar ${temporary}`);
    const all = [bridge, .../busy (\d+) (\d+)/.exec(said.stdout).slice(1).map(Number)];
    const expectNothingLeft = () => expect.poll(() => all.filter(isAlive), { timeout: 30_000 }).toEqual([]);
    return { shell, said, bridge, temporary, expectNothingLeft };
  }

  it("a bridge that dies fails the job, and the session goes on", async () => {
    const { shell, said, bridge, expectNothingLeft } = await busyShell();
    process.kill(bridge, "SIGKILL");
    shell.stdin.end("sc.range(2).count()\nkept + 1\n");
    await once(shell, "close");
    expect(
      said.stderr.match(/Spark has stopped: its JVM was killed \(SIGKILL\)\. Spark's log is .*Start the shell again/g),
    ).toHaveLength(2);
    expect(said.stdout).toContain("= 43");
    await expectNothingLeft();
  });

  it("a driver that is killed leaves no process and no file", async () => {
    const { shell, temporary, expectNothingLeft } = await busyShell();
    shell.kill("SIGKILL");
    await expectNothingLeft();
    expect(fs.readdirSync(temporary)).toEqual([]);
  });
});
