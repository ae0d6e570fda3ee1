import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, statSync } from "node:fs";
import path from "node:path";
import { partial } from "../closures/travel";
import { codeOf, SparkError } from "../errors";
import { Path } from "../io/path";
import { readLines } from "../io/text/lines";
import { narrow } from "../plan/dependency";
import { Node } from "../plan/node";
import { ADDED_FILES, runningTask } from "../plan/task";
import type { RowIterator } from "../values/row-iterator";
import { openText } from "./file-sources";
import { lineSink } from "./text-files";

const STDERR_SHOWN = 2000;

export function pipe(parent: Node, command: string[], env: Record<string, string>): Node {
  const operation = { kind: "partitions", f: partial(throughCommand, command, env) } as const;
  return new Node(parent.driver, { className: "PipedRDD", operation, dependencies: [narrow(parent)] });
}

/** Splits at spaces as Spark does, but keeps together what is in quotes, as PySpark does. No shell is involved. */
export function commandWords(command: string): string[] {
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map(word => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** The command reads one temporary file and writes others, so no amount of input or output can deadlock it. */
export function* throughCommand(
  [program, ...args]: string[],
  env: Record<string, string>,
  _partition: number,
  rows: RowIterator<unknown>,
): Generator<string> {
  const task = runningTask()!;
  const [input, output, errors] = [task.scratchFile(), task.scratchFile(), task.scratchFile()];
  const writer = new Path(input).create();
  try {
    const lines = lineSink({ write: bytes => writer.write(bytes), finish: () => undefined });
    for (const row of rows) lines.push(row);
    lines.finish();
  } finally {
    writer.close();
  }

  const stdio = [openSync(input, "r"), openSync(output, "w"), openSync(errors, "w")];
  const { error, status, signal } = spawnSync(program, args, {
    stdio,
    cwd: folderFor([program, ...args], path.join(task.folder, ADDED_FILES)),
    env: { ...process.env, ...env },
    windowsHide: true,
  });
  stdio.forEach(closeSync);
  if (error) {
    const why = codeOf(error) === "ENOENT" ? "there is no such program" : error.message;
    throw new SparkError(`cannot run ${JSON.stringify(program)}: ${why}`);
  }
  if (status !== 0) {
    const said = Buffer.concat([...new Path(errors).chunks(Math.max(0, statSync(errors).size - STDERR_SHOWN))]);
    const ending = signal ? `was killed by ${signal}` : `exited with status ${status}`;
    throw new SparkError(
      `${[program, ...args].join(" ")} ${ending}${said.length > 0 ? `: ${String(said).trim()}` : ""}`,
    );
  }
  for (const chunk of new Path(errors).chunks()) process.stderr.write(chunk);
  for (const batch of readLines(openText(new Path(output), "utf-8"))) yield* batch;
}

/** On Spark a command runs among the added files. Here it does if it names one that the working folder lacks. */
function folderFor(words: string[], added: string): string | undefined {
  const isAdded = (word: string): boolean => /^(\.\/)?[^./]/.test(word) && existsSync(path.join(added, word));
  return words.some(word => isAdded(word) && !existsSync(word)) ? added : undefined;
}
