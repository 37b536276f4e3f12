// A point and its residual: R8 and R10 in docs/proofs/, and Q1 for penalties.
import { Bytes, Doubles } from '../../arrays';
import { EQUALITY, INEQUALITY, intoBox } from '../../constraints';
import { Changed, Fresh, Optional, Precise, Sums } from '../../operands';
import { down, gamma, lostInSum, sumUp, TINY, UNIT, up } from '../../rounding';

function isOnBound(lower: Doubles, upper: Doubles, x: Precise, j: i32, sign: f64): bool {
  return x.low[j] == 0 && x.high[j] == (sign > 0 ? lower[j] : upper[j]);
}

function isOnBend(x: Precise, j: i32): bool {
  return x.high[j] == 0 && x.low[j] == 0;
}

/** NaN unless each multiplier has the sign of its high part, and that sign has a finite bound to go with it. */
export function checkSigns(
  first: i32,
  end: i32,
  role: Bytes,
  lower: Doubles,
  upper: Doubles,
  z: Precise,
  status: f64,
): f64 {
  for (let k = first; k < end; k++) {
    if (role[k] == EQUALITY) continue;
    if (!(abs(z.low[k]) <= abs(z.high[k]))) return NaN;
    if (z.high[k] == 0) continue;
    if (role[k] != INEQUALITY || !isFinite(z.high[k] > 0 ? lower[k] : upper[k])) return NaN;
  }
  return status;
}

/**
 * At least the residual of each variable that is not fixed. `whole` holds the multipliers, and `ofBound` and `width`
 * their parts that belong to the bounds. NaN if a fixed variable lacks its value.
 */
export function residualsOf(
  first: i32,
  end: i32,
  residuals: Fresh<Doubles>,
  ofBound: Doubles,
  width: Changed<Doubles>,
  role: Bytes,
  lower: Doubles,
  upper: Doubles,
  x: Precise,
  whole: Precise,
  gradient: Sums,
  status: f64,
): f64 {
  for (let j = first; j < end; j++) {
    if (role[j] == EQUALITY) {
      if (x.high[j] != lower[j] || x.low[j] != 0) return NaN;
      continue;
    }
    const high = gradient.high[j] - whole.high[j];
    const low = gradient.low[j] - whole.low[j];
    const error = gamma(1) * (abs(high) + abs(low)) + gradient.error[j] + TINY;
    const residual = sumUp(abs(high + low) + error, 6);
    const wider = up(residual + abs(width[j]));
    // R10: the multiplier of a bound that x lies on takes up the residual.
    if (wider < abs(ofBound[j]) / 2 && isOnBound(lower, upper, x, j, ofBound[j])) width[j] = wider;
    else residuals[j] = residual;
  }
  return status;
}

/** Q1: the multiplier of a variable that lies on its bend takes up the residual, if it stays well within its box. */
export function takeUpOnBends(
  first: i32,
  end: i32,
  residuals: Changed<Doubles>,
  above: Changed<Doubles>,
  below: Changed<Doubles>,
  margin: Changed<Doubles>,
  x: Precise,
): void {
  for (let j = first; j < end; j++) {
    const residual = residuals[j];
    if (residual == 0 || !isOnBend(x, j) || !(residual < margin[j] / 2)) continue;
    above[j] = up(above[j] + residual);
    below[j] = up(below[j] + residual);
    margin[j] = down(margin[j] - residual);
    residuals[j] = 0;
  }
}

/** R10: adds `ofLow` to each error, and marks the entries whose multiplier is `clear` times that error. */
export function markClear(
  first: i32,
  end: i32,
  skip: Fresh<Doubles>,
  error: Changed<Doubles>,
  multipliers: Doubles,
  lower: Doubles,
  upper: Doubles,
  least: Optional<Doubles>,
  most: Optional<Doubles>,
  x: Precise,
  ofLow: f64,
  clear: f64,
): void {
  for (let j = first; j < end; j++) {
    error[j] = up(error[j] + ofLow);
    const ofBound = multipliers[j] - intoBox(least, most, j, multipliers[j]);
    if (abs(ofBound) > clear * error[j] && isOnBound(lower, upper, x, j, ofBound)) skip[j] = 1;
    if (isOnBend(x, j) && most[j] - abs(multipliers[j]) > clear * error[j]) skip[j] = 1;
  }
}

export function copyMarked(first: i32, end: i32, out: Changed<Sums>, given: Sums, marks: Doubles): void {
  for (let j = first; j < end; j++) {
    if (marks[j] == 0) continue;
    out.high[j] = given.high[j];
    out.low[j] = given.low[j];
    out.error[j] = given.error[j];
  }
}

/** x plus a share of the step in doubles, and what each entry misses by, with up to two roundings. */
export function centreOf(
  first: i32,
  end: i32,
  centre: Fresh<Doubles>,
  misses: Fresh<Doubles>,
  x: Precise,
  step: Optional<Doubles>,
  share: f64,
): void {
  for (let j = first; j < end; j++) {
    const small = x.low[j] + share * step[j];
    centre[j] = x.high[j] + small;
    misses[j] = abs(lostInSum(x.high[j], small, centre[j])) + UNIT * abs(small);
  }
}
