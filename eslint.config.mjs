import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** What each folder of src/ may import, besides errors.ts. docs/architecture.md gives the reasons. */
const MAY_IMPORT = {
  values: [],
  closures: ["values"],
  io: ["values"],
  plan: ["values", "closures"],
  operators: ["values", "closures", "io", "plan"],
  scheduler: ["values", "closures", "io", "plan"],
  executor: ["values", "closures", "io", "plan", "scheduler"],
  backends: ["values", "closures", "io", "plan", "scheduler", "executor"],
  api: ["values", "closures", "io", "plan", "operators", "scheduler"],
  render: ["values", "plan", "scheduler"],
  translate: ["values"],
  teach: ["values", "closures", "io", "plan", "operators", "scheduler", "api", "render", "translate"],
  ui: ["values", "plan", "scheduler", "api", "render"],
  shell: ["values", "closures", "io", "plan", "scheduler", "api", "render", "translate", "teach", "ui", "index"],
};

const layers = Object.entries(MAY_IMPORT).map(([layer, allowed]) => {
  const others = [...Object.keys(MAY_IMPORT), "index"].filter(other => other !== layer && !allowed.includes(other));
  const message = `src/${layer} may import only from: ${["errors", ...allowed].join(", ")}.`;
  const regex = `^(\\.\\./)+(${others.join("|")})(/|$)`;
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
});

export default defineConfig(
  { ignores: ["dist/", "test/fixtures/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // Large libraries are loaded where they are first needed, which keeps the launch short.
      "@typescript-eslint/no-require-imports": "off",
      // Fused loops and record decoders are generated.
      "@typescript-eslint/no-implied-eval": "off",
    },
  },
  layers,
  { files: ["data/ui/*.js", "test/browser/**"], languageOptions: { globals: globals.browser } },
  // A starter's functions are empty, and use nothing.
  { files: ["data/**/*.ts"], extends: [ts.configs.recommended] },
  { files: ["data/**/starter.ts"], rules: { "@typescript-eslint/no-unused-vars": "off" } },
  {
    files: ["test/**/*.{ts,mts}"],
    extends: [ts.configs.recommended],
    rules: { "@typescript-eslint/no-explicit-any": "off" },
  },
);
