import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sharedContext } from "../support/contexts";
import { folderWith } from "../support/folders";
import { inAnyOrder, onArrays, onEngine, pipelines } from "../support/random-pipelines";
import { inflict, isFirst } from "./sabotage";

// Each pipeline runs on a context with plenty of memory and no faults, and on one with 64 KiB for a task's tables,
// 64 KiB of cache, and faults in the middle of tasks and between actions. Partitions must match row for row.

const fault = kinds =>
  fc.record({ kind: fc.constantFrom(...kinds), choice: fc.nat(1e6), step: fc.nat(6), row: fc.nat(40) });
const ON_FILES = ["delete", "truncate", "flip", "delete all"];
const scenario = fc.record({
  pipeline: pipelines({ maxRows: 3000, maxSteps: 5 }),
  inTasks: fc.array(fault(["exit", "kill", ...ON_FILES]), { minLength: 1, maxLength: 3 }),
  betweenActions: fc.array(fault(["kill", ...ON_FILES]), { minLength: 1, maxLength: 2 }),
});
const scenarios = fc.sample(fc.noBias(scenario), {
  numRuns: Number(process.env.PIPELINES ?? 250),
  seed: Number(process.env.SEED ?? 1),
});

const temporary = folderWith();
const calm = sharedContext();
const troubled = sharedContext({
  "spark.local.dir": temporary,
  "spark.executor.memory": "128m",
  "spark.memory.fraction": 1 / 1024,
});
const livePids = () => troubled.getExecutors().map(executor => executor.pid);

const seen = { lostExecutors: 0, lostInputs: 0, recomputed: 0, spills: 0 };
troubled.addSparkListener(event => {
  if (event.type === "executorLost") seen.lostExecutors++;
  if (event.type !== "taskEnd") return;
  seen.lostInputs += Number(event.outcome === "input lost");
  seen.recomputed += Number(event.recomputed);
  seen.spills += Number(event.metrics?.spilledBytes > 0);
});

/** Passes rows through, and at the chosen row of the chosen step does each fault, once. */
function saboteur(faults, steps) {
  const [done, pids] = [folderWith(), livePids()];
  let next = 0;
  return rdd => {
    const step = next++;
    const here = faults.map((fault, id) => ({ ...fault, id })).filter(fault => fault.step % (steps + 1) === step);
    const strike = (row, at) => {
      for (const fault of here)
        if (fault.row === at && isFirst(done, String(fault.id))) inflict(fault, temporary, pids);
      return row;
    };
    return rdd.mapPartitions(rows => rows.map(strike), true);
  };
}

describe("under faults", () => {
  it.each(scenarios.map((each, id) => [id, each]))(
    "pipeline %i gives what it gives without",
    (_, { pipeline, inTasks, betweenActions }) => {
      const [expected, actual] = [
        onEngine(calm, pipeline, saboteur([], 0)),
        onEngine(troubled, pipeline, saboteur(inTasks, pipeline.steps.length)),
      ].map(rdd => rdd.glom().map(rows => JSON.stringify(rows)));
      const partitions = expected.collect();
      expect(inAnyOrder(partitions.flatMap(text => JSON.parse(text)))).toEqual(inAnyOrder(onArrays(pipeline)));
      expect(actual.collect()).toEqual(partitions);

      for (const each of betweenActions) inflict(each, temporary, livePids());
      const visited = troubled.collectionAccumulator();
      actual.foreach(text => visited.add(text));
      expect(visited.value).toEqual(partitions);
    },
  );

  it("the faults did strike", () => {
    console.log(`${scenarios.length} pipelines:`, seen);
    expect(Object.values(seen).filter(count => count < scenarios.length / 4)).toEqual([]);
  });
});
