// The same problem in other units.
import { fill } from './random.js';

/** Powers of two round nothing, so the minimisers are the same. Powers of ten are what people use. */
export const randomUnits = (random, n, base = 2) =>
  fill(n, () => (base === 2 ? 2 ** random.integer(-24, 24) : 10 ** random.integer(-7, 7)));

/** The new x is the old one times `unit`. The problem must be dense, with a list for each of its bounds. */
export function inUnits(problem, unit) {
  const divided = (row) => row.map((entry, j) => entry / unit[j]);
  const changed = { ...problem, v: divided(problem.v) };
  for (const key of ['F', 'A', 'C']) if (problem[key]) changed[key] = problem[key].map(divided);
  if (problem.H) changed.H = problem.H.map((row, i) => row.map((entry, j) => entry / (unit[i] * unit[j])));
  for (const key of ['lower', 'upper'])
    changed[key] = problem[key].map((side, j) => (side === null ? null : side * unit[j]));
  return changed;
}
