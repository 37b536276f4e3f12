// One minimiser of perhaps many: T1 and T3 in docs/proofs/.
import { Bytes, Doubles } from '../../arrays';
import { EQUALITY } from '../../constraints';
import { Changed, Fresh, Optional, Precise, Sums, Whole } from '../../operands';
import { difference, differenceError, gamma, sumUp, TINY, up } from '../../rounding';

/** T1: at least |rⱼ + δⱼpⱼ|, where the multiplier of the bound is z. */
function risenResidual(x: Precise, z: Doubles, gradient: Sums, j: i32, rise: f64): f64 {
  const pull = rise * x.high[j];
  const rest = z[j] - pull;
  const rounding = gamma(1) * (abs(pull) + abs(rest)) + rise * abs(x.low[j]) + TINY;
  return sumUp(abs(difference(gradient, j, rest)) + differenceError(gradient, j, rest) + rounding, 8);
}

/**
 * T1: `figures` takes the longest move of v, the longest and the highest rise before the scale of the objective is
 * taken out, and the most that was allowed. NaN if an entry has to move by more than it may.
 */
export function movesOfV(
  first: i32,
  end: i32,
  figures: Changed<Whole<Doubles>>,
  residuals: Doubles,
  allowed: Doubles,
  rise: Doubles,
  ofG: Doubles,
  scale: Doubles,
  x: Precise,
  z: Doubles,
  gradient: Sums,
  isBounded: bool,
  status: f64,
): f64 {
  for (let j = first; j < end; j++) {
    const ofRise = up(rise[j] * up(abs(x.high[j]) + abs(x.low[j])));
    const limit = allowed[j] + rise[j] * abs(x.high[j]);
    const together = isBounded ? risenResidual(x, z, gradient, j, rise[j]) : Infinity;
    if (!(min(residuals[j], together) <= limit && limit < Infinity)) return NaN;
    const move = up(min(up(residuals[j] + ofRise), together) + ofG[j]);
    figures[0] = max(figures[0], move);
    figures[1] = max(figures[1], up(move * scale[j]));
    if (rise[j] > 0) figures[2] = max(figures[2], up(up(rise[j] * scale[j]) * scale[j]));
    figures[3] = max(figures[3], limit + ofG[j]);
  }
  return status;
}

/** The furthest that a constraint keeps x from the origin, or that one with a multiplier lies from it. */
export function lengthByBounds(
  first: i32,
  end: i32,
  lower: Doubles,
  upper: Doubles,
  z: Optional<Doubles>,
  most: f64,
): f64 {
  for (let k = first; k < end; k++)
    most = max(max(most, max(lower[k], -upper[k])), z[k] == 0 ? 0 : abs(z[k] > 0 ? lower[k] : upper[k]));
  return most;
}

/** T3: marks the variables that are fixed, or whose multiplier is surely above `least`. */
export function markFixed(first: i32, end: i32, isFixed: Fresh<Bytes>, role: Bytes, z: Precise, least: f64): void {
  for (let j = first; j < end; j++) isFixed[j] = i32(role[j] == EQUALITY || abs(z.high[j]) > abs(z.low[j]) + least);
}
