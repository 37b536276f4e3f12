// What the active-set solvers do to a point and to its active set.
import { addAt, setAt } from '../linalg/double-double.js';
import { difference } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import { EQUALITY, type StandardForm, INEQUALITY, type Structure } from '../problem/form.js';
import { activityOf, type Point } from '../proof/index.js';
import { type ActiveSet, nearerSign, slackOf } from './guess.js';
import { type EvaluatedPoint, withProducts } from './point.js';
import { DIRECTION_NOISE } from './settings.js';

/** Whether constraint k is held at a bound, as an equality or by the active set. */
export function isHeld({ role }: Structure, active: ActiveSet, k: number): boolean {
  return role[k] === EQUALITY || active[k] !== 0;
}

/** Picks the unknowns of an active set's KKT system: the variables that are free, and the rows that are held. */
export function unknownsOf(structure: Structure, active: ActiveSet): (k: number) => boolean {
  return (k) => isHeld(structure, active, k) === k >= structure.n;
}

export function activeBound({ lower, upper }: StandardForm, active: ActiveSet, k: number): number {
  return active[k] < 0 ? upper[k] : lower[k];
}

export function moveOntoActiveSet(form: StandardForm, active: ActiveSet, { x, z }: Point): void {
  const { structure } = form;
  for (let k = 0; k < structure.size; k++) {
    if (!isHeld(structure, active, k)) setAt(z, k, 0);
    else if (k < structure.n) setAt(x, k, activeBound(form, active, k));
  }
}

/** Gives each held variable its entry of the gradient as multiplier. */
export function holdByGradient({ structure }: StandardForm, active: ActiveSet, { z, gradient }: EvaluatedPoint): void {
  for (let j = 0; j < structure.n; j++) {
    if (!isHeld(structure, active, j)) continue;
    setAt(z, j, gradient.high[j]);
    addAt(z, j, gradient.low[j]);
  }
}

/** Adds the inequalities that are violated, and drops those whose multiplier has the wrong sign. */
export function correctActiveSet(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  xError: number,
  zError: number,
): number {
  const { size, role, rowNorm } = form.structure;
  let changes = 0;
  for (let k = 0; k < size; k++) {
    if (role[k] !== INEQUALITY) continue;
    let sign = active[k];
    if (sign === 0) {
      const nearer = nearerSign(form, point.activity, k);
      if (slackOf(form, point.activity, k, nearer) < -xError * rowNorm[k] - 4 * point.activity.error[k]) sign = nearer;
    } else if (sign * point.z.high[k] < -zError) sign = 0;
    if (sign !== active[k]) changes++;
    active[k] = sign;
  }
  return changes;
}

/** The point with 0 for each multiplier that noise has left with the wrong sign. */
export function withRightSigns(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  isPrecise: boolean,
): EvaluatedPoint {
  let rowChanged = false;
  for (let k = 0; k < active.length; k++) {
    if (active[k] * point.z.high[k] >= 0) continue;
    setAt(point.z, k, 0);
    rowChanged ||= k >= form.structure.n;
  }
  return rowChanged ? withProducts(form, point, isPrecise) : point;
}

/** Moves x along a direction to the first inequality in its way, which joins the active set. False if there is none. */
export function stepToConstraint(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  direction: Float64Array,
  noiseShare = DIRECTION_NOISE,
): boolean {
  const { n, size, role, rowNorm } = form.structure;
  const rate = activityOf(form, direction);
  const noise = noiseShare * largest(direction);
  let first = -1;
  let length = Infinity;
  for (let k = 0; k < size; k++) {
    const speed = difference(rate, k, 0);
    if (role[k] !== INEQUALITY || active[k] !== 0 || !(Math.abs(speed) > noise * rowNorm[k])) continue;
    const way = Math.max(0, slackOf(form, point.activity, k, -Math.sign(speed))) / Math.abs(speed);
    if (way < length) [first, length] = [k, way];
  }
  if (first < 0) return false;
  active[first] = -Math.sign(difference(rate, first, 0));
  for (let j = 0; j < n; j++) addAt(point.x, j, length * direction[j]);
  return true;
}
