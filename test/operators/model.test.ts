import fc from "fast-check";
import { expect, it } from "vitest";
import { compare } from "../../src/values/ordering";
import { add, sharedContext } from "../support/contexts";
import { inAnyOrder, onArrays, onEngine, pipelines } from "../support/random-pipelines";

const sc = sharedContext();

it("random chains of operators give the rows that plain arrays do", () => {
  fc.assert(
    fc.property(pipelines({ maxRows: 60, maxSteps: 6 }), pipeline => {
      expect(inAnyOrder(onEngine(sc, pipeline).collect())).toEqual(inAnyOrder(onArrays(pipeline)));
    }),
    { numRuns: 200 },
  );
});

it("actions on them agree with their rows", () => {
  fc.assert(
    fc.property(pipelines({ maxRows: 60, maxSteps: 2 }), fc.nat(8), (pipeline, n) => {
      const rdd = onEngine(sc, pipeline);
      const rows = rdd.collect();
      const sorted = rows.toSorted(compare);
      const total = rows.reduce((sum, [, value]) => sum + value, 0);
      expect([rdd.count(), rdd.isEmpty(), rdd.take(n), [...rdd.toLocalIterator()]]).toEqual([
        rows.length,
        !rows.length,
        rows.slice(0, n),
        rows,
      ]);
      expect([rdd.takeOrdered(n), rdd.top(n)]).toEqual([sorted.slice(0, n), sorted.toReversed().slice(0, n)]);
      expect(rdd.sortBy(row => row).collect()).toEqual(sorted);
      expect([rdd.values().sum(), rdd.values().treeAggregate(0, add, add, 3)]).toEqual([total, total]);
      expect([...rdd.countByKey().values()].reduce(add, 0)).toBe(rows.length);
      expect([...rdd.reduceByKeyLocally(add).values()].reduce(add, 0)).toBe(total);
    }),
    { numRuns: 30 },
  );
});
