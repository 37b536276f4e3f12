// Timing and test data shared by the benchmarks.

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values) => Math.exp(values.reduce((sum, t) => sum + Math.log(t), 0) / values.length);

/** Milliseconds for one call. `before` runs outside the clock, and its result is handed to `job`. */
export function timeOnce({ before, job }) {
  const input = before?.();
  const start = performance.now();
  job(input);
  return performance.now() - start;
}

/**
 * The median milliseconds of each job. The jobs take turns, so that a busy spell on the machine hits all alike. The
 * first half of the time only warms them up.
 */
export function sideBySide(jobs, seconds = 2, leastRounds = 5) {
  const tasks = jobs.map((job) => (typeof job === 'function' ? { job } : job));
  const rounds = (least) => {
    const times = [];
    const end = performance.now() + 500 * seconds;
    while (times.length < least || performance.now() < end) times.push(tasks.map(timeOnce));
    return times;
  };
  rounds(1);
  const times = rounds(leastRounds);
  return tasks.map((_, i) => median(times.map((round) => round[i])));
}

export const ms = (time) => `${Number(time.toPrecision(3))} ms`;

/** Prints one line for a ratio, and marks a miss of its target, if it has one, in the exit status. */
export function verdict(what, ratio, { atMost, atLeast }, detail) {
  if (atMost === undefined && atLeast === undefined)
    return console.log(`       ${what}: ${Number(ratio.toPrecision(3))}; ${detail}`);
  const isMet = atMost === undefined ? ratio >= atLeast : ratio <= atMost;
  const target = atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${what}: ${Number(ratio.toPrecision(3))} (${target}); ${detail}`);
  if (!isMet) process.exitCode = 1;
}

/** Seeded, uniform on (−1, 1). */
export function randomSource(seed) {
  return () => (2 * (seed = (seed * 48271) % 2147483647)) / 2147483647 - 1;
}

export const vector = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));

/** B'B/rank + ridge·I for a random B. */
export function denseDefinite(n, rank, ridge, random) {
  const B = vector(n, () => Float64Array.from(vector(rank, random)));
  const H = vector(n, () => vector(n, () => 0));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = 0; k < rank; k++) sum += B[i][k] * B[j][k];
      H[i][j] = H[j][i] = sum / rank + (i === j ? ridge : 0);
    }
  }
  return H;
}
