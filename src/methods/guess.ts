// Guesses at the active set. Nothing rests on them: a wrong one gives a large radius, and is dropped.
import { signs, zeros } from '../linalg/allocate.js';
import * as passes from '../linalg/machine/passes.js';
import type { Sums } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { ACTIVE_WITHIN_LEAST, ACTIVE_WITHIN_MOST, CLEAR_TREND } from './settings.js';

/**
 * For each inequality: 1 if held at its lower bound, −1 at its upper bound, `BEND` if held on the bend or the parabola of
 * its penalty, and 0 if left out. The multiplier of a penalty that is left out stays at an end of its box.
 */
export type ActiveSet = Int8Array;

export const BEND = 2;

/** The most by which a constraint is violated, in the form's units. */
export const violationOf = (
  { lower, upper }: StandardForm,
  { high, low }: { high: Float64Array; low?: Float64Array },
): number => passes.violationOf(0, lower.length, lower, upper, high, low, 0);

/** The inequalities whose bounds x comes within `distance` of, and those of `held` as they are there. */
export function activeWithin(
  { structure, lower, upper }: StandardForm,
  activity: Sums,
  distance: number,
  held?: ActiveSet,
): ActiveSet {
  const { size, role } = structure;
  const active = signs(size);
  if (held) active.set(held);
  passes.holdWithin(0, size, active, role, lower, upper, activity, distance);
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
  const { structure, lower, upper, penalties } = form;
  const { least, most, bend } = penalties ?? {};
  const active = signs(structure.size);
  passes.guessFromMultipliers(
    0,
    structure.size,
    active,
    ratios,
    structure.role,
    lower,
    upper,
    least?.high,
    most?.high,
    bend,
    activity,
    z,
    CLEAR_TREND,
  );
  return active;
}
