// Checks of the data as they were given.
import { Doubles, Integers } from '../../arrays';
import { Changed, Columns, Whole } from '../../operands';

/** The place of the first entry that is not from 0 to `most`, unless one has been `found`. Otherwise −1. */
export function firstOutside(first: i32, end: i32, entries: Integers, most: i32, found: i32): i32 {
  for (let i = first; i < end && found < 0; i++) if (entries[i] < 0 || entries[i] > most) found = i;
  return found;
}

/** The same for an entry of `next` that is below its like in `before`. */
export function firstFall(first: i32, end: i32, before: Integers, next: Integers, found: i32): i32 {
  for (let i = first; i < end && found < 0; i++) if (next[i] < before[i]) found = i;
  return found;
}

/**
 * NaN unless each entry has a mirror image of its own. Going through the columns in order meets the entries of each row
 * in order too, so `next` starts as `colPtr`.
 */
export function checkSymmetric(
  first: i32,
  end: i32,
  H: Whole<Columns>,
  next: Changed<Whole<Integers>>,
  status: f64,
): f64 {
  for (let j = first; j < end; j++) {
    for (let p = H.colPtr[j], last = H.colPtr[j + 1]; p < last; p++) {
      const i = H.rowIdx[p];
      const q = next[i];
      next[i] = q + 1;
      if (q >= H.colPtr[i + 1] || H.rowIdx[q] != j || H.values[q] != H.values[p]) return NaN;
    }
  }
  return status;
}

/** Marks in `sides` whether an entry that is not 0 lies above the diagonal (1), or below it (2). NaN once both do. */
export function findSides(first: i32, end: i32, M: Columns, sides: f64): f64 {
  let found = i32(sides);
  for (let j = first; j < end; j++) {
    for (let p = M.colPtr[j], last = M.colPtr[j + 1]; p < last; p++) {
      const i = M.rowAt(p, j);
      if (i != j && M.values[p] != 0) found |= i < j ? 1 : 2;
    }
    if (found == 3) return NaN;
  }
  return found;
}

/** The entries above the diagonal in these rows of a full matrix that differ from their mirror images. */
export function countMismatches(first: i32, end: i32, values: Whole<Doubles>, n: i32, count: f64): f64 {
  let found = 0;
  for (let j = first; j < n; j++) {
    const column = values.from(j * n);
    for (let i = first, last = min(j, end); i < last; i++) found += i32(values[i * n + j] != column[i]);
  }
  return count + found;
}
