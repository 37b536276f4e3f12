// Sparse matrices as SciPy and OSQP hold them.
import { type ExactMatrix, overlay } from '../../linalg/assemble.js';
import { type Csc, transpose } from '../../linalg/csc.js';
import { byColumns, MAX_DIMENSION, readMatrix } from '../read-matrix.js';
import { describe, invalid, isList, readList, readVector } from '../read-values.js';
import type { Vector } from '../types.js';

/** The fields of a SciPy sparse matrix. CSC and CSR look alike, so `format` must say which it is. */
interface ScipyMatrix {
  format: string;
  shape: Vector;
  indptr: Vector;
  indices: Vector;
  data: Vector;
}

/** SciPy's COO: entry k is at row[k], col[k], counting from 0. Repeated entries add up. */
interface ScipyCoo {
  format?: string;
  shape: Vector;
  row: Vector;
  col: Vector;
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

export type ForeignSparse = ScipyMatrix | ScipyCoo | OsqpMatrix;

type Fields = Record<string, unknown>;

export const isForeignSparse = (fields: Fields): boolean =>
  ['p', 'indptr', 'row', 'coords'].some((key) => key in fields);

/** The numbers of rows and columns that a matrix of any form but rows declares. They are not yet checked. */
export function declaredShape({ shape, rows, cols, columns, m, n }: Fields): [unknown, unknown] {
  return isList(shape) ? [shape[0], shape[1]] : [rows ?? m, cols ?? columns ?? n];
}

/** Without `cols` it must be square. */
export function readForeignSparse(field: string, M: Fields, cols?: number): ExactMatrix {
  if ('p' in M) return readMatrix(field, { rows: M.m, cols: M.n, colPtr: M.p, rowIdx: M.i, values: M.x }, cols);
  if (!('indptr' in M)) return readMatrix(field, fromScipyCoo(field, M), cols);
  if ((M.format !== 'csc' && M.format !== 'csr') || !isList(M.shape)) {
    throw invalid(`${field} looks like a SciPy matrix, and so needs a shape and a format, "csc" or "csr"`);
  }
  const [m, n] = declaredShape(M);
  const arrays = { colPtr: M.indptr, rowIdx: M.indices, values: M.data };
  if (M.format === 'csc') return readMatrix(field, { rows: m, cols: n, ...arrays }, cols);
  const transposed = readMatrix(field, { rows: n, cols: m, ...arrays }, m as number);
  return readMatrix(field, transpose(withRest(transposed)), cols);
}

export function withRest(M: ExactMatrix): Csc {
  return M.rest ? overlay(M.rows, [M, M.rest]) : M;
}

function fromScipyCoo(field: string, M: Fields): Csc {
  if (!isList(M.shape) || M.shape.length !== 2 || (M.format ?? 'coo') !== 'coo') {
    throw invalid(`${field} looks like a COO matrix, and so needs a shape [rows, columns], and no format but "coo"`);
  }
  const [rows, cols] = readWhole(`${field}.shape`, M.shape, MAX_DIMENSION);
  const count = isList(M.data) ? M.data.length : 0;
  const data = readVector(`${field}.data`, M.data, count, '');
  // Newer versions of SciPy keep the two lists together.
  const given = isList(M.coords) ? M.coords : [M.row, M.col];
  const [row, col] = (['row', 'col'] as const).map((key, k) => {
    const list = readList(`${field}.${key}`, given[k], count, `there are ${count} values`);
    return readWhole(`${field}.${key}`, list, (k === 0 ? rows : cols) - 1);
  });
  return byColumns(rows, cols, row, col, data);
}

function readWhole(field: string, list: ArrayLike<unknown>, most: number): Int32Array {
  return new Int32Array(list.length).map((_, k) => {
    const entry = list[k];
    if (typeof entry === 'number' && Number.isInteger(entry) && entry >= 0 && entry <= most) return entry;
    throw invalid(`${field}[${k}] must be a whole number from 0 to ${most}, but is ${describe(entry)}`);
  });
}
