// What the solvers do to a point and to its active set: src/methods/active-set.ts.
import { Bytes, Doubles, Integers } from '../../arrays';
import {
  activeBound,
  BEND,
  INEQUALITY,
  isHeld,
  nearerSign,
  sideOf,
  signOf,
  slackOf,
  wayToBend,
} from '../../constraints';
import { Changed, Fresh, Optional, Precise, Sums, Whole } from '../../operands';
import { addAt, difference, setAt } from '../../rounding';

/** Gives constraint k the multiplier of one that is left out: the nearer end of its box. */
function release(z: Precise, least: Precise, most: Precise, k: i32): void {
  const end = sideOf(least.high, most.high, k, z.high[k]) > 0 ? least : most;
  z.high[k] = end.high[k];
  z.low[k] = end.low[k];
}

/** How far multiplier k is from those that do not go with holding its constraint in this way. */
function marginOf(z: Precise, least: Precise, most: Precise, k: i32, held: i32): f64 {
  const above = z.high[k] - least.high[k] + (z.low[k] - least.low[k]);
  const below = most.high[k] - z.high[k] + (most.low[k] - z.low[k]);
  return held == BEND ? min(above, below) : held > 0 ? -below : -above;
}

export function releaseInactive(
  first: i32,
  end: i32,
  z: Changed<Precise>,
  role: Bytes,
  active: Bytes,
  least: Optional<Precise>,
  most: Optional<Precise>,
): void {
  for (let k = first; k < end; k++) if (!isHeld(role, active, k)) release(z, least, most, k);
}

/** Releases each multiplier that has the wrong sign, or is outside its box. Counts those of rows. */
export function releaseWrong(
  first: i32,
  end: i32,
  z: Changed<Precise>,
  active: Bytes,
  least: Optional<Precise>,
  most: Optional<Precise>,
  n: i32,
  count: i32,
): i32 {
  for (let k = first; k < end; k++) {
    if (active[k] == 0 || marginOf(z, least, most, k, active[k]) >= 0) continue;
    release(z, least, most, k);
    count += i32(k >= n);
  }
  return count;
}

export function holdVariables(
  first: i32,
  end: i32,
  x: Changed<Precise>,
  role: Bytes,
  active: Bytes,
  lower: Doubles,
  upper: Doubles,
  bend: Optional<Doubles>,
): void {
  for (let j = first; j < end; j++)
    if (isHeld(role, active, j)) setAt(x, j, activeBound(lower, upper, bend, j, active[j]));
}

/**
 * Gives each held variable its entry of the gradient as multiplier, and each free one its residual with the sign
 * turned. Gives the level of their noise, in which a multiplier counts by `share`.
 */
export function holdByGradient(
  first: i32,
  end: i32,
  descent: Fresh<Doubles>,
  z: Changed<Precise>,
  role: Bytes,
  active: Bytes,
  gradient: Sums,
  share: f64,
  noise: f64,
): f64 {
  for (let j = first; j < end; j++) {
    if (isHeld(role, active, j)) {
      setAt(z, j, gradient.high[j]);
      addAt(z, j, gradient.low[j]);
      noise = max(noise, share * abs(z.high[j]));
    } else {
      descent[j] = -(gradient.high[j] - z.high[j] + (gradient.low[j] - z.low[j]));
      noise = max(noise, 4 * gradient.error[j]);
    }
  }
  return noise;
}

/** How far each held row has to go. Gives the level of their noise. */
export function missesOfRows(
  first: i32,
  end: i32,
  misses: Fresh<Doubles>,
  role: Bytes,
  active: Bytes,
  lower: Doubles,
  upper: Doubles,
  bend: Optional<Doubles>,
  activity: Sums,
  noise: f64,
): f64 {
  for (let k = first; k < end; k++) {
    if (!isHeld(role, active, k)) continue;
    misses[k] = -difference(activity, k, activeBound(lower, upper, bend, k, active[k]));
    noise = max(noise, 4 * activity.error[k]);
  }
  return noise;
}

export function largestHeld(first: i32, end: i32, z: Doubles, role: Bytes, active: Bytes, most: f64): f64 {
  for (let k = first; k < end; k++) if (isHeld(role, active, k)) most = max(most, abs(z[k]));
  return most;
}

/** Counts the changes. */
export function correctActiveSet(
  first: i32,
  end: i32,
  active: Changed<Bytes>,
  role: Bytes,
  rowNorm: Doubles,
  lower: Doubles,
  upper: Doubles,
  least: Optional<Precise>,
  most: Optional<Precise>,
  bend: Optional<Doubles>,
  activity: Sums,
  z: Precise,
  xError: f64,
  zError: f64,
  changes: i32,
): i32 {
  for (let k = first; k < end; k++) {
    if (role[k] != INEQUALITY) continue;
    let held = active[k];
    if (held == 0) {
      const nearer = nearerSign(lower, upper, activity, k);
      const noise = xError * rowNorm[k] + 4 * activity.error[k];
      if (least.high[k] < most.high[k] && wayToBend(least.high, most.high, bend, activity, z.high[k], k) < -noise)
        held = BEND;
      else if (slackOf(lower, upper, activity, k, nearer) < -noise) held = nearer;
    } else if (marginOf(z, least, most, k, held) < -zError) held = 0;
    changes += i32(held != active[k]);
    active[k] = held;
  }
  return changes;
}

/** The step at `rate` to the first inequality or bend in the way. `blocker` takes that constraint, and how it is held. */
export function stepToConstraint(
  first: i32,
  end: i32,
  blocker: Changed<Whole<Integers>>,
  role: Bytes,
  active: Bytes,
  rowNorm: Doubles,
  lower: Doubles,
  upper: Doubles,
  least: Optional<Doubles>,
  most: Optional<Doubles>,
  bend: Optional<Doubles>,
  activity: Sums,
  z: Doubles,
  rate: Precise,
  noise: f64,
  length: f64,
): f64 {
  for (let k = first; k < end; k++) {
    const speed = rate.high[k] + rate.low[k];
    if (role[k] != INEQUALITY || active[k] != 0 || !(abs(speed) > noise * rowNorm[k])) continue;
    let held = -signOf(speed);
    let way = max(0, slackOf(lower, upper, activity, k, held)) / abs(speed);
    if (least[k] < most[k] && sideOf(least, most, k, z[k]) == held) {
      const toBend = max(0, wayToBend(least, most, bend, activity, z[k], k)) / abs(speed);
      if (toBend < way) held = BEND;
      way = min(way, toBend);
    }
    if (!(way < length)) continue;
    length = way;
    blocker[0] = k;
    blocker[1] = held;
  }
  return length;
}

/** Jacobi's preconditioner on the free variables, with each entry of the diagonal at `least` or above. */
export function weightsOfFree(
  first: i32,
  end: i32,
  weight: Fresh<Doubles>,
  isFree: Bytes,
  diagonal: Optional<Doubles>,
  least: f64,
): void {
  for (let j = first; j < end; j++) if (isFree[j]) weight[j] = 1 / max(diagonal[j], least);
}
