import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../support/folders";

const pagesIn = folder =>
  fs.readdirSync(path.join(ROOT, folder)).flatMap(name => (name.endsWith(".md") ? `${folder}/${name}` : []));

export const PAGES = ["README.md", ...pagesIn("docs")];
export const LESSONS = ["en", "zh"].flatMap(language => pagesIn(`data/tutorials/${language}`));

export const read = page => fs.readFileSync(path.join(ROOT, page), "utf8");
