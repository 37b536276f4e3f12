// Whether the constraints can be met, whatever the objective.
import { zeros } from '../../linalg/allocate.js';
import { diagonalMatrix, zeroMatrix } from '../../linalg/csc.js';
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { withinBudget } from '../../linalg/work.js';
import { centralPathInSteps } from '../../methods/barrier.js';
import { pivotExactly, type Start, startAt } from '../../methods/exact-pivots.js';
import { guessFromMultipliers, violationOf } from '../../methods/guess.js';
import { type StandardForm, toForm } from '../../problem/form.js';
import { fromScaled } from '../../problem/matrices.js';
import type { Enclosure, ExactPoint } from '../../proof/index.js';
import { onBudget } from '../budget.js';
import { isFinished } from '../choice.js';
import { learn, type Search, startKnowledge } from '../knowledge.js';
import { BUDGET_FLOOR, FEASIBLE_RESIDUAL } from '../settings.js';
import type { Knowledge } from '../types.js';
import { proveNoMinimiser } from './exact-ray.js';
import { findingOfRay } from './farkas.js';

/**
 * The end of the central path with no objective. It lies only on the constraints that every feasible point lies on, so
 * no point is less degenerate. If the path leads to a contradiction instead, that is learnt.
 */
export function* centreOf(knowledge: Knowledge): Steps<Start | undefined> {
  const { form } = knowledge;
  const { n, size } = form.structure;
  const structure = { ...form.structure, H: zeroMatrix(n, n), F: zeroMatrix(0, n), hNorm: 0, fNorm: 0 };
  const ratios = zeros(size);
  let remaining = 1;
  for (const point of centralPathInSteps({ ...form, structure, v: zeros(n), vRest: [], g: zeros(0) })) {
    yield;
    if (!point) continue;
    if (point.tau < 1) learn(knowledge, findingOfRay(knowledge, point));
    if (isFinished(knowledge)) break;
    const active = guessFromMultipliers(form, point.activity, point.z.high, ratios);
    remaining *= 1 - point.progress;
    const left = Math.max(remaining / point.tau, violationOf(form, point.activity) / largest(point.x.high) || 0);
    if (point.isLast || left <= FEASIBLE_RESIDUAL)
      return { point: startAt(form, point.x.high.slice(), zeros(size)).point, active };
  }
  return undefined;
}

/** What shows that there is a feasible point: an enclosure of one, or else the point itself in rationals. */
export function* witnessNear(
  knowledge: Knowledge,
  centre: Start,
  search: Search,
): Steps<Enclosure | ExactPoint | undefined> {
  const { form } = knowledge;
  // From the centre one exact solve is mostly enough. Where that is dear, floating point goes first.
  const quick = yield* withinBudget(BUDGET_FLOOR, pivotExactly(form, centre, true));
  const enclosure = quick
    ? undefined
    : yield* encloseNearest(form, fromScaled(form.structure, centre.point.x.high), search);
  if (enclosure) return enclosure;
  const outcome = quick ?? (yield* onBudget(knowledge, pivotExactly(form, centre, true)));
  if (outcome?.status !== 'infeasible') return outcome?.point;
  // With a ray, no problem nearby has a minimiser either.
  learn(knowledge, { noMinimiser: yield* onBudget(knowledge, proveNoMinimiser(form, centre, outcome)) });
  return undefined;
}

/** Encloses the feasible point that is nearest to x. */
function* encloseNearest(
  { model, structure: { scale } }: StandardForm,
  x: Float64Array,
  search: Search,
): Steps<Enclosure | undefined> {
  const weights = x.map((_, j) => scale[j] * scale[j]);
  const quadratic = { H: diagonalMatrix(weights), F: zeroMatrix(0, model.n), scale: 1 };
  const v = x.map((entry, j) => -weights[j] * entry);
  const form = toForm({ ...model, quadratic, v, g: zeros(0), vRest: [], assume: undefined });
  const aside = startKnowledge(form, { radiusAt: () => Infinity, share: 1 });
  yield* search(aside, x);
  return aside.known.proved;
}
