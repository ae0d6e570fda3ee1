import { type Difference, differenceBetween } from "../answers";
import type { Conduct } from "./conduct";
import type { Check, Lab } from "./lab";
import { breachOf } from "./rules";

/** One function, on one data set. */
export interface Call {
  function: string;
  dataSet: string;
}

/** `printed` is the end of what it printed. */
export type CallResult = ({ answer: unknown; conduct: Conduct } | { error: string }) & { printed?: string };

/** What the solution gives, by `keyOf` the call. */
export type Expected = Record<string, { answer: unknown; shuffledRows: number }>;

export interface Mark {
  check: Check;
  passed: boolean;
  /** These say nothing of a hidden data set's answers. */
  reason?: string;
  difference?: Difference;
  printed?: string;
}

export const keyOf = (call: Call): string => `${call.function} on ${call.dataSet}`;

export function callsOf({ checks, dataSets }: Pick<Lab, "checks" | "dataSets">): Call[] {
  const names = new Set(checks.map(check => check.function));
  return [...names].flatMap(name => dataSets.map(({ folder }) => ({ function: name, dataSet: folder })));
}

/** A check is passed on every data set, or not at all. Marks for how a job ran need its answer to be right too. */
export function marksOf(lab: Lab, expected: Expected, results: Map<string, CallResult>): Mark[] {
  return lab.checks.map(check => {
    const anyOrder = lab.checks.some(other => other.function === check.function && other.anyOrder);
    for (const [at, { folder, hidden }] of lab.dataSets.entries()) {
      const key = keyOf({ function: check.function, dataSet: folder });
      const [right, result] = [expected[key], results.get(key)!];
      const where = hidden ? "on a hidden data set, " : at > 0 ? `on the data in ${folder}, ` : "";
      const failed = (reason: string, difference?: Difference): Mark => ({
        check,
        passed: false,
        reason: where + reason,
        ...(!hidden && { difference, printed: result.printed }),
      });
      if ("error" in result) return failed(hidden ? "it fails" : result.error);
      const difference = differenceBetween(right.answer, result.answer, anyOrder);
      if (difference)
        return check.rules || hidden ? failed("the answer is wrong") : failed(difference.summary, difference);
      const breach = check.rules && breachOf(check.rules, result.conduct, right.shuffledRows);
      if (breach) return failed(breach);
    }
    return { check, passed: true };
  });
}

export function totalOf(marks: Mark[]): { score: number; most: number } {
  const sum = (some: Mark[]): number => Number(some.reduce((total, { check }) => total + check.points, 0).toFixed(6));
  return { score: sum(marks.filter(({ passed }) => passed)), most: sum(marks) };
}
