// The natural sizes of the pivots of a KKT matrix: src/methods/pivot-rule.ts and pivot-sizes.ts.
import { Bytes, Doubles, Integers } from '../../arrays';
import { Changed, Columns, Fresh, Optional, Whole, Written } from '../../operands';

/** For each column of B, the sum of its squares, each times the softness of its row. */
export function softSquares(first: i32, end: i32, out: Written<Doubles>, B: Columns, softness: Whole<Doubles>): void {
  for (let j = first; j < end; j++) {
    let sum: f64 = 0;
    for (let p = B.colPtr[j], last = B.colPtr[j + 1]; p < last; p++)
      sum += B.values[p] * B.values[p] * softness[B.rowIdx[p]];
    out[j] = sum;
  }
}

/** The reciprocal of each size that is marked and above 0. */
export function softnessOf(first: i32, end: i32, softness: Fresh<Doubles>, sizes: Doubles, isIn: Bytes): void {
  for (let k = first; k < end; k++) if (isIn[k] && sizes[k] > 0) softness[k] = 1 / sizes[k];
}

/** Each size that is 0 gives way to the other. */
export function orElse(first: i32, end: i32, sizes: Changed<Doubles>, other: Doubles): void {
  for (let k = first; k < end; k++) if (sizes[k] == 0) sizes[k] = other[k];
}

/** The rule of the members that are variables. With a `weight`, that and the curvature stand in for the natural size. */
export function ruleOfVariables(
  first: i32,
  end: i32,
  threshold: Written<Doubles>,
  replacement: Written<Doubles>,
  softness: Fresh<Whole<Doubles>>,
  members: Integers,
  natural: Whole<Doubles>,
  curvature: Whole<Doubles>,
  added: Optional<Doubles>,
  weight: f64,
  least: f64,
  share: f64,
): void {
  for (let i = first; i < end; i++) {
    const j = members[i];
    const extra = added[i];
    let size = (weight ? abs(curvature[j]) + weight : natural[j]) + extra;
    softness[j] = 1 / size;
    if (!size) size = natural[j];
    // A pivot is not below a proximal term that was added to it, unless rounding has taken over.
    threshold[i] = !weight && extra ? min(least * size, extra / 4) : least * size;
    replacement[i] = share * size;
  }
}

/** The rule of the members that are rows, whose size comes from their variables. `natural` begins with the first row. */
export function ruleOfRows(
  first: i32,
  end: i32,
  threshold: Written<Doubles>,
  replacement: Written<Doubles>,
  members: Integers,
  n: i32,
  sizes: Whole<Doubles>,
  natural: Whole<Doubles>,
  least: f64,
  share: f64,
): void {
  for (let i = first; i < end; i++) {
    const row = members[i] - n;
    const size = sizes[row] ? sizes[row] : natural[row];
    threshold[i] = least * size;
    replacement[i] = -share * size;
  }
}

/** A member whose `share` is 0 gets this pivot whatever its own would be. */
export function leaveOut(
  first: i32,
  end: i32,
  threshold: Changed<Doubles>,
  replacement: Changed<Doubles>,
  members: Integers,
  share: Whole<Doubles>,
  pivot: f64,
): void {
  for (let i = first; i < end; i++) {
    if (share[members[i]] != 0) continue;
    threshold[i] = Infinity;
    replacement[i] = pivot;
  }
}
