import { zeros } from '../linalg/allocate.js';
import { precise } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import type { Steps } from '../linalg/steps.js';
import { difference } from '../linalg/sums.js';
import { clamped, gather, joined, largest, leastOf, plus, ratiosOf, scaled, scatter } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { curvatureDiagonal, plainActivity } from '../problem/objective.js';
import { multiplierAt, type Penalties } from '../problem/penalties.js';
import { evaluate } from '../proof/index.js';
import { endsOf } from './barrier-penalties.js';
import type { Start } from './barrier-state.js';
import { inequalitiesOf } from './barrier-step.js';
import { withFixedValues } from './dual.js';
import type { Kkt } from './kkt.js';
import { pivotSizesOf } from './pivot-sizes.js';
import { toPoint } from './point.js';
import * as settings from './settings.js';

/**
 * Mehrotra's start, exactly centred: x by least squares on the constraints, and y by least squares on the gradient. Each
 * constraint pulls towards its allowed value nearest 0, so that a huge bound written for "none" pulls nothing. A penalty
 * pulls towards its bend.
 */
export function* barrierStart(form: StandardForm, kkt: Kkt): Steps<Start> {
  const { n, size, role } = form.structure;
  const { constraint, sign, value } = inequalitiesOf(form);
  const pivotSizes = pivotSizesOf(form.structure);
  const home = clamped(zeros(size), form.lower, form.upper);
  const ends = endsOf(form);
  for (const k of ends.bent) home[k] = form.penalties!.bend[k];
  const z = zeros(size);
  const origin = withFixedValues(form, home.subarray(0, n));

  const signed = scaled(pivotSizes, -1);
  signed.set(pivotSizes.subarray(0, n));
  const diagonal = zeros(size);
  for (const listed of [constraint, ends.bent]) scatter(diagonal, gather(zeros(listed.length), signed, listed), listed);
  const atOrigin = evaluate(form, toPoint(origin, z), false);
  const primal = plus(plus(home, atOrigin.activity.high, -1), atOrigin.activity.low, -1).fill(0, 0, n);
  const dual = zeros(size);
  dual.set(scaled(plus(atOrigin.gradient.high, atOrigin.gradient.low), -1));
  yield;
  const refinements = (yield* kkt.factorInSteps(diagonal)) > 0 ? 1 : 0;
  kkt.solve(dual, refinements);
  // Without curvature, how far the objective moves x depends only on its units, so that is left out.
  const isCurved = leastOf(curvatureDiagonal(form.structure)) > 0;
  const x = plus(plus(origin, kkt.solve(primal, refinements)), dual, Number(isCurved));
  passes.advanceEqualities(n, size, precise(z), role, dual, -1);

  yield;
  const { activity, gradient } = evaluate(form, toPoint(x, z), false);
  const s = zeros(sign.length);
  passes.missesOfSlacks(0, s.length, s, zeros(s.length), constraint, sign, value, activity, 0);
  const slope = Math.max(largest(plus(gradient.high, gradient.low)), settings.LEAST_START_SLOPE * largest(form.v));
  // Right-hand sides that are 0 but for rounding give x no size.
  const misses = Float64Array.from(ends.bent, (k) => difference(activity, k, home[k]));
  const shift = Math.max(-2 * leastOf(s), largest(x), largest(misses), Math.min(1, largest(dual, 0, n))) || 1;
  const mu = shift * (Math.max(slope, centreInBoxes(form, z, shift)) || 1);
  const all = joined(plus(zeros(s.length).fill(shift), clamped(s)), distancesFromEnds(form, z));
  return { x, y: z, s: all, u: ratiosOf(zeros(all.length).fill(mu), all) };
}

/**
 * For a problem with penalties, from an x that may be near the minimiser. The point is central for a small μ, and all that
 * is wrong with it is in the residuals. Where x is far off after all, τ falls, and the point grows.
 */
export function warmStart(form: StandardForm, penalties: Penalties, given: Float64Array): Start {
  const x = withFixedValues(form, given);
  const activity = plainActivity(form.structure, x);
  const { constraint, sign, value } = inequalitiesOf(form);
  const ends = endsOf(form);
  const shift = settings.WARM_START * (largest(x) || 1);
  const z = zeros(form.structure.size);
  const mu = shift * (centreInBoxes(form, z, shift / settings.WARM_START) || 1);
  for (const k of ends.bent) z[k] = centralMultiplier(penalties, k, activity[k] - penalties.bend[k], mu);
  const s = joined(
    value.map((bound, i) => Math.max(sign[i] * (activity[constraint[i]] - bound), shift)),
    distancesFromEnds(form, z),
  );
  return { x, y: z, s, u: s.map((slack) => mu / slack) };
}

/** The z inside the box with t + z / weight = μ / (z − least) − μ / (most − z), or near that where there is a parabola. */
function centralMultiplier(penalties: Penalties, k: number, t: number, mu: number): number {
  const [least, most, weight] = [penalties.least.high[k], penalties.most.high[k], penalties.stiffness[k]];
  const half = (most - least) / 2;
  if (weight === 0) return least + half - (half * half * t) / (mu + Math.hypot(mu, half * t));
  const gapAt = (beyond: number): number =>
    Math.min(half, (2 * mu) / (Math.max(0, beyond) + 2 * Math.sqrt(mu / weight)));
  const [above, below] = [gapAt(t + least / weight), gapAt(-t - most / weight)];
  return Math.min(Math.max(-weight * t, least + above), most - below);
}

function distancesFromEnds(form: StandardForm, z: Float64Array): Float64Array {
  const { constraint, sign, value } = endsOf(form);
  return value.map((end, i) => sign[i] * (z[constraint[i]] - end));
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
