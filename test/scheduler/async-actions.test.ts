import fs from "node:fs";
import path from "node:path";
import { AbortError } from "tsrdd";
import { describe, expect, it, vi } from "vitest";
import { add, ownContext, sharedContext, sleep } from "../support/contexts";
import { folderWith } from "../support/folders";
import { isAlive } from "../support/processes";

const sc = sharedContext();
const waitingFor = file => x => {
  while (!fs.existsSync(file)) sleep(5);
  return x;
};

describe("an asynchronous action", () => {
  it("leaves the event loop free, even while a sort samples", async () => {
    const gate = path.join(folderWith(), "open");
    const sorted = sc
      .parallelize([3, 1, 2])
      .map(waitingFor(gate))
      .sortBy(x => x)
      .takeAsync(2);
    setImmediate(() => fs.writeFileSync(gate, ""));
    expect(await sorted).toEqual([1, 2]);
  });

  it("runs beside another, and beside a blocking one", async () => {
    const gate = path.join(folderWith(), "open");
    const waiting = sc.range(0, 1, 1, 1).map(waitingFor(gate)).countAsync();
    expect(sc.range(10).sum()).toBe(45);
    await sc.range(0, 1, 1, 1).foreachAsync(() => fs.writeFileSync(gate, ""));
    expect(await waiting).toBe(1);
  });

  it("shares a shuffle with another that needs it, even if that one is aborted", async () => {
    const mapped = sc.accumulator(0);
    const sums = () =>
      sc
        .range(0, 100)
        .map(x => (mapped.add(1), [x % 2, x]))
        .reduceByKey(add);
    const shared = sums();
    expect(await Promise.all([shared.countAsync(), shared.values().collectAsync()])).toEqual([2, [2450, 2500]]);
    expect(mapped.value).toBe(100);

    const [again, controller] = [sums(), new AbortController()];
    const both = Promise.allSettled([again.countAsync(controller.signal), again.countAsync()]);
    controller.abort();
    expect(await both).toMatchObject([{ status: "rejected" }, { value: 2 }]);
  });

  it("rejects with its task's error", async () => {
    await expect(
      sc
        .range(2)
        .map(x => x.a.b)
        .collectAsync(),
    ).rejects.toMatchObject({ name: "TaskError", operator: "map" });
  });

  it("rejects when its context stops", async () => {
    const own = ownContext();
    const endless = own.range(0, 1e15).countAsync();
    own.stop();
    await expect(endless).rejects.toThrow("the context stopped");
  });
});

describe("aborting", () => {
  async function abortedOnce(file, rdd) {
    const controller = new AbortController();
    const counting = rdd.countAsync({ signal: controller.signal });
    await vi.waitFor(() => expect(fs.readFileSync(file, "utf8")).not.toBe(""), { timeout: 30_000 });
    controller.abort("enough");
    const error = await counting.catch(thrown => thrown);
    expect([error instanceof AbortError, error.cause]).toEqual([true, "enough"]);
    return Number(fs.readFileSync(file, "utf8"));
  }

  it("starts nothing if the signal is aborted already", async () => {
    await expect(
      sc
        .range(2)
        .map(() => process.exit(1))
        .countAsync(AbortSignal.abort()),
    ).rejects.toThrow("was aborted");
  });

  it("spares an executor whose task is between rows", async () => {
    const file = path.join(folderWith(), "pid");
    const pid = await abortedOnce(
      file,
      sc.range(0, 1e15, 1, 1).filter(x => x === 0 && fs.writeFileSync(file, String(process.pid))),
    );
    expect(sc.getExecutors().map(executor => executor.pid)).toContain(pid);
  });

  it("kills only the executor that is stuck in a loop", async () => {
    const file = path.join(folderWith(), "pid");
    sc.range(0, 2, 1, 2).cache().count();
    const pids = sc.getExecutors().map(executor => executor.pid);
    const stuck = () => {
      fs.writeFileSync(file, String(process.pid));
      for (;;);
    };
    const pid = await abortedOnce(file, sc.range(0, 1, 1, 1).map(stuck));
    expect(pids.filter(each => !isAlive(each))).toEqual([pid]);
    expect(sc.getBlocks()).toHaveLength(1);
  });

  it("kills a piped command that is stuck", async () => {
    const file = path.join(folderWith(), "pid");
    const command = [
      process.execPath,
      "-e",
      "fs.writeFileSync(process.argv[1], String(process.pid)); setInterval(() => {}, 1000)",
      file,
    ];
    const pid = await abortedOnce(file, sc.range(0, 1, 1, 1).pipe(command));
    await vi.waitFor(() => expect(isAlive(pid)).toBe(false), { timeout: 30_000 });
  });
});
