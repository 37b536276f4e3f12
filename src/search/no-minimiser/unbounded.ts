// An unbounded problem takes a ray along which the objective falls, and a point to start it from.
import { zeros } from '../../linalg/allocate.js';
import { signOf } from '../../linalg/rational-dyadic.js';
import type { Steps } from '../../linalg/steps.js';
import { dot, largest } from '../../linalg/vector.js';
import { pivotExactly, startAt } from '../../methods/exact-pivots.js';
import { activeWithin } from '../../methods/guess.js';
import { isLive, type StandardForm } from '../../problem/form.js';
import { curvatureDiagonal } from '../../problem/objective.js';
import { proveUnbounded } from '../../proof/index.js';
import { onBudget } from '../budget.js';
import { isFinished } from '../choice.js';
import { needsMatrixFree } from '../cost.js';
import { projectOnNullSpace } from '../degenerate/null-space.js';
import { learn, type Search } from '../knowledge.js';
import * as settings from '../settings.js';
import type { Knowledge } from '../types.js';
import { alongRay } from './exact-ray.js';
import { centreOf, witnessNear } from './witness.js';

/** The answer does not depend on the point that prompts the search, so it runs once. */
const searched = new WeakSet<Knowledge>();

export function* findRay(knowledge: Knowledge, search: Search): Steps {
  const { form, known } = knowledge;
  if (known.proved || known.nearby || searched.has(knowledge) || needsMatrixFree(form.structure)) return;
  searched.add(knowledge);
  const cone = recessionCone(form);
  const d = alongOneVariable(cone, form.v) ?? (yield* steepestRay(cone, form.v));
  // A ray hides from the barrier method that the constraints contradict each other, so this may end the search too.
  const centre = d && (yield* centreOf(knowledge));
  if (!centre || isFinished(knowledge)) return;
  const { point } = startAt(cone, d, zeros(form.structure.size));
  const active = activeWithin(cone, point.activity, settings.ZERO_RATE * largest(d));
  const ray = (yield* onBudget(knowledge, pivotExactly(cone, { point, active })))?.point.numerators;
  const witness = ray?.some(signOf) && (yield* witnessNear(knowledge, centre, search));
  const claim = ray && witness && (yield* onBudget(knowledge, proveUnbounded(form, witness, ray)));
  if (claim) learn(knowledge, { noMinimiser: alongRay(claim) });
}

/** The rays without curvature are the minimisers of this problem. */
function recessionCone(form: StandardForm): StandardForm {
  const [lower, upper] = [form.lower, form.upper].map((bounds) =>
    bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound)),
  );
  return { ...form, lower, upper, v: zeros(form.v.length), vRest: [], g: zeros(form.g.length) };
}

/** A bound that was left out is the usual cause. This finds it however small its cost is beside the others. */
function alongOneVariable({ structure, lower, upper }: StandardForm, v: Float64Array): Float64Array | undefined {
  const { n, M } = structure;
  const curvature = curvatureDiagonal(structure);
  const allows = (k: number, rate: number): boolean => lower[k] <= rate && rate <= upper[k];
  const found = v.findIndex((cost, j) => {
    if (cost === 0 || curvature[j] !== 0 || !isLive(structure, j) || !allows(j, -cost)) return false;
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++)
      if (!allows(n + M.rowIdx[p], -Math.sign(cost) * M.values[p])) return false;
    return true;
  });
  return found < 0 ? undefined : zeros(n).fill(-Math.sign(v[found]), found, found + 1);
}

/** −v projected on the rays without curvature. */
function* steepestRay({ structure, lower, upper }: StandardForm, v: Float64Array): Steps<Float64Array | undefined> {
  const slope = largest(v);
  if (!(slope > 0)) return undefined;
  const target = v.map((entry) => -entry / slope);
  const d = yield* projectOnNullSpace(structure, target, lower, upper);
  // On a cone, the projection d of t has t'd = d'd. What is only the error of the method has not.
  return d && largest(d) > settings.LEAST_RAY && dot(target, d) > dot(d, d) / 2 ? d : undefined;
}
