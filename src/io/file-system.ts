import { SparkError } from "../errors";
import { localFileSystem } from "./local-file-system";

export interface FileStatus {
  path: string;
  name: string;
  isFolder: boolean;
  size: number;
}

export interface FileReader {
  /** Up to `length` bytes, and fewer only at the end of the file. */
  read(position: number, length: number): Buffer;
  close(): void;
}

export interface FileWriter {
  write(bytes: Uint8Array): void;
  close(): void;
}

/** What every reader, writer and checkpoint goes through. It is synchronous, as tasks are. */
export interface FileSystem {
  /** The largest split that a file is cut into. */
  readonly blockSize: number;
  /** A path that means the same thing in every process. */
  absolute(path: string): string;
  join(folder: string, name: string): string;
  /** The folder and the name that a path consists of. A root is its own folder. */
  split(path: string): [folder: string, name: string];
  status(path: string): FileStatus | undefined;
  list(folder: string): FileStatus[];
  open(path: string): FileReader;
  create(path: string): FileWriter;
  makeFolder(path: string): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
}

export function fileSystemFor(path: string): FileSystem {
  const scheme = /^([a-z][a-z0-9+.-]+):\/\//i.exec(path)?.[1].toLowerCase();
  if (scheme === undefined || scheme === "file") return localFileSystem;
  throw new SparkError(`${scheme}:// paths are not supported. Use a local path or a file:// URL.`);
}
