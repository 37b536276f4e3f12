// A fit whose condition number, once squared, is beyond double-double.
import { squaresOf } from '../../linalg/norms.js';
import { add, dyadic } from '../../linalg/rational-dyadic.js';
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, largest } from '../../linalg/vector.js';
import type { Work } from '../../linalg/work.js';
import type { Start } from '../../methods/exact-pivots.js';
import type { ActiveSet } from '../../methods/guess.js';
import { followInMultiprecision, type PathStep } from '../../methods/multiprecision-barrier.js';
import { type BasisSolution, solveOnBasis } from '../../methods/multiprecision-basis.js';
import { MULTIPRECISION_BITS } from '../../methods/settings.js';
import type { StandardForm } from '../../problem/form.js';
import { toScaled } from '../../problem/matrices.js';
import { type CurvatureBound, encloseOnBasis, prepareExactSystem, systemCost } from '../../proof/index.js';
import { budgetOf, onBudget } from '../budget.js';
import { hasAnswer, isSpoiltByRounding } from '../choice.js';
import { exactConvexity } from '../curvature/exact-convexity.js';
import { curvatureOnActiveSet } from '../curvature/on-active-set.js';
import { pinnedAt } from '../degenerate/dependencies.js';
import { runsAway } from '../degenerate/flat.js';
import { learn } from '../knowledge.js';
import * as settings from '../settings.js';
import type { Finding, Knowledge } from '../types.js';

/** A fit that is only ill-conditioned is not to end "nearby", so that answer counts as none here. */
const budgetFor = (knowledge: Knowledge): number => budgetOf(knowledge, false);

/** For each active set that has many minimisers, one of them with its factors. */
const solved = new WeakMap<ActiveSet, BasisSolution>();

/** A minimiser that owes its length to the last digits would not be returned, so it is not sought. */
export function* inMultiprecision(knowledge: Knowledge): Steps {
  const { form, known } = knowledge;
  const { start, factors } = known;
  if (!start || form.structure.F.rows === 0 || isSpoiltByRounding(knowledge)) return;
  if (hasAnswer(knowledge) && factors && runsAway(form, start, factors)) return;
  const budget = budgetFor(knowledge);
  if (settings.EXACT_PASSES * systemCost(form.structure) > budget) return;
  const convexity = yield* exactConvexity(knowledge);
  if (!convexity || (hasAnswer(knowledge) && (yield* isWellConditioned(knowledge, start)))) return;
  learn(knowledge, yield* onBudget(knowledge, solveAndCheck(form, start, convexity), budget));
}

/** Whether the variables of F have curvature once all others are held. What is left is then a tie, for the rationals. */
function* isWellConditioned(knowledge: Knowledge, start: Start): Steps<boolean> {
  const { form } = knowledge;
  const outsideF = Array.from(squaresOf(form.structure.F)).flatMap((square, j) => (square === 0 ? [j] : []));
  const pinned = [...outsideF, ...(yield* pinnedAt(knowledge, start))];
  return !!(yield* curvatureOnActiveSet(form, start.active, { pinned }));
}

function* solveAndCheck(form: StandardForm, start: Start, convexity: CurvatureBound): Work<Finding | undefined> {
  const { n } = form.structure;
  const { x, z } = start.point;
  if (!(largest(x.high) + largest(x.low) + largest(z.high) < Infinity)) return undefined;
  yield* prepareExactSystem(form.structure);
  const point = Array.from(z.high, (y, k) => (k < n ? add(dyadic(x.high[k]), dyadic(x.low[k])) : dyadic(y)));
  const fromGuess = corrector(form);
  let solution = yield* fromGuess({ active: start.active, point, bits: MULTIPRECISION_BITS });
  for (const share of settings.MULTIPRECISION_STARTS)
    solution ??= yield* followInMultiprecision(form, x.high, share * (largest(x.high) || 1), whenSteady(fromGuess));
  return solution && (yield* check(form, solution, convexity));
}

function* check(form: StandardForm, solution: BasisSolution, convexity: CurvatureBound): Work<Finding> {
  const { basis, standing } = solution;
  const enclosure = yield* encloseOnBasis(form, basis, standing.point, convexity);
  if (!enclosure?.nonUnique) return { enclosure };
  solved.set(basis.active, solution);
  return { enclosure, preciseFace: basis.active };
}

/** Of the minimisers on the active set that is known, the nearest to x. Doubles cannot tell their directions from others. */
export function* nearestOnFace(knowledge: Knowledge, x: Float64Array): Steps {
  const { form, known } = knowledge;
  const { preciseFace: active, proved } = known;
  const scaled = toScaled(form.structure, x);
  const convexity = yield* exactConvexity(knowledge);
  if (!active || !convexity || !proved?.nonUnique || !(largest(scaled) < Infinity)) return;
  const point = Array.from(active, (_, k) => dyadic(scaled[k] ?? 0));
  const work = function* (): Work<Finding | undefined> {
    if (!solved.has(active)) yield* prepareExactSystem(form.structure);
    const solution = yield* solved.get(active)?.again(point) ?? solveOnBasis(form, active, point, MULTIPRECISION_BITS);
    if (solution) solved.set(active, solution);
    return solution && (yield* check(form, solution, convexity));
  };
  learn(knowledge, yield* onBudget(knowledge, work(), budgetFor(knowledge)), x);
}

/** Gives a solution with no sign that is known to be wrong. */
type Attempt = (guess: PathStep) => Work<BasisSolution | undefined>;

/** Corrects a guess for as long as its faults get fewer. It solves on no active set twice, unless the point matters. */
function corrector(form: StandardForm): Attempt {
  const failed = new Set<string>();
  return function* ({ active, point, bits }) {
    for (let before = Infinity; !failed.has(active.join());) {
      const solution = yield* solveOnBasis(form, active, point, bits);
      if (solution?.wrong.length === 0) return solution;
      if (!solution?.basis.pinned) failed.add(active.join());
      if (!solution || solution.wrong.length >= before) break;
      before = solution.wrong.length;
      active = active.slice();
      for (const { k, sign } of solution.wrong) active[k] = active[k] ? 0 : sign;
    }
    return undefined;
  };
}

/** Tries the active set of the path only while it is steady, and waits longer after each failure. */
function whenSteady(attempt: Attempt): Attempt {
  let previous: ActiveSet | undefined;
  let [wait, failures] = [0, 0];
  return function* (step) {
    const isSteady = previous && countDifferences(previous, step.active) === 0;
    previous = step.active;
    if (--wait > 0 || !isSteady) return undefined;
    wait = 2 * ++failures;
    return yield* attempt(step);
  };
}
