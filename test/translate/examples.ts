import fs from "node:fs";
import path from "node:path";

// Examples in the manner of tutorials, with a line of dashes between them. Each ends with an expression. Its value in
// Spark is in answers.json, which the Spark suite checks, and with RECORD=1 rewrites.

const read = name => fs.readFileSync(path.join(__dirname, name), "utf8").trimEnd().split("\n---\n");

export const EXAMPLES = { Scala: read("examples.scala.txt"), Python: read("examples.py.txt") };
export const ANSWERS_FILE = path.join(__dirname, "answers.json");
export const readAnswers = () => JSON.parse(fs.readFileSync(ANSWERS_FILE, "utf8"));
