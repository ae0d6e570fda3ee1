import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import { columnWithoutSpreads } from "./compiler/empty-spread";
import { originalPosition } from "./compiler/source-position";
import { compiledCodeOf } from "./modules/typescript-modules";
import { internalsOf, scriptUrl } from "./v8-inspector";

/**
 * On an executor, a function runs under a file name made from its source. The driver turns such names in a stack
 * trace back into places in the user's files. It looks the places up only when a task has failed.
 */

const TASK_FRAME = /task-function-([0-9a-f]{12}):(\d+):(\d+)/;
const MODULE_FRAME = /(?<=at | \()((?:\/|\w:\\).*\.[cm]?ts):(\d+):(\d+)/;
const sent = new Map<string, WeakRef<object>>();

export function taskFileFor(code: string): string {
  return `task-function-${createHash("sha1").update(code).digest("hex").slice(0, 12)}`;
}

export function rememberSent(code: string, fn: object): void {
  if (sent.size >= 10_000) sent.clear();
  if (sent.get(code)?.deref() !== fn) sent.set(code, new WeakRef(fn));
}

/** The frames of an executor's stack trace, pointing at the user's source. Those that cannot be placed are dropped. */
export function placeFrames(frames: string[]): string[] {
  const byFile = new Map(Array.from(sent, ([code, fn]) => [taskFileFor(code), { code, fn: fn.deref() }]));
  return frames.flatMap(frame => {
    const match = TASK_FRAME.exec(frame);
    if (!match) return [placeInModule(frame)];
    const { code, fn } = byFile.get(`task-function-${match[1]}`) ?? {};
    const location = fn && internalsOf(fn).location;
    const url = location && scriptUrl(location.scriptId);
    if (!url || code === undefined || code.startsWith("class")) return [];
    // V8 locates a function at its parameters, which need not be where its source starts.
    const lead = /^(?:async\s+)?[\w$]+\s*=>/.test(code) ? 0 : Math.max(code.indexOf("("), 0);
    const line = Number(match[2]);
    const column = columnWithoutSpreads(code, line, Number(match[3]));
    const place = originalPosition({
      file: url.startsWith("file:") && !/\.m?js$/.test(url) ? fileURLToPath(url) : url,
      line: location.lineNumber + line,
      column: line === 1 ? location.columnNumber + column - lead : column,
    });
    return [frame.replace(TASK_FRAME, () => `${place.file}:${place.line}:${place.column}`)];
  });
}

/** An executor runs an imported TypeScript file as the driver compiled it, with no source map. */
function placeInModule(frame: string): string {
  return frame.replace(MODULE_FRAME, (whole, file: string, line: string, column: string) => {
    if (compiledCodeOf(require.cache[file]) === undefined) return whole;
    const place = originalPosition({ file, line: Number(line), column: Number(column) });
    return `${place.file}:${place.line}:${place.column}`;
  });
}
