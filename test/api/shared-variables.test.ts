import { AccumulatorV2 } from "tsrdd";
import { describe, expect, it } from "vitest";
import { sharedContext } from "../support/contexts";

const sc = sharedContext();

describe("a broadcast", () => {
  it("is sent once to each executor, and again after unpersist", () => {
    const table = sc.broadcast({ uses: 0 });
    const firstUses = () =>
      sc
        .range(0, 8, 1, 8)
        .filter(() => table.value.uses++ === 0)
        .count();
    expect([firstUses(), firstUses()]).toEqual([2, 0]);
    table.unpersist();
    expect([firstUses(), table.value.uses]).toEqual([2, 0]);
  });

  it("holds the value that it was given then, and other broadcasts", () => {
    const list = [1];
    const outer = sc.broadcast({ inner: sc.broadcast(list) });
    list.push(2);
    expect(
      sc
        .range(1)
        .map(() => outer.value.inner.value)
        .first(),
    ).toEqual([1]);
  });

  it("cannot be used once it is destroyed", () => {
    const gone = sc.broadcast(1);
    const rdd = sc.range(2).map(() => gone.value);
    expect(rdd.sum()).toBe(2);
    gone.destroy();
    expect(() => rdd.sum()).toThrow(/Broadcast\(\d+\) was destroyed/);
    expect(() => gone.value).toThrow("was destroyed");
  });
});

describe("an accumulator", () => {
  it("counts its starting value once", () => {
    const [number, text, list] = [sc.accumulator(100), sc.accumulator(">"), sc.accumulator(["start"])];
    sc.range(0, 3, 1, 3).foreach(x => [number.add(x), text.add(`${x}`), list.add(x)]);
    expect([number.value, text.value, list.value]).toEqual([103, ">012", ["start", 0, 1, 2]]);
  });

  it("counts nothing of a task that failed", () => {
    const seen = sc.accumulator(0);
    expect(() => sc.range(0, 5, 1, 1).foreach(x => (seen.add(1), x === 4 && JSON.parse("{")))).toThrow("SyntaxError");
    expect(seen.value).toBe(0);
  });

  it("can merge in the user's own way, with terms of another type", () => {
    const lengths = sc.accumulator(new Set(), "lengths", {
      add: (set, word) => set.add(word.length),
      merge: (a, b) => new Set([...a, ...b]),
    });
    sc.parallelize(["a", "bb", "cc"]).foreach(word => lengths.add(word));
    expect([lengths.name, lengths.value]).toEqual(["lengths", new Set([1, 2])]);
  });

  it("cannot be read or reset in a task", () => {
    const total = sc.longAccumulator("total");
    expect(() =>
      sc
        .range(1)
        .map(() => total.value)
        .count(),
    ).toThrow('a task can only add to the accumulator "total"');
    expect(() => sc.range(1).foreach(() => total.reset())).toThrow("can only add");
  });

  it("coerces nothing", () => {
    const [total, whole, forgetful] = [sc.accumulator(0), sc.longAccumulator(), sc.accumulator(0, () => {})];
    expect(() => sc.parallelize(["1"]).foreach(x => total.add(x))).toThrow("can add a number, but not '1' (a string)");
    expect(() => whole.add(0.5)).toThrow("can add a whole number");
    expect(() => forgetful.add(1)).toThrow("must return the new value");
  });

  it("written as a class must be registered", () => {
    class Loose extends AccumulatorV2 {}
    const loose = new Loose();
    expect(() => sc.range(1).foreach(x => loose.add(x))).toThrow("a Loose must be registered");
  });
});
