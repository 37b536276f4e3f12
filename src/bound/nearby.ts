// The guarantee "nearby": N1 and N2 in docs/proofs.md.
import { zeros } from '../linalg/allocate.js';
import { normUp, sumUp, up } from '../linalg/rounding.js';
import { difference, differenceError } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import type { EvaluatedPoint } from '../methods/point.js';
import { EQUALITY, type Form, once } from '../problem/form.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import type { Gap } from './enclosure.js';
import { hasSides, multiplierSize } from './feasible.js';

/** Where a row's terms all vanish at x*, what is left of them is the noise of double-double, relative to all of x. */
export const NOISE_LEVEL = 2 ** -90;

/** Multipliers whose terms are within this factor of the gradient's are ordinary. */
const ORDINARY = 2 ** 10;

/** Where x* is 0, x is all noise, which follows the size of v. The cap keeps a huge v from excusing a real gap. */
const leastSize = once(({ v, lower, upper }: Form): number => {
  const finite = (most: number, side: number): number =>
    Number.isFinite(side) ? Math.max(most, Math.abs(side)) : most;
  const largestSide = Math.max(lower.reduce(finite, 0), upper.reduce(finite, 0));
  return Math.min(ROUNDING_LEVEL * largest(v), largestSide || Infinity);
});

/** For each constraint, the furthest that its sides may move at x: rounding level of its terms. */
export function allowedMoves(form: Form, x: Float64Array): Float64Array {
  const { n, size, rows } = form.shape;
  const noise = NOISE_LEVEL * Math.max(largest(x), leastSize(form));
  const allowed = zeros(size);
  for (let k = 0; k < size; k++) {
    let terms = k < n ? Math.abs(x[k]) : 0;
    if (k >= n) {
      for (let p = rows.colPtr[k - n]; p < rows.colPtr[k - n + 1]; p++) {
        terms += Math.abs(rows.values[p] * x[rows.rowIdx[p]]);
      }
    }
    allowed[k] = ROUNDING_LEVEL * terms + noise;
  }
  return allowed;
}

/**
 * N1: moves each side that the point may break, and each that carries a multiplier, until it passes through the
 * point. Undefined if the point breaks a side by more than rounding level.
 */
export function proveNearby(form: Form, point: EvaluatedPoint): Gap | undefined {
  const { n, size, role } = form.shape;
  if (!hasSides(form, point)) return undefined;
  const allowed = allowedMoves(form, point.x.high);
  let [s, furthest] = [0, 0];
  for (let k = 0; k < size; k++) {
    if (k < n && role[k] === EQUALITY) continue;
    for (const side of [1, -1]) {
      const value = side > 0 ? form.lower[k] : form.upper[k];
      if (!Number.isFinite(value)) continue;
      const slack = side * difference(point.activity, k, value);
      const error = differenceError(point.activity, k, value);
      const distance = up(Math.abs(slack) + error);
      if (!(distance < Infinity)) return undefined;
      const holds = role[k] !== EQUALITY && slack >= error;
      if (holds && !(side * point.z.high[k] > 0)) continue;
      if (distance <= allowed[k] && allowed[k] < Infinity) furthest = Math.max(furthest, up(distance * form.reach[k]));
      else if (holds) s += multiplierSize(point, k) * distance;
      else return undefined;
    }
  }
  const perturbation = up(form.perturbation + furthest);
  return { s: sumUp(s, size + 2), qOffset: 0, pOffset: 0, doubt: cancellation(form, point), perturbation };
}

/**
 * N2: on rows that are dependent up to rounding, huge multipliers turn that rounding into a force, which can make
 * almost any point optimal for some nearby problem. Gives the size of that force, or 0 for ordinary multipliers.
 */
function cancellation({ shape, v }: Form, { x, z }: EvaluatedPoint): number {
  const { n, M, hNorm } = shape;
  const terms = zeros(n);
  for (let j = 0; j < n; j++) {
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) terms[j] += Math.abs(M.values[p] * z.high[n + M.rowIdx[p]]);
  }
  const isOrdinary = largest(terms) <= ORDINARY * (hNorm * largest(x.high) + largest(v));
  return isOrdinary ? 0 : ROUNDING_LEVEL * normUp(terms);
}
