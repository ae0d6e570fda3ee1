import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { codeOf, messageOf, SparkError } from "../errors";
import type { FileStatus, FileSystem } from "./file-system";

const REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full (your quota is used up)",
  EFBIG: "the disk is full (the file is as large as the system allows)",
  ENOENT: "it does not exist",
  ENOTDIR: "a part of the path is a file, not a folder",
  EISDIR: "it is a folder",
  EEXIST: "a file is in the way",
  EMFILE: "too many files are open",
};

/** Does something to a file, and says in plain words why it could not. */
export function attempt<T>(verb: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const code = codeOf(cause);
    const error = new SparkError(`cannot ${verb} ${file}: ${REASONS[String(code)] ?? messageOf(cause)}`);
    throw Object.assign(error, { code });
  }
}

export const localFileSystem: FileSystem = {
  blockSize: 32 * 1024 * 1024, // Hadoop's for local files

  absolute(given) {
    if (/^file:/i.test(given)) return attempt("read", given, () => pathOfUrl(given));
    return path.resolve(given.replace(/^~(?=$|[\\/])/, () => os.homedir()));
  },

  join: (folder, name) => path.join(folder, name),

  split: file => [path.dirname(file), path.basename(file)],

  status(file) {
    const stats = attempt("read", file, () => {
      try {
        return fs.statSync(file);
      } catch (error) {
        if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
        throw error;
      }
    });
    return stats && { path: file, name: path.basename(file), isFolder: stats.isDirectory(), size: stats.size };
  },

  list(folder) {
    const names = attempt("list", folder, () => fs.readdirSync(folder));
    return names.sort().flatMap((name): FileStatus | [] => this.status(path.join(folder, name)) ?? []);
  },

  open(file) {
    const fd = attempt("read", file, () => fs.openSync(file, "r"));
    return {
      read(position, length) {
        const buffer = Buffer.allocUnsafeSlow(length);
        let filled = 0;
        for (let got = -1; got !== 0 && filled < length; filled += got) {
          got = attempt("read", file, () => fs.readSync(fd, buffer, filled, length - filled, position + filled));
        }
        return buffer.subarray(0, filled);
      },
      close: () => fs.closeSync(fd),
    };
  },

  create(file) {
    const fd = attempt("write", file, () => fs.openSync(file, "w"));
    return {
      write: bytes => attempt("write", file, () => fs.writeFileSync(fd, bytes)),
      close: () => attempt("write", file, () => fs.closeSync(fd)),
    };
  },

  makeFolder: folder => void attempt("create", folder, () => fs.mkdirSync(folder, { recursive: true })),

  rename: (from, to) => attempt("write", to, () => fs.renameSync(from, to)),

  remove: file => attempt("remove", file, () => fs.rmSync(file, { recursive: true, force: true, maxRetries: 5 })),
};

/** Tutorials write `file:///data/*.txt` with no escaping, so `?`, `#` and a stray `%` are part of the name. */
function pathOfUrl(url: string): string {
  return path.resolve(fileURLToPath(url.replace(/[?#]|%(?![0-9a-f]{2})/gi, encodeURIComponent)));
}
