import { zeros } from '../linalg/allocate.js';
import { largest } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { fullLayoutInSteps } from '../problem/kkt-layout.js';
import { type Health, createProgressJudge } from './barrier-progress.js';
import { barrierStart, withLargerMultipliers } from './barrier-start.js';
import {
  advance,
  type BarrierState,
  factorNewton,
  meanProduct,
  type Newton,
  type Residuals,
  residualsAt,
  inequalitiesOf,
  stepToBoundary,
} from './barrier-step.js';
import { primalOf } from './dual.js';
import { affordsPrecise, createKkt, equalityKkt, type Kkt } from './kkt.js';
import { type EvaluatedPoint, toPoint, withProducts } from './point.js';
import * as settings from './settings.js';

/** A point near the central path. Its arrays are reused by the next step. */
export interface PathPoint extends EvaluatedPoint {
  /** Whether the method has gone over to double-double. */
  readonly isPrecise: boolean;
  readonly isLast: boolean;
  /** The share of the residuals that the step to this point removed. */
  readonly progress: number;
  /** Without inequalities, the first point is the minimiser already. */
  readonly isOptimal?: boolean;
}

/**
 * Follows the central path of the LCP from an infeasible start. The residuals fall in step with μ, which keeps the
 * multipliers bounded even where the problem has no interior. If `isAggressive`, multipliers that creep are raised
 * where they stand. That saves a new start, but can leave them huge on dependent rows. It yields nothing where
 * it only pauses.
 */
export function* centralPathInSteps(form: StandardForm, isAggressive = false): Generator<PathPoint | undefined, void> {
  if (inequalitiesOf(form).constraint.length === 0) {
    yield* equalityKkt(form.structure);
    const { x, z } = primalOf(form, zeros(form.structure.size));
    if (largest(x) < Infinity)
      yield {
        ...withProducts(form, toPoint(x, z), false),
        isPrecise: false,
        isLast: false,
        progress: 1,
        isOptimal: true,
      };
  }
  const kkt = createKkt(yield* fullLayoutInSteps(form.structure));
  let state = yield* barrierStart(form, kkt);
  for (let count = 0; ; count++) {
    const cause = yield* followFrom(form, kkt, state, count < settings.RESTARTS, isAggressive);
    if (!cause) return;
    if (cause === 'small start') state = yield* barrierStart(form, kkt, state);
    else state = withLargerMultipliers(state);
  }
}

/** The same without the pauses. */
export function* centralPath(form: StandardForm, isAggressive = false): Generator<PathPoint, void> {
  for (const point of centralPathInSteps(form, isAggressive)) if (point) yield point;
}

function* followFrom(
  form: StandardForm,
  plain: Kkt,
  state: BarrierState,
  mayGiveUp: boolean,
  isAggressive: boolean,
): Generator<PathPoint | undefined, Health | undefined> {
  let kkt = plain;
  let refinements = 0;
  let residuals = residualsAt(form, state, false);
  const assess = createProgressJudge(form, state, residuals, isAggressive);
  for (let progress = 0; ;) {
    const isPrecise = kkt !== plain;
    yield { isPrecise, progress, isLast: false, ...residuals.point };

    const newton = yield* factorNewton(form, kkt, state, refinements);
    progress = predictAndCorrect(form, state, newton, residuals);
    residuals = residualsAt(form, state, isPrecise);
    if (isPrecise && progress > 0) residuals = correctRounding(form, state, newton, residuals);

    const health = assess(progress, residuals, isPrecise);
    if ((health === 'small start' || health === 'small multipliers') && mayGiveUp && !isPrecise) return health;
    if (health === 'stuck') break;
    if (health !== 'lagging') continue;
    // When the residuals stop following the steps, iterative refinement takes over, and after it double-double.
    if (isPrecise || (refinements && !affordsPrecise(plain.layout))) break;
    if (refinements) {
      kkt = createKkt(plain.layout, true);
      residuals = residualsAt(form, state, true);
    }
    refinements = refinements ? 0 : settings.REFINEMENTS;
  }
  yield { isPrecise: kkt !== plain, progress: 0, isLast: true, ...residuals.point };
  return undefined;
}

/** One step of Mehrotra's predictor and corrector. Gives the share of the residuals removed; 0 if it broke down. */
function predictAndCorrect(form: StandardForm, state: BarrierState, newton: Newton, residuals: Residuals): number {
  const { s, u } = state;
  const mu = meanProduct(state);
  const change = zeros(s.length);
  for (let i = 0; i < s.length; i++) change[i] = -s[i] * u.high[i];
  const predictor = newton(residuals, 1, change);
  const reach = Math.min(1, stepToBoundary(state, predictor));
  const sigma = Math.min(
    settings.MOST_CENTRING,
    Math.max(settings.LEAST_CENTRING, (meanProduct(state, predictor, reach) / mu) ** 3 || 0),
  );

  const trust = reach < settings.SHORT_PREDICTOR ? reach : 1;
  for (let i = 0; i < s.length; i++) change[i] += sigma * mu - trust * predictor.s[i] * predictor.u[i];
  const corrector = newton(residuals, 1 - sigma, change);
  const step = Math.min(1, Math.max(settings.TO_BOUNDARY, 1 - sigma) * stepToBoundary(state, corrector));
  if (!Number.isFinite(step * (largest(corrector.system) + largest(corrector.u)))) return 0;
  advance(form, state, corrector, step);
  return step * (1 - sigma);
}

/** A step held in doubles leaves rounding of its own size in the residuals. A small second step removes it. */
function correctRounding(form: StandardForm, state: BarrierState, newton: Newton, residuals: Residuals): Residuals {
  const none = zeros(state.s.length);
  const direction = newton({ ...residuals, slacks: none }, 1, none);
  if (!(stepToBoundary(state, direction) > settings.CLEARANCE)) return residuals;
  advance(form, state, direction, 1);
  return residualsAt(form, state, true);
}
