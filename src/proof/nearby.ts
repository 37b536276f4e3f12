// A nearby problem whose constraints have moved: N1 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import { addTransposedSizes } from '../linalg/csc.js';
import { sumUp, up } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import { difference, differenceError } from '../linalg/sums.js';
import { EQUALITY, type StandardForm } from '../problem/form.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { type Examined, multiplierSize } from './evaluate.js';
import type { FeasiblePoint } from './feasible-point.js';

/** Where all terms are 0, the error bounds still hold their allowance for underflow, which this covers. */
export const UNDERFLOW_LEVEL = 2 ** -900;

/** A move that is at most this share of a number cannot be taken for it. */
export const NOT_COMPARABLE = 2 ** -10;
/** A right-hand side below this, beside entries near 1, is itself noise. */
const NOISE = 2 ** -40;

/**
 * N1: for each constraint, the furthest that it may move at x. That is rounding level of its own terms, within a limit.
 */
export function allowedMoves(form: StandardForm, x: Float64Array): Float64Array {
  const { n, size, rows } = form.structure;
  const allowed = zeros(size);
  const limits = limitsOf(form);
  allowed.set(x);
  addTransposedSizes(allowed.subarray(n), rows, x);
  for (let k = 0; k < size; k++)
    allowed[k] = Math.min(ROUNDING_LEVEL * Math.abs(allowed[k]), limits[k]) + UNDERFLOW_LEVEL;
  return allowed;
}

/**
 * However large x grows, a row moves far less than its right-hand side. One that has none borrows the least there is.
 */
const limitsOf = once(({ structure, lower, upper }: StandardForm): Float64Array => {
  let least = Infinity;
  for (let k = 0; k < lower.length; k++) least = Math.min(least, sizeOr(lower[k], least), sizeOr(upper[k], least));
  const limits = zeros(lower.length).fill(Infinity, 0, structure.n);
  for (let k = structure.n; k < lower.length; k++)
    limits[k] = NOT_COMPARABLE * Math.min(sizeOr(lower[k], least), sizeOr(upper[k], least));
  return limits;
});

const sizeOr = (bound: number, ofNoise: number): number => (Math.abs(bound) > NOISE ? Math.abs(bound) : ofNoise);

/**
 * N1: moves each bound that the point may violate, and each that carries a multiplier, until it passes through the
 * point. Undefined if the point violates a bound by more than rounding level.
 */
export function proveNearby(point: Examined): FeasiblePoint | undefined {
  const { form, activity, x, z } = point;
  const { n, size, role } = form.structure;
  const allowed = allowedMoves(form, x.high);
  let s = 0;
  let isClosed = true;
  let move = 0;
  let furthest = 0;
  for (let k = 0; k < size; k++) {
    if (k < n && role[k] === EQUALITY) continue;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const bound = sign > 0 ? form.lower[k] : form.upper[k];
      if (!Number.isFinite(bound)) continue;
      const slack = sign * difference(activity, k, bound);
      const error = differenceError(activity, k, bound);
      const holds = role[k] !== EQUALITY && slack >= error;
      if ((slack === 0 && error === 0) || (holds && error < Infinity && !(sign * z.high[k] > 0))) continue;
      const distance = up(Math.abs(slack) + error);
      if (distance <= allowed[k] && allowed[k] < Infinity) {
        move = Math.max(move, distance);
        furthest = Math.max(furthest, up(distance * form.reach[k]));
      } else if (holds && distance < Infinity) {
        s += multiplierSize(point, k) * distance;
        isClosed = false;
      } else return undefined;
    }
  }
  const perturbation = furthest === 0 ? form.perturbation : up(form.perturbation + furthest);
  return { point, s: sumUp(s, size + 2), isClosed, qOffset: 0, pOffset: 0, move, perturbation } as FeasiblePoint;
}
