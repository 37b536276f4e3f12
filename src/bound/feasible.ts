// A feasible point p near the point in hand, and its gap: F2 and F3 in docs/proofs.md.
import { zeros } from '../linalg/allocate.js';
import { gamma, normUp, sumUp, TINY, up } from '../linalg/rounding.js';
import { addRounded, addTo, copySums, difference, differenceError, type Sums, zeroSums } from '../linalg/sums.js';
import { plus } from '../linalg/vector.js';
import { sidesOf } from '../methods/barrier-step.js';
import { activityOf, type EvaluatedPoint } from '../methods/point.js';
import { type Form, INEQUALITY, EQUALITY } from '../problem/form.js';
import type { Gap } from './enclosure.js';
import { distanceToEqualities, type Independence } from './equalities.js';

/** F2: proves that a feasible p lies next to the point plus the step t, and bounds its gap. Undefined if it fails. */
export function proveFeasible(
  form: Form,
  independence: Independence,
  point: EvaluatedPoint,
  t?: Float64Array,
): Gap | undefined {
  const { rowNorm } = form.shape;
  const { constraint, sign, value } = sidesOf(form);
  const activity = t ? moved(form, point.activity, t) : point.activity;
  const pOffset = distanceToEqualities(independence, activity, form.lower);
  if (!hasSides(form, point)) return undefined;
  let s = 0;
  for (let i = 0; i < constraint.length; i++) {
    const k = constraint[i];
    const slack = sign[i] * difference(activity, k, value[i]);
    const error = differenceError(activity, k, value[i]);
    const doubt = pOffset === 0 ? error : up(error + up(rowNorm[k] * pOffset));
    if (!(slack >= doubt && doubt < Infinity)) return undefined;
    if (sign[i] * point.z.high[k] > 0) s += multiplierSize(point, k) * (slack + doubt);
  }
  s = sumUp(s, constraint.length + 3);
  const qOffset = t ? distanceToEqualities(independence, point.activity, form.lower) : pOffset;
  return { s, step: t && curvatureAlong(form, t, s), qOffset, pOffset, perturbation: form.perturbation };
}

export function multiplierSize({ z }: EvaluatedPoint, k: number): number {
  return Math.abs(z.high[k]) + Math.abs(z.low[k]);
}

/** Whether each multiplier has the sign of its high part, and that sign has a side to go with it. */
export function hasSides({ shape, lower, upper }: Form, { z }: EvaluatedPoint): boolean {
  for (let k = 0; k < shape.size; k++) {
    if (shape.role[k] === EQUALITY) continue;
    if (!(Math.abs(z.low[k]) <= Math.abs(z.high[k]))) return false;
    if (z.high[k] === 0) continue;
    if (shape.role[k] !== INEQUALITY || !Number.isFinite(z.high[k] > 0 ? lower[k] : upper[k])) return false;
  }
  return true;
}

/** The activity after a step. */
export function moved({ shape }: Form, activity: Sums, t: Float64Array): Sums {
  const after = copySums(activity);
  for (let j = 0; j < shape.n; j++) addTo(after, j, t[j], 0);
  addRounded(after, shape.n, shape.rows, t);
  return after;
}

/** Bounds on t'Ht and ‖Ht‖: by ‖H‖ where that is negligible beside s, and otherwise by the product. */
function curvatureAlong({ shape }: Form, t: Float64Array, s: number): Gap['step'] {
  const normT = normUp(t);
  const normHt = up(shape.hNorm * normT);
  const tHt = up(normHt * normT);
  if (tHt <= 2 ** -30 * s) return { t, tHt, normHt };

  const Ht = zeroSums(shape.n);
  addRounded(Ht, 0, shape.H, t);
  let [sum, size] = [0, 0];
  for (let j = 0; j < shape.n; j++) {
    sum += t[j] * Ht.low[j];
    size += Math.abs(t[j] * Ht.low[j]);
  }
  const normError = normUp(Ht.error);
  const error = up(up(gamma(shape.n) * size + TINY) + up(normT * normError));
  return { t, tHt: up(sum + error), normHt: up(normUp(Ht.low) + normError) };
}

/**
 * F3: the least τ, give or take rounding, for which `activity` moved by τ·direction passes F2; for the direction
 * x̂ − x it is the paper's 1 − θ of (11). Only a proposal: F2 decides.
 */
export function liftLength(form: Form, independence: Independence, activity: Sums, direction: Float64Array): number {
  const { rowNorm } = form.shape;
  const { constraint, sign, value } = sidesOf(form);
  const rate = activityOf(form, direction);
  const offset = distanceToEqualities(independence, activity, form.lower);
  const offsetRate = distanceToEqualities(independence, rate);
  // F2 will find these errors again, in its values and in its margins, and the rounding of the step on top.
  const room = 4;
  let length = 0;
  for (let i = 0; i < constraint.length; i++) {
    const k = constraint[i];
    const need = room * (differenceError(activity, k, value[i]) + rowNorm[k] * offset);
    const deficit = need - sign[i] * difference(activity, k, value[i]);
    if (!(deficit > 0)) continue;
    const gain = sign[i] * difference(rate, k, 0) - room * (differenceError(rate, k, 0) + rowNorm[k] * offsetRate);
    length = gain > 0 ? Math.max(length, deficit / gain) : Infinity;
  }
  return length;
}

/** F2 for the point lifted along `direction` just as far as it needs. */
export function proveLifted(
  form: Form,
  independence: Independence,
  point: EvaluatedPoint,
  direction: Float64Array,
): Gap | undefined {
  // The floor keeps the step clear of the allowance for underflow.
  const length = Math.max(liftLength(form, independence, point.activity, direction), 2 ** -300);
  if (!(length < Infinity)) return undefined;
  return proveFeasible(form, independence, point, plus(zeros(form.shape.n), direction, length));
}
