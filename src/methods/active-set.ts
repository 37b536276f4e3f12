// What the active-set solvers do to a point and to its active set.
import { integers, zeros } from '../linalg/allocate.js';
import * as passes from '../linalg/machine/passes.js';
import { largest } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { activityOf, type Point } from '../proof/index.js';
import { type ActiveSet, BEND } from './guess.js';
import { type EvaluatedPoint, withProducts } from './point.js';
import { DIRECTION_NOISE, PRECISE_NOISE } from './settings.js';

export function activeBound({ lower, upper, penalties }: StandardForm, active: ActiveSet, k: number): number {
  return active[k] === BEND ? penalties!.bend[k] : active[k] < 0 ? upper[k] : lower[k];
}

export function moveOntoActiveSet(
  { structure, lower, upper, penalties }: StandardForm,
  active: ActiveSet,
  { x, z }: Point,
): void {
  const { n, size, role } = structure;
  passes.releaseInactive(0, size, z, role, active, penalties?.least, penalties?.most);
  passes.holdVariables(0, n, x, role, active, lower, upper, penalties?.bend);
}

/**
 * Gives each held variable its entry of the gradient as multiplier, and puts the descent of the free ones in `descent`.
 * Gives the level below which that is noise.
 */
export function holdByGradient(
  { structure: { n, role } }: StandardForm,
  active: ActiveSet,
  { z, gradient }: EvaluatedPoint,
  descent = zeros(n),
): number {
  return passes.holdByGradient(0, n, descent, z, role, active, gradient, PRECISE_NOISE, 0);
}

/** Adds the inequalities that are violated and the bends that are crossed, and drops those whose multipliers are wrong. */
export function correctActiveSet(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  xError: number,
  zError: number,
): number {
  const { structure, lower, upper, penalties } = form;
  const { size, role, rowNorm } = structure;
  const { least, most, bend } = penalties ?? {};
  return passes.correctActiveSet(
    0,
    size,
    active,
    role,
    rowNorm,
    lower,
    upper,
    least,
    most,
    bend,
    point.activity,
    point.z,
    xError,
    zError,
    0,
  );
}

/** The point without each multiplier that noise has left with the wrong sign, or outside its box. */
export function withRightSigns(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  isPrecise: boolean,
): EvaluatedPoint {
  if (releaseWrong(form, active, point) === 0) return point;
  // The variables that are held take up what the rows have let go.
  const again = withProducts(form, point, isPrecise);
  holdByGradient(form, active, again);
  releaseWrong(form, active, again);
  return again;
}

/** Gives the number of rows among them. */
function releaseWrong({ structure: { n, size }, penalties }: StandardForm, active: ActiveSet, { z }: Point): number {
  return passes.releaseWrong(0, size, z, active, penalties?.least, penalties?.most, n, 0);
}

/** Moves x along a direction to the first inequality or bend in its way, which joins the active set. False if there is none. */
export function stepToConstraint(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  direction: Float64Array,
  noiseShare = DIRECTION_NOISE,
): boolean {
  const { structure, lower, upper, penalties } = form;
  const { n, size, role, rowNorm } = structure;
  const { least, most, bend } = penalties ?? {};
  const rate = activityOf(form, direction);
  const noise = noiseShare * largest(direction);
  const blocker = integers(2);
  const length = passes.stepToConstraint(
    0,
    size,
    blocker,
    role,
    active,
    rowNorm,
    lower,
    upper,
    least?.high,
    most?.high,
    bend,
    point.activity,
    point.z.high,
    rate,
    noise,
    Infinity,
  );
  if (length === Infinity) return false;
  active[blocker[0]] = blocker[1];
  passes.addStep(0, n, point.x, direction, length);
  return true;
}
