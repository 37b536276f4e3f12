import { zeros } from '../linalg/allocate.js';
import { precise } from '../linalg/double-double.js';
import type { Steps } from '../linalg/steps.js';
import { difference } from '../linalg/sums.js';
import { joined, largest, leastOf, plus } from '../linalg/vector.js';
import { type StandardForm, INEQUALITY } from '../problem/form.js';
import { curvatureDiagonal } from '../problem/objective.js';
import { multiplierAt } from '../problem/penalties.js';
import { evaluate } from '../proof/index.js';
import { endsOf } from './barrier-penalties.js';
import type { BarrierState } from './barrier-state.js';
import { inequalitiesOf } from './barrier-step.js';
import { pivotSizesOf } from './pivot-sizes.js';
import { withFixedValues } from './dual.js';
import type { Kkt } from './kkt.js';
import { toPoint } from './point.js';
import * as settings from './settings.js';

/**
 * Mehrotra's start, exactly centred: x by least squares on the constraints, and y by least squares on the gradient. Each
 * constraint pulls towards its allowed value nearest 0, so that a huge bound written for "none" pulls nothing. A penalty
 * pulls towards its bend.
 */
export function* barrierStart(form: StandardForm, kkt: Kkt): Steps<BarrierState> {
  const { n, size, role } = form.structure;
  const { constraint, sign, value } = inequalitiesOf(form);
  const pivotSizes = pivotSizesOf(form.structure);
  const home = form.lower.map((lower, k) => Math.min(Math.max(0, lower), form.upper[k]));
  const ends = endsOf(form);
  for (const k of ends.bent) home[k] = form.penalties!.bend[k];
  const z = zeros(size);
  const origin = withFixedValues(form, home.subarray(0, n));

  const diagonal = zeros(size);
  for (const listed of [constraint, ends.bent])
    for (const k of listed) diagonal[k] = k < n ? pivotSizes[k] : -pivotSizes[k];
  const atOrigin = evaluate(form, toPoint(origin, z), false);
  const primal = zeros(size);
  const dual = zeros(size);
  for (let j = 0; j < n; j++) dual[j] = -difference(atOrigin.gradient, j, 0);
  for (let k = n; k < size; k++) primal[k] = -difference(atOrigin.activity, k, home[k]);
  const refinements = (yield* kkt.factorInSteps(diagonal)) > 0 ? 1 : 0;
  kkt.solve(dual, refinements);
  // Without curvature, how far the objective moves x depends only on its units, so that is left out.
  const isCurved = leastOf(curvatureDiagonal(form.structure)) > 0;
  const x = plus(plus(origin, kkt.solve(primal, refinements)), dual, Number(isCurved));
  for (let k = n; k < size; k++) if (role[k] !== INEQUALITY) z[k] = -dual[k];

  const { activity, gradient } = evaluate(form, toPoint(x, z), false);
  const s = value.map((bound, i) => sign[i] * difference(activity, constraint[i], bound));
  const slope = Math.max(largest(plus(gradient.high, gradient.low)), settings.LEAST_START_SLOPE * largest(form.v));
  // Right-hand sides that are 0 but for rounding give x no size.
  const misses = Float64Array.from(ends.bent, (k) => difference(activity, k, home[k]));
  const shift = Math.max(-2 * leastOf(s), largest(x), largest(misses), Math.min(1, largest(dual, 0, n))) || 1;
  const mu = shift * (Math.max(slope, centreInBoxes(form, z, shift)) || 1);
  for (let i = 0; i < s.length; i++) s[i] = Math.max(s[i], 0) + shift;
  const all = joined(
    s,
    ends.value.map((end, i) => ends.sign[i] * (z[ends.constraint[i]] - end)),
  );
  return { form, x: precise(x), y: precise(z), s: all, u: precise(all.map((slack) => mu / slack)) };
}

/** Puts each penalty's multiplier in the middle of what its box has within `reach` of the bend. Gives the widest. */
function centreInBoxes({ penalties }: StandardForm, z: Float64Array, reach: number): number {
  let widest = 0;
  for (const k of penalties?.listed ?? []) {
    const [most, least] = [-reach, reach].map((t) => multiplierAt(penalties!, k, t));
    z[k] = (least + most) / 2;
    widest = Math.max(widest, most - z[k]);
  }
  return widest;
}
