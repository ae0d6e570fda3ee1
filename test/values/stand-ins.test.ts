import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { NUMBER_READERS, split } from "../../src/values/tuned/stand-ins";
import { sharedContext, thrownBy } from "../support/contexts";

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 18, size: "max" });

describe("a stand-in", () => {
  it("splits as V8 does", () => {
    const text = fc.oneof(
      textOf("a", ",", "::", "北", "😀"),
      fc.constant(",".repeat(2048)),
      fc.constant("a,".repeat(3000)),
    );
    const separator = fc.constantFrom(",", ":", "::", ",,", "", "\ude00", /,+/, undefined, 1);
    const agree = (whole, by, limit) => void expect(split.call(whole, by, limit)).toStrictEqual(whole.split(by, limit));
    fc.assert(fc.property(text, separator, fc.constantFrom(undefined, undefined, 0, 2), agree), {
      seed: 1,
      numRuns: 2000,
    });
    expect(() => split.call(null, ",")).toThrow("called on null or undefined");
  });

  it.each(["Number", "parseInt", "parseFloat"])("reads what %s does", name => {
    const digits = textOf(..."0123456789");
    const value = fc.oneof(
      fc.tuple(fc.constantFrom("", "-"), digits, fc.constantFrom("", "."), digits).map(parts => parts.join("")),
      textOf(..."019.-+ex "),
      fc.constantFrom("-0", "-0.0", "1.", "-", null, undefined, 1n, 2.5, 7, -0, 1e-7, 1e21, NaN, true, [7]),
    );
    const radixes = fc.constantFrom([], [10], [16], [0], ["2"]);
    const agree = (text, radix) => Object.is(NUMBER_READERS[name](text, ...radix), globalThis[name](text, ...radix));
    fc.assert(fc.property(value, radixes, agree), { seed: 2, numRuns: 5000 });
    expect(NUMBER_READERS[name]()).toBe(globalThis[name]());
  });
});

describe("a task", () => {
  const sc = sharedContext();
  const inTask = f => sc.parallelize(["1,2"], 1).map(f).first();

  it("has the real Number wherever it could tell the difference", () => {
    expect(inTask(line => [Number(line[0]), (1).constructor === Number, Number.name])).toEqual([1, true, "Number"]);
  });

  it("keeps a parseInt of the user's own", () => {
    const parseInt = text => `own ${text}`;
    expect(inTask(line => parseInt(line))).toBe("own 1,2");
  });

  it("sends back functions that use a stand-in, and split itself", () => {
    expect(inTask(line => extra => Number(line[0]) + Number(extra))("2")).toBe(3);
    expect(inTask(line => line.split)).toBe(String.prototype.split);
  });

  it("fails as JavaScript does", () => {
    expect(thrownBy(() => inTask(line => line.length.split(","))).message).toMatch("split is not a function");
  });
});
