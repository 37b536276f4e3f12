// Exact arithmetic, once floating point has done what it can: docs/exact.md.
import { zeros } from '../../linalg/allocate.js';
import { complete, type Steps } from '../../linalg/steps.js';
import { largest, plus } from '../../linalg/vector.js';
import { withinBudget, type Work } from '../../linalg/work.js';
import { roundedPoint } from '../../methods/exact-basis.js';
import { pivotExactly, type Start, startAt } from '../../methods/exact-pivots.js';
import { type StandardForm, isLive } from '../../problem/form.js';
import { allowedMoves, encloseExactly, prepareExactSystem, systemCost } from '../../proof/index.js';
import type { Candidate } from '../candidates/candidate.js';
import { hasAnswer } from '../choice.js';
import { roundCost } from '../cost.js';
import { exactConvexity } from '../curvature/convexity.js';
import { type Finding, type Knowledge, learn } from '../knowledge.js';
import { proveNoMinimiser } from '../no-minimiser/exact-ray.js';
import * as settings from '../settings.js';
import { proveNearbyAt } from './nearby.js';

export function budgetOf(knowledge: Knowledge): number {
  const { structure } = knowledge.form;
  const size = Math.max(structure.n, structure.size - structure.n);
  if (knowledge.strict || !hasAnswer(knowledge)) {
    return size <= settings.ALWAYS_EXACT_SIZE
      ? Infinity
      : knowledge.strict
        ? settings.STRICT_BUDGET
        : settings.UNANSWERED_BUDGET;
  }
  // An H that is not exactly semidefinite shows that early, and one that is should not have moved.
  if (size <= settings.CHEAP_EXACT_SIZE || knowledge.known.nearby?.hPerturbation) return settings.CHEAP_BUDGET;
  // Forecasting the barrier method may take an ordering, which a large problem is not to pay for.
  const isHopeless = settings.EXACT_PASSES * systemCost(structure) > settings.CHEAP_BUDGET;
  return isHopeless ? 0 : Math.min(settings.EXACT_ROUNDS * roundCost(structure), settings.CHEAP_BUDGET);
}

export function* solveExactly(knowledge: Knowledge): Steps<Finding> {
  const left = budgetOf(knowledge);
  const fits = settings.EXACT_PASSES * systemCost(knowledge.form.structure) <= left;
  return (fits ? yield* withinBudget(left, pivotAndCheck(knowledge)) : undefined) ?? { exact: 'over-budget' };
}

const followed = new WeakSet<Start>();

/** Where an exact minimiser is one of many, and floating point has found one nearer to x, makes that exact too. */
export function* followExactly(knowledge: Knowledge, x: Float64Array): Steps {
  const { proved, nearby, start } = knowledge.known;
  if (!proved?.nonUnique || !nearby?.nonUnique || !start || followed.has(start)) return;
  followed.add(start);
  learn(knowledge, { enclosure: (yield* solveExactly(knowledge)).enclosure }, x);
}

function* pivotAndCheck(knowledge: Knowledge): Work<Finding> {
  const { form, known } = knowledge;
  // A problem that has no minimiser only by its last digits keeps the answer to the nearby one.
  const isAnswered =
    hasAnswer(knowledge) && (known.nearby?.vMove ?? 0) <= settings.LEAST_SLOPE * (largest(form.v) || Infinity);
  // Elimination with the rows is slow to fail, so a larger problem that has its answer does without it.
  const convexity = yield* exactConvexity(form, !isAnswered || form.structure.n <= settings.CHEAP_EXACT_SIZE);
  const exact = convexity ? 'done' : 'not-convex';
  if (!convexity && isAnswered) return { exact };
  yield* prepareExactSystem(form.structure);
  const start = known.start ?? startAt(form, zeros(form.structure.n), zeros(form.structure.size));
  const outcome = yield* pivotExactly(form, start);
  if (convexity && outcome?.status === 'solved') {
    return { exact, deadEnd: 'precision', enclosure: yield* encloseExactly(form, outcome.point, convexity) };
  }
  // Where rounding has spoilt feasibility or convexity, the pivots still lead to a nearby problem's minimiser.
  if (outcome && outcome.status !== 'unbounded' && !knowledge.strict && !hasAnswer(knowledge)) {
    let relaxed = yield* solveRelaxed(form, start);
    // Where convexity needs the equalities, relaxing them all spoils the pivots, so each row is tried alone.
    for (let k = form.structure.n; !relaxed && convexity?.weight && k < form.structure.size; k++) {
      relaxed = yield* solveRelaxed(form, start, k);
    }
    if (relaxed) complete(proveNearbyAt(knowledge, relaxed));
  }
  const isMended = outcome?.status === 'infeasible' ? hasAnswer(knowledge) : isAnswered;
  const found = outcome && (yield* proveNoMinimiser(form, start, outcome));
  return { exact, [isMended ? 'byRounding' : 'noMinimiser']: found };
}

/** Pivots with each constraint moved by half of what it may, which meets those that conflict by rounding alone. */
function* solveRelaxed(form: StandardForm, start: Start, only?: number): Work<Candidate | undefined> {
  const moves = allowedMoves(form, start.point.x.high).map((move, k) =>
    k === (only ?? k) && isLive(form.structure, k) && move > settings.LEAST_MOVE ? move / 2 : 0,
  );
  const outcome = yield* pivotExactly(
    { ...form, lower: plus(form.lower, moves, -1), upper: plus(form.upper, moves) },
    start,
  );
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
