// What the search for exact dependencies needs around its elimination.
import { Bytes, Doubles, Integers, NO_DOUBLES } from '../../arrays';
import { reduce, usePrime } from '../../echelon/modular';
import { isLongRow } from '../../echelon/remainder';
import { Changed, Columns, Fresh, Whole } from '../../operands';

/** The entries of a matrix that are in long rows. */
export function sumOfLong(first: i32, end: i32, lengths: Integers, rows: i32, entries: i32, sum: i32): i32 {
  for (let i = first; i < end; i++) if (isLongRow(lengths[i], rows, entries)) sum += lengths[i];
  return sum;
}

/** Gives each column that has no pivot and no entry left a residue that is not 0, by Lehmer's generator. */
export function seedDependent(
  first: i32,
  end: i32,
  x: Fresh<Doubles>,
  isPivot: Bytes,
  counts: Integers,
  prime: f64,
  seed: f64,
): f64 {
  for (let j = first; j < end; j++) {
    if (isPivot[j] || counts[j] != 0) continue;
    seed = seed * 48271 - floor((seed * 48271) / 2147483647) * 2147483647;
    x[j] = seed - floor(seed / (prime - 1)) * (prime - 1) + 1;
  }
  return seed;
}

/** Completes x to a null vector. The range counts the pivots from the last. */
export function substituteBack(
  first: i32,
  end: i32,
  x: Changed<Whole<Doubles>>,
  rests: Whole<Columns>,
  columns: Whole<Integers>,
  pivots: i32,
  prime: f64,
): void {
  usePrime(prime, NO_DOUBLES);
  for (let t = pivots - 1 - first; t >= pivots - end; t--) {
    let sum: f64 = 0;
    for (let p = rests.colPtr[t]; p < rests.colPtr[t + 1]; p++)
      sum = reduce(sum - rests.values[p] * x[rests.rowIdx[p]]);
    x[columns[t]] = sum;
  }
}

/** Copies the columns listed, without their zeros and the rows that `isKept` does not mark. */
export function takeColumns(
  first: i32,
  end: i32,
  ends: Fresh<Integers>,
  rowIdx: Fresh<Whole<Integers>>,
  values: Fresh<Whole<Doubles>>,
  listed: Integers,
  B: Whole<Columns>,
  isKept: Whole<Bytes>,
  count: i32,
): i32 {
  for (let t = first; t < end; t++) {
    const j = listed[t];
    for (let p = B.colPtr[j], last = B.colPtr[j + 1]; p < last; p++) {
      const i = B.rowAt(p, j);
      if (B.values[p] == 0 || !isKept[i]) continue;
      rowIdx[count] = i;
      values[count++] = B.values[p];
    }
    ends[t] = count;
  }
  return count;
}

/** Numbers the rows in the order in which they first come. `place` takes each new number, plus 1. */
export function renumberRows(
  first: i32,
  end: i32,
  rowIdx: Changed<Integers>,
  place: Fresh<Whole<Integers>>,
  rows: i32,
): i32 {
  for (let p = first; p < end; p++) {
    if (place[rowIdx[p]] == 0) place[rowIdx[p]] = ++rows;
    rowIdx[p] = place[rowIdx[p]] - 1;
  }
  return rows;
}
