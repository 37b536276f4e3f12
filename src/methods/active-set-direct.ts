// The direct solve: the KKT system with the active inequalities held as equalities, refined in double-double.
import { copyOfSigns, zeros } from '../linalg/allocate.js';
import { addProduct } from '../linalg/csc.js';
import { copyPrecise, precise } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { complete, type Steps } from '../linalg/steps.js';
import { countDifferences, distanceBetween, largest, plus } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { type Point, timesF } from '../proof/index.js';
import { correctActiveSet, holdByGradient, moveOntoActiveSet, stepToConstraint, withRightSigns } from './active-set.js';
import { type ActiveFactors, type Arithmetic, damping, dampingOfBends, factorActiveSet } from './active-set-factors.js';
import type { ActiveSet } from './guess.js';
import { copyPoint, type EvaluatedPoint, withProducts } from './point.js';
import * as settings from './settings.js';

/**
 * `"converged"`: to the level of double-double. `"rough"`: as far as was asked. `"stalled"`: the active rows contradict
 * each other. `"sloped"`: the objective falls along a direction without curvature.
 */
export type Quality = 'converged' | 'rough' | 'stalled' | 'sloped';

/**
 * A point on an active set, with multipliers of the right signs and no other inequality violated beyond its own error.
 */
export interface ActiveSolution {
  readonly point: EvaluatedPoint;
  /** Whether its products are in double-double. */
  readonly isPrecise: boolean;
  readonly quality: Quality;
  /** Where it is sloped, the largest entry of the gradient that is left. */
  readonly slope?: number;
  readonly active: ActiveSet;
  readonly factors?: ActiveFactors;
}

interface DirectOptions extends Arithmetic {
  /** Asked before each correction of the guess, with the number of inequalities that it changes. */
  readonly mayCorrect: (changes: number) => boolean;
  /** A dual residual whose entries are all below this is small enough. */
  readonly enough?: number;
  /** Used again if they fit. */
  readonly kept?: ActiveFactors;
}

/**
 * Solves on the guessed active set and corrects the guess. The multipliers of `start` choose among dependent rows, and
 * its x among many minimisers. It yields nothing where it only pauses.
 */
export function* solveDirectly(
  form: StandardForm,
  guess: ActiveSet,
  start: Point,
  options: DirectOptions,
): Generator<ActiveSolution | undefined, void> {
  const active = copyOfSigns(guess);
  const point = copyPoint(start);
  for (let { kept } = options; ; kept = undefined) {
    const changes = yield* solveOnce(form, active, point, options, kept);
    if (changes === 0 || !options.mayCorrect(changes)) return;
  }
}

/** Gives the number of changes that it has made to the active set. Its factor ends with it, before the next is made. */
function* solveOnce(
  form: StandardForm,
  active: ActiveSet,
  point: Point,
  options: DirectOptions,
  kept?: ActiveFactors,
): Generator<ActiveSolution | undefined, number> {
  moveOntoActiveSet(form, active, point);
  const fits = kept?.isPrecise === options.isPrecise && countDifferences(kept.active, active) === 0;
  const factors =
    kept && fits
      ? kept
      : yield* factorActiveSet(form.structure, active, options, dampingOfBends(form, active, point, options));
  yield;
  const before = options.leastCurvature && withProducts(form, copyPoint(point), true);
  const outcome = yield* iterate(form, active, factors, point, options.enough ?? 0);
  if (!outcome) return 0;
  const { quality, slope, step, changes } = outcome;
  if (before && active.some((sign, k) => sign !== 0 && factors.active[k] === 0))
    backToFirst(form, active, factors.active, point, before);
  yield;
  if (changes > 0 && !fits) factors.kkt.release();
  if (changes > 0) return changes;
  const solved = withRightSigns(form, active, outcome.point, true);
  yield { point: solved, isPrecise: true, quality, slope, active: factors.active, factors };
  return Number(quality === 'sloped' && stepToConstraint(form, active, solved, step.subarray(0, form.structure.n)));
}

/** Going only as far as the first constraint in the way keeps the objective falling, so that no active set returns. */
function backToFirst(
  form: StandardForm,
  active: ActiveSet,
  old: ActiveSet,
  { x }: Point,
  before: EvaluatedPoint,
): void {
  const blocked = old.slice();
  if (!stepToConstraint(form, blocked, before, plus(x.high, before.x.high, -1), 0)) return;
  active.set(blocked);
  x.high.set(before.x.high);
  x.low.set(before.x.low);
}

/** How far x moves when the KKT system is solved again from multipliers of 0, whatever signs they then take. */
export function driftOf(form: StandardForm, point: Point, factors: ActiveFactors): number {
  const again = { x: copyPrecise(point.x), z: precise(zeros(form.structure.size)) };
  const outcome = complete(iterate(form, factors.active, factors, again, 0, false));
  return outcome ? distanceBetween(again.x.high, point.x.high) : Infinity;
}

interface Outcome {
  point: EvaluatedPoint;
  step: Float64Array;
  quality: Quality;
  slope?: number;
  /** Entries of the active set that turned out wrong, and were changed. */
  changes: number;
}

/** Newton steps with one factorisation, until the residuals are noise, or stall, or show the active set to be wrong. */
function* iterate(
  form: StandardForm,
  active: ActiveSet,
  factors: ActiveFactors,
  { x, z }: Point,
  enough: number,
  mayChange = true,
): Steps<Outcome | undefined> {
  const { n, size, hNorm } = form.structure;
  const { kkt, isProximal, leastCurvature } = factors;
  const correct = (at: EvaluatedPoint, xError: number, zError: number): number =>
    mayChange ? correctActiveSet(form, active, at, xError, zError) : 0;
  // Rounding in a large first residual would move x along flat directions, so that step only finds the multipliers.
  const first = isProximal && kkt.hasRows ? -1 : 0;
  const lengths: number[] = [];
  const step = zeros(size);
  let point: EvaluatedPoint | undefined;
  for (let count = first, previous = { residual: Infinity, stride: Infinity }; ; count++) {
    point = withProducts(form, { x, z }, count > 0 || (count === 0 && (isProximal || !!leastCurvature)), point);
    yield;
    const { primalNoise, dualNoise } = residualsOn(form, active, point, step);
    const primal = largest(step, n);
    const dual = largest(step, 0, n);
    const excess = Math.max(primal / primalNoise, dual / dualNoise);
    const residual = Math.max(primal, dual * (primalNoise / dualNoise));
    if (Number.isNaN(excess)) return undefined;
    // Huge multipliers on rows of small terms leave a wide gap even then, and such rows can be met more closely.
    const isGapSmall = primal * largest(z.high) <= (settings.GAP_RADIUS * largest(x.high)) ** 2;
    kkt.solve(step);
    yield;

    if (leastCurvature) {
      lengths.push(largest(step, 0, n));
      if (!(lengths[count] < Infinity)) return undefined;
      // Rounding a step to doubles undoes the gain of every second one.
      if (count === settings.MOST_NEWTON_STEPS || (count > 2 && !(lengths[count] < lengths[count - 2] / 2))) {
        const last = withLastStep(form, active, { x, z }, step);
        const changes = correct(last, 8 * lengths[count], 8 * largest(step, n) + 4 * largest(last.gradient.error));
        const refined = changes > 0 ? last : yield* withRefinedMisfit(form, factors, last);
        return { point: refined, step, quality: 'converged', changes };
      }
    } else if (count > 0) {
      // The next step is the best estimate of the present error.
      const length = largest(step, 0, n);
      const ofZ = largest(step, n);
      // A proximal step leaves a share of its change of z in the rows, so their residual can rise while the error falls.
      const stride = Math.max(length, ofZ / (factors.weight ?? 1));
      const isGaining =
        residual < settings.STALL_RATIO * previous.residual ||
        (isProximal && stride < settings.SHRINKING * previous.stride);
      const stalled = count === settings.MOST_NEWTON_STEPS - 1 || (count > 1 && !isGaining);
      const xError = 8 * length + primalNoise;
      const changes = correct(point, xError, 8 * ofZ + xError * hNorm + dualNoise);
      if (changes > 0) return { point, step, quality: 'stalled', changes };
      // The proof for a non-unique minimiser needs each entry of the residual small beside its own terms, however small
      // those are.
      const isLevel = !isProximal || dual <= settings.PROXIMAL_RESIDUAL * dualNoise;
      if (stalled ? excess <= settings.STALLED_EXCESS : excess <= 1 && isGapSmall && isLevel)
        return { point, step, quality: 'converged', changes };
      if (primal <= primalNoise && isGapSmall && dual <= enough) return { point, step, quality: 'rough', changes };
      if (stalled && isProximal && dual > dualNoise && dual <= 4 * damping(factors) * (factors.weight ?? 1) * length) {
        // Each step has slid down the slope by as much as the next would.
        passes.addStep(0, n, x, step, -count);
        const back = withProducts(form, { x, z }, true);
        holdByGradient(form, active, back);
        const late = correct(back, settings.SLOPED_X_ERROR * length + primalNoise, settings.SLOPED_Z_ERROR * dual);
        return { point: back, step, quality: 'sloped', slope: dual, changes: late };
      }
      if (stalled) return { point, step, quality: 'stalled', changes };
      previous = { residual, stride };
    }
    if (count >= 0) passes.addStep(0, n, x, step, 1);
    passes.addStep(n, size, z, step, -1);
    yield;
  }
}

/** What is left of the step is below the last digit of x, but the multipliers and the misfit can still take it (B5). */
function withLastStep(
  form: StandardForm,
  active: ActiveSet,
  { x, z, misfit }: Point,
  step: Float64Array,
): EvaluatedPoint {
  const { structure } = form;
  passes.addStep(structure.n, structure.size, z, step, -1);
  const moved = misfit ?? timesF(structure, x, true, form.g);
  passes.addStep(0, structure.F.rows, moved, addProduct(zeros(structure.F.rows), structure.F, step), 1);
  const point = withProducts(form, { x, z, misfit: moved }, true);
  holdByGradient(form, active, point);
  return point;
}

/** Further steps of that kind remove its rounding, which λ would magnify. */
function* withRefinedMisfit(
  form: StandardForm,
  { active, kkt }: ActiveFactors,
  point: EvaluatedPoint,
): Steps<EvaluatedPoint> {
  const { n, size, F } = form.structure;
  for (let count = 0, previous = Infinity; count < settings.MOST_NEWTON_STEPS && F.rows > 0; count++) {
    const step = zeros(size);
    residualsOn(form, active, point, step);
    const residual = largest(step.fill(0, n));
    if (!(residual < previous / 2 && residual > largest(point.gradient.error))) break;
    [point, previous] = [withLastStep(form, active, point, kkt.solve(step)), residual];
    yield;
  }
  return point;
}

/** Puts the right-hand side of the next Newton step in `step`. Gives the levels below which its two parts are noise. */
function residualsOn(
  form: StandardForm,
  active: ActiveSet,
  point: EvaluatedPoint,
  step: Float64Array,
): { primalNoise: number; dualNoise: number } {
  const { structure, lower, upper, penalties } = form;
  const { n, size, role, hNorm } = structure;
  const { x, z, activity } = point;
  const multipliers = passes.largestHeld(n, size, z.high, role, active, largest(form.v));
  const dualNoise = Math.max(holdByGradient(form, active, point, step), settings.PRECISE_NOISE * multipliers);
  const primalNoise = Math.max(
    passes.missesOfRows(n, size, step, role, active, lower, upper, penalties?.bend, activity, 0),
    settings.PRECISE_NOISE * largest(x.high),
    // Where x* is 0, x is all noise, and has no size of its own.
    settings.LEAST_PRIMAL_NOISE * dualNoise,
    Number.MIN_VALUE,
  );
  // The dual residual enters the radius as it is, and the primal one under a root.
  return {
    primalNoise,
    dualNoise: settings.DUAL_ALLOWANCE * Math.max(dualNoise, hNorm * primalNoise, Number.MIN_VALUE),
  };
}
