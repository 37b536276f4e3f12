import { zeros } from '../linalg/allocate.js';
import { type Precise, precise } from '../linalg/double-double.js';
import type { Steps } from '../linalg/steps.js';
import { difference } from '../linalg/sums.js';
import { largest, leastOf, plus } from '../linalg/vector.js';
import { type StandardForm, INEQUALITY } from '../problem/form.js';
import { evaluate } from '../proof/index.js';
import { type BarrierState, inequalitiesOf } from './barrier-step.js';
import { pivotSizesOf } from './pivot-sizes.js';
import { withFixedValues } from './dual.js';
import type { Kkt } from './kkt.js';
import { toPoint } from './point.js';
import * as settings from './settings.js';

/**
 * A start that is exactly centred and has no scale of its own. x minimises the objective plus a pull of each
 * constraint towards its allowed value nearest 0, so that a huge bound written for "none" pulls nothing.
 * `outgrown` is a run whose start was too small: this one begins well beyond the sizes that it reached.
 */
export function* barrierStart(form: StandardForm, kkt: Kkt, outgrown?: BarrierState): Steps<BarrierState> {
  const { n, size, role } = form.structure;
  const { constraint, sign, value } = inequalitiesOf(form);
  const pivotSizes = pivotSizesOf(form.structure);
  const home = form.lower.map((lower, k) => Math.min(Math.max(0, lower), form.upper[k]));
  const z = zeros(size);
  const origin = withFixedValues(form, home.subarray(0, n));

  const diagonal = zeros(size);
  for (const k of constraint) diagonal[k] = k < n ? pivotSizes[k] : -pivotSizes[k];
  const atOrigin = evaluate(form, toPoint(origin, z), false);
  const step = zeros(size);
  for (let k = 0; k < size; k++)
    step[k] = -(k < n ? difference(atOrigin.gradient, k, 0) : difference(atOrigin.activity, k, home[k]));
  kkt.solve(step, (yield* kkt.factorInSteps(diagonal)) > 0 ? 1 : 0);

  const x = plus(origin, step);
  for (let k = n; k < size; k++) if (role[k] !== INEQUALITY) z[k] = -step[k];
  const { activity, gradient } = evaluate(form, toPoint(x, z), false);
  const s = value.map((bound, i) => sign[i] * difference(activity, constraint[i], bound));
  const violation = Math.max(0, -leastOf(s));
  const slope = largest(plus(gradient.high, gradient.low));
  const [xReached, uReached] = outgrown ? [largest(outgrown.x.high), largest(outgrown.u.high)] : [0, 0];
  const shift = Math.max(2 * violation, largest(x), settings.RESTART_GROWTH * xReached) || slope || 1;
  const mu = shift * Math.max(slope, settings.LEAST_START_SLOPE * shift, settings.RESTART_GROWTH * uReached);
  for (let i = 0; i < s.length; i++) s[i] = Math.max(s[i], 0) + shift;
  return { x: precise(x), y: precise(z), s, u: precise(s.map((slack) => mu / slack)) };
}

/** The same point, as well centred as before, with room for multipliers that were creeping up. */
export function withLargerMultipliers({ x, y, s, u }: BarrierState): BarrierState {
  const raise = ({ high }: Precise): Precise => precise(high.map((entry) => settings.RESTART_GROWTH ** 2 * entry));
  return { x, s, y: raise(y), u: raise(u) };
}
