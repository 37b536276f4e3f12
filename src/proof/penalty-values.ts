// The value of the penalties, with its rounding: Q5 in docs/proofs/penalties.md. All is in the form's units.
import { zeros } from '../linalg/allocate.js';
import { addTransposedSizes } from '../linalg/csc.js';
import { sumError } from '../linalg/double-double.js';
import { restNorm } from '../linalg/norms.js';
import { down, gamma, normUp, rootDown, rootUp, sumUp, TINY, up } from '../linalg/rounding.js';
import { difference, differenceError, type Range } from '../linalg/sums.js';
import type { StandardForm } from '../problem/form.js';
import { type Penalties, penaltyOf } from '../problem/penalties.js';
import { activityOf } from './evaluate.js';

/** At least the size of the slope of penalty k wherever |t| is at most `size`. */
function steepest({ least, most, stiffness }: Penalties, k: number, size: number): number {
  const ofEnds = sumUp(Math.max(Math.abs(least.high[k]), Math.abs(most.high[k])), 4);
  return stiffness[k] > 0 ? Math.min(ofEnds, up(stiffness[k] * size)) : ofEnds;
}

/** The sum of the penalties at x. */
export function penaltyRange(form: StandardForm, x: Float64Array): Range {
  const { penalties } = form;
  if (!penalties) return [0, 0];
  const { listed, bend } = penalties;
  const activity = activityOf(form, x);
  let [high, low, unseen] = [0, 0, 0];
  for (let i = 0; i < listed.length; i++) {
    const k = listed[i];
    const t = difference(activity, k, bend[k]);
    const error = differenceError(activity, k, bend[k]);
    const value = penaltyOf(penalties, k, t);
    low += sumError(high, value, high + value);
    high += value;
    unseen += steepest(penalties, k, up(Math.abs(t) + error)) * error + TINY * Math.abs(t);
  }
  const width = up(sumUp(unseen, listed.length + 2) + up((gamma(10) + gamma(listed.length + 2) ** 2) * high));
  return [down(high + low - width), up(high + low + width)];
}

/** At least the norm of every subgradient of the penalties within `reach` of x. */
export function slopeOfPenalties(form: StandardForm, x: Float64Array, reach = 0): number {
  const { structure, penalties } = form;
  if (!penalties) return 0;
  const { n, size, M, rowNorm } = structure;
  const activity = activityOf(form, x);
  const slopes = zeros(size);
  for (const k of penalties.listed) {
    const bend = penalties.bend[k];
    const t = Math.abs(difference(activity, k, bend)) + differenceError(activity, k, bend) + rowNorm[k] * reach;
    slopes[k] = steepest(penalties, k, sumUp(t, 3));
  }
  const ofRows = slopes.subarray(n);
  const sums = addTransposedSizes(slopes.slice(0, n), M, ofRows).map((sum) => sumUp(sum, M.rows + 2));
  return up(normUp(sums) + up(restNorm(M) * normUp(ofRows)));
}

/** The root of Σ weight·(Dd)² over the terms of the kind "square", for any d within `reach` of e. */
export function squaresRange(form: StandardForm, e: Float64Array, reach: number): Range {
  const { structure, penalties } = form;
  if (!penalties || !structure.compliance) return [0, 0];
  const activity = activityOf(form, e);
  let [least, most] = [0, 0];
  for (const k of penalties.listed) {
    if (penalties.most.high[k] < Infinity) continue;
    const size = Math.abs(difference(activity, k, 0));
    const error = up(differenceError(activity, k, 0) + up(structure.rowNorm[k] * reach));
    const [short, long] = [Math.max(0, down(size - error)), up(size + error)];
    least += Math.max(0, down(penalties.stiffness[k] * short)) * short;
    most += up(penalties.stiffness[k] * long) * long;
  }
  return [rootDown(least, structure.size + 1), rootUp(most, structure.size + 1)];
}
