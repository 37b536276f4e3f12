// Scaling by powers of two: P0 in docs/proofs/.
import { Bytes, Doubles } from '../../arrays';
import { DROPPED, EQUALITY, INEQUALITY } from '../../constraints';
import { Changed, Columns, Fresh, Whole } from '../../operands';

/** value · scale, or NaN where that is not exact. */
function exactly(value: f64, scale: f64): f64 {
  const scaled = value * scale;
  return scaled / scale == value ? scaled : NaN;
}

/** Each entry times its own factor. */
export function scaleEach(first: i32, end: i32, a: Changed<Doubles>, factors: Doubles): void {
  for (let i = first; i < end; i++) a[i] = exactly(a[i], factors[i]);
}

export function scaleAll(first: i32, end: i32, a: Changed<Doubles>, factor: f64): void {
  for (let i = first; i < end; i++) a[i] = exactly(a[i], factor);
}

export function scaleEntries(
  first: i32,
  end: i32,
  M: Changed<Columns>,
  ofRows: Whole<Doubles>,
  ofColumns: Doubles,
): void {
  for (let j = first; j < end; j++) {
    for (let p = M.colPtr[j], last = M.colPtr[j + 1]; p < last; p++)
      M.values[p] = exactly(M.values[p], ofColumns[j] * ofRows[M.rowAt(p, j)]);
  }
}

export function largestInRows(first: i32, end: i32, most: Fresh<Whole<Doubles>>, M: Columns): void {
  for (let j = first; j < end; j++) {
    for (let p = M.colPtr[j], last = M.colPtr[j + 1]; p < last; p++) {
      const i = M.rowAt(p, j);
      if (abs(M.values[p]) > most[i]) most[i] = abs(M.values[p]);
    }
  }
}

/** Each size gives way to the power of two that brings it into [1, 2), or to 1 unless it is above `least` and below 1/least. */
export function normalisers(first: i32, end: i32, sizes: Changed<Doubles>, least: f64): void {
  for (let i = first; i < end; i++) {
    const size = sizes[i];
    sizes[i] = size > least && size < 1 / least ? 1 / reinterpret<f64>(reinterpret<u64>(size) & 0x7ff0000000000000) : 1;
  }
}

export function rolesOf(first: i32, end: i32, role: Fresh<Bytes>, lower: Doubles, upper: Doubles, n: i32): void {
  for (let k = first; k < end; k++) {
    if (lower[k] == upper[k]) role[k] = EQUALITY;
    else role[k] = k < n || lower[k] > -Infinity || upper[k] < Infinity ? INEQUALITY : DROPPED;
  }
}
