import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";

export const ROOT = path.join(__dirname, "..", "..");

const made: string[] = [];

/** A new folder that holds these files. Text for a name that ends in .gz is compressed. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "test-tsrdd-")));
  made.push(folder);
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, name.endsWith(".gz") && typeof content === "string" ? gzipSync(content) : content);
  }
  return folder;
}

export function removeFolders() {
  process.chdir(ROOT);
  for (const folder of made.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** The paths of all files under a folder. */
export function filesUnder(folder: string) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter(entry => entry.isFile()).map(entry => path.join(entry.parentPath, entry.name));
}
