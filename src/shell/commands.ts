import { RDD } from "../api/rdd";
import { nearest } from "../values/nearest";
import { NODE } from "../plan/node";
import { outline } from "../plan/outline";
import { renderLayout } from "../render/layout";
import { renderLineage, WHERE_MADE } from "../render/lineage";
import { renderExecutors, renderStorage } from "../render/storage";
import { counted, describe, escapeControls } from "../values/describe";
import { helpOn } from "./help";
import { finished, type Interpreter } from "./interpreter";
import { CONSOLE } from "./session";

/** The commands that start with a colon. */

interface Command {
  takes: string;
  does: string;
  run(argument: string, shell: Interpreter): string[] | Promise<string[]>;
}

/** A command was given something that it cannot use. */
class Misuse extends Error {}

const MOST_PARTITIONS_SHOWN = 64;

const COMMANDS: Record<string, Command> = {
  help: {
    takes: "[NAME]",
    does: "this list, or what a method does, with an example",
    run: (name, { screen }) => (name === "" ? overview() : helpOn(name, screen.style)),
  },
  lineage: {
    takes: "RDD",
    does: "its stages and shuffles, without running it",
    run: async (code, shell) =>
      renderLineage(outline((await rddFrom(code, shell))[NODE]), WHERE_MADE, shell.screen.style, true),
  },
  partitions: { takes: "RDD", does: "how its rows lie in partitions", run: partitions },
  report: {
    takes: "full|brief|off",
    does: "how much to print after each action",
    run(detail, shell) {
      if (detail === "full" || detail === "brief" || detail === "off") shell.detail = detail;
      else if (detail !== "") throw new Misuse(`${describe(detail)} is not a level of detail`);
      return [`report: ${shell.detail}`];
    },
  },
  storage: {
    takes: "",
    does: "what is cached, and where",
    run(_, { context, screen }) {
      const rdds = Array.from(context.getPersistentRDDs(), ([id, rdd]) => ({
        id,
        label: String(rdd),
        level: rdd.getStorageLevel().name,
        numPartitions: rdd[NODE].knownPartitions,
      }));
      return renderStorage(rdds, context.getBlocks(), screen.style);
    },
  },
  executors: {
    takes: "",
    does: "the executors, and what each holds",
    run: (_, { context, screen }) => renderExecutors(context.getExecutors(), context.getBlocks(), screen.style),
  },
  kill: { takes: "N", does: "kill executor N, and watch the next action recover", run: kill },
  quit: { takes: "", does: "leave (or press Ctrl-D)", run: () => process.exit() },
};

/** A command may be shortened to any start that only it has. */
function nameFor(typed: string): string | undefined {
  const matches = Object.keys(COMMANDS).filter(name => name.startsWith(typed));
  return typed === "exit" ? "quit" : matches.length === 1 ? matches[0] : undefined;
}

export function isKnownCommand(line: string): boolean {
  return Object.hasOwn(COMMANDS, /^:(\w+)/.exec(line)?.[1] ?? "");
}

export async function runCommand(line: string, shell: Interpreter): Promise<void> {
  const [, typed, argument] = /^\s*:(\S*)\s*([^]*?)\s*$/.exec(line)!;
  const name = nameFor(typed);
  if (name === undefined) {
    const meant = nearest(typed, Object.keys(COMMANDS));
    const advice = meant ? `Did you mean :${meant}?` : "Type :help for the list.";
    return shell.screen.complain(`There is no command :${escapeControls(typed)}. ${advice}`);
  }
  await shell.attempt(async () => {
    try {
      shell.screen.print(await COMMANDS[name].run(argument, shell));
    } catch (thrown) {
      if (!(thrown instanceof Misuse)) throw thrown;
      shell.screen.complain(`${thrown.message}. Usage: :${name} ${COMMANDS[name].takes}`);
    }
  });
  shell.takeReports();
}

function overview(): string[] {
  return [
    "Type TypeScript, and press Enter. `sc` makes RDDs. For example:",
    '  sc.parallelize(["a", "b", "a"]).map(w => [w, 1]).countByKey()',
    "",
    ...Object.entries(COMMANDS).map(([name, { takes, does }]) => `  ${`:${name} ${takes}`.padEnd(24)}${does}`),
    "",
    "Results are kept as res0, res1 and so on. Ctrl-C stops a job.",
    "For the lists of methods, try :help RDD and :help sc.",
  ];
}

async function rddFrom(code: string, { session }: Interpreter): Promise<RDD<unknown>> {
  if (code === "") throw new Misuse("Which RDD? Give a variable or an expression");
  const { value } = finished(await session.run(session.compile(code, CONSOLE)));
  if (value instanceof RDD) return value as RDD<unknown>;
  throw new Misuse(`${describe(value, 60)} is not an RDD`);
}

/** From the last job that read all of the RDD. Only if there was none does it run one. */
async function partitions(code: string, shell: Interpreter): Promise<string[]> {
  const rdd = await rddFrom(code, shell);
  const recorder = shell.recorders.get(rdd.context);
  const known = recorder?.layoutOf(rdd.id);
  if (!known) shell.session.interrupts.guard(() => rdd.count());
  const action = known ?? recorder!.layoutOf(rdd.id)!;
  const { jobId } = action.mainJobs.at(-1)!.start;
  const layout = action.layout();
  const placed = rdd.partitioner ? ` · ${escapeControls(describePartitioner(rdd.partitioner))}` : "";
  const source = known ? `as job ${jobId} saw them` : `counted just now by job ${jobId}`;
  const { style } = shell.screen;
  return [
    `${counted(layout.length, "partition")}${placed} · ${source}`,
    ...renderLayout(layout, layout.length, style, MOST_PARTITIONS_SHOWN).slice(1),
  ];
}

function describePartitioner(partitioner: object): string {
  return `placed by ${partitioner.constructor.name || "a custom partitioner"}`;
}

function kill(argument: string, { context }: Interpreter): string[] {
  const executors = context.getExecutors();
  const victim = executors.find(({ id }) => String(id) === argument);
  if (!victim) {
    const running =
      executors.length > 0 ? `The executors are ${executors.map(({ id }) => id).join(", ")}` : "None is running";
    throw new Misuse(
      `${argument === "" ? "Which executor?" : `There is no executor ${escapeControls(argument)}.`} ${running}`,
    );
  }
  const blocks = context.getBlocks().filter(block => block.executorId === victim.id).length;
  context.killExecutor(victim.id);
  const lost = `${counted(blocks, "cached partition")} and ${counted(victim.shuffleOutputs, "shuffle output")}`;
  return [
    `Killed executor ${victim.id}, with ${lost}.`,
    "A job that needs them will recompute them from their lineage.",
  ];
}
