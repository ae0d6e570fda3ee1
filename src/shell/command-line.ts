import type { ArgumentsCamelCase, Argv, InferredOptionTypes } from "yargs";
import { VERSION } from "../api/spark-context";
import type { Language } from "../messages/language";
import { nearest } from "../messages/nearest";
import type { Language as Dialect } from "../translate/syntax";
import { dialectNamed } from "./dialects/file-languages";
import { readProperties } from "./properties-file";

export interface CommandLine {
  settings: [key: string, value: string][];
  /** Files to run first. */
  preloads: string[];
  code?: string;
  script?: string;
  args: string[];
  /** The language of the prompt, or of `code`, if it is not TypeScript. */
  dialect?: Dialect;
  language?: Language;
}

/** The command line is wrong. */
export class UsageError extends Error {
  constructor(
    message: string,
    /** "check", "lab" or "kernel", whose own help applies. */
    readonly command = "",
  ) {
    super(message);
  }
}

const text = { type: "string", requiresArg: true } as const;
const ON_CLUSTER = "On a Spark cluster:";
export const OPTIONS = {
  master: {
    ...text,
    describe:
      "local, local[N] or local[N,F] (N executors, F attempts at a task); for Spark, spark://HOST:PORT, yarn or local-cluster[N,C,M]",
    defaultDescription: "local[*]",
  },
  name: { ...text, describe: "The application's name" },
  conf: { ...text, alias: "c", describe: "A setting, as key=value; may be repeated" },
  "executor-memory": { ...text, describe: "Memory for each executor, such as 512m or 2g" },
  "properties-file": { ...text, describe: "A file of settings, like spark-defaults.conf; flags override it" },
  files: { ...text, describe: "Files for SparkFiles.get in tasks, with commas between them" },
  jars: { ...text, group: ON_CLUSTER, describe: "Jars for Hadoop formats and converters, with commas" },
  packages: { ...text, group: ON_CLUSTER, describe: "The same, as Maven coordinates" },
  repositories: { ...text, group: ON_CLUSTER, describe: "Where else to look for those" },
  "driver-memory": { ...text, group: ON_CLUSTER, describe: "Memory for Spark's driver" },
  "executor-cores": { ...text, group: ON_CLUSTER, describe: "Cores for each executor" },
  "num-executors": { ...text, group: ON_CLUSTER, describe: "Executors to ask YARN for" },
  "total-executor-cores": { ...text, group: ON_CLUSTER, describe: "Cores to ask a standalone master for" },
  ui: { type: "boolean", nargs: 0, describe: "Serve the web UI from a script too" },
  "no-ui": { type: "boolean", nargs: 0, describe: "Do not serve the web UI" },
  lang: {
    ...text,
    describe: "The language of help, hints, lessons and labs: en or zh",
    defaultDescription: "your locale's",
  },
  dialect: { ...text, describe: "The prompt's language: scala, python, java or ts", defaultDescription: "ts" },
  eval: { ...text, alias: "e", nargs: 1, describe: "Run this code, and exit" },
  init: { ...text, alias: "i", describe: "Run this file first; may be repeated" },
} as const;
const SETTING_OF_FLAG = {
  master: "spark.master",
  name: "spark.app.name",
  files: "spark.files",
  "executor-memory": "spark.executor.memory",
  jars: "spark.jars",
  packages: "spark.jars.packages",
  repositories: "spark.jars.repositories",
  "driver-memory": "spark.driver.memory",
  "executor-cores": "spark.executor.cores",
  "num-executors": "spark.executor.instances",
  "total-executor-cores": "spark.cores.max",
} as const;

export const PARSING = {
  "parse-positional-numbers": false,
  "camel-case-expansion": false,
  "boolean-negation": false,
  "dot-notation": false,
};

/** Exits for `--help` and `--version`, and throws for an option that it is not told of. */
export function strictParser(argv: string[], command = ""): Argv {
  const yargs = require("yargs") as (argv: string[]) => Argv;
  return yargs(argv)
    .scriptName(`tsrdd-shell ${command}`.trim())
    .parserConfiguration({ ...PARSING, "duplicate-arguments-array": false })
    .locale("en")
    .version(VERSION)
    .alias({ help: "h", version: "v" })
    .strictOptions()
    .fail((message, error) => {
      const text = message ?? error.message;
      throw new UsageError(command === "" ? explained(text) : text, command);
    });
}

type Parsed = ArgumentsCamelCase<InferredOptionTypes<typeof OPTIONS>>;

/** Loading yargs is a tenth of the launch, so it is spared a line that has no option but `--master`. */
function parsedAtSight(argv: string[]): Partial<Parsed> | undefined {
  const hasMaster = argv[0] === "--master" && /^\w/.test(argv[1] ?? "");
  const rest = argv.slice(hasMaster ? 2 : 0);
  return rest.some(word => word.startsWith("-")) ? undefined : { _: rest, master: hasMaster ? argv[1] : undefined };
}

function parsedByYargs(argv: string[]): Partial<Parsed> {
  return (
    strictParser(argv)
      .usage(
        "$0 [options] [script.ts|job.py|Job.scala|Job.java [args]]\n\nApache Spark's RDDs in TypeScript. With no script, it opens a prompt with `sc` ready.",
      )
      // Named first, so that it is listed first.
      .group("help", "Options:")
      .options(OPTIONS)
      .example("$0 --master local[4]", "A prompt with four executors")
      .example('$0 -e "print(sc.range(100).sum())"', "One line, and no prompt")
      .example("$0 lab --help", "Take, write or grade a lab")
      .example("$0 check page.md", "Replay a page's transcripts")
      .example("$0 kernel install", "Use this shell from Jupyter")
      .parserConfiguration({ ...PARSING, "halt-at-non-option": true })
      .parseSync()
  );
}

/** Whatever follows a script's name is the script's own. So it is for `check`, `lab` and `kernel`, which stand in its place. */
export function parseCommandLine(argv: string[]): CommandLine {
  const parsed = parsedAtSight(argv) ?? parsedByYargs(argv);
  const all = (value: string | string[] | undefined): string[] => (value === undefined ? [] : [value].flat());
  const flags = Object.entries(SETTING_OF_FLAG).flatMap(([flag, key]) =>
    all(parsed[flag as keyof typeof SETTING_OF_FLAG]).map((value): [string, string] => [key, value]),
  );
  if (parsed.ui || parsed["no-ui"]) flags.push(["spark.ui.enabled", String(!parsed["no-ui"])]);
  const positionals = parsed._!.map(String);
  const code = parsed.eval === undefined ? undefined : all(parsed.eval).join("\n");
  const script = code === undefined ? positionals.shift() : undefined;
  return {
    settings: [...all(parsed["properties-file"]).flatMap(readProperties), ...all(parsed.conf).map(asSetting), ...flags],
    preloads: all(parsed.init),
    code,
    script,
    args: positionals,
    dialect: all(parsed.dialect).map(asDialect).at(-1),
    language: all(parsed.lang).map(asLanguage).at(-1),
  };
}

export function asLanguage(tag: string): Language {
  const language = /^(en|zh)(?:[-_].*)?$/i.exec(tag)?.[1].toLowerCase();
  if (!language) throw new UsageError(`--lang takes en or zh, not "${tag}"`);
  return language as Language;
}

function asDialect(name: string): Dialect | undefined {
  const named = dialectNamed(name);
  if (!named) throw new UsageError(`--dialect takes scala, python, java or ts, not "${name}"`);
  return named.language;
}

function asSetting(pair: string): [string, string] {
  const at = pair.indexOf("=");
  if (at < 1) throw new UsageError(`--conf takes key=value, not "${pair}"`);
  return [pair.slice(0, at).trim(), pair.slice(at + 1)];
}

function explained(message: string): string {
  const flag = /^Unknown arguments?: ([^,\s]+)/.exec(message)?.[1];
  if (flag === undefined) return message;
  const meant = flag.length > 1 && nearest(flag, [...Object.keys(OPTIONS), "help", "version"]);
  return `unknown option ${flag.length > 1 ? "--" : "-"}${flag}${meant ? `. Did you mean --${meant}?` : ""}`;
}
