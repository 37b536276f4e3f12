// From a guessed face to candidates, by factors or by products.
import type { Steps } from '../../linalg/steps.js';
import { dot, largest, plus } from '../../linalg/vector.js';
import { isHeld } from '../../methods/active-set.js';
import { solveByCg } from '../../methods/active-set-cg.js';
import { type ActiveFactors, solveDirectly } from '../../methods/active-set-direct.js';
import { type ActiveSet, violationOf } from '../../methods/guess.js';
import { affordsPrecise } from '../../methods/kkt.js';
import { magnify } from '../../methods/magnify.js';
import { copyPoint } from '../../methods/point.js';
import type { Form } from '../../problem/form.js';
import { fromScaled } from '../../problem/matrices.js';
import { allowedMoves, allowedSlopes, type Point } from '../../proof/index.js';
import { isSettled } from '../choice.js';
import { hasFewRows, ifItFits, isCheap, prefersMatrixFree, relaxationOf, stepsAllowed } from '../cost.js';
import { testAssumption } from '../curvature/assumption.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { asNonUnique } from '../degenerate/nearby.js';
import { type Knowledge, learn } from '../knowledge.js';
import { type Candidate, examined, nearlyFeasible } from './candidate.js';
import { nearby, proveCandidate } from './prove.js';

export interface Effort {
  /** The most factorisations to spend. */
  readonly rounds: number;
  readonly isPrecise?: boolean;
  /** A better guess will come soon, so one that is far off is not worth correcting. */
  readonly isTentative?: boolean;
  /** No better guess will come. */
  readonly isLast?: boolean;
  readonly isCentral?: boolean;
  readonly inside?: Float64Array;
  readonly kept?: ActiveFactors;
  readonly shares?: Float64Array;
}

/** Takes a candidate, and says whether that is enough. */
export type Use = (candidate: Candidate) => Steps<boolean>;

export const countActive = (active: ActiveSet): number => active.reduce((count, side) => count + side * side, 0);

/** Solves on a guessed face and tries the arguments. Gives the number of factorisations used. */
export function* refineActiveSet(knowledge: Knowledge, guess: ActiveSet, start: Point, effort: Effort): Steps<number> {
  return yield* candidatesFrom(knowledge, guess, start, effort, function* (candidate) {
    yield* proveCandidate(knowledge, candidate);
    if (!isSettled(knowledge)) yield* shareOut(knowledge, candidate);
    return isSettled(knowledge);
  });
}

export function* candidatesFrom(
  knowledge: Knowledge,
  guess: ActiveSet,
  start: Point,
  effort: Effort,
  use: Use,
): Steps<number> {
  const { shape } = knowledge.form;
  let free = 0;
  for (let j = 0; j < shape.n; j++) if (!isHeld(shape, guess, j)) free++;
  if (!prefersMatrixFree(shape, free)) return yield* byFactorisation(knowledge, guess, start, effort, use);
  const enough = yield* enoughFor(knowledge, start.x.high);
  const polished = yield* byCg(knowledge.form, guess, start, enough);
  if ((polished && (yield* use(polished))) || effort.isTentative) return 1;
  // The rows' offsets and the kernel's allowances can take up more than the room that was left for them.
  const finer = polished && (yield* byCg(knowledge.form, polished.active, polished.point, enough / 256));
  if (finer && (yield* use(finer))) return 1;
  return (yield* ifItFits(byFactorisation(knowledge, guess, start, effort, use))) ?? 1;
}

/** The residual at which B1 meets the goal, with some room. Without λ, or without a goal, rounding level. */
function* enoughFor({ form, aim }: Knowledge, x: Float64Array): Steps<number> {
  const curvature = yield* likelyCurvature(form);
  const goal = (aim.share * aim.radiusAt(fromScaled(form.shape, x))) / form.shape.largestUnit;
  const radius = Math.max(goal, 2 ** -56 * Math.sqrt(dot(x, x)));
  return Math.max(
    curvature ? 0.7 * radius * curvature.least : 2 ** -60 * gradientScale(form, x),
    2 ** -90 * gradientScale(form, x),
  );
}

function* byCg(form: Form, guess: ActiveSet, start: Point, enough: number): Steps<Candidate | undefined> {
  const iterate = start.x.high;
  const options = {
    enough,
    steps: stepsAllowed(form.shape, form.shape.n),
    omega: relaxationOf(form.shape),
    isShortest: !(yield* likelyCurvature(form)),
  };
  const solution = yield* solveByCg(form, guess.slice(), copyPoint(start), options);
  if (solution && form.model.assume) testAssumption(form, plus(solution.point.x.high, iterate, -1));
  return solution && { ...solution, form, iterate };
}

/** It goes on correcting the guess while the corrections shrink or stay few. */
function* byFactorisation(
  knowledge: Knowledge,
  guess: ActiveSet,
  start: Point,
  effort: Effort,
  use: Use,
): Steps<number> {
  const { form, aim } = knowledge;
  const { rounds, isPrecise = false, isCentral, inside, kept, shares } = effort;
  const iterate = start.x.high;
  let [used, fewest, setbacks] = [1, Infinity, 0];
  const hopeless = effort.isTentative ? 32 + countActive(guess) / 16 : Infinity;
  const mayCorrect = (changes: number): boolean => {
    if (changes > hopeless) return false;
    if (changes >= fewest && changes > 2) setbacks++;
    fewest = Math.min(fewest, changes);
    return setbacks < 2 && used < rounds && ++used > 0;
  };
  const isProximal = !(yield* likelyCurvature(form));
  const isFrugal = !isProximal && !isCentral && aim.share > 0 && hasFewRows(form.shape) && !isCheap(form.shape);
  const enough = isFrugal ? (yield* enoughFor(knowledge, iterate)) / Math.sqrt(form.shape.n) : 0;
  let stalled: Candidate | undefined;
  for (const solution of solveDirectly(form, guess, start, {
    isPrecise,
    isProximal,
    mayCorrect,
    enough,
    kept,
    shares,
  })) {
    if (!solution) {
      yield;
      continue;
    }
    // A stall may be the fault of doubles, and not of the face.
    const isProvisional = solution.quality === 'stalled' && !isPrecise && !knowledge.known.deadEnd && mayRedo(solution);
    const candidate = { ...solution, form, iterate, isCentral, inside, isProvisional };
    if (form.model.assume) testAssumption(form, plus(solution.point.x.high, iterate, -1));
    if (yield* use(candidate)) return used;
    const hasStalled = solution.quality === 'stalled' || solution.quality === 'sloped';
    if (hasStalled && (effort.isLast || (isProvisional ? isAlmostFeasible : nearlyFeasible)(candidate)))
      stalled ??= candidate;
  }
  if (!stalled || isPrecise || !mayRedo(stalled)) return used;
  return (
    used +
    (yield* byFactorisation(
      knowledge,
      stalled.active,
      start,
      { ...effort, isPrecise: true, shares: sharesOfSlope(stalled) },
      use,
    ))
  );
}

/** A slope that comes from rounding has to be left in the entries of v that may move by so much (T1). */
function sharesOfSlope(candidate: Candidate): Float64Array | undefined {
  if (candidate.quality !== 'sloped') return undefined;
  const allowed = allowedSlopes(candidate.form, candidate.point);
  const [most, residuals] = [largest(allowed), examined(candidate)?.residuals];
  return residuals && largest(residuals) <= most ? allowed.map((entry) => entry / most) : undefined;
}

const mayRedo = ({ factors }: Pick<Candidate, 'factors'>): boolean => !!factors && affordsPrecise(factors.kkt.layout);

function isAlmostFeasible({ form, point }: Candidate): boolean {
  return violationOf(form, point.activity) < CLOSE * largest(allowedMoves(form, point.x.high));
}

/** Each costs a run of the barrier method. */
const MOST_SHARINGS = 3;
/** A point that breaks a side by more than this many allowed moves is wrong, not rounded. */
const CLOSE = 2 ** 8;
const sharings = new WeakMap<Knowledge, number>();

/** A face solve leaves all of a contradiction by rounding on one side. Shared out, it may be "nearby" after all. */
function* shareOut(knowledge: Knowledge, candidate: Candidate): Steps {
  const { form, interior } = knowledge;
  const count = sharings.get(knowledge) ?? 0;
  if (!candidate.factors || candidate.isProvisional || count >= MOST_SHARINGS) return;
  if (
    candidate.quality === 'sloped' ||
    !isAlmostFeasible(candidate) ||
    nearlyFeasible(candidate) ||
    (yield* interior())
  )
    return;
  const allowed = allowedMoves(form, candidate.point.x.high);
  sharings.set(knowledge, count + 1);
  for (const { point } of magnify(form, candidate.point, allowed)) {
    yield;
    const shared = { ...candidate, point, factors: undefined };
    if (!nearlyFeasible(shared)) continue;
    const start = { point, active: shared.active };
    for (const attempt of [nearby, asNonUnique])
      learn(
        knowledge,
        { ...(yield* attempt(knowledge, shared)), start },
        fromScaled(knowledge.form.shape, candidate.iterate),
      );
    return;
  }
}
