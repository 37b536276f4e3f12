// Guesses at the penalties that are on their bends, and at their multipliers.
import { difference, type Sums } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { isBent, multiplierAt, type Penalties } from '../problem/penalties.js';
import { type ActiveSet, BEND } from './guess.js';
import { ACTIVE_WITHIN_LEAST, BEND_GAP, BEND_SIGNIFICANCE, BEND_WITHIN_MOST } from './settings.js';

/**
 * From x alone, for each penalty whose multiplier in z is 0, as it is without a hint, and for each that has a parabola. It
 * writes into the active set and z. A bend is held where x comes within `distance` of it.
 */
export function guessBends(
  form: StandardForm,
  activity: Sums,
  active: ActiveSet,
  z: Float64Array,
  distance?: number,
): void {
  const { penalties } = form;
  if (!penalties) return;
  const { listed, bend, least, most, stiffness } = penalties;
  const unknown = listed.filter((k) => z[k] === 0 || stiffness[k] > 0);
  const near = distance ?? noiseAtBends(form, penalties, activity);
  for (const k of unknown) {
    const t = difference(activity, k, bend[k]);
    z[k] = multiplierAt(penalties, k, t);
    if (Math.abs(active[k]) === 1 || !isBent(penalties, k)) continue;
    const isOnIt = stiffness[k] > 0 ? z[k] > least.high[k] && z[k] < most.high[k] : Math.abs(t) <= near;
    active[k] = isOnIt ? BEND : 0;
    if (isOnIt && stiffness[k] === 0) z[k] = (least.high[k] + most.high[k]) / 2;
  }
}

/**
 * Away from the bends, the values of |t| are spread about evenly near 0. The ratio of the next to the ith, to the power i, is
 * then seldom large. So the highest gap that this cannot explain has the bends below it, however noisy x is.
 */
function noiseAtBends({ structure }: StandardForm, penalties: Penalties, activity: Sums): number {
  const { listed, bend, stiffness } = penalties;
  const size = largest(activity.high, 0, structure.n);
  const least = ACTIVE_WITHIN_LEAST * size;
  const bent = listed.filter((k) => stiffness[k] === 0 && isBent(penalties, k));
  const sizes = Float64Array.from(bent, (k) => Math.max(least, Math.abs(difference(activity, k, bend[k])))).sort();
  for (let i = sizes.length; i > 0; i--) {
    const ratio = (sizes[i] ?? size) / sizes[i - 1];
    if (sizes[i - 1] <= BEND_WITHIN_MOST * size && ratio >= BEND_GAP && ratio ** i >= BEND_SIGNIFICANCE)
      return sizes[i - 1];
  }
  return least;
}
