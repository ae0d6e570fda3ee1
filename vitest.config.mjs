import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** Suites that install something or take minutes. Each has its own npm script. */
const SUITES = ["install", "spark", "faults", "files", "course", "browser", "cluster"];

const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  // Executors run the compiled files, so tests of the engine load those too, as Node itself would.
  resolve: { alias: { tsrdd: fileURLToPath(new URL("dist/index.js", import.meta.url)) } },
  test: {
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    setupFiles: ["test/support/set-up.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      project("main", { include: ["test/**/*.test.ts"], exclude: SUITES.map(suite => `test/${suite}/**`) }),
      ...SUITES.map(suite =>
        project(suite, { include: [`test/${suite}/*.test.ts`], testTimeout: 1_800_000, hookTimeout: 1_800_000 }),
      ),
    ],
  },
});
