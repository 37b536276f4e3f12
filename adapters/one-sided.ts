// The constraints as rows a'x = bound and a'x ≥ bound, for solvers that know neither bounds nor ranges.
import { overlay } from '../src/linalg/assemble.js';
import { type Csc, identity, transpose } from '../src/linalg/csc.js';
import type { FullIterate, CheckedModel } from '../src/problem/types.js';

export interface OneSided {
  matrix: Csc;
  rhs: Float64Array;
  /** The equalities come first. */
  equalities: number;
  /** From multipliers z with Hx + v = matrix'z. */
  toIterate: (x: ArrayLike<number>, z: ArrayLike<number>) => FullIterate;
}

export function toOneSided({
  n,
  A,
  b,
  C,
  cLower,
  cUpper,
  lower,
  upper,
}: Omit<CheckedModel, 'quadratic' | 'g'>): OneSided {
  // Constraint k is a bound, a row of A or a row of C, in that order.
  const firstOfC = n + A.rows;
  const size = n + A.rows + C.rows;
  const all = transpose(overlay(size, [identity(n), A, C], [0, n, firstOfC]));
  const lowers = [...lower, ...b, ...cLower];
  const uppers = [...upper, ...b, ...cUpper];
  const [equalities, inequalities]: { k: number; sign: number; bound: number }[][] = [[], []];
  for (let k = 0; k < size; k++) {
    if (lowers[k] === uppers[k]) equalities.push({ k, sign: 1, bound: lowers[k] });
    else {
      if (lowers[k] > -Infinity) inequalities.push({ k, sign: 1, bound: lowers[k] });
      if (uppers[k] < Infinity) inequalities.push({ k, sign: -1, bound: -uppers[k] });
    }
  }

  const rows = [...equalities, ...inequalities];
  const colPtr = new Int32Array(rows.length + 1);
  rows.forEach(({ k }, i) => (colPtr[i + 1] = colPtr[i] + all.colPtr[k + 1] - all.colPtr[k]));
  const rowIdx = new Int32Array(colPtr[rows.length]);
  const values = new Float64Array(rowIdx.length);
  rows.forEach(({ k, sign }, i) => {
    for (let p = all.colPtr[k], q = colPtr[i]; q < colPtr[i + 1]; p++, q++) {
      rowIdx[q] = all.rowIdx[p];
      values[q] = sign * all.values[p];
    }
  });
  return {
    matrix: transpose({ rows: n, cols: rows.length, colPtr, rowIdx, values }),
    rhs: Float64Array.from(rows, ({ bound }) => bound),
    equalities: equalities.length,
    toIterate(x, z) {
      const sums = new Float64Array(size);
      rows.forEach(({ k, sign }, i) => (sums[k] += sign * z[i]));
      return { x: Float64Array.from(x), u: sums.slice(0, n), y: sums.slice(n, firstOfC), w: sums.slice(firstOfC) };
    },
  };
}
