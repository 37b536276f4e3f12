// Projections on the directions without curvature, each a small strictly convex problem of its own.
import { zeros } from '../../linalg/allocate.js';
import { overlay } from '../../linalg/assemble.js';
import { type Csc, identity } from '../../linalg/csc.js';
import type { Steps } from '../../linalg/steps.js';
import { difference } from '../../linalg/sums.js';
import { distanceBetween, largest } from '../../linalg/vector.js';
import { centralPathInSteps } from '../../methods/barrier.js';
import { stationarity } from '../../methods/point.js';
import { isLive, type Structure, toPlainForm } from '../../problem/form.js';
import { toModel } from '../../problem/validate.js';
import { activityOf } from '../../proof/index.js';
import { MOST_NULL_SPACE_STEPS, NULL_SPACE_CHANGE, NULL_SPACE_ERROR } from '../settings.js';

const asInput = ({ rows, cols, colPtr, rowIdx, values }: Csc): Csc => ({ rows, cols, colPtr, rowIdx, values });

/**
 * About the d nearest to `target` with Hd = 0, Fd = 0 and lower ≤ (d, Md) ≤ upper, where d = 0 must be feasible. It
 * stays in doubles, in which curvature at the level of rounding counts as none.
 */
export function* projectOnNullSpace(
  { H, F, M }: Pick<Structure, 'H' | 'F' | 'M'>,
  target: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
): Steps<Float64Array | undefined> {
  const n = H.cols;
  const form = toPlainForm(
    toModel({
      H: identity(n),
      v: target.map((entry) => -entry),
      A: overlay(n + F.rows, [H, F], [0, n]),
      b: zeros(n + F.rows),
      C: asInput(M),
      cLower: lower.subarray(n),
      cUpper: upper.subarray(n),
      lower: lower.subarray(0, n),
      upper: upper.subarray(0, n),
    }),
  );
  if (form.contradiction !== undefined) return undefined;
  let best = undefined as Float64Array | undefined;
  let least = Infinity;
  let count = 0;
  for (const point of centralPathInSteps(form)) {
    yield;
    if (!point) continue;
    const { x, z, gradient, isPrecise } = point;
    const activity = activityOf(form, x.high);
    let error = 0;
    for (let j = 0; j < n; j++)
      if (isLive(form.structure, j)) error = Math.max(error, Math.abs(stationarity(gradient, z, j)));
    for (let k = 0; k < form.structure.size; k++) {
      const below = difference(activity, k, form.lower[k]);
      const above = -difference(activity, k, form.upper[k]);
      const gap = form.lower[k] === form.upper[k] || z.high[k] === 0 ? 0 : z.high[k] * (z.high[k] > 0 ? below : -above);
      error = Math.max(error, -below, -above, Math.abs(gap));
    }
    const change = best ? distanceBetween(x.high, best) : Infinity;
    if (error < least && largest(x.high) < Infinity)
      [best, least] = [x.high.slice(), Math.max(error, NULL_SPACE_ERROR)];
    // A short projection needs as many digits as a long one.
    const isSteady = change <= NULL_SPACE_CHANGE * Math.max(largest(x.high), NULL_SPACE_CHANGE);
    if (isPrecise || ++count === MOST_NULL_SPACE_STEPS || (error <= NULL_SPACE_ERROR && isSteady)) break;
  }
  return best;
}
