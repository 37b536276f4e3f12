// Passes over the columns of a matrix.
import { Bytes, Doubles, Integers } from '../../arrays';
import { Changed, Columns, Fresh, Whole } from '../../operands';
import { sumUp, up } from '../../rounding';
import { dot } from '../../vectors';

export function diagonalOf(first: i32, end: i32, out: Fresh<Doubles>, M: Columns): void {
  for (let j = first; j < end; j++) {
    const last = M.colPtr[j + 1];
    let p = M.colPtr[j] + (M.stride ? j : 0);
    while (p < last && M.rowAt(p, j) < j) p++;
    if (p < last && M.rowAt(p, j) == j) out[j] = M.values[p];
  }
}

export function columnSquares(first: i32, end: i32, out: Fresh<Doubles>, M: Columns): void {
  for (let j = first; j < end; j++) {
    const column = M.values.from(M.colPtr[j]);
    out[j] = dot(column, column, M.lengthOf(j));
  }
}

/** The entries in the columns listed, up to `most` for each. */
export function countEntries(
  first: i32,
  end: i32,
  listed: Integers,
  colPtr: Whole<Integers>,
  offset: i32,
  most: i32,
  count: f64,
): f64 {
  for (let i = first; i < end; i++) count += min(most, colPtr[listed[i] - offset + 1] - colPtr[listed[i] - offset]);
  return count;
}

/** R2: at least the sums that were computed over each column. `next` is `colPtr` from its second entry on. */
export function columnSumsUp(
  first: i32,
  end: i32,
  sums: Changed<Doubles>,
  colPtr: Integers,
  next: Integers,
  more: i32,
): void {
  for (let j = first; j < end; j++) sums[j] = sumUp(sums[j], next[j] - colPtr[j] + more);
}

/** R3: at least the roots of sums of squares with so many roundings, plus `lost`. */
export function rootsUp(first: i32, end: i32, out: Fresh<Doubles>, squares: Doubles, roundings: i32, lost: f64): void {
  for (let j = first; j < end; j++) out[j] = up(up(sqrt(sumUp(squares[j], roundings))) + lost);
}

/** Counts the entries of row i at i + 1. */
export function countByRows(first: i32, end: i32, counts: Fresh<Whole<Integers>>, rowIdx: Integers): void {
  for (let p = first; p < end; p++) counts[rowIdx[p] + 1] += 1;
}

export function runningSums(first: i32, end: i32, counts: Changed<Integers>, sum: i32): i32 {
  for (let i = first; i < end; i++) {
    sum += counts[i];
    counts[i] = sum;
  }
  return sum;
}

/** Moves each entry to the `next` place of its row. */
export function transpose(
  first: i32,
  end: i32,
  columns: Fresh<Whole<Integers>>,
  values: Fresh<Whole<Doubles>>,
  next: Changed<Whole<Integers>>,
  M: Columns,
): void {
  for (let j = first; j < end; j++) {
    for (let p = M.colPtr[j], last = M.colPtr[j + 1]; p < last; p++) {
      const i = M.rowAt(p, j);
      const q = next[i];
      next[i] = q + 1;
      columns[q] = j;
      values[q] = M.values[p];
    }
  }
}

/** The entries that are 0, or not below the one before them. */
export function countUnassembled(first: i32, end: i32, M: Columns, count: i32): i32 {
  for (let j = first; j < end; j++) {
    for (let p = M.colPtr[j], last = M.colPtr[j + 1], above = -1; p < last; p++) {
      const i = M.rowAt(p, j);
      count += i32(i <= above) | i32(M.values[p] == 0);
      above = i;
    }
  }
  return count;
}

/** Puts each column of M, moved down by `offset` rows, at the `next` place of that column. */
export function overlay(
  first: i32,
  end: i32,
  rowIdx: Changed<Whole<Integers>>,
  values: Changed<Whole<Doubles>>,
  next: Changed<Integers>,
  M: Columns,
  offset: i32,
): void {
  for (let j = first; j < end; j++) {
    let q = next[j];
    for (let p = M.colPtr[j], last = M.colPtr[j + 1]; p < last; p++, q++) {
      rowIdx[q] = M.rowAt(p, j) + offset;
      values[q] = M.values[p];
    }
    next[j] = q;
  }
}

export function addIntegers(first: i32, end: i32, out: Changed<Integers>, more: Integers): void {
  for (let i = first; i < end; i++) out[i] += more[i];
}

/** out −= Kx, for the K with this diagonal and this upper triangle, whose columns end on the diagonal. */
export function subtractSymmetric(
  first: i32,
  end: i32,
  out: Changed<Whole<Doubles>>,
  upper: Columns,
  diagonal: Doubles,
  x: Whole<Doubles>,
): void {
  const rows = upper.rowIdx;
  const values = upper.values;
  for (let j = first; j < end; j++) {
    const own = x[j];
    let sum = diagonal[j] * own;
    for (let p = upper.colPtr[j], last = upper.colPtr[j + 1] - 1; p < last; p++) {
      const i = rows[p];
      sum += values[p] * x[i];
      out[i] -= values[p] * own;
    }
    out[j] -= sum;
  }
}

/** Marks the columns that have an entry which is not 0. */
export function markFilled(first: i32, end: i32, isFilled: Changed<Bytes>, M: Columns): void {
  for (let j = first; j < end; j++) {
    let p = M.colPtr[j];
    while (p < M.colPtr[j + 1] && M.values[p] == 0) p++;
    if (p < M.colPtr[j + 1]) isFilled[j] = 1;
  }
}

/** Adds the number of entries in each column. `next` is `colPtr` from its second entry on. */
export function addLengths(first: i32, end: i32, lengths: Changed<Doubles>, colPtr: Integers, next: Integers): void {
  for (let j = first; j < end; j++) lengths[j] += next[j] - colPtr[j];
}
