// What the search does to a candidate before the kernel sees it. Nothing here needs trust.
import { Bytes, Doubles } from '../../arrays';
import { activeBound, EQUALITY, INEQUALITY } from '../../constraints';
import { Changed, Fresh, Optional, Precise, Sums } from '../../operands';
import { difference, differenceError, setAt } from '../../rounding';

/** The least step at `rate` after which each inequality has `room` times the margin that F2 will ask of it. */
export function stepToClear(
  first: i32,
  end: i32,
  role: Bytes,
  rowNorm: Doubles,
  lower: Doubles,
  upper: Doubles,
  activity: Sums,
  rate: Sums,
  offset: f64,
  offsetRate: f64,
  room: f64,
  length: f64,
): f64 {
  for (let k = first; k < end; k++) {
    for (let sign: f64 = 1; sign >= -1 && role[k] == INEQUALITY; sign -= 2) {
      const bound = sign > 0 ? lower[k] : upper[k];
      if (!isFinite(bound)) continue;
      const need = room * (differenceError(activity, k, bound) + rowNorm[k] * offset);
      const deficit = need - sign * difference(activity, k, bound);
      if (!(deficit > 0)) continue;
      const gain = sign * difference(rate, k, 0) - room * (differenceError(rate, k, 0) + rowNorm[k] * offsetRate);
      length = gain > 0 ? max(length, deficit / gain) : Infinity;
    }
  }
  return length;
}

/**
 * Each entry within `level` times `size` of its clean value takes that value: its bound if it is held, and else 0. Fixed
 * variables stay. Gives the largest change, as such a share.
 */
export function removeNoise(
  first: i32,
  end: i32,
  x: Changed<Precise>,
  role: Optional<Bytes>,
  active: Optional<Bytes>,
  lower: Doubles,
  upper: Doubles,
  bend: Optional<Doubles>,
  size: f64,
  level: f64,
  most: f64,
): f64 {
  for (let k = first; k < end; k++) {
    const clean = active[k] != 0 ? activeBound(lower, upper, bend, k, active[k]) : 0;
    const share = abs(x.high[k] - clean + x.low[k]) / size;
    if (!(share <= level) || role[k] == EQUALITY) continue;
    most = max(most, share);
    setAt(x, k, clean);
  }
  return most;
}

/** The centre as people expect an answer: exactly on the bounds that it presses, and with 0 for noise. */
export function answerOf(
  first: i32,
  end: i32,
  answer: Fresh<Doubles>,
  centre: Doubles,
  lower: Doubles,
  upper: Doubles,
  scale: Doubles,
  z: Doubles,
  radius: f64,
  noise: f64,
): void {
  for (let j = first; j < end; j++) {
    const entry = centre[j];
    const least = lower[j] / scale[j];
    const most = upper[j] / scale[j];
    if (entry - least <= (z[j] > 0 ? radius : noise)) answer[j] = least == 0 ? 0 : least;
    else if (most - entry <= (z[j] < 0 ? radius : noise)) answer[j] = most == 0 ? 0 : most;
    else if (!(abs(entry) <= noise)) answer[j] = entry;
  }
}
