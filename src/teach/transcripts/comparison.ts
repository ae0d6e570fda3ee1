import { diffArrays } from "diff";

/** Holding what a page shows against what the shell prints. */

export interface Printed {
  text: string;
  /** Whether the line is part of a job's report. */
  isReport: boolean;
}

const HEADING = /^(?:job \d+|[\d,]+ jobs?) · /;
const TIME = /(?<=· |^time: )(?:\d+ min )?[\d.]+ m?s\b|\b\d+(?:\.\d+)? ?ms\b/g;
const TYPE = /^([\p{L}\p{N}_$]+): .*?(?= =(?: |$))/u;

/**
 * The lines that a page should have, given how much it has chosen to show: no report, the reports' first lines, or all.
 * A line that is just `job` asks for all.
 */
export function linesToShow(shown: string[], printed: Printed[]): string[] {
  const isFull = shown.some(line => line === "job" || /^lineage\s/.test(line));
  const isBrief = shown.some(line => HEADING.test(line));
  const lines = printed.filter(({ text, isReport }) => !isReport || isFull || (isBrief && HEADING.test(text)));
  return lines.map(({ text }) => text.trimEnd());
}

/** Timings never count, and a result's type only if the page shows it. */
function areAlike(shown: string, printed: string): boolean {
  const [a, b] = [shown, printed].map(line => line.trimEnd().replace(TIME, "(time)"));
  return a === b || a === b.replace(TYPE, "$1");
}

/** Lines that start with a space, a minus or a plus. Nothing if the two agree. */
export function differences(shown: string[], printed: string[]): string[] | undefined {
  if (shown.length === printed.length && shown.every((line, at) => areAlike(line, printed[at]))) return undefined;
  const changes = diffArrays(shown, printed, { comparator: areAlike, maxEditLength: 2000 }) ?? [
    { value: shown, removed: true, added: false },
    { value: printed, removed: false, added: true },
  ];
  return changes.flatMap(({ value, added, removed }) =>
    value.map(line => `${added ? "+" : removed ? "-" : " "} ${line}`),
  );
}
