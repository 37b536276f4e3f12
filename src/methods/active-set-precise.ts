// A primal active-set method with factors in double-double, for curvature that doubles cannot tell from 0.
import { zeros } from '../linalg/allocate.js';
import { addProduct } from '../linalg/csc.js';
import { addAt } from '../linalg/double-double.js';
import type { Steps } from '../linalg/steps.js';
import { largest, plus } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { layOutInSteps } from '../problem/kkt-layout.js';
import { type Point, timesF } from '../proof/index.js';
import {
  correctActiveSet,
  holdByGradient,
  moveOntoActiveSet,
  stepToConstraint,
  unknownsOf,
  withRightSigns,
} from './active-set.js';
import { type ActiveSolution, residualsOn } from './active-set-direct.js';
import type { Start } from './exact-pivots.js';
import type { ActiveSet } from './guess.js';
import { createKkt, type Kkt } from './kkt.js';
import { pivotSizesOf } from './pivot-sizes.js';
import { copyPoint, withProducts } from './point.js';
import * as settings from './settings.js';

/** `least` is at most the least eigenvalue on the equalities. Undefined if `rounds` factorisations do not reach x*. */
export function* solveIllConditioned(
  form: StandardForm,
  start: Start,
  least: number,
  rounds: number,
): Steps<ActiveSolution | undefined> {
  const { structure } = form;
  const { n, size } = structure;
  const ofRows = Math.min(
    Math.max(settings.ROW_NOISE / least, settings.PRECISE_PROXIMAL_WEIGHT),
    settings.MOST_ROW_DAMPING,
  );
  const damping = pivotSizesOf(structure).map((entry, k) =>
    k < n ? Math.max(least / settings.DAMPING_MARGIN, settings.LEAST_DAMPING * entry) : -ofRows * entry,
  );
  const active = start.active.slice();
  let point = copyPoint(start.point);
  for (let round = 0; round < rounds; round++) {
    moveOntoActiveSet(form, active, point);
    const before = withProducts(form, copyPoint(point), true);
    const kkt = createKkt(yield* layOutInSteps(structure, unknownsOf(structure, active)), true);
    yield* kkt.factorInSteps(damping);
    const step = yield* refine(form, active, kkt, point);
    // What is left of the step is below the last digit of x, but the misfit can still take it (B5).
    for (let k = n; k < size; k++) addAt(point.z, k, -step[k]);
    const misfit = timesF(structure, point.x, true, form.g);
    addProduct(zeros(structure.F.rows), structure.F, step).forEach((entry, i) => addAt(misfit, i, entry));
    const solved = withProducts(form, { ...point, misfit }, true);
    holdByGradient(form, active, solved);
    const corrected = active.slice();
    const xError = 8 * largest(step, 0, n);
    if (!(xError < Infinity)) return undefined;
    if (
      correctActiveSet(form, corrected, solved, xError, 8 * largest(step, n) + 4 * largest(solved.gradient.error)) === 0
    ) {
      const factors = { active, kkt, isPrecise: true, isProximal: false };
      return {
        point: withRightSigns(form, active, solved, true),
        isPrecise: true,
        quality: 'converged',
        active,
        factors,
      };
    }
    // Going only as far as the first constraint in the way keeps the objective falling, so that no active set returns.
    const isBlocked = corrected.some((sign, k) => sign !== 0 && active[k] === 0);
    if (isBlocked && stepToConstraint(form, active, before, plus(point.x.high, before.x.high, -1), 0)) point = before;
    else active.set(corrected);
  }
  return undefined;
}

/** Newton's steps until they stop shrinking. Gives the last, which is not taken. */
function* refine(form: StandardForm, active: ActiveSet, kkt: Kkt, point: Point): Steps<Float64Array> {
  const { n, size } = form.structure;
  // Rounding a step to doubles undoes the gain of every second one.
  for (let count = 0, [older, old] = [Infinity, Infinity]; ; count++) {
    yield;
    const step = kkt.solve(residualsOn(form, active, withProducts(form, point, true)).step);
    const length = largest(step, 0, n);
    if (count === settings.MOST_NEWTON_STEPS || (count > 2 && !(length < older / 2))) return step;
    [older, old] = [old, length];
    for (let k = 0; k < size; k++) addAt(k < n ? point.x : point.z, k, k < n ? step[k] : -step[k]);
  }
}
