// Steps that carry a point clear of its bounds: F3 in docs/proofs/. They are only proposals, and F2 decides.
import { copyOf } from '../../linalg/allocate.js';
import * as passes from '../../linalg/machine/passes.js';
import type { Steps } from '../../linalg/steps.js';
import type { Sums } from '../../linalg/sums.js';
import { plus, scaled } from '../../linalg/vector.js';
import type { ActiveFactors } from '../../methods/active-set-factors.js';
import { BEND } from '../../methods/guess.js';
import type { StandardForm } from '../../problem/form.js';
import {
  activityOf,
  distanceToRows,
  type Examined,
  type FeasiblePoint,
  type Independence,
  proveFeasible,
} from '../../proof/index.js';
import { LEAST_STEP } from '../settings.js';

/** The least τ, give or take rounding, for which `activity` moved by τ·direction passes F2. */
export function stepLength(
  form: StandardForm,
  independence: Independence,
  activity: Sums,
  direction: Float64Array,
): number {
  const { size, role, rowNorm } = form.structure;
  const rate = activityOf(form, direction);
  const offset = distanceToRows(independence, activity, form.lower);
  const offsetRate = distanceToRows(independence, rate);
  // F2 will find these errors again, in its values and in its margins, and the rounding of the step on top.
  const room = 4;
  return passes.stepToClear(
    0,
    size,
    role,
    rowNorm,
    form.lower,
    form.upper,
    activity,
    rate,
    offset,
    offsetRate,
    room,
    0,
  );
}

/** F2 for the point moved along `direction` just as far as it needs. */
export function* proveAfterStep(
  point: Examined,
  independence: Independence,
  direction: Float64Array,
): Steps<FeasiblePoint | undefined> {
  yield;
  // The least length keeps the step clear of the allowance for underflow.
  const length = Math.max(stepLength(point.form, independence, point.activity, direction), LEAST_STEP);
  if (!(length < Infinity)) return undefined;
  yield;
  return proveFeasible(point, independence, scaled(direction, length));
}

/**
 * A direction that keeps the equalities and raises the slack of each active inequality by 1, as far as their rows
 * allow.
 */
export function* raisingDirection(
  form: StandardForm,
  { kkt, isProximal, ...factors }: ActiveFactors,
): Steps<Float64Array> {
  const active = form.penalties ? factors.active.map((held) => (held === BEND ? 0 : held)) : factors.active;
  const { n } = form.structure;
  let direction = copyOf(active.subarray(0, n));
  // A proximal solve meets its rows only in the limit.
  for (let count = isProximal ? 3 : 1; count > 0; count--) {
    yield;
    const rate = activityOf(form, direction);
    const rhs = plus(copyOf(active), plus(rate.high, rate.low), -1).fill(0, 0, n);
    yield;
    direction = plus(direction, kkt.solve(rhs, 4));
  }
  return direction;
}
