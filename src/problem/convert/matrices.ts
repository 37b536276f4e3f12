// Other conventions' matrices in, a Problem's matrices out. Entries are only moved, so none is rounded.
import { assemble, type ExactMatrix, overlay } from '../../linalg/assemble.js';
import { type Csc, toRows, transpose } from '../../linalg/csc.js';
import { largest } from '../../linalg/vector.js';
import { readMatrix } from '../read-matrix.js';
import { invalid, isList, isRecord } from '../read-values.js';
import { entryOfLoneTriangle } from '../symmetric-part.js';
import type { CooMatrix, MatrixInput } from '../types.js';
import { type ForeignSparse, isForeignSparse, readForeignSparse, withRest } from './sparse.js';

export type ForeignMatrix = MatrixInput | CooMatrix | ForeignSparse;

/** Its entries may repeat, and then stand for their exact sum. */
export interface Entries extends Csc {
  /** It was given as sparse, and goes out so. */
  readonly isSparse: boolean;
}

/** What rounding may leave between an entry and its mirror image, relative to the largest entry. */
const ASYMMETRY = 2 ** -40;

/** The same for a long sum in single precision. More is a mistake, such as a missing triangle. */
const SINGLE_ASYMMETRY = 2 ** -16;

/** Without `cols` it must be square. */
export function readEntries(field: string, value: unknown, cols?: number): Entries {
  const M = readAnyForm(field, value, cols);
  return { ...withRest(M), isSparse: isRecord(value) && typeof value.get !== 'function' };
}

function readAnyForm(field: string, value: unknown, cols?: number): ExactMatrix {
  if (isFlat(value)) {
    // NumPy holds a single row as a vector, and MATLAB a single column too.
    return readMatrix(field, cols === 1 ? asColumn(value) : [value], cols);
  }
  if (isRecord(value) && isForeignSparse(value)) return readForeignSparse(field, value, cols);
  return readMatrix(field, value, cols);
}

export const isFlat = (value: unknown): value is ArrayLike<unknown> => isList(value) && typeof value[0] === 'number';

export const asColumn = (vector: ArrayLike<unknown>): unknown[][] => Array.from(vector, (entry) => [entry]);

/** Plain arrays, so that the problem can be saved as JSON. */
export function toMatrixInput(M: Entries): MatrixInput {
  if (!M.isSparse) return toRows(M);
  const { rows, cols } = M;
  return { rows, cols, colPtr: Array.from(M.colPtr), rowIdx: Array.from(M.rowIdx), values: Array.from(M.values) };
}

/** The entries whose row i and column j pass `keep`. */
export function filterEntries<M extends Csc>(matrix: M, keep: (i: number, j: number) => boolean): M {
  const colPtr = new Int32Array(matrix.cols + 1);
  const rowIdx = new Int32Array(matrix.values.length);
  const values = new Float64Array(matrix.values.length);
  let count = 0;
  for (let j = 0; j < matrix.cols; j++) {
    for (let p = matrix.colPtr[j]; p < matrix.colPtr[j + 1]; p++) {
      if (!keep(matrix.rowIdx[p], j)) continue;
      rowIdx[count] = matrix.rowIdx[p];
      values[count++] = matrix.values[p];
    }
    colPtr[j + 1] = count;
  }
  return { ...matrix, colPtr, rowIdx: rowIdx.subarray(0, count), values: values.subarray(0, count) };
}

/** The symmetric matrix with this upper triangle. A lower triangle, where there is one, must agree with it. */
export function mirrorUpper(field: string, M: Entries, firstIndex = 0): Entries {
  const upper = filterEntries(M, (i, j) => i <= j);
  if (upper.values.length < M.values.length) {
    checkSymmetric(field, M, 'Give the upper triangle or the full matrix.', firstIndex);
  }
  return { ...M, ...overlay(M.rows, [upper, transpose(filterEntries(M, (i, j) => i < j))]) };
}

export function checkSymmetric(field: string, M: Csc, advice: string, firstIndex = 0): void {
  const mirror = transpose(M);
  // Most matrices are exactly symmetric, and the sum below takes several times their memory.
  const isSame = (key: 'colPtr' | 'rowIdx' | 'values'): boolean => M[key].every((entry, p) => entry === mirror[key][p]);
  if (isSame('colPtr') && isSame('rowIdx') && isSame('values')) return;
  const skew = assemble(overlay(M.rows, [M, { ...mirror, values: mirror.values.map((entry) => -entry) }]));
  const isTriangle = entryOfLoneTriangle(M) !== undefined;
  const tolerance = isTriangle ? 0 : ASYMMETRY * largest(M.values);
  const p = skew.values.findIndex((difference) => Math.abs(difference) > tolerance);
  if (p < 0) return;
  const row = skew.rowIdx[p];
  const col = skew.colPtr.findLastIndex((start) => start <= p);
  const i = row + firstIndex;
  const j = col + firstIndex;
  const asymmetry = largest(skew.values) / largest(M.values);
  const cause =
    asymmetry > SINGLE_ASYMMETRY || isTriangle
      ? advice
      : `The asymmetry is ${asymmetry.toExponential(1)} of the largest entry, as rounding in single precision may leave. ` +
        `Average ${field} with its transpose: (${field} + ${field}') / 2.`;
  const size = Math.abs(skew.values[p]).toExponential(1);
  throw invalid(
    `${field} is not symmetric: ${field}[${i}][${j}] differs from ${field}[${j}][${i}] by ${size}. ${cause}`,
  );
}
