// The size of the feasible set: C3 in docs/proofs/.
import { down, gamma, normUp, TINY, up } from '../linalg/rounding.js';
import type { StandardForm } from '../problem/form.js';
import { hasRest } from '../problem/parallel-rows.js';

/** Each pass carries bounds at least one row further. */
const MOST_PASSES = 30;

/** C3: at least the distance between any two feasible points, after each bound has moved by up to `move`. */
export function diameterOf(form: StandardForm, move: number): number {
  const { n, size, rows } = form.structure;
  const lower = form.lower.map((bound) => (bound > -Infinity ? down(bound - move) : bound));
  const upper = form.upper.map((bound) => (bound < Infinity ? up(bound + move) : bound));
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
    hasChanged = false;
    for (let t = 0; t < size - n; t++) {
      const row = pass % 2 === 0 ? t : size - n - 1 - t;
      if (hasRest(rows, row)) continue;
      if (imply(form, lower, upper, row, 1)) hasChanged = true;
      if (imply(form, lower, upper, row, -1)) hasChanged = true;
    }
  }
  const diameter = normUp(upper.subarray(0, n).map((bound, j) => up(bound - lower[j])));
  return diameter < Infinity ? diameter : Infinity;
}

/** From sign·(row) ≤ limit, bounds each variable by what the others leave. Says whether a range has halved. */
function imply(
  { structure }: StandardForm,
  lower: Float64Array,
  upper: Float64Array,
  row: number,
  sign: number,
): boolean {
  const { colPtr, rowIdx, values } = structure.rows;
  const limit = sign > 0 ? upper[structure.n + row] : -lower[structure.n + row];
  const leastTerm = (p: number): number => sign * values[p] * (sign * values[p] > 0 ? lower : upper)[rowIdx[p]];
  let sum = 0;
  let size = Math.abs(limit);
  let unbounded = 0;
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
    const term = leastTerm(p);
    if (term === -Infinity) unbounded++;
    else [sum, size] = [sum + term, size + Math.abs(term)];
  }
  if (unbounded > 1 || !(size < Infinity)) return false;
  const error = gamma(colPtr[row + 1] - colPtr[row] + 4) * 2 * size + TINY;
  let hasHalved = false;
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
    const j = rowIdx[p];
    const term = leastTerm(p);
    if (unbounded === 1 && term !== -Infinity) continue;
    const most = up(up(limit - sum + (unbounded === 1 ? 0 : term) + error) / Math.abs(values[p]));
    const [bounds, before] = sign * values[p] > 0 ? [upper, upper[j]] : [lower, -lower[j]];
    if (!(most < before)) continue;
    bounds[j] = bounds === upper ? most : -most;
    hasHalved ||= !(before - most < upper[j] - lower[j]) || before === Infinity;
  }
  return hasHalved;
}
