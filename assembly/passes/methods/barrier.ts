// The vector work of the barrier method: src/methods/barrier-step.ts and barrier-corrector.ts. A pass runs over the
// constraints k, or over the pairs i of a slack s and a multiplier u.
import { Bytes, Doubles, Integers } from '../../arrays';
import { EQUALITY, INEQUALITY } from '../../constraints';
import { Changed, Fresh, Optional, Precise, Whole, Written } from '../../operands';
import { addAt } from '../../rounding';

export function listInequalities(
  first: i32,
  end: i32,
  constraint: Fresh<Whole<Integers>>,
  sign: Fresh<Whole<Bytes>>,
  value: Fresh<Whole<Doubles>>,
  role: Bytes,
  lower: Doubles,
  upper: Doubles,
  count: i32,
): i32 {
  for (let k = first; k < end; k++) {
    for (let direction = 1; direction >= -1 && role[k] == INEQUALITY; direction -= 2) {
      const bound = direction > 0 ? lower[k] : upper[k];
      if (!isFinite(bound)) continue;
      constraint[count] = k;
      sign[count] = direction;
      value[count++] = bound;
    }
  }
  return count;
}

export function addMultipliers(
  first: i32,
  end: i32,
  z: Changed<Whole<Doubles>>,
  constraint: Integers,
  sign: Bytes,
  u: Doubles,
): void {
  for (let i = first; i < end; i++) z[constraint[i]] += f64(sign[i]) * u[i];
}

export function stationarityOf(
  first: i32,
  end: i32,
  out: Fresh<Doubles>,
  role: Bytes,
  gradient: Precise,
  z: Precise,
): void {
  for (let j = first; j < end; j++)
    if (role[j] != EQUALITY) out[j] = gradient.high[j] - z.high[j] + (gradient.low[j] - z.low[j]);
}

export function missesOfEqualities(
  first: i32,
  end: i32,
  out: Fresh<Doubles>,
  role: Bytes,
  activity: Precise,
  value: Doubles,
): void {
  for (let k = first; k < end; k++) if (role[k] == EQUALITY) out[k] = activity.high[k] - value[k] + activity.low[k];
}

/** A slack that is within `share` of right is made so. Its own rounding would otherwise pass for a residual. */
export function missesOfSlacks(
  first: i32,
  end: i32,
  out: Written<Doubles>,
  s: Changed<Doubles>,
  constraint: Integers,
  sign: Bytes,
  value: Doubles,
  activity: Whole<Precise>,
  share: f64,
): void {
  for (let i = first; i < end; i++) {
    const k = constraint[i];
    const slack = f64(sign[i]) * (activity.high[k] - value[i] + activity.low[k]);
    if (abs(slack - s[i]) < share * s[i]) s[i] = slack;
    out[i] = slack - s[i];
  }
}

export function addRatios(
  first: i32,
  end: i32,
  diagonal: Changed<Whole<Doubles>>,
  inverse: Written<Doubles>,
  constraint: Integers,
  s: Doubles,
  u: Doubles,
): void {
  for (let i = first; i < end; i++) {
    inverse[i] = 1 / s[i];
    diagonal[constraint[i]] += u[i] * inverse[i];
  }
}

export function invertInequalities(first: i32, end: i32, diagonal: Changed<Doubles>, role: Bytes): void {
  for (let k = first; k < end; k++) if (role[k] == INEQUALITY) diagonal[k] = -1 / diagonal[k];
}

/** What eliminating Δs and Δu adds to the right-hand side of each constraint. */
export function pullOf(
  first: i32,
  end: i32,
  pull: Fresh<Whole<Doubles>>,
  constraint: Integers,
  sign: Bytes,
  inverse: Doubles,
  u: Doubles,
  change: Doubles,
  slacks: Doubles,
  share: f64,
): void {
  for (let i = first; i < end; i++)
    pull[constraint[i]] += f64(sign[i]) * (change[i] * inverse[i] - u[i] * inverse[i] * share * slacks[i]);
}

export function rightHandSide(
  first: i32,
  end: i32,
  out: Written<Doubles>,
  pull: Doubles,
  diagonal: Doubles,
  residuals: Doubles,
  n: i32,
  share: f64,
): void {
  for (let k = first; k < end; k++) out[k] = (k < n ? pull[k] : -diagonal[k] * pull[k]) - share * residuals[k];
}

/** Δs and Δu, from the solution of the system. */
export function directionOfPairs(
  first: i32,
  end: i32,
  ds: Written<Doubles>,
  du: Written<Doubles>,
  solution: Whole<Doubles>,
  pull: Whole<Doubles>,
  diagonal: Whole<Doubles>,
  constraint: Integers,
  sign: Bytes,
  inverse: Doubles,
  u: Doubles,
  change: Doubles,
  slacks: Doubles,
  n: i32,
  share: f64,
): void {
  for (let i = first; i < end; i++) {
    const k = constraint[i];
    const step = f64(sign[i]) * (k < n ? solution[k] : -diagonal[k] * (pull[k] + solution[k])) + share * slacks[i];
    ds[i] = step;
    du[i] = change[i] * inverse[i] - u[i] * inverse[i] * step;
  }
}

/** The fastest that an entry of a positive vector falls, for its size. */
export function steepestFall(first: i32, end: i32, values: Doubles, change: Doubles, most: f64): f64 {
  for (let i = first; i < end; i++) if (-change[i] > most * values[i]) most = -change[i] / values[i];
  return most;
}

export function sumOfProducts(
  first: i32,
  end: i32,
  s: Doubles,
  u: Doubles,
  ds: Optional<Doubles>,
  du: Optional<Doubles>,
  step: f64,
  sum: f64,
): f64 {
  for (let i = first; i < end; i++) sum += (s[i] + step * ds[i]) * (u[i] + step * du[i]);
  return sum;
}

/** Turns the predictor's `change` into the corrector's. Gives the sum of the second-order terms. */
export function addCorrection(
  first: i32,
  end: i32,
  change: Changed<Doubles>,
  s: Doubles,
  u: Doubles,
  ds: Doubles,
  du: Doubles,
  tau: f64,
  trust: f64,
  goal: f64,
  sum: f64,
): f64 {
  for (let i = first; i < end; i++) {
    const term = trust * (ds[i] + tau * s[i]) * (du[i] + tau * u[i]);
    sum += term;
    change[i] += goal - term;
  }
  return sum;
}

export function advanceEqualities(
  first: i32,
  end: i32,
  y: Changed<Precise>,
  role: Bytes,
  step: Doubles,
  scale: f64,
): void {
  for (let k = first; k < end; k++) if (role[k] == EQUALITY) addAt(y, k, scale * step[k]);
}
