import { SparkContext } from "../api/spark-context";
import { type Detail, renderReport, renderTallies } from "../render/report";
import { renderValue } from "../render/value";
import { Interrupted } from "./interrupts";
import { JobRecorder } from "./job-recorder";
import { ProgressBar } from "./progress-bar";
import type { Screen } from "./screen";
import type { Outcome, Session } from "./session";

/** Runs inputs for the prompt, and prints what came of each: its value, and the report of its jobs. */
export class Interpreter {
  detail: Detail = "full";
  /** The name of the value that was printed last. */
  lastName: string | undefined;
  readonly recorders = new Map<SparkContext, JobRecorder>();
  private readonly progress: ProgressBar;
  private results = 0;

  constructor(
    readonly session: Session,
    readonly screen: Screen,
    private readonly firstContext: SparkContext,
  ) {
    this.progress = new ProgressBar(screen);
    this.watch(firstContext);
    SparkContext.onCreated = context => this.watch(context);
  }

  /** What `sc` means now. */
  get context(): SparkContext {
    const sc = this.session.bindings.get("sc")?.get();
    return sc instanceof SparkContext ? sc : this.firstContext;
  }

  /** Runs something that may start jobs. If it fails, this says so and gives nothing. */
  async attempt<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    this.progress.start();
    try {
      return await work();
    } catch (thrown) {
      this.progress.stop();
      if (thrown instanceof Interrupted) this.recover();
      else this.screen.printError(thrown);
      this.takeReports();
      return undefined;
    } finally {
      this.progress.stop();
    }
  }

  /** With `quietly`, only errors are printed. */
  async interpret(run: () => Promise<Outcome>, quietly = false): Promise<void> {
    const outcome = await this.attempt(async () => finished(await run()));
    if (!outcome) return;
    const { reports, glommed } = this.takeReports();
    if (quietly) return;
    await this.attempt(() => this.session.interrupts.guard(() => this.printValues(outcome, glommed)));
    this.screen.print(reports);
  }

  takeReports(): { reports: string[]; glommed: boolean } {
    const { detail, screen } = this;
    const taken = Array.from(this.recorders.values(), recorder => recorder.take());
    for (const context of this.recorders.keys()) if (context.isStopped) this.recorders.delete(context);
    const glommed =
      taken
        .flatMap(({ actions }) => actions)
        .at(-1)
        ?.lastStage?.nodes.at(-1)?.site.operator === "glom";
    const reports = (detail === "off" ? [] : taken).flatMap(({ actions, tallies }) => [
      ...(tallies.length > 0 ? renderTallies(tallies, screen.style) : []),
      ...actions.flatMap(action => renderReport(action, detail, screen.style)),
    ]);
    return { reports, glommed };
  }

  private printValues({ declared, value, typesOnly }: Outcome & { kind: "finished" }, glommed: boolean): void {
    const { bindings } = this.session;
    const names = [...declared];
    if (value !== undefined) {
      names.push(`res${this.results++}`);
      bindings.setConstant(names.at(-1)!, value);
    }
    for (const name of names)
      this.screen.print(renderValue(name, bindings.get(name)?.get(), this.screen.style, glommed));
    this.lastName = names.at(-1) ?? this.lastName;
    if (typesOnly.length > 0)
      this.screen.print([`No value is exported for ${typesOnly.join(", ")}. If it is a type, all is well.`]);
  }

  private watch(context: SparkContext): void {
    context.checksPaths = true;
    this.recorders.set(context, new JobRecorder(context));
    context.addSparkListener(event => this.progress.hear(event));
  }

  private recover(): void {
    for (const { runner } of this.recorders.keys()) {
      try {
        runner.cancelAll("interrupted");
      } catch (thrown) {
        if (!(thrown instanceof Interrupted)) throw thrown; // A second Ctrl-C only ends the waiting.
      }
      runner.abandonActions();
    }
    this.screen.complain(`${process.stdout.isTTY ? "\n" : ""}Interrupted. Your variables are as they were.`);
  }
}

export function finished(outcome: Outcome): Outcome & { kind: "finished" } {
  if (outcome.kind === "threw") throw outcome.thrown;
  return outcome;
}
