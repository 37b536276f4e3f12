import { largest } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import type { Step } from './barrier-corrector.js';
import type { BarrierState, Residuals } from './barrier-state.js';
import * as settings from './settings.js';

/**
 * `"lagging"`: the residuals no longer fall as the steps say they should, so the arithmetic is at its end.
 * `"stuck"`: nothing more is to be had.
 */
export type Health = 'well' | 'lagging' | 'stuck';

/** Gives a function that judges each step of a run by the residuals that it has left. */
export function createProgressJudge(
  form: StandardForm,
  state: BarrierState,
  start: Residuals,
): (step: Step, residuals: Residuals, isPrecise: boolean) => Health {
  const { n } = form.structure;
  const primalSize = ({ system, slacks }: Residuals): number => Math.max(largest(slacks), largest(system, n));
  const firstPrimal = Math.max(primalSize(start), largest(state.x.high));
  const firstDual = Math.max(largest(start.system, 0, n), largest(state.u.high), largest(form.v));
  /** The share of the first residuals that should be left: in the embedding, and once divided by τ. */
  let remaining = 1;
  let expected = 1;
  let milestone = 1;
  let waited = 0;
  let allowedLag = settings.ALLOWED_LAG;
  let strikes = 0;

  return ({ progress, residualRatio }, residuals, isPrecise) => {
    remaining *= 1 - progress;
    expected *= residualRatio;
    [milestone, waited] = remaining < milestone / 2 ? [remaining, 0] : [milestone, waited + 1];
    if (waited >= settings.PATIENCE || remaining < settings.EXHAUSTED) return 'stuck';

    const dual = largest(residuals.system, 0, n) / Math.max(firstDual, largest(residuals.point.z.high));
    // Where τ has fallen, x has grown from a start that was too small to be its measure.
    const grown = Math.min(largest(residuals.point.x.high), (firstPrimal * expected) / remaining);
    const primal = primalSize(residuals) / Math.max(firstPrimal, grown);
    const lag = Math.max(primal || 0, dual || 0) / expected;
    if (!(lag > allowedLag || progress < settings.LEAST_PROGRESS)) {
      if (waited === 0) strikes = 0;
      return 'well';
    }
    allowedLag = Math.max(allowedLag, 2 * lag);
    // Nothing comes after double-double, so it gets a second and a third chance.
    if (isPrecise && ++strikes <= 2) return 'well';
    strikes = 0;
    return 'lagging';
  };
}
