// What the active-set solvers do to a point and to its active set.
import { addAt, type Precise, setAt } from '../linalg/double-double.js';
import { difference } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import { EQUALITY, type StandardForm, INEQUALITY, type Structure } from '../problem/form.js';
import { aboveLeast, belowMost, isBent, type Penalties, setToEnd } from '../problem/penalties.js';
import { activityOf, type Point } from '../proof/index.js';
import { type ActiveSet, BEND, nearerSign, sideOf, slackOf } from './guess.js';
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

export function activeBound({ lower, upper, penalties }: StandardForm, active: ActiveSet, k: number): number {
  return active[k] === BEND ? penalties!.bend[k] : active[k] < 0 ? upper[k] : lower[k];
}

/** Gives constraint k the multiplier of one that is left out: 0, or the nearer end of the box of its penalty. */
function release({ penalties }: StandardForm, z: Precise, k: number): void {
  if (penalties) setToEnd(penalties, z, k, sideOf(penalties, k, z.high[k]));
  else setAt(z, k, 0);
}

/** How far multiplier k is from those that do not go with holding its constraint in this way. */
function marginOf({ penalties }: StandardForm, z: Precise, k: number, held: number): number {
  if (!penalties) return held * z.high[k];
  const [above, below] = [aboveLeast(penalties, z, k), belowMost(penalties, z, k)];
  return held === BEND ? Math.min(above, below) : held > 0 ? -below : -above;
}

/** How far a penalty that is left out is from its bend, on the side that its multiplier stands for. */
const wayToBend = (penalties: Penalties, { z, activity }: EvaluatedPoint, k: number): number =>
  sideOf(penalties, k, z.high[k]) * difference(activity, k, penalties.bend[k]);

export function moveOntoActiveSet(form: StandardForm, active: ActiveSet, { x, z }: Point): void {
  const { structure } = form;
  for (let k = 0; k < structure.size; k++) {
    if (!isHeld(structure, active, k)) release(form, z, k);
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

/** Adds the inequalities that are violated and the bends that are crossed, and drops those whose multipliers are wrong. */
export function correctActiveSet(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  xError: number,
  zError: number,
): number {
  const { structure, penalties } = form;
  const { size, role, rowNorm } = structure;
  let changes = 0;
  for (let k = 0; k < size; k++) {
    if (role[k] !== INEQUALITY) continue;
    let sign = active[k];
    if (sign === 0) {
      const nearer = nearerSign(form, point.activity, k);
      const noise = xError * rowNorm[k] + 4 * point.activity.error[k];
      if (penalties && isBent(penalties, k) && wayToBend(penalties, point, k) < -noise) sign = BEND;
      else if (slackOf(form, point.activity, k, nearer) < -noise) sign = nearer;
    } else if (marginOf(form, point.z, k, sign) < -zError) sign = 0;
    if (sign !== active[k]) changes++;
    active[k] = sign;
  }
  return changes;
}

/** The point without each multiplier that noise has left with the wrong sign, or outside its box. */
export function withRightSigns(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  isPrecise: boolean,
): EvaluatedPoint {
  let rowChanged = false;
  for (let k = 0; k < active.length; k++) {
    if (active[k] === 0 || marginOf(form, point.z, k, active[k]) >= 0) continue;
    release(form, point.z, k);
    rowChanged ||= k >= form.structure.n;
  }
  return rowChanged ? withProducts(form, point, isPrecise) : point;
}

/** Moves x along a direction to the first inequality or bend in its way, which joins the active set. False if there is none. */
export function stepToConstraint(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  direction: Float64Array,
  noiseShare = DIRECTION_NOISE,
): boolean {
  const { structure, penalties } = form;
  const { n, size, role, rowNorm } = structure;
  const rate = activityOf(form, direction);
  const noise = noiseShare * largest(direction);
  let first = -1;
  let held = 0;
  let length = Infinity;
  for (let k = 0; k < size; k++) {
    const speed = difference(rate, k, 0);
    if (role[k] !== INEQUALITY || active[k] !== 0 || !(Math.abs(speed) > noise * rowNorm[k])) continue;
    const way = Math.max(0, slackOf(form, point.activity, k, -Math.sign(speed))) / Math.abs(speed);
    if (way < length) [first, held, length] = [k, -Math.sign(speed), way];
    if (!penalties || !isBent(penalties, k) || sideOf(penalties, k, point.z.high[k]) * speed > 0) continue;
    const toBend = Math.max(0, wayToBend(penalties, point, k)) / Math.abs(speed);
    if (toBend < length) [first, held, length] = [k, BEND, toBend];
  }
  if (first < 0) return false;
  active[first] = held;
  for (let j = 0; j < n; j++) addAt(point.x, j, length * direction[j]);
  return true;
}
