// Guesses at the active set: src/methods/guess.ts.
import { Bytes, Doubles } from '../../arrays';
import { BEND, INEQUALITY, intoBox, nearerSign, signOf, slackOf, wayToBend } from '../../constraints';
import { Changed, Fresh, Optional, Sums } from '../../operands';

export function violationOf(
  first: i32,
  end: i32,
  lower: Doubles,
  upper: Doubles,
  high: Doubles,
  low: Optional<Doubles>,
  most: f64,
): f64 {
  for (let k = first; k < end; k++) {
    const below = lower[k] - high[k] - low[k];
    const above = high[k] - upper[k] + low[k];
    if (!(below <= most && above <= most)) most = max(most, max(below, above));
  }
  return most;
}

/** Adds the inequalities that are within `distance` of a bound. */
export function holdWithin(
  first: i32,
  end: i32,
  active: Changed<Bytes>,
  role: Bytes,
  lower: Doubles,
  upper: Doubles,
  activity: Sums,
  distance: f64,
): void {
  for (let k = first; k < end; k++) {
    if (role[k] != INEQUALITY || active[k] != 0) continue;
    const sign = nearerSign(lower, upper, activity, k);
    if (slackOf(lower, upper, activity, k, sign) <= distance) active[k] = sign;
  }
}

function outweighs(ratios: Doubles, k: i32, multiplier: f64, slack: f64, clear: f64): bool {
  const ratio = multiplier / abs(slack);
  const trend = isFinite(ratios[k]) && ratios[k] != 0 ? ratio / ratios[k] : NaN;
  ratios[k] = ratio;
  return trend > clear || (!(trend < 1 / clear && trend > 0) && abs(multiplier) > slack);
}

export function guessFromMultipliers(
  first: i32,
  end: i32,
  active: Fresh<Bytes>,
  ratios: Changed<Doubles>,
  role: Bytes,
  lower: Doubles,
  upper: Doubles,
  least: Optional<Doubles>,
  most: Optional<Doubles>,
  bend: Optional<Doubles>,
  activity: Sums,
  z: Doubles,
  clear: f64,
): void {
  for (let k = first; k < end; k++) {
    if (role[k] != INEQUALITY) continue;
    const ofBound = z[k] - intoBox(least, most, k, z[k]);
    if (ofBound == 0 && least[k] < most[k]) {
      const margin = min(z[k] - least[k], most[k] - z[k]);
      if (outweighs(ratios, k, margin, wayToBend(least, most, bend, activity, z[k], k), clear)) active[k] = BEND;
    } else {
      const sign = ofBound == 0 ? nearerSign(lower, upper, activity, k) : signOf(ofBound);
      if (outweighs(ratios, k, ofBound, slackOf(lower, upper, activity, k, sign), clear)) active[k] = sign;
    }
  }
}

/** The inequalities whose multipliers are further than `margin` from 0, or from the ends of their boxes. */
export function activeByMultipliers(
  first: i32,
  end: i32,
  active: Fresh<Bytes>,
  role: Bytes,
  least: Optional<Doubles>,
  most: Optional<Doubles>,
  z: Doubles,
  margin: f64,
): void {
  for (let k = first; k < end; k++) {
    if (role[k] != INEQUALITY) continue;
    const ofBound = z[k] - intoBox(least, most, k, z[k]);
    if (z[k] - least[k] > margin && most[k] - z[k] > margin) active[k] = BEND;
    else if (abs(ofBound) > margin) active[k] = signOf(ofBound);
  }
}

/** Leaves out each constraint that the other set does not hold in the same way. */
export function keepCommon(first: i32, end: i32, active: Changed<Bytes>, other: Bytes): void {
  for (let k = first; k < end; k++) if (active[k] != other[k]) active[k] = 0;
}
