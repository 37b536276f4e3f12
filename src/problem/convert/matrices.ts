// Other conventions' matrices in, a Problem's matrices out. Entries are only moved, so none is rounded.
import { assemble, type ExactMatrix, overlay } from '../../linalg/assemble.js';
import { type Csc, toRows, transpose } from '../../linalg/csc.js';
import { largest } from '../../linalg/vector.js';
import { readMatrix } from '../read-matrix.js';
import { invalid, isList, isRecord } from '../read-values.js';
import type { MatrixInput, Vector } from '../types.js';

/** The fields of a SciPy sparse matrix. CSC and CSR look alike, so `format` must say which it is. */
interface ScipyMatrix {
  format: string;
  shape: Vector;
  indptr: Vector;
  indices: Vector;
  data: Vector;
}

/** The fields of OSQP's own CSC matrix. */
interface OsqpMatrix {
  m: number;
  n: number;
  p: Vector;
  i: Vector;
  x: Vector;
}

export type ForeignMatrix = MatrixInput | ScipyMatrix | OsqpMatrix;

/** Its entries may repeat, and then stand for their exact sum. */
export interface Entries extends Csc {
  /** It was given as sparse, and goes out so. */
  readonly isSparse: boolean;
}

/** What rounding may leave between an entry and its mirror image, relative to the largest entry. */
const ASYMMETRY = 2 ** -40;

/** Without `cols` it must be square. */
export function readEntries(field: string, value: unknown, cols?: number): Entries {
  const M = readAnyForm(field, value, cols);
  return { ...withRest(M), isSparse: isRecord(value) && typeof value.get !== 'function' };
}

function readAnyForm(field: string, value: unknown, cols?: number): ExactMatrix {
  // NumPy holds a single row as a vector.
  if (isList(value) && typeof value[0] === 'number') return readMatrix(field, [value], cols);
  if (isRecord(value) && 'p' in value) {
    return readMatrix(field, { rows: value.m, cols: value.n, colPtr: value.p, rowIdx: value.i, values: value.x }, cols);
  }
  if (!isRecord(value) || !('indptr' in value)) return readMatrix(field, value, cols);
  if ((value.format !== 'csc' && value.format !== 'csr') || !isList(value.shape)) {
    throw invalid(`${field} looks like a SciPy matrix, and so needs a shape and a format, "csc" or "csr"`);
  }
  const [m, n] = Array.from(value.shape);
  const arrays = { colPtr: value.indptr, rowIdx: value.indices, values: value.data };
  if (value.format === 'csc') return readMatrix(field, { rows: m, cols: n, ...arrays }, cols);
  const transposed = readMatrix(field, { rows: n, cols: m, ...arrays }, m as number);
  return readMatrix(field, transpose(withRest(transposed)), cols);
}

function withRest(M: ExactMatrix): Csc {
  return M.rest ? overlay(M.rows, [M, M.rest]) : M;
}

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
  const skew = assemble(overlay(M.rows, [M, transpose({ ...M, values: M.values.map((entry) => -entry) })]));
  const tolerance = ASYMMETRY * largest(M.values);
  const p = skew.values.findIndex((difference) => Math.abs(difference) > tolerance);
  if (p < 0) return;
  const i = skew.rowIdx[p] + firstIndex;
  const j = skew.colPtr.findLastIndex((start) => start <= p) + firstIndex;
  throw invalid(`${field} is not symmetric: ${field}[${i}][${j}] differs from ${field}[${j}][${i}]. ${advice}`);
}
