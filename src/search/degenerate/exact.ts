// Exact arithmetic, once floating point has done what it can: docs/exact.md.
import { type Dyadic, quotientOf } from '../../linalg/rational-dyadic.js';
import type { Steps } from '../../linalg/steps.js';
import { type Budget, withinBudget, type Work } from '../../linalg/work.js';
import { type ExactOutcome, pivotExactly, type Start } from '../../methods/exact-pivots.js';
import { toPoint, withProducts } from '../../methods/point.js';
import type { Form } from '../../problem/form.js';
import {
  encloseExactly,
  prepareExactSystem,
  proveContradiction,
  proveInfeasible,
  proveUnboundedFrom,
  systemCost,
} from '../../proof/index.js';
import { hasAnswer, isSettled, needsPrecision } from '../choice.js';
import { BARRIER_ROUNDS, ifItFits, roundCost } from '../cost.js';
import { exactConvexity } from '../curvature/convexity.js';
import { encloseIllConditioned } from '../curvature/ill-conditioned.js';
import { type Finding, type Knowledge, learn, type Proof } from '../knowledge.js';
import { describeRay } from '../names.js';
import { describeContradiction } from '../no-minimiser/farkas.js';

/** In multiply-adds, of which a second holds about 10⁹. */
const BUDGET = {
  /** To make "nearby" into "proved", beside as much again as the barrier method takes. */
  cheap: 1e8,
  /** The most that this may come to. */
  cheapAtMost: 5e8,
  /** Where there is no answer yet. */
  unanswered: 1e10,
  strict: 6e10,
  /** Far more than the pivots of a small problem take. It is there so that no run can be endless. */
  small: 1e12,
};

/** Up to this many variables, and as many rows, the budget is no limit. */
const SMALL = 60;
/** The whole check costs at least this many times what reading the data does. */
const PASSES = 3;

function budgetOf(knowledge: Knowledge): Budget {
  const { shape } = knowledge.form;
  if (hasAnswer(knowledge) && !knowledge.strict) {
    const isHopeless = PASSES * systemCost(shape) > BUDGET.cheapAtMost;
    return { left: isHopeless ? 0 : Math.min(BUDGET.cheap + BARRIER_ROUNDS * roundCost(shape), BUDGET.cheapAtMost) };
  }
  const isSmall = Math.max(shape.n, shape.size - shape.n) <= SMALL;
  return { left: BUDGET[isSmall ? 'small' : knowledge.strict ? 'strict' : 'unanswered'] };
}

function* attempt(knowledge: Knowledge, work: Work<Finding>): Steps<Finding> {
  const budget = budgetOf(knowledge);
  const fits = PASSES * systemCost(knowledge.form.shape) <= budget.left;
  return (fits ? yield* withinBudget(budget, work) : undefined) ?? { exact: 'over-budget' };
}

/** Runs once, when the search in floating point has ended without a proof that serves. */
export function* concludeExactly(knowledge: Knowledge): Steps {
  if (!isSettled(knowledge) || !needsPrecision(knowledge)) return;
  const { start } = knowledge.known;
  learn(knowledge, start && (yield* ifItFits(encloseIllConditioned(knowledge, start, budgetOf(knowledge).left))));
  if (needsPrecision(knowledge)) learn(knowledge, yield* attempt(knowledge, solveExactly(knowledge)));
  // Presolve has moved a bound in the hope of a nearby answer, and there is none.
  const claim = knowledge.known.nearby ? undefined : proveContradiction(knowledge.form);
  if (claim) learn(knowledge, { proof: { claim, message: knowledge.form.contradiction! } });
}

/** Where an exact minimiser is one of many, and floating point has found one nearer to x, makes that exact too. */
export function* followExactly(knowledge: Knowledge, x: Float64Array): Steps {
  const { proved, nearby, start } = knowledge.known;
  if (!proved?.fixed || !nearby?.fixed || !start || tried.has(start)) return;
  tried.add(start);
  learn(knowledge, { enclosure: (yield* attempt(knowledge, solveExactly(knowledge))).enclosure }, x);
}

const tried = new WeakSet<Start>();

function* solveExactly(knowledge: Knowledge): Work<Finding> {
  const { form, known } = knowledge;
  const convexity = yield* exactConvexity(form);
  if (!convexity) return { exact: 'not-convex' };
  yield* prepareExactSystem(form.shape);
  const start = known.start ?? coldStart(form);
  const outcome = yield* pivotExactly(form, start);
  if (outcome?.status === 'solved')
    return { exact: 'done', deadEnd: 'precision', enclosure: yield* encloseExactly(form, outcome.point, convexity) };
  // A problem that has no minimiser only by its last digits keeps the answer to the nearby one.
  return {
    exact: 'done',
    proof: outcome && !hasAnswer(knowledge) ? yield* proveNoMinimiser(form, start, outcome) : undefined,
  };
}

function* proveNoMinimiser(form: Form, start: Start, { status, point }: ExactOutcome): Work<Proof | undefined> {
  const { n } = form.shape;
  const inDoubles = (numbers: readonly Dyadic[]): Float64Array =>
    Float64Array.from(numbers, (entry) => quotientOf(entry, point.denominator));
  if (status === 'infeasible') {
    const y = point.numerators.slice(n);
    const claim = proveInfeasible(form, [...y.keys()], y);
    return claim && { claim, message: describeContradiction(form, inDoubles(y)) };
  }
  const feasible = yield* pivotExactly(form, start, true);
  if (feasible?.status === 'infeasible') return yield* proveNoMinimiser(form, start, feasible);
  const claim = feasible && (yield* proveUnboundedFrom(form, feasible.point, point.numerators));
  return claim && { claim, message: describeRay(inDoubles(point.numerators.slice(0, n))) };
}

function coldStart(form: Form): Start {
  const { n, size } = form.shape;
  return {
    point: withProducts(form, toPoint(new Float64Array(n), new Float64Array(size)), false),
    active: new Int8Array(size),
  };
}
