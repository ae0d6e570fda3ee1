import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { folderWith, ROOT } from "../support/folders";
import { runShell } from "../support/processes";
import { runScala, SPARK_VERSION } from "../support/spark";
import { randomPipelines, scalaProgram, typeScriptProgram } from "./pipelines";

const pipelines = randomPipelines(Number(process.env.PIPELINES ?? 400), Number(process.env.SEED ?? 1));

const toTenDigits = (_, value) =>
  typeof value === "number" && value % 1 !== 0 ? Number(value.toPrecision(10)) : value;
const withoutPlaces = text => text.replace(/\[\d+\]( at \w+) at \S+/g, "$1");

function answersIn(output) {
  const answers = [];
  for (const [, id, json] of output.matchAll(/^(\d+) (.*)$/gm))
    answers[id] = JSON.parse(withoutPlaces(json), toTenDigits);
  return answers;
}

describe(`against Spark ${SPARK_VERSION}`, () => {
  let ours, sparks;
  beforeAll(() => {
    const folder = folderWith({ "main.ts": typeScriptProgram(pipelines, path.join(ROOT, "dist/values/ordering.js")) });
    const { stdout, stderr } = runShell(["main.ts"], { cwd: folder });
    expect(stderr).toBe("");
    ours = answersIn(stdout);
    sparks = answersIn(runScala(folder, scalaProgram(pipelines)));
  });

  it.each(pipelines.map((pipeline, id) => [id, pipeline]))(
    "pipeline %i has the same lineage, layout and answer",
    (id, { ts }) => {
      expect(sparks[id], ts).toHaveLength(3);
      expect(ours[id], ts).toEqual(sparks[id]);
    },
  );

  it("most pipelines end with rows to compare", () => {
    expect(sparks.filter(([, partitions]) => partitions.flat().length > 0).length).toBeGreaterThan(
      pipelines.length / 2,
    );
  });
});
