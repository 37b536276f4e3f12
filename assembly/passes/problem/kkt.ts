// The members of a KKT matrix, and its entries.
import { Bytes, Doubles, Integers } from '../../arrays';
import { DROPPED, EQUALITY, isHeld } from '../../constraints';
import { Changed, Columns, Fresh, Optional, Whole } from '../../operands';

/** Takes the marks off the variables that are fixed, and the rows that are dropped. */
export function keepLive(first: i32, end: i32, isIn: Changed<Bytes>, role: Bytes, n: i32): void {
  for (let k = first; k < end; k++) if (role[k] == (k < n ? EQUALITY : DROPPED)) isIn[k] = 0;
}

/** Marks the variables that are free, and the rows that are held. */
export function markUnknowns(
  first: i32,
  end: i32,
  isUnknown: Fresh<Bytes>,
  role: Bytes,
  active: Optional<Bytes>,
  n: i32,
): void {
  for (let k = first; k < end; k++) isUnknown[k] = i32(isHeld(role, active, k) == k >= n);
}

/** Marks the rows that have an entry in a column that is marked. */
export function markRows(first: i32, end: i32, isMet: Fresh<Whole<Bytes>>, M: Columns, isIn: Bytes): void {
  for (let j = first; j < end; j++) {
    if (isIn[j]) for (let p = M.colPtr[j], last = M.colPtr[j + 1]; p < last; p++) isMet[M.rowAt(p, j)] = 1;
  }
}

/**
 * Columns of the upper triangle of [H M' F'; M 0 0; F 0 0], each with its entry of `diagonal` added at its end. The
 * columns of `rows` are the rows of M, and those of `F` the rows of F. A full H or F comes as the columns of the
 * variables among the members.
 */
export function fillTriangle(
  first: i32,
  end: i32,
  ends: Fresh<Integers>,
  rowIdx: Fresh<Whole<Integers>>,
  values: Fresh<Whole<Doubles>>,
  members: Whole<Integers>,
  variables: i32,
  place: Whole<Integers>,
  diagonal: Doubles,
  H: Whole<Columns>,
  rows: Whole<Columns>,
  F: Whole<Columns>,
  n: i32,
  size: i32,
  next: i32,
): i32 {
  for (let i = first; i < end; i++) {
    const k = members[i];
    let own = diagonal[i];
    if (k >= size && F.stride) {
      for (let t = 0; t < variables; t++) {
        rowIdx[next] = t;
        values[next++] = F.values[t * F.stride + k - size];
      }
    } else {
      const source = k < n ? H : k < size ? rows : F;
      const column = k < n ? (H.stride ? i : k) : k < size ? k - n : k - size;
      for (let p = source.colPtr[column], last = source.colPtr[column + 1]; p < last; p++) {
        const j = source.rowAt(p, column);
        if (j == k) own = source.values[p];
        if (j >= k) break;
        if (place[j] < 0) continue;
        rowIdx[next] = place[j];
        values[next++] = source.values[p];
      }
    }
    rowIdx[next] = i;
    values[next++] = own;
    ends[i] = next;
  }
  return next;
}
