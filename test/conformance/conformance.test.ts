import { beforeAll, describe, it } from "vitest";
import { CASE_FILES, expectOutcome, outcomesOf, readCases } from "./cases";

describe.each(CASE_FILES)("%s", file => {
  const cases = readCases(file);
  let outcomes;
  beforeAll(() => {
    outcomes = outcomesOf(cases);
  });
  cases.forEach((each, id) => it(each.name, () => expectOutcome(outcomes[id], each)));
});
