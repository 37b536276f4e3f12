// Problems of any size with a known minimiser, and a solver loop for them.
import { createRandom, fill } from '../support/random.js';

const dot = (a, b) => a.reduce((sum, entry, j) => sum + entry * b[j], 0);

/**
 * On x ≥ 0, with dyadic data, so that `star` is the exact minimiser. With `rows` it is least squares, and H is singular.
 */
export function planted(n, { rows } = {}) {
  const random = createRandom(n);
  const star = fill(n, (j) => (j % (rows ? 8 : 2) === 0 ? random.integer(4, 16) / 8 : 0));
  const u = star.map((entry) => (entry > 0 ? 0 : random.integer(1, 8) / 8));
  if (rows) {
    const F = fill(rows, () => fill(n, () => random.integer(-8, 8) / 64));
    return { problem: { F, g: F.map((row) => dot(row, star)), v: u, lower: 0 }, star };
  }
  const H = fill(n, (i) => fill(n, (j) => (i === j ? 4 + (i % 3) : Math.abs(i - j) === 1 ? -1 : 0)));
  return { problem: { H, v: H.map((row, j) => u[j] - dot(row, star)) }, star };
}

/** Projected gradient with a short step, on x ≥ `lower`. */
export function* descent({ H, F = [], g, v, lower = 0 }, step = 1 / 8) {
  for (let x = v.map(() => 1); ;) {
    const misfit = F.map((row, i) => dot(row, x) - g[i]);
    const slope = (j) => v[j] + (H ? dot(H[j], x) : 0) + F.reduce((sum, row, i) => sum + row[j] * misfit[i], 0);
    x = x.map((entry, j) => Math.max(lower ?? -Infinity, entry - step * slope(j)));
    yield { x };
  }
}
