// Exact dependencies, with floating point for the rest: D1 to D4 in docs/proofs/.
import { flags, integers, zeros } from '../linalg/allocate.js';
import { forEachTerm, overlay } from '../linalg/assemble.js';
import { columnsAt, type Csc, multiples, transpose } from '../linalg/csc.js';
import type { Dependence } from '../linalg/dependencies.js';
import { isExactProduct, pushProduct, sumError } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { countMarked, marks } from '../linalg/marks.js';
import { add, bitsOf, type Dyadic, dyadic, times, ZERO } from '../linalg/rational-dyadic.js';
import type { Row } from '../linalg/rational-modular.js';
import type { ExactMatrix } from '../linalg/types.js';
import { largest } from '../linalg/vector.js';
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

/** A matrix, and the rows of it that count, if not all do. */
type Part = readonly [matrix: ExactMatrix, isKept?: Uint8Array];

/** The same for these matrices, one below the other. Each index must be that of a column. */
export function stackedOn(listed: readonly number[], parts: readonly Part[]): Csc {
  const columns = Int32Array.from(listed);
  const [blocks, offsets]: [Csc[], number[]] = [[], []];
  let height = 0;
  for (const [matrix, isKept = flags(matrix.rows).fill(1)] of parts) {
    for (const part of matrix.rest ? [matrix, matrix.rest] : [matrix]) {
      const [B, among] = part.isFull ? [columnsAt(part, columns), multiples(columns.length, 1)] : [part, columns];
      const room = passes.countEntries(0, among.length, among, B.colPtr, 0, B.values.length, 0);
      const [colPtr, rowIdx, values] = [integers(among.length + 1), integers(room), zeros(room)];
      const count = passes.takeColumns(0, among.length, colPtr.subarray(1), rowIdx, values, among, B, isKept, 0);
      blocks.push({ rows: B.rows, cols: columns.length, colPtr, rowIdx, values: values.subarray(0, count) });
      offsets.push(height);
    }
    height += matrix.rows;
  }
  const B = overlay(height, blocks, offsets);
  return { ...B, rows: passes.renumberRows(0, B.values.length, B.rowIdx, integers(height), 0) };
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
  const length = 1 + involved.reduce((most, k) => Math.max(most, k), 0);
  const isInvolved = marks(length, Int32Array.from(involved));
  const isDependent = marks(length, Int32Array.from(dependence.dependent));
  if (countMarked(isInvolved) !== involved.length || !(largest(B.values) < Infinity)) return false;
  if (dependence.dependent.some((k) => isInvolved[k] !== 1 || isSpanning(k))) return false;
  if (involved.some((k) => isDependent[k] !== 1 && !isSpanning(k))) return false;
  const matrix = of === 'columns' ? B : transpose(B);
  if (matrix.cols - vectors.length > involved.length - countMarked(isDependent)) return false;
  const isUsed = new Uint8Array(matrix.cols);
  const sums = zeros(matrix.rows);
  for (const vector of vectors) {
    const { columns, values } = vector;
    const isWellFormed = columns.length === values.length && columns.every((j) => j in isUsed);
    // Its first entry is then the only one at that index.
    if (!isWellFormed || !values[0] || isUsed[columns[0]] !== 0 || columns.lastIndexOf(columns[0]) > 0) return false;
    let entries = 0;
    for (const j of columns) {
      isUsed[j] = 1;
      entries += matrix.colPtr[j + 1] - matrix.colPtr[j];
    }
    yield 10 * entries;
    if (!vanishesInDoubles(matrix, vector, sums) && !(yield* vanishes(matrix, vector))) return false;
  }
  return true;
}

/** D1: whether the product is 0 in doubles, with nothing rounded on the way. It leaves `sums` all 0. */
function vanishesInDoubles({ colPtr, rowIdx, values }: Csc, vector: Row<bigint>, sums: Float64Array): boolean {
  const { columns } = vector;
  let isZero = true;
  for (let t = 0; t < columns.length; t++) {
    const factor = Number(vector.values[t]);
    for (let p = colPtr[columns[t]], end = colPtr[columns[t] + 1]; p < end; p++) {
      const product = values[p] * factor;
      const sum = sums[rowIdx[p]] + product;
      isZero &&=
        Number.isSafeInteger(factor) &&
        isExactProduct(values[p], factor) &&
        sumError(sums[rowIdx[p]], product, sum) === 0;
      sums[rowIdx[p]] = sum;
    }
  }
  for (const j of columns) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      isZero &&= sums[rowIdx[p]] === 0;
      sums[rowIdx[p]] = 0;
    }
  }
  return isZero;
}

/** The same in integers, which always decides. */
function* vanishes(matrix: Csc, { columns, values }: Row<bigint>): Work<boolean> {
  const sums = new Map<number, Dyadic>();
  for (const [t, j] of columns.entries()) {
    yield 6 * bigCost(bitsOf(values[t])) * (matrix.colPtr[j + 1] - matrix.colPtr[j]);
    forEachTerm(matrix, j, (i, value) => sums.set(i, add(sums.get(i) ?? ZERO, times(dyadic(value), values[t]))));
  }
  return [...sums.values()].every(({ integer }) => integer === 0n);
}

/** Puts a·b exactly, as two terms. A product too small for that puts NaN, which fails D1. */
export function putProduct(put: Put, row: number, a: number, b: number): void {
  if (a === 0 || b === 0) return;
  const terms: number[] = [];
  for (const term of pushProduct(terms, a, b) ? terms : [NaN]) put(row, term);
}
