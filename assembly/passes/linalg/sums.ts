// Sums with a proved error beside each: R4 and R6 in docs/proofs/.
import { Doubles } from '../../arrays';
import { Changed, Fresh, Optional, Precise } from '../../operands';
import { addTo, down, lostInSum, sumUp, UNIT, up } from '../../rounding';

/** Each sum gains a value that is within `share` of its size, plus `least`, of the number meant. */
export function addValues(
  first: i32,
  end: i32,
  low: Changed<Doubles>,
  error: Changed<Doubles>,
  values: Optional<Doubles>,
  sizes: Optional<Doubles>,
  share: f64,
  least: f64,
): void {
  for (let i = first; i < end; i++) addTo(low, error, i, values[i], share * sizes[i] + least);
}

/** Each error grows by at least size · factor. */
export function addErrors(
  first: i32,
  end: i32,
  low: Changed<Doubles>,
  error: Changed<Doubles>,
  sizes: Doubles,
  factor: f64,
): void {
  for (let i = first; i < end; i++) addTo(low, error, i, 0, up(sizes[i] * factor));
}

export function normalise(first: i32, end: i32, x: Changed<Precise>): void {
  for (let i = first; i < end; i++) {
    const sum = x.high[i] + x.low[i];
    x.low[i] = lostInSum(x.high[i], x.low[i], sum);
    x.high[i] = sum;
  }
}

/** E1: the margins of a factor, from `weighted`, which is |L||D||L'| times `weight`. */
export function marginsOf(
  first: i32,
  end: i32,
  margin: Fresh<Doubles>,
  weighted: Doubles,
  weight: Doubles,
  diagonal: Doubles,
  size: i32,
  ofFactor: f64,
  everywhere: f64,
): void {
  for (let i = first; i < end; i++) {
    // The product took at most `size` roundings in each of its two sums, and two between them (L3).
    const ofProduct = up(up(ofFactor * sumUp(weighted[i], 2 * size + 2)) / weight[i]);
    const ofShift = up(UNIT * abs(diagonal[i]));
    margin[i] = up(up(ofProduct + ofShift) + everywhere);
  }
}

/** E4: the weights of the rows. NaN if a shift does not outlast its margin. */
export function weightsOfRows(
  first: i32,
  end: i32,
  weight: Fresh<Doubles>,
  shift: Doubles,
  margin: Doubles,
  kept: f64,
  status: f64,
): f64 {
  for (let i = first; i < end; i++) {
    const least = down(kept * down(shift[i] - margin[i]));
    if (!(least > 0)) return NaN;
    weight[i] = up(sqrt(up(1 / least)));
  }
  return status;
}
