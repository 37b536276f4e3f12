// A nearby problem whose constraints have moved: N1 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import { addTransposedSizes } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { sumUp, up } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import { leastOf, scaled } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import type { Examined } from './evaluate.js';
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
  passes.allowMoves(0, size, allowed, limits, ROUNDING_LEVEL, UNDERFLOW_LEVEL);
  return allowed;
}

/**
 * However large x grows, a row moves far less than its right-hand side. One that has none borrows the least there is.
 */
const limitsOf = once(({ structure, lower, upper }: StandardForm): Float64Array => {
  const sizes = zeros(lower.length);
  passes.sizesOfBounds(0, sizes.length, sizes, lower, upper, NOISE, Infinity);
  passes.sizesOfBounds(0, sizes.length, sizes, lower, upper, NOISE, leastOf(sizes));
  return scaled(sizes, NOT_COMPARABLE).fill(Infinity, 0, structure.n);
});

/**
 * N1: moves each bound that the point may violate, and each that carries a multiplier, until it passes through the
 * point. Undefined if the point violates a bound by more than rounding level.
 */
export function proveNearby(point: Examined): FeasiblePoint | undefined {
  const { form, activity, x, z } = point;
  const { n, size, role } = form.structure;
  const allowed = allowedMoves(form, x.high);
  const figures = zeros(3);
  const s = passes.moveBounds(0, size, figures, role, form.lower, form.upper, form.reach, allowed, activity, z, n, 0);
  if (Number.isNaN(s)) return undefined;
  const [move, furthest, hasGap] = figures;
  const isClosed = !hasGap;
  const perturbation = furthest === 0 ? form.perturbation : up(form.perturbation + furthest);
  return { point, s: sumUp(s, size + 2), isClosed, qOffset: 0, pOffset: 0, move, perturbation } as FeasiblePoint;
}
