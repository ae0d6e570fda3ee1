import { describe, expect, it } from "vitest";
import { sharedContext } from "../support/contexts";
import { fileOf } from "../support/files";

const sc = sharedContext();
const node = code => [process.execPath, "-e", code];

describe("pipe", () => {
  it("passes far more than a pipe's buffer in both directions, and on stderr", () => {
    const copy = node("process.stdin.pipe(process.stdout)");
    expect(sc.range(0, 400_000).pipe(copy).map(Number).sum()).toBe((400_000 * 399_999) / 2);
  });

  it("does not mind a command that reads nothing", () => {
    expect(sc.range(0, 400_000, 1, 1).pipe(node("console.log('done')")).collect()).toEqual(["done"]);
  });

  it("takes quoted words and an environment, and expands nothing", () => {
    const command = `"${process.execPath}" -p "process.env.GREETING + process.argv[1]" '$HOME; *'`;
    expect(sc.range(0, 1, 1, 1).pipe(command, { GREETING: "hi " }).collect()).toEqual(["hi $HOME; *"]);
  });

  it("finds an added file by its name, as on a cluster", () => {
    sc.addFile(fileOf("console.log('added')", "say.cjs"));
    expect(sc.range(0, 1, 1, 1).pipe([process.execPath, "./say.cjs"]).collect()).toEqual(["added"]);
  });

  it("fails with the command's status and stderr", () => {
    const failing = sc.range(2).pipe(node("console.error('no good'); process.exit(3)"));
    expect(() => failing.count()).toThrow(/^pipe at .* exited with status 3: no good$/);
    expect(() => sc.range(2).pipe("no-such-program-here").count()).toThrow("there is no such program");
  });
});
