import fc from "fast-check";
import { afterAll } from "vitest";
import { removeFolders } from "./folders";

fc.configureGlobal({ seed: 20121 });
afterAll(removeFolders);
