// What penalties add to a point: Q1 and Q2 in docs/proofs/penalties.md.
import { copyOf, zeros } from '../linalg/allocate.js';
import { type Precise, precise, productError, sumError } from '../linalg/double-double.js';
import { gamma, TINY, up } from '../linalg/rounding.js';
import { addTo, type Sums } from '../linalg/sums.js';
import type { StandardForm } from '../problem/form.js';
import { aboveLeast, belowMost, intoBox, type Penalties, setToEnd } from '../problem/penalties.js';

/** Where in its box the multiplier of each penalty lies. */
export interface Room {
  /** At least its distance from the least of the box, and from the most. */
  readonly above: Float64Array;
  readonly below: Float64Array;
  /** At most either distance. */
  readonly margin: Float64Array;
  /** The whole multipliers, with the parts of the bounds, as doubles. */
  readonly z: Float64Array;
}

/** Q2: adds z / weight to the activity of each row that has a parabola. On the parabola, it is then at the bend. */
export function addCompliance({ structure, penalties }: StandardForm, activity: Sums, z: Precise): void {
  if (!penalties || !structure.compliance) return;
  for (let k = structure.firstOfD; k < structure.size; k++) {
    const weight = penalties.stiffness[k];
    if (weight === 0) continue;
    const quotient = z.high[k] / weight;
    const product = quotient * weight;
    const left = z.high[k] - product;
    const lost = productError(quotient, weight, product);
    const low = z.low[k];
    const old = activity.high[k];
    addTo(activity, k, sumError(old, quotient, (activity.high[k] = old + quotient)), 0);
    const error = (gamma(4) * (Math.abs(left) + Math.abs(lost) + Math.abs(low)) + TINY) / weight + TINY;
    addTo(activity, k, (left - lost + low) / weight, error);
  }
}

/** R6: the error of `aboveLeast` or `belowMost`. It is 0 where the multiplier is that end, or the end is infinite. */
function errorFrom(end: Precise, z: Precise, k: number): number {
  const terms = Math.abs(z.high[k] - end.high[k]) + Math.abs(z.low[k] - end.low[k]);
  return terms === 0 || Math.abs(end.high[k]) === Infinity ? 0 : gamma(3) * terms + TINY;
}

/**
 * Q1: parts each multiplier into that of its penalty, which lies in the box, and that of a bound. One that is beyond
 * the box with no bound to go with it is first moved back, in place.
 */
export function partMultipliers(
  { lower, upper }: StandardForm,
  penalties: Penalties,
  z: Precise,
): { ofBounds: Precise; room: Room } {
  const { listed, least, most, doubt } = penalties;
  const ofBounds = { high: copyOf(z.high), low: copyOf(z.low) };
  const [above, below, margin] = [0, 0, 0].map(() => zeros(z.high.length));
  const inBox = precise(zeros(z.high.length));
  for (let i = 0; i < listed.length; i++) {
    const k = listed[i];
    const end = intoBox(penalties, k, z.high[k]);
    const excess = z.high[k] - end;
    // Only variables have bounds, and the ends of their boxes are doubles.
    const isOfBound = excess !== 0 && Number.isFinite(excess > 0 ? lower[k] : upper[k]);
    const width = up(gamma(1) * Math.abs(excess) + Math.abs(z.low[k]));
    if (isOfBound && width < Math.abs(excess)) {
      [ofBounds.high[k], ofBounds.low[k], inBox.high[k]] = [excess, width, end];
    } else {
      if (!(aboveLeast(penalties, z, k) >= errorFrom(least, z, k))) setToEnd(penalties, z, k, 1);
      else if (!(belowMost(penalties, z, k) >= errorFrom(most, z, k))) setToEnd(penalties, z, k, -1);
      ofBounds.high[k] = ofBounds.low[k] = 0;
      inBox.high[k] = z.high[k];
      inBox.low[k] = z.low[k];
    }
    const fromLeast = aboveLeast(penalties, inBox, k);
    const fromMost = belowMost(penalties, inBox, k);
    const leastError = errorFrom(least, inBox, k);
    const mostError = errorFrom(most, inBox, k);
    above[k] = fromLeast + leastError;
    below[k] = fromMost + mostError + doubt[k];
    margin[k] = Math.min(fromLeast - leastError, fromMost - mostError) * (1 - gamma(4));
  }
  return { ofBounds, room: { above, below, margin, z: copyOf(z.high) } };
}
