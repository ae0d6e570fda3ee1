import fs from "node:fs";
import path from "node:path";
import { SAMPLE_DATA } from "../course/sample-data";
import { ROOT } from "../support/folders";
import { runShell } from "../support/processes";
import { LESSONS, PAGES } from "./pages";
import { REFERENCE, referencePage } from "./reference-page";

// npm run docs: writes the reference page, the sample data, and every transcript that differs.

fs.writeFileSync(REFERENCE, referencePage());
for (const [name, content] of Object.entries(SAMPLE_DATA)) {
  const file = path.join(ROOT, "data", name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}
const pages = process.argv.length > 2 ? process.argv.slice(2) : [...PAGES, ...LESSONS];
process.exitCode = runShell(["check", "--update", ...pages], { cwd: ROOT, stdio: "inherit" }).status;
