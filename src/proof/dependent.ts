// Exact dependencies, with floating point for the rest: D1 to D4 in docs/proofs/.
import { forEachTerm } from '../linalg/assemble.js';
import { type Csc, transpose } from '../linalg/csc.js';
import type { Dependence } from '../linalg/dependencies.js';
import { pushProduct } from '../linalg/double-double.js';
import { add, bitsOf, type Dyadic, dyadic, times, ZERO } from '../linalg/rational-dyadic.js';
import { bigCost, type Work } from '../linalg/work.js';
import type { Structure } from '../problem/form.js';

/** The checks can pause, so they work on a copy that nothing else can change. */
export function copyDependence({ of, vectors, involved, dependent }: Dependence): Dependence {
  const copies = vectors.map(({ columns, values }) => ({ columns: [...columns], values: [...values] }));
  return { of, vectors: copies, involved: [...involved], dependent: [...dependent] };
}

/** Takes the terms of one column. Those in the same row add up. */
type Put = (row: number, value: number) => void;

/** The matrix with a column for each index listed. Rows from 0 to `height` that have no entry are left out. */
export function matrixOf(listed: readonly number[], height: number, visit: (k: number, put: Put) => void): Csc {
  const place = new Int32Array(height).fill(-1);
  const colPtr = new Int32Array(listed.length + 1);
  const [rowIdx, values]: number[][] = [[], []];
  let rows = 0;
  const put: Put = (row, value) => {
    if (value === 0) return;
    if (place[row] < 0) place[row] = rows++;
    rowIdx.push(place[row]);
    values.push(value);
  };
  listed.forEach((k, j) => {
    visit(k, put);
    colPtr[j + 1] = values.length;
  });
  return { rows, cols: listed.length, colPtr, rowIdx: new Int32Array(rowIdx), values: new Float64Array(values) };
}

/** A column for each constraint listed, which holds its row of [I; M], and below that any further entry. */
export function normalsOf({ n, rows }: Structure, listed: readonly number[], below?: (k: number) => number): Csc {
  return matrixOf(listed, n + 1, (k, put) => {
    if (k < n) put(k, 1);
    else forEachTerm(rows, k - n, put);
    if (below) put(n, below(k));
  });
}

/**
 * D1: whether the rank of B is at most the number of its columns that are not called dependent. `isSpanning` must hold
 * of each of those, and of no other.
 */
export function* isSpanned(B: Csc, dependence: Dependence, isSpanning: (k: number) => boolean): Work<boolean> {
  const { involved, of, vectors } = dependence;
  const dependent = new Set(dependence.dependent);
  if (new Set(involved).size !== involved.length || !B.values.every(Number.isFinite)) return false;
  if (dependence.dependent.some((k) => isSpanning(k)) || involved.some((k) => !dependent.has(k) && !isSpanning(k)))
    return false;
  if (new Set([...involved, ...dependent]).size !== involved.length) return false;
  const matrix = of === 'columns' ? B : transpose(B);
  if (matrix.cols - vectors.length > involved.length - dependent.size) return false;
  const isUsed = new Uint8Array(matrix.cols);
  for (const { columns, values } of vectors) {
    const isWellFormed = new Set(columns).size === values.length && columns.length === values.length;
    if (!isWellFormed || !values[0] || isUsed[columns[0]] !== 0 || columns.some((j) => !(j in isUsed))) return false;
    const sums = new Map<number, Dyadic>();
    for (const [t, j] of columns.entries()) {
      yield 6 * bigCost(bitsOf(values[t])) * (matrix.colPtr[j + 1] - matrix.colPtr[j]);
      isUsed[j] = 1;
      forEachTerm(matrix, j, (i, value) => sums.set(i, add(sums.get(i) ?? ZERO, times(dyadic(value), values[t]))));
    }
    for (const sum of sums.values()) if (sum.integer !== 0n) return false;
  }
  return true;
}

/** Puts a·b exactly, as two terms. A product too small for that puts NaN, which fails D1. */
export function putProduct(put: Put, row: number, a: number, b: number): void {
  const terms: number[] = [];
  for (const term of pushProduct(terms, a, b) ? terms : [NaN]) put(row, term);
}
