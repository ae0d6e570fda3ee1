import path from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ownContext } from "../support/contexts";
import { LIBRARY, runNode } from "../support/processes";
import { confineAwsSdk, s3Settings } from "../support/s3";
import { freePort, startServer } from "../support/servers";

let server;

beforeAll(async () => {
  confineAwsSdk();
  server = await startServer(process.execPath, [path.join(__dirname, "flaky-server.mjs")], /^ready (\d+)/);
});
afterAll(() => server.stop());

describe.each([
  ["HDFS", "hdfs://127.0.0.1:9000"],
  ["S3", "s3a://bucket"],
])("%s", (_, root) => {
  function lines(name, { port = server.match[1], timeout = "30s" } = {}) {
    const settings = { "spark.hadoop.dfs.http.port": port, ...s3Settings(port), "spark.network.timeout": timeout };
    return ownContext(settings).textFile(`${root}/${name}`, 1);
  }

  it("goes on from where a read broke", () => {
    expect(lines("resumes").map(Number).sum()).toBe(4_999_950_000);
  });

  it.each(["breaks", "short"])("fails, and is not cut short, if the read %s for good", name => {
    expect(() => lines(name).count()).toThrow(`cannot read ${root}/${name}: the read broke off at byte 200000`);
  });

  it("fails if a read stalls", () => {
    expect(() => lines("stalls", { timeout: "1s" }).count()).toThrow(/broke off at byte 200000|did not answer in time/);
  });

  it("names a server that refuses the connection, or never answers", async () => {
    const port = await freePort();
    expect(() => lines("a", { port }).count()).toThrow(
      `127.0.0.1:${port} cannot be reached: it refused the connection`,
    );
    expect(() => lines("silent", { timeout: "200ms" }).count()).toThrow("cannot be reached: it did not answer in time");
  });
});

it("tells a web server from WebHDFS, and says when S3 denies access", () => {
  const sc = ownContext(s3Settings(server.match[1]));
  expect(() => sc.textFile(`webhdfs://127.0.0.1:${server.match[1]}/website`).count()).toThrow(
    "does not answer as WebHDFS does",
  );
  expect(() => sc.textFile("s3a://bucket/denied").count()).toThrow("denied access");
});

it("loads no library of a format or a file system until it is used", () => {
  const code = `require(${JSON.stringify(LIBRARY)}); console.log(Object.keys(require.cache).join())`;
  expect(runNode(["-e", code]).stdout).not.toMatch(/aws-sdk|jschardet|papaparse|fzstd|snappyjs|bzip2-wasm/);
});
