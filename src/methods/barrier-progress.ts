import { largest, leastOf } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import type { BarrierState, Residuals } from './barrier-step.js';
import * as settings from './settings.js';

/**
 * `"lagging"`: the residuals no longer fall as the steps say they should, so the arithmetic is at its end.
 * `"small …"`: the steps are short while x or the multipliers creep up. `"stuck"`: nothing more is to be had.
 */
export type Health = 'well' | 'lagging' | 'small start' | 'small multipliers' | 'stuck';

/** Gives a function that judges each step of a run from the share of the residuals that it meant to remove. */
export function createProgressJudge(
  form: StandardForm,
  state: BarrierState,
  start: Residuals,
  isAggressive: boolean,
): (progress: number, residuals: Residuals, isPrecise: boolean) => Health {
  const { n } = form.structure;
  const primalSize = ({ system, slacks }: Residuals): number => Math.max(largest(slacks), largest(system, n));
  const firstU = largest(state.u.high);
  const firstX = Math.max(largest(state.x.high), leastOf(state.s));
  const firstPrimal = Math.max(primalSize(start), largest(state.x.high));
  const firstDual = Math.max(largest(start.system, 0, n), firstU, largest(form.v));
  let remaining = 1;
  let milestone = 1;
  let waited = 0;
  let shortSteps = 0;
  let allowedLag = settings.ALLOWED_LAG;
  let strikes = 0;

  return (progress, residuals, isPrecise) => {
    remaining *= 1 - progress;
    [milestone, waited] = remaining < milestone / 2 ? [remaining, 0] : [milestone, waited + 1];
    if (waited >= settings.PATIENCE || remaining < settings.EXHAUSTED) return 'stuck';

    const dual = largest(residuals.system, 0, n) / Math.max(firstDual, largest(residuals.point.z.high));
    const lag = Math.max(primalSize(residuals) / firstPrimal || 0, dual || 0) / remaining;
    if (lag > allowedLag || progress === 0) {
      allowedLag = Math.max(allowedLag, 2 * lag);
      // Nothing comes after double-double, so it gets a second and a third chance.
      return !isPrecise || ++strikes > 2 ? 'lagging' : 'well';
    }
    strikes = 0;
    shortSteps = progress < settings.SHORT_STEP ? shortSteps + 1 : 0;
    // At rounding level, short steps show a problem infeasible by rounding, which no new start would cure.
    if (remaining <= settings.RESIDUAL_ROUNDING) return 'well';
    const ofX = largest(state.x.high) / firstX;
    const ofU = largest(state.u.high) / firstU;
    if (isAggressive && shortSteps >= 3 && ofU > settings.MULTIPLIER_GROWTH && ofX <= settings.STEADY_GROWTH)
      return 'small multipliers';
    return shortSteps >= 4 && Math.max(ofX, ofU) > settings.START_GROWTH ? 'small start' : 'well';
  };
}
