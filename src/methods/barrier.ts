import { largest } from '../linalg/vector.js';
import type { Form } from '../problem/form.js';
import { barrierStart } from './barrier-start.js';
import {
  advance,
  type BarrierState,
  factorNewton,
  meanProduct,
  type Newton,
  type Residuals,
  residualsAt,
  stepToBoundary,
} from './barrier-step.js';
import { fullLayout } from './kkt-layout.js';
import { affordsPrecise, createKkt } from './kkt.js';
import type { EvaluatedPoint } from './point.js';

/** A point near the central path. Its arrays are reused by the next step. */
export interface PathPoint extends EvaluatedPoint {
  /** Whether the method has gone over to double-double. */
  readonly isPrecise: boolean;
  /** The share of the first residuals that should be left by now. */
  readonly remaining: number;
  readonly isLast: boolean;
}

/** The arithmetic in use. Each level takes over when the residuals stop following the steps of the one before. */
const LEVELS = [
  { isPrecise: false, refinements: 0 },
  { isPrecise: false, refinements: 3 },
  { isPrecise: true, refinements: 0 },
];

/** A run that has not halved its residuals in this many steps is stuck, as on an infeasible problem. */
const PATIENCE = 30;

/**
 * Follows the central path of the LCP from an infeasible start. The residuals fall in step with μ, which keeps the
 * multipliers bounded even where the problem has no interior.
 */
export function* centralPath(form: Form): Generator<PathPoint, void> {
  const layout = fullLayout(form.shape);
  let kkt = createKkt(layout);
  const state = barrierStart(form, kkt);
  let residuals = residualsAt(form, state, false);
  let [level, remaining, milestone, waited] = [0, 1, 1, 0];
  const first = sizeOf(form, residuals);
  first.primal ||= largest(state.x.high);
  first.dual = Math.max(first.dual, largest(state.u.high), largest(form.v));
  let allowed = 10;

  while (waited < PATIENCE && remaining > 1e-60) {
    const { isPrecise, refinements } = LEVELS[level];
    yield { ...residuals.point, isPrecise, remaining, isLast: false };

    const newton = factorNewton(form, kkt, state, refinements);
    const progress = predictAndCorrect(form, state, newton, residuals);
    residuals = residualsAt(form, state, isPrecise);
    if (isPrecise && progress > 0) residuals = correctDual(form, state, newton, residuals);
    remaining *= 1 - progress;
    [milestone, waited] = remaining < milestone / 2 ? [remaining, 0] : [milestone, waited + 1];

    const size = sizeOf(form, residuals);
    const lag = Math.max(size.primal / first.primal || 0, size.dual / first.dual || 0) / remaining;
    if (lag <= allowed && progress > 0) continue;
    if (isPrecise || (LEVELS[++level].isPrecise && !affordsPrecise(layout))) break;
    allowed = Math.max(allowed, 2 * lag);
    if (LEVELS[level].isPrecise) {
      kkt = createKkt(layout, true);
      residuals = residualsAt(form, state, true);
    }
  }
  yield { ...residuals.point, isPrecise: LEVELS[level].isPrecise && affordsPrecise(layout), remaining, isLast: true };
}

/** One step of Mehrotra's predictor and corrector. Gives the share of the residuals removed; 0 if it broke down. */
function predictAndCorrect(form: Form, state: BarrierState, newton: Newton, residuals: Residuals): number {
  const { s, u } = state;
  const mu = meanProduct(state);
  const change = new Float64Array(s.length);
  for (let i = 0; i < s.length; i++) change[i] = -s[i] * u.high[i];
  const predictor = newton(residuals, 1, change);
  const reach = Math.min(1, stepToBoundary(state, predictor));
  const sigma = Math.min(0.9, Math.max(1e-4, (meanProduct(state, predictor, reach) / mu) ** 3 || 0));

  // After a short predictor its second-order term would overshoot.
  const trust = reach < 0.1 ? reach : 1;
  for (let i = 0; i < s.length; i++) change[i] += sigma * mu - trust * predictor.s[i] * predictor.u[i];
  const corrector = newton(residuals, 1 - sigma, change);
  const step = Math.min(1, 0.99 * stepToBoundary(state, corrector));
  if (!Number.isFinite(step * largest(corrector.system))) return 0;
  advance(form, state, corrector, step);
  return step * (1 - sigma);
}

/** A step held in doubles leaves rounding of the size of u in the dual residual. A small second step removes it. */
function correctDual(form: Form, state: BarrierState, newton: Newton, residuals: Residuals): Residuals {
  const none = new Float64Array(state.s.length);
  const system = residuals.system.slice().fill(0, form.shape.n);
  const direction = newton({ ...residuals, system, sides: none }, 1, none);
  if (!(stepToBoundary(state, direction) > 100)) return residuals;
  advance(form, state, direction, 1);
  return residualsAt(form, state, true);
}

function sizeOf({ shape }: Form, { system, sides }: Residuals): { primal: number; dual: number } {
  return { primal: Math.max(largest(sides), largest(system, shape.n)), dual: largest(system, 0, shape.n) };
}
