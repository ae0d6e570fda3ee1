import { LazyRows, rowsOf } from "../../values/batch";
import { asPair } from "../../values/pairs";
import { rowsIn } from "../awaiting/waiting";
import type { LoopHost, LoopShape, Unfinished } from "../plain-loop";
import type { FieldCutter } from "./field-cutter";
import { compileApart } from "./stage-code";

/**
 * Writes one loop for a run of row operators, which does what `PlainLoop` does. Each stage gets source text of its
 * own, so V8 sees one callee at each call site, inlines it, and often need not allocate the pairs that pass between
 * operators. A loop that could pause would be half as fast. So at the first promise this one stops, and returns what
 * it has left unfinished.
 */

/** True if the sink wants no more rows, and false at the end of the input. */
export type Ending = boolean | Unfinished[];

/** For the output "yield" it is a generator, which returns its `Ending`. */
export type FusedLoop = (
  input: Iterator<unknown>,
  host: LoopHost,
  cutter?: FieldCutter,
) => Ending | Generator<unknown, Ending, void>;

/** Longer runs are cut into several loops: V8 does not optimise a very large function. */
export const MOST_STEPS = 48;

interface FusedShape extends LoopShape {
  /** The step whose `split` is done by the cutter. */
  splittingStep: number | undefined;
}

export function compileLoop(shape: FusedShape): FusedLoop {
  const { steps } = shape;
  const body = `n0++;\n${stepsFrom(0, shape)}`;
  const loop =
    shape.input === "batches"
      ? `const batch = next.value;
         ${handOverIfPromise("batch", -1, "undefined", "[batch]")}
         host.betweenBatches();
         cutter?.load(batch);
         const { length } = batch, rowAt = batch instanceof LazyRows ? batch.at : undefined;
         let i = 0;
         try {
           for (; i < length; i++) { const r0 = rowAt === undefined ? batch[i] : rowAt(i); ${body} }
         } finally {
           if (unfinished !== undefined) unfinished.push({ step: -1, result: rowsOf(batch, i + 1) });
         }`
      : `const r0 = next.value;
         ${handOverIfPromise("r0", -1, "undefined", "[r0]")}
         if ((n0 & 4095) === 4095) host.betweenBatches();
         ${body}`;
  const counters = Array.from({ length: steps.length + 1 }, (_, i) => `n${i}`);
  const source = `(asPair, rowsIn, restOf, LazyRows, rowsOf) =>
    function${shape.output === "yield" ? "*" : ""} (input, host, cutter) {
      ${steps.map((_, i) => `const f${i} = host.functions[${i}];`).join(" ")}
      const { sink, previewRows } = host;
      let unfinished, ${counters.map(counter => `${counter} = 0`).join(", ")};
      try {
        for (let next = input.next(); !next.done; next = input.next()) { ${loop} }
        return false;
      } finally {
        host.count([${counters.join(", ")}]);
      }
    }`;
  return compileApart<(...tools: unknown[]) => FusedLoop>(source)(asPair, rowsIn, restOf, LazyRows, rowsOf);
}

/** What is left of an iterator, as something that can be iterated or closed. */
function restOf(iterator: Iterator<unknown>): object {
  return { [Symbol.iterator]: () => iterator, return: () => iterator.return?.() };
}

/** The code that stops the loop if a variable holds a promise. The loops around it then add what they have left. */
function handOverIfPromise(name: string, step: number, row: string, result = name): string {
  return `if (typeof ${name} === "object" && ${name} !== null && typeof ${name}.then === "function") {
    return (unfinished = [{ step: ${step}, row: ${row}, result: ${result} }]);
  }`;
}

/** The code that takes row `r<i>` through step i and all that follow. */
function stepsFrom(i: number, shape: FusedShape): string {
  const [row, next, f] = [`r${i}`, `r${i + 1}`, `f${i}`];
  const guarded = (code: string): string =>
    `try { ${code} } catch (thrown) { throw host.blame(${i}, thrown, ${row}); }`;
  const [before, after] = i === shape.splittingStep ? [`cutter.expect(i, ${row});`, "cutter.forget();"] : ["", ""];
  const assign = (result: string, argument: string): string => `${before} ${result} = ${f}(${argument}); ${after}`;
  const call = (result: string, argument: string): string =>
    `${assign(result, argument)} ${handOverIfPromise(result, i, row)}`;

  // `asPair` makes this same test, but every stage calls it, with arrays of every kind. V8 optimises this copy of the
  // test for the one kind that this stage has.
  const pairChecked = `if (!Array.isArray(${row}) || ${row}.length !== 2) asPair(${row});`;

  if (i === shape.steps.length) {
    if (shape.output === "add") return guarded(`${pairChecked} sink.add(${row}[0], ${row}[1]);`);
    const previewed = `if (n${i} <= previewRows) host.preview(${row});`;
    if (shape.output === "yield") return `${previewed} yield ${row};`;
    return (
      previewed +
      guarded(`const reply = sink.push(${row}); if (reply === true) return true; ${handOverIfPromise("reply", i, row)}`)
    );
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
      // `iterator` is set while one is unfinished. As `for … of` would, the loop then closes it however it ends.
      return `let ${list}, ${iterator}, ${at} = 0;
        ${guarded(`${kind === "flatMap" ? "" : pairChecked} ${assign(list, argument)}
          if (!Array.isArray(${list})) {
            ${handOverIfPromise(list, i, row)}
            ${iterator} = rowsIn(${list})[Symbol.iterator]();
          }`)}
        try {
          for (; ; ${at}++) {
            let ${item};
            if (${iterator} === undefined) {
              if (${at} >= ${list}.length) break;
              ${item} = ${list}[${at}];
            } else {
              ${guarded(`const step = ${iterator}.next(); if (step.done) { ${iterator} = undefined; break; } ${item} = step.value;`)}
              if ((${at} & 4095) === 4095) host.betweenBatches();
            }
            ${handOverIfPromise(item, i, row, `[${item}]`)}
            const ${next} = ${kind === "flatMap" ? item : `[${row}[0], ${item}]`};
            ${rest}
          }
        } finally {
          if (unfinished !== undefined) {
            unfinished.push({ step: ${i}, row: ${row}, result: ${iterator} ? restOf(${iterator}) : ${list}.slice(${at} + 1) });
          } else if (${iterator} !== undefined) ${guarded(`${iterator}.return?.();`)}
        }`;
    }
  }
}
