import { zeros } from '../linalg/allocate.js';
import { inWorkspace } from '../linalg/machine/workspace.js';
import type { Steps } from '../linalg/steps.js';
import { largest, leastOf } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { fullLayout, fullLayoutInSteps } from '../problem/kkt-layout.js';
import { predictAndCorrect } from './barrier-corrector.js';
import { createProgressJudge } from './barrier-progress.js';
import { barrierStart, warmStart } from './barrier-start.js';
import { type BarrierState, type Residuals, stateIn } from './barrier-state.js';
import {
  advance,
  inequalitiesOf,
  type Newton,
  newtonDiagonal,
  newtonOf,
  residualsAt,
  stepToBoundary,
} from './barrier-step.js';
import { createCondensedKkt, mayCondense } from './condensed.js';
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
  /** τ of the embedding, which starts at 1. It falls to 0 where there is no minimiser. */
  readonly tau: number;
  /** Without inequalities, the first point is the minimiser already. */
  readonly isOptimal?: boolean;
  /** Lends the memory of the method's factor, which the next step makes anew. */
  readonly release?: () => void;
}

/**
 * Follows the central path of the homogeneous embedding. The residuals fall in step with μ, which keeps the multipliers
 * bounded even where the problem has no interior. With penalties, it starts from `near` if that is given. It
 * yields nothing where it only pauses.
 */
export function* centralPathInSteps(form: StandardForm, near?: Float64Array): Generator<PathPoint | undefined, void> {
  if (inequalitiesOf(form).constraint.length === 0 && !form.penalties) {
    yield* equalityKkt(form.structure);
    const { x, z } = primalOf(form, zeros(form.structure.size));
    if (largest(x) < Infinity)
      yield {
        ...withProducts(form, toPoint(x, z), false),
        isPrecise: false,
        isLast: false,
        progress: 1,
        tau: 1,
        isOptimal: true,
      };
  }
  const kkt = mayCondense(form.structure)
    ? yield* createCondensedKkt(form.structure)
    : createKkt(yield* fullLayoutInSteps(form.structure));
  const start = near && form.penalties ? warmStart(form, form.penalties, near) : yield* barrierStart(form, kkt);
  try {
    yield* inWorkspace((workspace) => followFrom(form, kkt, stateIn(workspace, form, start)));
  } finally {
    kkt.release();
  }
}

/** The same without the pauses. */
export function* centralPath(form: StandardForm): Generator<PathPoint, void> {
  for (const point of centralPathInSteps(form)) if (point) yield point;
}

function* followFrom(form: StandardForm, plain: Kkt, state: BarrierState): Generator<PathPoint | undefined, void> {
  let kkt = plain;
  let isRefined = false;
  let shift = 0;
  let tau = 1;
  let residuals = residualsAt(form, state, false);
  const assess = createProgressJudge(form, state, residuals);
  for (let progress = 0; ;) {
    const isPrecise = kkt !== plain;
    yield { isPrecise, progress, tau, isLast: false, release: kkt.release, ...residuals.point };

    const weight = weightOf(form, state, residuals);
    const diagonal = newtonDiagonal(form, state);
    if (isPrecise) yield* kkt.factorInSteps(diagonal, { weight, shift: 0 });
    else shift = yield* factorWithRightInertia(kkt, diagonal, weight, shift);
    yield;
    const newton = newtonOf(kkt, state, !isPrecise && (isRefined || shift > 0) ? settings.REFINEMENTS : 0);
    const step = predictAndCorrect(form, state, newton, residuals);
    progress = step.progress;
    tau *= step.tauRatio;
    residuals = residualsAt(form, state, isPrecise);
    if (isPrecise && progress > 0) residuals = correctRounding(form, state, newton, residuals);

    const health = assess(step, residuals, isPrecise);
    if (health === 'stuck') break;
    if (health === 'well') continue;
    // When the residuals stop following the steps, iterative refinement takes over, and after it double-double.
    // A problem with penalties that needs double-double is better served by its lifted form.
    if (isPrecise || (isRefined && (form.penalties || !affordsPrecise(plain)))) break;
    if (isRefined) {
      kkt = createKkt(fullLayout(form.structure), { isPrecise: true });
      residuals = residualsAt(form, state, true);
    }
    isRefined = true;
  }
  yield { isPrecise: kkt !== plain, progress: 0, tau, isLast: true, release: kkt.release, ...residuals.point };
}

/** u/s tends to 0 or to infinity on either side of this, whatever the units of the objective. */
function weightOf({ v }: StandardForm, { s }: BarrierState, { point: { x, z } }: Residuals): number {
  return Math.max(largest(z.high), largest(v)) / Math.max(largest(x.high), leastOf(s));
}

/** Pivots of the wrong sign show that rounding has swamped the factor. Gives the shift that it took to mend that. */
function* factorWithRightInertia(kkt: Kkt, diagonal: Float64Array, weight: number, last: number): Steps<number> {
  for (
    let shift = last > settings.LEAST_SHIFT ? last : 0;
    ;
    shift = shift * settings.SHIFT_GROWTH || settings.LEAST_SHIFT
  ) {
    yield* kkt.factorInSteps(diagonal, { weight, shift });
    if (!weight || shift > settings.ENOUGH_SHIFT || kkt.hasRightInertia()) return shift;
  }
}

/** A step held in doubles leaves rounding of its own size in the residuals. A small second step removes it. */
function correctRounding(form: StandardForm, state: BarrierState, newton: Newton, residuals: Residuals): Residuals {
  const none = zeros(state.s.length);
  const direction = newton({ ...residuals, slacks: none }, 1, none);
  if (!(stepToBoundary(state, direction) > settings.CLEARANCE)) return residuals;
  advance(form, state, direction, 1);
  return residualsAt(form, state, true);
}
