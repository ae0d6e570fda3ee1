import fs from "node:fs";
import path from "node:path";
import { removeFolders, ROOT } from "../support/folders";
import { REFERENCE, referencePage } from "./reference-page";
import { hasTranscripts, PAGES, replayed, withoutTimes } from "./transcripts";

// npm run docs: writes the reference page, and every transcript that differs by more than its timings.

fs.writeFileSync(REFERENCE, referencePage());
for (const file of PAGES.map(page => path.join(ROOT, page))) {
  const text = fs.readFileSync(file, "utf8");
  const fresh = hasTranscripts(text) ? replayed(text) : text;
  if (withoutTimes(fresh) !== withoutTimes(text)) fs.writeFileSync(file, fresh);
}
removeFolders();
