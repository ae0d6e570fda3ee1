import { SparkConf } from "../api/spark-conf";
import { SparkContext } from "../api/spark-context";
import { messageOf, SparkError } from "../errors";
import * as library from "../index";
import { escapeControls } from "../values/describe";
import { type CommandLine, parseCommandLine, UsageError } from "./command-line";
import { readScript, runScripts } from "./scripts";
import { Session } from "./session";

/** Executors that start while the compiler loads. */
const WARM_EXECUTORS = 2;

export function main(argv: string[]): void {
  for (const stream of [process.stdout, process.stderr]) prepare(stream);
  try {
    start(parseCommandLine(argv));
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof SparkError || error instanceof TypeError)) throw error;
    const pointer = error instanceof UsageError ? "\nSee tsrdd-shell --help." : "";
    console.error("%s", `tsrdd-shell: ${escapeControls(messageOf(error))}${pointer}`);
    process.exitCode = 1;
  }
}

function start({ settings, preloads, code, script, args }: CommandLine): void {
  const first = preloads.map(readScript);
  const program =
    code !== undefined ? { source: code, origin: "<eval>" } : script !== undefined ? readScript(script) : undefined;
  for (const [key, value] of [["spark.app.name", "tsrdd-shell"], ...settings]) SparkConf.defaults.set(key, value);
  const sc = new SparkContext();
  if (!program || /\bsc\s*\./.test(program.source)) sc.runner.backend.send("warmUp", WARM_EXECUTORS);

  const session = new Session({ ...library, sc, args });
  if (program) {
    process.argv.splice(1, Infinity, program.origin, ...args);
    void runScripts(session, [...first, program]);
  } else {
    // Loaded only now, so that a script does not wait for what draws tables.
    void (require("./prompt") as typeof import("./prompt")).runPrompt(session, sc, first);
  }
}

/** The driver blocks for whole jobs, so output cannot be left for the event loop to write. */
function prepare(stream: NodeJS.WriteStream): void {
  (Reflect.get(stream, "_handle") as { setBlocking?(blocking: boolean): void } | undefined)?.setBlocking?.(true);
  // The reader has gone, as with `| head`.
  stream.on("error", () => process.exit());
}
