// Rational arithmetic, once floating point has done what it can: docs/proofs/exact.md.
import { zeros } from '../../linalg/allocate.js';
import type { Steps } from '../../linalg/steps.js';
import { largest, plus } from '../../linalg/vector.js';
import { firstToEnd, type Work } from '../../linalg/work.js';
import { roundedPoint } from '../../methods/exact-basis.js';
import { type ExactOutcome, pivotExactly, type Start, startAt } from '../../methods/exact-pivots.js';
import { isLive, type StandardForm } from '../../problem/form.js';
import { ROUNDING_LEVEL } from '../../problem/presolve.js';
import {
  allowedMoves,
  type CurvatureBound,
  diameterOf,
  encloseExactly,
  prepareExactSystem,
  systemCost,
} from '../../proof/index.js';
import { budgetOf, onBudget } from '../budget.js';
import type { Candidate } from '../candidates/candidate.js';
import { hasAnswer, isSpoiltByRounding } from '../choice.js';
import { exactConvexity } from '../curvature/exact-convexity.js';
import { learn } from '../knowledge.js';
import { proveNoMinimiser } from '../no-minimiser/exact-ray.js';
import * as settings from '../settings.js';
import type { Finding, Knowledge } from '../types.js';
import { proveNearbyAt } from './nearby.js';
import { mayGainFromRise } from './risen.js';

const startOf = ({ form, known }: Knowledge): Start =>
  known.start ?? startAt(form, zeros(form.structure.n), zeros(form.structure.size));

/**
 * Where rows contradict each other by rounding, double-double follows the contradiction, and its multipliers say
 * nothing. So unless some point has been solved for, the pivots also run from the last one in doubles.
 */
function pivotFromStarts(knowledge: Knowledge, form: StandardForm): Work<ExactOutcome | undefined> {
  const { proved, nearby, inDoubles } = knowledge.known;
  const fromBest = pivotExactly(form, startOf(knowledge));
  return inDoubles && !proved && !nearby ? firstToEnd(fromBest, pivotExactly(form, inDoubles)) : fromBest;
}

/** Of several minimisers, the one nearest to x is kept. */
export function* inRationals(knowledge: Knowledge, x?: Float64Array): Steps {
  const { form } = knowledge;
  if (isSpoiltByRounding(knowledge)) return;
  if (settings.EXACT_PASSES * systemCost(form.structure) > budgetOf(knowledge))
    return learn(knowledge, { obstacle: 'over-budget' });
  const convexity = yield* exactConvexity(knowledge);
  // Without convexity the pivots can only show that there is no minimiser, which a nearby problem's answer outweighs,
  // whether it is in hand or the next rung will give it.
  if (convexity || !(isAnswered(knowledge) || mayGainFromRise(knowledge)))
    learn(knowledge, yield* onBudget(knowledge, pivotAndCheck(knowledge, convexity)), x);
}

/** Whether a nearby problem has an answer, and has not had a slope taken from it that could leave it unbounded. */
function isAnswered(knowledge: Knowledge): boolean {
  const { form, known } = knowledge;
  const isSlight = (known.nearby?.vMove ?? 0) <= settings.LEAST_SLOPE * (largest(form.v) || Infinity);
  return hasAnswer(knowledge) && (isSlight || diameterOf(form, 0) < Infinity);
}

function* pivotAndCheck(knowledge: Knowledge, convexity: CurvatureBound | undefined): Work<Finding | undefined> {
  const { form } = knowledge;
  yield* prepareExactSystem(form.structure);
  const outcome = yield* pivotFromStarts(knowledge, form);
  if (convexity && outcome?.status === 'solved')
    return { enclosure: yield* encloseExactly(form, outcome.point, convexity) };
  const found = outcome && (yield* proveNoMinimiser(form, startOf(knowledge), outcome));
  const isFinal = knowledge.strict || (outcome?.status === 'unbounded' && !isAnswered(knowledge));
  return isFinal ? { noMinimiser: found } : { byRounding: found };
}

/**
 * Where rounding has spoilt feasibility or convexity, and floating point has no answer, the pivots still lead to a
 * nearby problem's minimiser. If they do not, a problem that has no minimiser as given ends as such.
 */
export function* withRelaxedConstraints(knowledge: Knowledge): Steps {
  const { form, strict } = knowledge;
  // Pivots that ran out of budget on the problem as given would do so again.
  const isBlocked = ({ obstacles, byRounding }: Knowledge['known']): boolean =>
    strict || (obstacles.includes('over-budget') && !byRounding);
  for (const moves of relaxationsOf(form, startOf(knowledge))) {
    if (hasAnswer(knowledge) || isBlocked(knowledge.known)) break;
    const relaxed = yield* onBudget(knowledge, solveRelaxed(knowledge, moves));
    if (relaxed) yield* proveNearbyAt(knowledge, relaxed);
  }
  const { byRounding } = knowledge.known;
  if (!hasAnswer(knowledge)) learn(knowledge, { noMinimiser: byRounding });
}

/** Half of what each constraint may move: by its own right-hand side, which holds at any point, and by its terms. */
function* relaxationsOf(form: StandardForm, start: Start): Generator<Float64Array> {
  const { structure, lower, upper } = form;
  const sideOf = (k: number): number => Math.min(Math.abs(lower[k]), Math.abs(upper[k]));
  const halved = (moves: Float64Array): Float64Array =>
    moves.map((move, k) => (isLive(structure, k) && move > settings.LEAST_MOVE && move < Infinity ? move / 2 : 0));
  yield halved(lower.map((_, k) => (k < structure.n ? 0 : ROUNDING_LEVEL * sideOf(k))));
  yield halved(allowedMoves(form, start.point.x.high));
}

function* solveRelaxed(knowledge: Knowledge, moves: Float64Array): Work<Candidate | undefined> {
  const { form } = knowledge;
  yield* prepareExactSystem(form.structure);
  const outcome = yield* pivotFromStarts(knowledge, {
    ...form,
    lower: plus(form.lower, moves, -1),
    upper: plus(form.upper, moves),
  });
  if (outcome?.status !== 'solved') return undefined;
  const point = yield* roundedPoint(form, outcome.point);
  return {
    form,
    point,
    active: Int8Array.from(point.z.high, Math.sign),
    iterate: point.x.high,
    isPrecise: true,
    quality: 'converged',
  };
}
