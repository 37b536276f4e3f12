// Outward rounding without a rounding mode. The steps R1 to R3 are proved in docs/proofs/.
import { dot } from './vector.js';

/** The unit roundoff ε: one operation errs by at most ε times its result, underflow aside. */
export const UNIT = 2 ** -53;

/**
 * Covers underflow. An operation loses at most 2⁻¹⁰⁷⁴ to it, so this pays for 2¹¹⁴ of them. It is this large so that
 * error bounds stay clear of subnormal numbers, which are slow.
 */
export const TINY = 2 ** -960;

/** R1: at least the exact result of the one operation that gave `x`. NaN stays NaN. */
export function up(x: number): number {
  return x + (Math.abs(x) * (2 * UNIT) + TINY);
}

/** R1: at most the exact result of the one operation that gave `x`. An overflow gives NaN. */
export function down(x: number): number {
  return x - (Math.abs(x) * (2 * UNIT) + TINY);
}

/**
 * R2: a sum of products, each term of which met at most k roundings, errs by at most gamma(k) times the computed
 * sum of absolute terms, plus TINY. The factor over kε pays for 1/(1 − kε), for the rounding of that sum, and for
 * up to a thousand further roundings in using the result. It holds for k < 2³⁰; sizes are limited far below that.
 */
export function gamma(k: number): number {
  return k * UNIT * (1 + 2 ** -20);
}

/** R2: at least the exact value of a sum of non-negative terms that was computed as `sum` with k roundings each. */
export function sumUp(sum: number, k: number): number {
  return up(sum + gamma(k) * sum);
}

/** R2: at most the exact value of such a sum. */
export function sumDown(sum: number, k: number): number {
  return down(sum - gamma(k) * sum);
}

/** R3: at least the Euclidean norm. Infinity on overflow, NaN where `x` holds NaN. */
export function normUp(x: Float64Array): number {
  return rootUp(dot(x, x), x.length);
}

/** R3: at least the root of a sum of squares that was computed as `sum` with k roundings each. */
export function rootUp(sum: number, k: number): number {
  return up(Math.sqrt(sumUp(sum, k)));
}

/** R3: at most that root. 0, the trivial bound, where the sum overflowed or drowned in underflow. */
export function rootDown(sum: number, k: number): number {
  const least = sumDown(sum, k);
  return least > 0 ? down(Math.sqrt(least)) : 0;
}
