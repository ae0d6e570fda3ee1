import path from "node:path";
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";
import { isEngineCode } from "../errors";

/** Places in the user's code, as the user wrote it. */

export interface SourcePosition {
  file: string;
  line: number;
  column: number;
}

const UNKNOWN: SourcePosition = { file: "<unknown>", line: 0, column: 0 };
const mapped = new Map<string, SourcePosition>();

/**
 * The name under which the shell compiles its nth input, which came from `origin`: a script, "<console>" or
 * "<eval>".
 */
export function inputFile(origin: string, n: number): string {
  return path.resolve(`${origin}<${n}>.ts`);
}

/** How a file is named in lineage and errors: by its last part, as in Spark. */
export function displayName(file: string): string {
  return path.basename(file).replace(/<\d+>\.ts$/, "");
}

/** A stack trace with the shell's inputs under the names that users know. */
export function withInputNames(stack: string): string {
  return stack.replace(/<\d+>\.ts/g, "").replaceAll(path.resolve("<"), "<");
}

/** Where the user's code called into tsrdd. */
export function callerPosition(): SourcePosition {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  let frames;
  try {
    Error.prepareStackTrace = (_, callSites) => callSites;
    Error.stackTraceLimit = 12;
    Error.captureStackTrace(holder);
    frames = holder.stack!;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
  for (const frame of frames) {
    const file = frame.getFileName();
    if (!file || isEngineCode(file) || file.startsWith("node:")) continue;
    return originalPosition({ file, line: frame.getLineNumber() ?? 1, column: frame.getColumnNumber() ?? 1 });
  }
  return UNKNOWN;
}

/**
 * The position in the original source for one in running code. Each TypeScript loader maps stack traces in its own
 * way, so this makes a stack trace that seems to come from that position, and reads what they made of it.
 */
export function originalPosition({ file, line, column }: SourcePosition): SourcePosition {
  const key = `${file}:${line}:${column}`;
  let position = mapped.get(key);
  if (!position) {
    const options = { filename: file, lineOffset: line - 1, columnOffset: column - 1 };
    const stack = String(runInThisContext("new Error().stack", options));
    const found = /^\s+at (?:[^(\n]*? \((?=.*\)$))?(.+):(\d+):(\d+)\)?$/m.exec(stack);
    position = found ? { file: found[1], line: Number(found[2]), column: Number(found[3]) } : { file, line, column };
    if (position.file.startsWith("file:")) position.file = fileURLToPath(position.file);
    if (mapped.size >= 10_000) mapped.clear();
    mapped.set(key, position);
  }
  return position;
}
