// From a guess at the active set to candidates: by conjugate gradients, or by factorisation.
import { countMarked } from '../../linalg/marks.js';
import type { Steps } from '../../linalg/steps.js';
import { largest, norm, plus } from '../../linalg/vector.js';
import { solveByCg } from '../../methods/active-set-cg.js';
import { type ActiveSolution, solveDirectly } from '../../methods/active-set-direct.js';
import type { ActiveFactors, Arithmetic } from '../../methods/active-set-factors.js';
import { type ActiveSet, violationOf } from '../../methods/guess.js';
import { affordsPrecise } from '../../methods/kkt.js';
import { copyPoint } from '../../methods/point.js';
import type { StandardForm, Structure } from '../../problem/form.js';
import { unknownsOf } from '../../problem/kkt-triangle.js';
import { fromScaled } from '../../problem/matrices.js';
import { isLinear } from '../../problem/objective.js';
import { allowedMoves, allowedSlopes, type Point } from '../../proof/index.js';
import { isFinished } from '../choice.js';
import {
  hasFewRows,
  ifItFits,
  isCheap,
  needsMatrixFree,
  prefersMatrixFree,
  relaxationOf,
  stepsAllowed,
} from '../cost.js';
import { testAssumption } from '../curvature/assumption.js';
import { convexityOf } from '../curvature/convexity.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { seekImbalance } from '../no-minimiser/imbalance.js';
import * as settings from '../settings.js';
import type { Knowledge } from '../types.js';
import { type Candidate, examined, nearlyFeasible } from './candidate.js';
import { proveCandidate } from './prove.js';

export interface Effort {
  /** The most factorisations to spend in each precision. */
  readonly rounds: number;
  /** When a better guess will come, if that is known. If soon, one that is far off is not worth correcting. */
  readonly next?: 'soon' | 'never';
}

interface Guess extends Effort {
  readonly active: ActiveSet;
  readonly point: Point;
  /** Absent for an iterate. The barrier method is on its precise path once it has gone over to double-double. */
  readonly origin?: 'path' | 'precise path';
  /** Factors that may serve again. */
  readonly kept?: ActiveFactors;
  /** A curvature bound that only double-double could prove. The solves and the proofs then keep to that precision. */
  readonly leastCurvature?: number;
}

/** Takes a candidate, and says whether that is enough. */
type Use = (candidate: Candidate) => Steps<boolean>;

/** Solves on a guessed active set and tries the proofs. Gives the last candidate that was solved for. */
export function* refineActiveSet(knowledge: Knowledge, guess: Guess): Steps<Candidate | undefined> {
  const solved: Candidate[] = [];
  yield* candidatesFrom(knowledge, guess, (candidate) => tryProofs(knowledge, candidate, solved));
  return solved[0];
}

/** A `Use`, which leaves the candidate in `solved` if it is solved for. */
function* tryProofs(knowledge: Knowledge, candidate: Candidate, solved: Candidate[]): Steps<boolean> {
  const isMinimiser = yield* proveCandidate(knowledge, candidate);
  if (isMinimiser) solved[0] = candidate;
  // A slope at rounding level can be followed to the next constraint, but only exact convexity makes that worth while.
  const mayImprove =
    candidate.quality === 'stalled' ||
    (candidate.quality === 'sloped' && convexityOf(knowledge.form).curvature.least >= 0);
  return isFinished(knowledge) || (isMinimiser && !mayImprove);
}

export function* candidatesFrom(knowledge: Knowledge, guess: Guess, use: Use): Steps {
  const { form } = knowledge;
  const iterate = guess.point.x.high;
  const tested: Use = (candidate) => {
    if (form.model.assume) testAssumption(form, plus(candidate.point.x.high, iterate, -1));
    return use(candidate);
  };
  const { leastCurvature } = guess;
  if (leastCurvature)
    return void (yield* byFactorisation(
      knowledge,
      guess,
      { isProximal: false, isPrecise: true, leastCurvature },
      tested,
    ));
  const isProximal = !(yield* likelyCurvature(form));
  yield;
  // In double-double a proximal step is so long that a slope of rounding would carry x off its active set.
  const direct = byFactorisation(
    knowledge,
    guess,
    { isProximal, weight: weightAt(form, guess.point), isPrecise: guess.origin === 'precise path' && !isProximal },
    tested,
  );
  if (!prefersMatrixFree(form.structure, countFree(form.structure, guess.active)) || convexityOf(form).isOrdered)
    return void (yield* direct);
  knowledge.solves++;
  if (yield* byCg(knowledge, guess, tested)) yield* ifItFits(direct);
}

const countFree = (structure: Structure, active: ActiveSet): number =>
  countMarked(unknownsOf(structure, active), 0, structure.n);

/** Whether the gradient method would find a better guess for less than a factorisation on so many variables. */
const isLeftToMethod = (structure: Structure, { next }: Guess, free: number): boolean =>
  next !== 'never' && needsMatrixFree(structure) && prefersMatrixFree(structure, free);

/** The residual at which B1 meets the goal, with some room. Without λ, or without a goal, rounding level. */
function* enoughFor({ form, aim }: Knowledge, x: Float64Array): Steps<number> {
  const curvature = yield* likelyCurvature(form);
  const scale = gradientScale(form, x);
  const goal = (aim.share * aim.radiusAt(fromScaled(form.structure, x))) / form.structure.largestUnit;
  const radius = Math.max(goal, settings.LEAST_RADIUS * norm(x));
  return Math.max(
    curvature ? settings.RESIDUAL_SHARE * radius * curvature.least : settings.GRADIENT_NOISE * scale,
    settings.SOLVE_NOISE * scale,
  );
}

/** Gives whether a factorisation should take over. */
function* byCg(knowledge: Knowledge, guess: Guess, use: Use): Steps<boolean> {
  const { form } = knowledge;
  const iterate = guess.point.x.high;
  const enough = yield* enoughFor(knowledge, iterate);
  const isShortest = !(yield* likelyCurvature(form));
  const options = {
    steps: stepsAllowed(form.structure, form.structure.n),
    omega: relaxationOf(form.structure),
    isShortest,
  };
  let { active, point } = guess;
  // The rows' offsets and the kernel's allowances can take up more than the room that was left for them.
  for (const share of [1, settings.FINER]) {
    const solution = yield* solveByCg(form, active.slice(), copyPoint(point), { enough: share * enough, ...options });
    if (solution && (yield* use({ form, iterate, ...solution }))) return false;
    if (guess.next === 'soon') return false;
    // Without curvature, a guess that is far off has no solution for a factorisation to find.
    if (!solution && isShortest && isLeftToMethod(form.structure, guess, countFree(form.structure, active)))
      return false;
    if (!solution) break;
    ({ active, point } = solution);
  }
  return true;
}

/** It goes on correcting the guess while the corrections shrink or stay few. */
function* byFactorisation(knowledge: Knowledge, guess: Guess, arithmetic: Arithmetic, use: Use): Steps<boolean> {
  const { form, aim } = knowledge;
  const { structure } = form;
  const iterate = guess.point.x.high;
  const isCentral = guess.origin !== undefined;
  const provesPrecisely = !!arithmetic.leastCurvature;
  let used = 1;
  knowledge.solves++;
  let fewest = Infinity;
  let setbacks = 0;
  const hopeless =
    guess.next === 'soon' ? settings.HOPELESS_COUNT + settings.HOPELESS_SHARE * countMarked(guess.active) : Infinity;
  const free = countFree(structure, guess.active);
  const mayCorrect = (changes: number): boolean => {
    if (changes > hopeless) return false;
    if (changes > settings.HOPELESS_COUNT && isLeftToMethod(structure, guess, free + changes)) return false;
    // With a curvature bound in hand, each correction lowers the objective, so none is a setback.
    if (changes >= fewest && changes > 2 && !provesPrecisely) setbacks++;
    // Corrections that halve are about to end, sooner than a new guess would.
    const isClosingIn = changes <= fewest / 2 && fewest < Infinity;
    fewest = Math.min(fewest, changes);
    if (setbacks >= 2 || (used++ >= guess.rounds && !(isClosingIn && guess.origin))) return false;
    knowledge.solves++;
    return true;
  };
  const isFrugal =
    !arithmetic.isProximal &&
    !provesPrecisely &&
    !isCentral &&
    aim.share > 0 &&
    hasFewRows(structure) &&
    !isCheap(structure);
  const enough = isFrugal ? (yield* enoughFor(knowledge, iterate)) / Math.sqrt(structure.n) : 0;
  let stalled: Candidate | undefined;
  for (const solution of solveDirectly(form, guess.active, guess.point, {
    ...arithmetic,
    followsPath: isCentral,
    mayCorrect,
    enough,
    kept: guess.kept,
  })) {
    if (!solution) {
      yield;
      continue;
    }
    if (guess.next === 'soon' && isSteep(form, solution)) continue;
    if (hasFallenShort(solution) && isAlmostFeasible(form, solution))
      yield* seekImbalance(knowledge, solution.point.activity);
    const isProvisional = solution.quality === 'stalled' && !knowledge.known.byRounding && mayBePrecise(solution);
    const candidate = { form, iterate, isCentral, isProvisional, provesPrecisely, ...solution };
    if (yield* use(candidate)) return true;
    if (needsPreciseSolve(candidate, guess)) stalled ??= candidate;
  }
  if (!stalled) return false;
  const precisely = {
    ...arithmetic,
    isPrecise: true,
    shares: sharesOf(stalled),
  };
  if (yield* byFactorisation(knowledge, { ...guess, active: stalled.active }, precisely, use)) return true;
  // No better candidate has come, and this one may still answer a nearby problem.
  const isOfUse = stalled.isProvisional && isLinear(structure) && nearlyFeasible(stalled);
  return !!isOfUse && (yield* use({ ...stalled, isProvisional: false }));
}

/** A slope far above rounding shows that the guess is wrong, which no proof and no precision would mend. */
const isSteep = (form: StandardForm, { slope = 0, point }: ActiveSolution): boolean =>
  slope > settings.STEEP * gradientScale(form, point.x.high);

const mayBePrecise = ({ factors }: Pick<Candidate, 'factors'>): boolean =>
  !!factors && !factors.isPrecise && affordsPrecise(factors.kkt);

const hasFallenShort = ({ quality }: Pick<Candidate, 'quality'>): boolean =>
  quality === 'stalled' || quality === 'sloped';

const isAlmostFeasible = (form: StandardForm, { point }: Pick<Candidate, 'point'>): boolean =>
  violationOf(form, point.activity) < settings.ALMOST_FEASIBLE * largest(allowedMoves(form, point.x.high));

/** A solve that stalls close to feasible may be the fault of doubles, so it switches to double-double. */
function needsPreciseSolve(candidate: Candidate, { next }: Guess): boolean {
  const isClose = (): boolean => next === 'never' || isAlmostFeasible(candidate.form, candidate);
  return hasFallenShort(candidate) && isClose() && mayBePrecise(candidate);
}

/**
 * A slope or a contradiction that comes from rounding has to be left in the entries of v (T1) and the rows (N1) that
 * may move by so much. A degenerate linear program often has both at once.
 */
function sharesOf(candidate: Candidate): Float64Array | undefined {
  const { form, point, quality } = candidate;
  const { n } = form.structure;
  const slopes = allowedSlopes(form, point);
  const moves = allowedMoves(form, point.x.high);
  const [mostSlope, mostMove] = [largest(slopes), largest(moves, n)];
  // With curvature, a stall may come from ill-conditioning instead, which the damping of shares would not get past.
  const isFlat = isLinear(form.structure);
  const residuals = examined(candidate)?.residuals;
  const ofV = (isFlat || quality === 'sloped') && !!residuals && largest(residuals) <= mostSlope;
  const ofRows = (isFlat || !nearlyFeasible(candidate)) && isAlmostFeasible(form, candidate);
  if (!ofV && !ofRows) return undefined;
  return moves.map((move, k) => (k < n ? (ofV ? slopes[k] / mostSlope : 1) : ofRows ? move / mostMove : 1));
}

/** A linear objective is not scaled, so its proximal terms are measured against this. */
function weightAt({ structure, v }: StandardForm, { x, z }: Point): number | undefined {
  const weight = (largest(v) || largest(z.high)) / largest(x.high);
  return isLinear(structure) && weight > 0 && weight < Infinity ? weight : undefined;
}
