import Table from "cli-table3";

export const MIB = 2 ** 20;

export const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Two or three significant digits. */
export const figure = value =>
  value >= 100 ? Math.round(value).toLocaleString("en") : value.toPrecision(value >= 10 ? 3 : 2);

export function timed(work) {
  const started = performance.now();
  const result = work();
  return { result, seconds: (performance.now() - started) / 1000 };
}

export function printTable(head, rows) {
  const table = new Table({ head, style: { head: [], border: [], compact: true } });
  table.push(...rows);
  console.log(table.toString());
}

/** Each executor's peak resident memory in MiB, and its processor time in seconds, as it reports them. */
export function executorUsage(sc) {
  const count = sc.defaultParallelism;
  const usages = sc
    .range(0, count, 1, count)
    .map(() => [process.pid, process.resourceUsage()])
    .collect();
  if (new Map(usages).size !== count) throw new Error("an executor did not report");
  return usages.map(([, usage]) => ({
    peak: usage.maxRSS / 1024,
    cpu: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
  }));
}

export function mustEqual(what, actual, expected) {
  if (actual !== expected) throw new Error(`${what} gave ${actual}, not ${expected}`);
}
