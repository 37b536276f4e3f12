// Curvature bounds, and what the bound on the active set needs of them: E2, E3 and C1 in docs/proofs/.
import { Bytes, Doubles } from '../../arrays';
import { EQUALITY, signOf } from '../../constraints';
import { Changed, Columns, Fresh, Optional, Precise, Whole } from '../../operands';
import { down, lostInSum, sumUp, TINY, up } from '../../rounding';

/**
 * E2: Gershgorin's bound for each variable whose `scale` is positive, and Infinity for the others. `unseen` is for the
 * rest of H. It marks where rounding hides whether the bound is 0: with 1 if it is, and with 2 if only an exact sum can
 * tell. NaN if a bound is further below 0 than `share` of its diagonal entry.
 */
export function gershgorinBounds(
  first: i32,
  end: i32,
  bounds: Fresh<Doubles>,
  doubts: Fresh<Bytes>,
  H: Columns,
  scale: Whole<Doubles>,
  unseen: Optional<Doubles>,
  share: f64,
  status: f64,
): f64 {
  for (let j = first; j < end; j++) {
    bounds[j] = Infinity;
    if (scale[j] == 0) continue;
    let diagonal: f64 = 0;
    let others: f64 = 0;
    let lost: f64 = 0;
    for (let p = H.colPtr[j], last = H.colPtr[j + 1]; p < last; p++) {
      const i = H.rowAt(p, j);
      const term = i == j ? 0 : abs(H.values[p]) * scale[i];
      if (i == j) diagonal = H.values[p];
      lost += abs(lostInSum(others, term, others + term));
      others += term;
    }
    const off = sumUp(others, H.lengthOf(j));
    const bound = down(diagonal - up((unseen[j] == 0 ? off : up(off + unseen[j])) / scale[j]));
    if (!(bound >= -share * diagonal - 8 * TINY)) return NaN;
    bounds[j] = bound;
    if (bound < 0 && unseen[j] == 0) doubts[j] = lost != 0 ? 2 : i32(diagonal >= others);
  }
  return status;
}

/** E2: the bounds that are marked 1 become 0. */
export function settleDoubts(first: i32, end: i32, bounds: Changed<Doubles>, doubts: Changed<Bytes>): void {
  for (let j = first; j < end; j++) {
    if (doubts[j] != 1) continue;
    bounds[j] = 0;
    doubts[j] = 0;
  }
}

/** E3: at most what is left of each member's shift, with its compliance and without its margin. */
export function shiftsLeft(
  first: i32,
  end: i32,
  left: Fresh<Doubles>,
  shift: Doubles,
  margin: Doubles,
  compliance: Optional<Doubles>,
): void {
  for (let i = first; i < end; i++)
    left[i] = down((compliance[i] ? down(compliance[i] - shift[i]) : -shift[i]) - margin[i]);
}

/** What is added to the diagonal to take so much from it, and to leave `room` besides. */
export function shiftsWithRoom(first: i32, end: i32, shift: Fresh<Doubles>, taken: Doubles, room: f64): void {
  for (let i = first; i < end; i++) shift[i] = -taken[i] - f64(signOf(taken[i])) * room;
}

/** At least the reciprocal of each positive entry. */
export function inversesUp(first: i32, end: i32, a: Changed<Doubles>): void {
  for (let i = first; i < end; i++) a[i] = up(1 / a[i]);
}

/** C1: the w² of each variable, with up to as many roundings as M has rows, and four more. */
export function squaredWeights(
  first: i32,
  end: i32,
  out: Fresh<Doubles>,
  diagonal: Doubles,
  normsOfF: Doubles,
  M: Columns,
  weight: Whole<Doubles>,
  common: f64,
  lost: f64,
): void {
  for (let j = first; j < end; j++) {
    let squared = abs(diagonal[j]) + up(normsOfF[j] * normsOfF[j]) + common;
    for (let p = M.colPtr[j], last = M.colPtr[j + 1]; p < last; p++) {
      const entry = abs(M.values[p]) + lost;
      squared += weight[M.rowAt(p, j)] * entry * entry;
    }
    out[j] = squared;
  }
}

/** C1: at least the largest w²/u², over the variables that need a multiplier and the rows that have a weight. */
export function kappaOf(
  first: i32,
  end: i32,
  squared: Doubles,
  role: Bytes,
  needsNone: Bytes,
  stiffness: Optional<Doubles>,
  z: Precise,
  margin: Optional<Doubles>,
  n: i32,
  roundings: i32,
  kappa: f64,
): f64 {
  for (let k = first; k < end; k++) {
    if (role[k] == EQUALITY || (k < n ? needsNone[k] != 0 : squared[k] == 0 || stiffness[k] != 0)) continue;
    const u = max(down(abs(z.high[k]) - abs(z.low[k])), margin[k]);
    kappa = max(kappa, u > 0 ? up(up(sumUp(squared[k], roundings) / u) / u) : Infinity);
  }
  return kappa;
}

/** E6: NaN if an entry joins two parts. Part 0 stands for none, and the columns of part `skipped` are not read. */
export function checkApart(first: i32, end: i32, H: Columns, partOf: Whole<Doubles>, skipped: f64, status: f64): f64 {
  for (let j = first; j < end; j++) {
    if (partOf[j] == 0 || partOf[j] == skipped) continue;
    for (let p = H.colPtr[j], last = H.colPtr[j + 1]; p < last; p++) {
      const other = partOf[H.rowAt(p, j)];
      if (H.values[p] != 0 && other != 0 && other != partOf[j]) return NaN;
    }
  }
  return status;
}
