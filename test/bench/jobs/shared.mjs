export const ROUNDS = 10;
export const K = 8;

/** A seeded number below 2³⁰ for each row, in 32-bit arithmetic that is cheap in every language here. */
export function scramble(i) {
  const mixed = Math.imul(i + 1, 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39) >>> 2;
}

export const pointAt = i => [0, 1, 2, 3].map(axis => (scramble(scramble(i) + axis) % (1000 + axis)) / 1000);

export function distance(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

/** Each argument is a run: a job's name, its size and its two files, with a bar between them. */
export function measure(jobs) {
  for (const run of process.argv.slice(2)) {
    const [name, size, text, log] = run.split("|");
    const started = performance.now();
    const answer = jobs[name]({ size: Number(size), text, log });
    console.log(`result ${name} ${(performance.now() - started) / 1000} ${answer}`);
  }
}
