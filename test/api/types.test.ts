import path from "node:path";
import { expect, it } from "vitest";
import { typeErrors } from "../support/type-check";

it("types follow a chain with no annotation, and a pair method needs pairs", () => {
  expect(typeErrors([path.join(__dirname, "inference.ts")])).toEqual([]);
});
