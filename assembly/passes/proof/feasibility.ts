// A feasible point beside the one in hand: E8, F1, F2 and N1 in docs/proofs/.
import { Bytes, Doubles } from '../../arrays';
import { EQUALITY, INEQUALITY, nearerSign } from '../../constraints';
import { Changed, Columns, Fresh, Optional, Precise, Sums, Whole } from '../../operands';
import { difference, differenceError, down, sumDown, sumUp, up } from '../../rounding';

/** E8: the weight of each row that is a member. NaN unless each keeps `share` of its square. */
export function weightsByDominance(
  first: i32,
  end: i32,
  weight: Fresh<Doubles>,
  rows: Columns,
  isRow: Bytes,
  isVariable: Whole<Bytes>,
  sizes: Whole<Doubles>,
  n: i32,
  size: i32,
  share: f64,
  status: f64,
): f64 {
  for (let i = first; i < end; i++) {
    if (!isRow[i]) continue;
    let square: f64 = 0;
    let overlap: f64 = 0;
    for (let p = rows.colPtr[i], last = rows.colPtr[i + 1]; p < last; p++) {
      const entry = f64(isVariable[rows.rowIdx[p]]) * abs(rows.values[p]);
      square += entry * entry;
      overlap += entry * sizes[rows.rowIdx[p]];
    }
    const least = down(2 * sumDown(square, n) - sumUp(overlap, size + 1));
    if (!(least > share * square)) return NaN;
    weight[i] = up(sqrt(up(1 / least)));
  }
  return status;
}

/** F1: the sum of the squares of the members' misses, each times its weight. */
export function weightedMisses(
  first: i32,
  end: i32,
  isMember: Bytes,
  weight: Doubles,
  activity: Sums,
  bounds: Optional<Doubles>,
  sum: f64,
): f64 {
  for (let k = first; k < end; k++) {
    if (!isMember[k]) continue;
    const miss = abs(difference(activity, k, bounds[k])) + differenceError(activity, k, bounds[k]);
    sum += weight[k] * miss * (weight[k] * miss);
  }
  return sum;
}

export function nearerBounds(
  first: i32,
  end: i32,
  bounds: Fresh<Doubles>,
  lower: Doubles,
  upper: Doubles,
  activity: Sums,
): void {
  for (let k = first; k < end; k++) bounds[k] = nearerSign(lower, upper, activity, k) > 0 ? lower[k] : upper[k];
}

/**
 * F2: the gap s, with each term rounded three times. The rows that `isMet` marks lie on their `bounds`, and the members
 * move by up to `offset`. NaN unless every constraint holds.
 */
export function gapOnRows(
  first: i32,
  end: i32,
  role: Bytes,
  rowNorm: Doubles,
  lower: Doubles,
  upper: Doubles,
  bounds: Doubles,
  isMember: Bytes,
  isMet: Bytes,
  activity: Sums,
  z: Precise,
  n: i32,
  offset: f64,
  s: f64,
): f64 {
  for (let k = first; k < end; k++) {
    if (k >= n && role[k] == EQUALITY && !isMet[k]) return NaN;
    if (role[k] != INEQUALITY) continue;
    const mayMove = offset > 0 && (k >= n || isMember[k] == 1);
    for (let sign: f64 = 1; sign >= -1; sign -= 2) {
      const bound = sign > 0 ? lower[k] : upper[k];
      if (!isFinite(bound) || (k >= n && isMet[k] && bound == bounds[k])) continue;
      const slack = sign * difference(activity, k, bound);
      const error = differenceError(activity, k, bound);
      const margin = mayMove ? up(error + up(rowNorm[k] * offset)) : error;
      if (!(slack >= margin && margin < Infinity)) return NaN;
      if (sign * z.high[k] > 0) s += (abs(z.high[k]) + abs(z.low[k])) * (slack + margin);
    }
  }
  return s;
}

/** N1: the sizes of the terms of each constraint give way to how far it may move. */
export function allowMoves(
  first: i32,
  end: i32,
  terms: Changed<Doubles>,
  limits: Doubles,
  level: f64,
  least: f64,
): void {
  for (let k = first; k < end; k++) terms[k] = min(level * abs(terms[k]), limits[k]) + least;
}

function sizeOr(bound: f64, noise: f64, other: f64): f64 {
  return abs(bound) > noise ? abs(bound) : other;
}

/** The least size of each constraint's bounds, where one that is `noise` counts as `other`. */
export function sizesOfBounds(
  first: i32,
  end: i32,
  sizes: Fresh<Doubles>,
  lower: Doubles,
  upper: Doubles,
  noise: f64,
  other: f64,
): void {
  for (let k = first; k < end; k++) sizes[k] = min(sizeOr(lower[k], noise, other), sizeOr(upper[k], noise, other));
}

/**
 * N1: the gap s of the bounds that stay. `figures` takes the longest move, the longest in the user's units, and 1 if a
 * bound with a multiplier stays. NaN if the point violates a bound by more than is allowed.
 */
export function moveBounds(
  first: i32,
  end: i32,
  figures: Changed<Whole<Doubles>>,
  role: Bytes,
  lower: Doubles,
  upper: Doubles,
  reach: Doubles,
  allowed: Doubles,
  activity: Sums,
  z: Precise,
  n: i32,
  s: f64,
): f64 {
  for (let k = first; k < end; k++) {
    if (k < n && role[k] == EQUALITY) continue;
    for (let sign: f64 = 1; sign >= -1; sign -= 2) {
      const bound = sign > 0 ? lower[k] : upper[k];
      if (!isFinite(bound)) continue;
      const slack = sign * difference(activity, k, bound);
      const error = differenceError(activity, k, bound);
      const holds = role[k] != EQUALITY && slack >= error;
      if ((slack == 0 && error == 0) || (holds && error < Infinity && !(sign * z.high[k] > 0))) continue;
      const distance = up(abs(slack) + error);
      if (distance <= allowed[k] && allowed[k] < Infinity) {
        figures[0] = max(figures[0], distance);
        figures[1] = max(figures[1], up(distance * reach[k]));
      } else if (holds && distance < Infinity) {
        s += (abs(z.high[k]) + abs(z.low[k])) * distance;
        figures[2] = 1;
      } else return NaN;
    }
  }
  return s;
}
