import fs from "node:fs";
import path from "node:path";

/** A seeded source of numbers from 0 up to 1. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Writes lines until the file has about that many bytes. Returns the path and the number of lines. */
export function writeLines(folder, name, bytes, line) {
  const file = path.join(folder, name);
  const fd = fs.openSync(file, "w");
  let [written, lines] = [0, 0];
  while (written < bytes)
    written += fs.writeSync(fd, Array.from({ length: 1000 }, () => `${line(lines++)}\n`).join(""));
  fs.closeSync(fd);
  return { file, lines };
}

export const WORDS_IN_LINE = 10;

/** Text from a vocabulary of 50,000 words, the early ones far more common than the late. */
export function writeText(folder, bytes) {
  const random = seeded(1);
  const letters = length => Array.from({ length }, () => String.fromCharCode(97 + random() * 26)).join("");
  const vocabulary = Array.from({ length: 50_000 }, (_, n) => letters(1 + random() * 5) + n.toString(36));
  const word = () => vocabulary[Math.floor(random() ** 3 * vocabulary.length)];
  return writeLines(folder, "text.txt", bytes, () => Array.from({ length: WORDS_IN_LINE }, word).join(" "));
}

/** A web server's log: 20,000 visitors to 2,000 pages over a month. */
export function writeLog(folder, bytes) {
  const random = seeded(2);
  const upTo = (count, skew = 1) => Math.floor(random() ** skew * count);
  return writeLines(folder, "access.log", bytes, () => {
    const visitor = upTo(20_000, 2);
    const status = [200, 304, 404, 500][upTo(4, 4)];
    const request = `GET /articles/${upTo(2000, 3)}.html`;
    return `10.0.${visitor >> 8}.${visitor & 255} 2024-03-${10 + upTo(20)}T${10 + upTo(14)}:00:00 ${request} ${status} ${upTo(50_000)}`;
  });
}
