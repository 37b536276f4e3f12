// Guesses at the active set. Nothing rests on them: a wrong one gives a large radius, and is dropped.
import { signs, zeros } from '../linalg/allocate.js';
import { difference, type Sums } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import { type StandardForm, INEQUALITY } from '../problem/form.js';
import { penaltyPart } from '../problem/multipliers.js';
import { isBent, type Penalties } from '../problem/penalties.js';
import { ACTIVE_WITHIN_LEAST, ACTIVE_WITHIN_MOST, CLEAR_TREND } from './settings.js';

/**
 * For each inequality: 1 if held at its lower bound, −1 at its upper bound, `BEND` if held on the bend or the parabola of
 * its penalty, and 0 if left out. The multiplier of a penalty that is left out stays at an end of its box.
 */
export type ActiveSet = Int8Array;

export const BEND = 2;

/** How far constraint k is inside its lower (1) or upper (−1) bound. */
export function slackOf(form: StandardForm, activity: Sums, k: number, sign: number): number {
  return sign * difference(activity, k, sign > 0 ? form.lower[k] : form.upper[k]);
}

export function nearerSign(form: StandardForm, activity: Sums, k: number): number {
  return slackOf(form, activity, k, 1) <= slackOf(form, activity, k, -1) ? 1 : -1;
}

/** The most by which a constraint is violated, in the form's units. */
export function violationOf(form: StandardForm, activity: Sums): number {
  let most = 0;
  for (let k = 0; k < form.structure.size; k++) {
    most = Math.max(most, -slackOf(form, activity, k, 1), -slackOf(form, activity, k, -1));
  }
  return most;
}

/** The inequalities whose bounds x comes within `distance` of. */
export function activeWithin(form: StandardForm, activity: Sums, distance: number): ActiveSet {
  const { size, role } = form.structure;
  const active = signs(size);
  for (let k = 0; k < size; k++) {
    const sign = nearerSign(form, activity, k);
    if (role[k] === INEQUALITY && slackOf(form, activity, k, sign) <= distance) active[k] = sign;
  }
  return active;
}

/** From x alone. Noise that violates some inequalities by so much leaves others slack by as much. */
export function guessFromX(form: StandardForm, activity: Sums): ActiveSet {
  const size = largest(activity.high, 0, form.structure.n);
  return activeWithin(
    form,
    activity,
    Math.max(ACTIVE_WITHIN_LEAST * size, Math.min(2 * violationOf(form, activity), ACTIVE_WITHIN_MOST * size)),
  );
}

/**
 * Guesses from the multipliers of successive iterates. An inequality is active where its multiplier outweighs its
 * slack, unless their ratio moved clearly the other way since the last iterate, which does not depend on scale. `ratios` carries those from one call to the next.
 */
export function guessFromMultipliers(
  form: StandardForm,
  activity: Sums,
  z: Float64Array,
  ratios = zeros(z.length),
): ActiveSet {
  const { structure, penalties } = form;
  const { size, role } = structure;
  const active = signs(size);
  for (let k = 0; k < size; k++) {
    if (role[k] !== INEQUALITY) continue;
    const ofBound = z[k] - penaltyPart(form, z, k);
    if (ofBound === 0 && penalties && isBent(penalties, k)) {
      const side = sideOf(penalties, k, z[k]);
      const margin = side * (z[k] - (side > 0 ? penalties.least : penalties.most).high[k]);
      if (outweighs(ratios, k, margin, side * difference(activity, k, penalties.bend[k]))) active[k] = BEND;
    } else {
      const sign = ofBound === 0 ? nearerSign(form, activity, k) : Math.sign(ofBound);
      if (outweighs(ratios, k, ofBound, slackOf(form, activity, k, sign))) active[k] = sign;
    }
  }
  return active;
}

function outweighs(ratios: Float64Array, k: number, multiplier: number, slack: number): boolean {
  const ratio = multiplier / Math.abs(slack);
  const trend = Number.isFinite(ratios[k]) && ratios[k] !== 0 ? ratio / ratios[k] : NaN;
  ratios[k] = ratio;
  return trend > CLEAR_TREND || (!(trend < 1 / CLEAR_TREND && trend > 0) && Math.abs(multiplier) > slack);
}

/** The side of the bend, above (1) or below (−1), that goes with the end of the box which is nearer to a multiplier. */
export const sideOf = ({ least, most }: Penalties, k: number, z: number): number =>
  z - least.high[k] < most.high[k] - z ? 1 : -1;

export function countActive(active: ActiveSet): number {
  let count = 0;
  for (let k = 0; k < active.length; k++) if (active[k] !== 0) count++;
  return count;
}
