import fc from "fast-check";
import { afterAll } from "vitest";
import { removeFolders } from "./folders";

fc.configureGlobal({ seed: 20121 });
afterAll(removeFolders);

// The tester's own start-up file must not reach the shells that tests start.
process.env.TSRDD_STARTUP = "";
