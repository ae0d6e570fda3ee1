import type picomatch from "picomatch";
import { SparkError } from "../errors";
import { type FileStatus, type FileSystem, fileSystemFor } from "./file-system";

const GLOB = /[*?[{]/;
const OUTER_COMMA = /,(?![^{]*\})/;

/** The absolute paths or patterns in a comma-separated list. A name that exists is taken whole, commas and all. */
export function inputPatterns(list: string): string[] {
  const absolute = (path: string): string => fileSystemFor(path).absolute(path);
  if (!list.includes(",") || fileSystemFor(list).status(absolute(list))) return [absolute(list)];
  return list.split(OUTER_COMMA).map(part => absolute(part.trim()));
}

/** The files that a path, folder or glob stands for, as Hadoop lists them but always in order of name. */
export function inputFiles(pattern: string): FileStatus[] {
  const fileSystem = fileSystemFor(pattern);
  const matches = expand(fileSystem, pattern);
  if (matches.length === 0) {
    const problem = GLOB.test(pattern) ? "Input pattern matches no files" : "Input path does not exist";
    throw new SparkError(`${problem}: ${pattern}`);
  }
  const files = matches.flatMap(match => (match.isFolder ? fileSystem.list(match.path).filter(isVisible) : match));
  const folder = files.find(file => file.isFolder);
  if (folder) {
    const glob = fileSystem.join(fileSystem.split(folder.path)[0], "*");
    throw new SparkError(`Not a file: ${folder.path}. To read the folders inside a folder too, use ${glob}`);
  }
  return files;
}

function isVisible({ name }: FileStatus): boolean {
  return !name.startsWith("_") && !name.startsWith(".");
}

function expand(fileSystem: FileSystem, pattern: string): FileStatus[] {
  const literal = fileSystem.status(pattern);
  if (literal) return [literal];
  const [folder, name] = fileSystem.split(pattern);
  if (!GLOB.test(pattern) || folder === pattern) return [];

  const folders = expand(fileSystem, folder).filter(status => status.isFolder);
  if (!GLOB.test(name)) return folders.flatMap(({ path }) => fileSystem.status(fileSystem.join(path, name)) ?? []);
  const matches = (require("picomatch") as typeof picomatch)(name.replace(/[()|+@]/g, "\\$&"), { nonegate: true });
  return folders.flatMap(({ path }) => fileSystem.list(path).filter(file => isVisible(file) && matches(file.name)));
}
