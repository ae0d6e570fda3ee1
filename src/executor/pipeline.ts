import type { CallSite } from "../plan/call-site";
import type { RowFunction, RowOperation, Sink } from "../plan/operation";
import { blame, NO_ROW } from "../protocol/fault";
import type { PairSink } from "../shuffle/pair-sink";
import type { Waiting } from "./awaiting/waiting";
import { type LoopHost, type Looping, type LoopShape, PlainLoop, type StepKind } from "./plain-loop";
import type { TaskRun } from "./task";
import { FieldCutter } from "./tuned/field-cutter";
import { compileLoop, type Ending, type FusedLoop, MOST_STEPS } from "./tuned/fused-loop";
import { HandOver, Relay } from "./tuned/relay";

/** Where a pipeline's rows come from. */
export interface Feed {
  form: LoopShape["input"];
  /** Called when the loop first asks for rows, which is inside the code that blames errors. */
  open: () => Waiting<Iterable<unknown>>;
  site: CallSite;
  /** The position in the stage of the RDD that these rows are, unless they have been counted already. */
  node?: number;
  /** Which partition of that RDD they are. */
  partition?: number;
  /** The row that the feed was working on, for an error message. */
  currentRow?(): unknown;
}

/** The `open` of a feed that has nothing to wait for. */
export function atOnce(open: () => Iterable<unknown>): Feed["open"] {
  // eslint-disable-next-line require-yield -- it is a generator only so that it can be called like one
  return function* () {
    return open();
  };
}

export interface Step {
  kind: StepKind;
  f?: RowFunction;
  fields?: RowOperation["fields"];
  site: CallSite;
  node: number;
  partition: number;
}

/** The rows of one partition of one RDD: a feed and the row operators after it. It can be run once. */
export class Pipeline {
  constructor(
    private readonly task: TaskRun,
    private feed: Feed,
    private steps: Step[],
  ) {
    while (this.steps.length > MOST_STEPS) {
      const first = new Pipeline(task, this.feed, this.steps.slice(0, MOST_STEPS));
      this.feed = { form: "rows", open: atOnce(() => first.rows()), site: this.steps[MOST_STEPS].site };
      this.steps = this.steps.slice(MOST_STEPS);
    }
  }

  /** Pushes every row to a sink, whose errors are blamed on `site`. Returns whether the sink stopped it early. */
  push(sink: Sink, site: CallSite, previewRows = 0): Waiting<boolean> {
    return this.run("push", sink, site, previewRows) as Waiting<boolean>;
  }

  pushPairs(sink: PairSink, site: CallSite): Waiting<unknown> {
    return this.run("add", sink, site, 0) as Waiting<unknown>;
  }

  /** The rows one by one, each computed only when it is asked for, and a `Wait` wherever the next is not ready. */
  rows(previewRows = 0): IterableIterator<unknown> {
    return this.task.closeOnCompletion(new Relay(this.run("yield", undefined, this.feed.site, previewRows)));
  }

  private *run(output: LoopShape["output"], sink: unknown, sinkSite: CallSite, previewRows: number): Looping {
    const shape = { input: this.feed.form, steps: this.steps.map(step => step.kind), output };
    const cutter = this.cutter();
    const host = this.hostFor(sink, sinkSite, previewRows, cutter);
    let input: Iterator<unknown> | undefined;
    try {
      input = (yield* this.feed.open())[Symbol.iterator]();
      if (!this.task.executor.settings.tuned) return yield* new PlainLoop(shape, host).run(input, []);
      const running = this.fused(shape, cutter?.step)(input, host, cutter);
      const ending = (output === "yield" ? yield new HandOver(running as Looping) : running) as Ending;
      return typeof ending === "boolean" ? ending : yield* new PlainLoop(shape, host).run(input, ending);
    } catch (thrown) {
      throw host.blame(-1, thrown);
    } finally {
      close(input, host);
    }
  }

  private cutter(): FieldCutter | undefined {
    const { task, feed, steps } = this;
    return task.trustsSyntax && feed.form === "batches" ? FieldCutter.of(steps) : undefined;
  }

  private hostFor(sink: unknown, sinkSite: CallSite, previewRows: number, cutter?: FieldCutter): LoopHost {
    const { task, feed, steps } = this;
    return {
      functions: steps.map(step => step.f!),
      sink,
      previewRows,
      preview: row => task.preview(row, previewRows),
      betweenBatches: () => task.betweenBatches(),
      blame(step, thrown, row) {
        if (step < 0) return blame(feed.site, thrown, feed.currentRow ? feed.currentRow() : NO_ROW);
        return blame(steps.at(step)?.site ?? sinkSite, thrown, cutter ? cutter.restored(row) : row);
      },
      count(rows) {
        if (feed.node !== undefined) task.countRows(feed.node, feed.partition!, rows[0]);
        steps.forEach((step, i) => task.countRows(step.node, step.partition, rows[i + 1]));
      },
    };
  }

  private fused(shape: LoopShape, splittingStep: number | undefined): FusedLoop {
    const { feed, steps, task } = this;
    // The middle of a long chain is cut into many loops of one shape, and compiling each would take longer than it saves.
    const place = steps.length === MOST_STEPS ? "" : `${feed.node} ${steps.at(-1)?.node}`;
    const key = `${place} ${shape.input} ${shape.output} ${shape.steps.join()} ${splittingStep}`;
    return task.stage.code.once(key, () => compileLoop({ ...shape, splittingStep }));
  }
}

/** Runs the `finally` blocks of an input that was not read to its end. */
function close(input: Iterator<unknown> | undefined, host: LoopHost): void {
  try {
    input?.return?.();
  } catch (thrown) {
    throw host.blame(-1, thrown);
  }
}
