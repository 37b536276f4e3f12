// A bound from the iterate as it stands: entries on their bounds take the gradient as multiplier, for one product.
import { zeros } from '../../linalg/allocate.js';
import { addTransposedProduct, addTransposedSizes } from '../../linalg/csc.js';
import { complete, type Steps } from '../../linalg/steps.js';
import { largest, plus } from '../../linalg/vector.js';
import { solveByCg } from '../../methods/active-set-cg.js';
import type { ActiveSolution } from '../../methods/active-set-direct.js';
import { activeWithin, violationOf } from '../../methods/guess.js';
import { guessBends } from '../../methods/guess-bends.js';
import { toPoint } from '../../methods/point.js';
import type { StandardForm } from '../../problem/form.js';
import { toScaled } from '../../problem/matrices.js';
import { curvatureDiagonal, gradientAt, plainActivity } from '../../problem/objective.js';
import { multiplierAt } from '../../problem/penalties.js';
import {
  activityOf,
  enclose,
  examine,
  type FeasiblePoint,
  proveFeasible,
  proveFeasibleExactly,
} from '../../proof/index.js';
import { enclosureOf } from '../choice.js';
import { hasFewRows } from '../cost.js';
import { testAssumption } from '../curvature/assumption.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { independenceOnActiveSet } from '../feasibility/independence.js';
import { learn } from '../knowledge.js';
import { ITERATE_NOISE } from '../settings.js';
import type { Knowledge } from '../types.js';

/** It may overwrite x. */
export function* boundEarly(knowledge: Knowledge, given: Float64Array): Steps {
  const { form } = knowledge;
  const x = toScaled(form.structure, given);
  const before = enclosureOf(knowledge);
  if (form.model.assume) testAssumption(form, before ? plus(x, before.scaled.centre, -1) : x);
  // With many rows the multipliers would take a factorisation, and without them the bound would say nothing.
  const curvature = hasFewRows(form.structure) ? yield* likelyCurvature(form) : undefined;
  const feasible = curvature && (yield* feasibleNear(knowledge, x));
  yield;
  if (feasible) learn(knowledge, { enclosure: enclose(feasible, curvature) });
}

/** x on the constraints and the bends that it is within `distance` of, with the multipliers that fit best. */
function withMultipliers(form: StandardForm, x: Float64Array, distance: number): Steps<ActiveSolution | undefined> {
  const activity = activityOf(form, x);
  const active = activeWithin(form, activity, distance);
  const point = toPoint(x, zeros(form.structure.size));
  guessBends(form, activity, active, point.z.high, distance);
  return solveByCg(form, active, point, { enough: 0, steps: 0 });
}

function* feasibleNear({ form, known }: Knowledge, x: Float64Array): Steps<FeasiblePoint | undefined> {
  const solution = yield* withMultipliers(form, x, ITERATE_NOISE * largest(x));
  yield;
  const point = solution && examine(form, solution.point, false);
  yield;
  const independence = point && (yield* independenceOnActiveSet(form.structure, solution.active));
  yield;
  return (
    (independence && proveFeasible(point, independence)) ??
    (point && !known.proved ? yield* proveFeasibleExactly(point) : undefined)
  );
}

/** Whether x could be within `distance` of a minimiser, and within `reach` of feasible, all in the user's units. */
export function mayBeOptimal(form: StandardForm, given: Float64Array, distance: number, reach: number): boolean {
  const { structure } = form;
  const x = toScaled(structure, given);
  const scale = largest(structure.scale, 0, structure.n);
  // Many rows would need a factorisation for their multipliers. Those of the penalties follow from x.
  const canTell = hasFewRows(structure) || structure.firstOfD === structure.n;
  return (
    (!canTell || isStationary(form, x, scale * distance)) &&
    violationOf(form, { high: plainActivity(structure, x) }) <= scale * reach
  );
}

/** By the gradient along the active set of x. */
function isStationary(form: StandardForm, x: Float64Array, distance: number): boolean {
  const { n, firstOfD, hNorm } = form.structure;
  const residual = firstOfD > n ? residualWithRows(form, x, distance) : gradientAt(form, x);
  const leeway = addPenalties(form, x, distance, residual);
  const diagonal = curvatureDiagonal(form.structure);
  for (let j = 0; j < n; j++) {
    // Row j of a semidefinite H has a norm of at most √(Hⱼⱼ‖H‖).
    const limit = 2 * Math.sqrt(Math.abs(diagonal[j]) * hNorm) * distance + ITERATE_NOISE * Math.abs(form.v[j]);
    const room = residual[j] > 0 ? x[j] - form.lower[j] : form.upper[j] - x[j];
    if (!(Math.abs(residual[j]) <= limit + (leeway?.[j] ?? 0) || room <= distance)) return false;
  }
  return true;
}

/** Adds to a gradient the middle of the slopes that the penalties have within `distance` of x. Gives half their range. */
function addPenalties(
  { structure, penalties }: StandardForm,
  x: Float64Array,
  distance: number,
  gradient: Float64Array,
): Float64Array | undefined {
  if (!penalties) return undefined;
  const { n, size, M, rowNorm } = structure;
  const activity = plainActivity(structure, x);
  const [middle, half] = [size, size].map(zeros);
  for (const k of penalties.listed) {
    const t = activity[k] - penalties.bend[k];
    const most = multiplierAt(penalties, k, t - distance * rowNorm[k]);
    middle[k] = (most + multiplierAt(penalties, k, t + distance * rowNorm[k])) / 2;
    half[k] = most - middle[k] + ITERATE_NOISE * Math.abs(most);
  }
  gradient.set(addTransposedProduct(plus(gradient, middle, -1), M, middle.subarray(n), -1));
  return addTransposedSizes(half.slice(0, n), M, half.subarray(n));
}

/** The gradient less the rows' best share of it. */
function residualWithRows(form: StandardForm, x: Float64Array, distance: number): Float64Array {
  const solution = complete(withMultipliers(form, x.slice(), distance));
  return solution ? plus(solution.point.gradient.high, solution.point.gradient.low) : x.map(() => NaN);
}
