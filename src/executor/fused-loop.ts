import type { RowOperation } from "../plan/operation";
import { asPair } from "../values/pairs";
import { asIterable, promised } from "../values/row-iterator";
import { compileApart } from "./stage-code";

/**
 * Writes one loop for a run of row operators. Each stage gets source text of its own, so V8 sees one callee at each
 * call site, inlines it, and often need not allocate the pairs that pass between operators.
 */

/** "pass" only counts: it stands for an RDD, such as a union, that hands rows on unchanged. */
export type StepKind = RowOperation["kind"] | "pass";

export interface LoopShape {
  /** Whether the input is batches of rows, or rows one by one. */
  input: "batches" | "rows";
  steps: StepKind[];
  /** Where rows go: to `sink.push(row)`, to `sink.add(key, value)`, or out of a generator. */
  output: "push" | "add" | "yield";
}

/** What a loop calls on. Step `steps.length` is the sink, and step -1 the input. */
export interface LoopHost {
  previewRows: number;
  preview(row: unknown): void;
  betweenBatches(): void;
  blame(step: number, thrown: unknown, row?: unknown): unknown;
  /** The rows read, then the rows that each step produced. */
  count(rows: number[]): void;
}

/** Returns whether the sink stopped it, or for "yield", the generator. */
export type Loop = (input: Iterable<unknown>, functions: unknown[], sink: unknown, host: LoopHost) => unknown;

/** Longer runs are cut into several loops: V8 does not optimise a very large function. */
export const MOST_STEPS = 48;

export function compileLoop(shape: LoopShape): Loop {
  const { steps } = shape;
  const body = (): string => `n0++;\n${stepsFrom(0, shape)}`;
  const loop =
    shape.input === "batches"
      ? `for (const batch of input) {
           host.betweenBatches();
           for (let i = 0; i < batch.length; i++) { const r0 = batch[i]; ${body()} }
         }`
      : `for (const r0 of input) {
           if (typeof r0 === "object" && r0 instanceof Promise) throw promised(r0);
           if ((n0 & 4095) === 4095) host.betweenBatches();
           ${body()}
         }`;
  const counters = Array.from({ length: steps.length + 1 }, (_, i) => `n${i}`);
  const source = `(asPair, asIterable, promised) =>
    function${shape.output === "yield" ? "*" : ""} (input, functions, sink, host) {
      ${steps.map((_, i) => `const f${i} = functions[${i}];`).join(" ")}
      const previewRows = host.previewRows;
      let ${counters.map(counter => `${counter} = 0`).join(", ")};
      try {
        ${loop}
        return false;
      } catch (thrown) {
        throw host.blame(-1, thrown);
      } finally {
        host.count([${counters.join(", ")}]);
      }
    }`;
  return compileApart<(...tools: unknown[]) => Loop>(source)(asPair, asIterable, promised);
}

/** The code that takes row `r<i>` through step i and all that follow. */
function stepsFrom(i: number, shape: LoopShape): string {
  const [row, next, f] = [`r${i}`, `r${i + 1}`, `f${i}`];
  const guarded = (code: string): string =>
    `try { ${code} } catch (thrown) { throw host.blame(${i}, thrown, ${row}); }`;
  const call = (result: string, argument: string): string =>
    `${result} = ${f}(${argument}); if (typeof ${result} === "object" && ${result} instanceof Promise) throw promised(${result});`;

  // Written out, since the shared function has seen arrays of every kind.
  const pairChecked = `if (!Array.isArray(${row}) || ${row}.length !== 2) asPair(${row});`;

  if (i === shape.steps.length) {
    if (shape.output === "yield") return `if (n${i} <= previewRows) host.preview(${row}); yield ${row};`;
    if (shape.output === "add") return guarded(`${pairChecked} sink.add(${row}[0], ${row}[1]);`);
    return `if (n${i} <= previewRows) host.preview(${row}); ${guarded(`if (sink.push(${row}) === true) return true;`)}`;
  }

  const rest = `n${i + 1}++;\n${stepsFrom(i + 1, shape)}`;
  const kind = shape.steps[i];
  switch (kind) {
    case "pass":
      return `const ${next} = ${row}; ${rest}`;
    case "map":
      return `let ${next}; ${guarded(call(next, row))} ${rest}`;
    case "mapValues":
      return `let v${i}; ${guarded(pairChecked + call(`v${i}`, `${row}[1]`))} const ${next} = [${row}[0], v${i}]; ${rest}`;
    case "filter":
      return `let keep${i}; ${guarded(call(`keep${i}`, row))} if (keep${i}) { const ${next} = ${row}; ${rest} }`;
    case "flatMap":
    case "flatMapValues": {
      const [list, iterator, at, item] = [`list${i}`, `iterator${i}`, `at${i}`, `item${i}`];
      const argument = kind === "flatMap" ? row : `${row}[1]`;
      return `let ${list}, ${iterator};
        ${guarded(`${kind === "flatMap" ? "" : pairChecked} ${list} = ${f}(${argument});
          if (!Array.isArray(${list})) ${iterator} = asIterable(${list})[Symbol.iterator]();`)}
        for (let ${at} = 0; ; ${at}++) {
          let ${item};
          if (${iterator} === undefined) {
            if (${at} >= ${list}.length) break;
            ${item} = ${list}[${at}];
          } else {
            ${guarded(`const step = ${iterator}.next(); if (step.done) break; ${item} = step.value;`)}
            if ((${at} & 4095) === 4095) host.betweenBatches();
          }
          if (typeof ${item} === "object" && ${item} instanceof Promise) throw host.blame(${i}, promised(${item}), ${row});
          const ${next} = ${kind === "flatMap" ? item : `[${row}[0], ${item}]`};
          ${rest}
        }`;
    }
  }
}
