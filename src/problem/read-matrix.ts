import { QpError } from '../error.js';
import { copyOfIntegers } from '../linalg/allocate.js';
import { assemble, type ExactMatrix } from '../linalg/assemble.js';
import { type Csc, diagonalMatrix, fullMatrix, transpose } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { fullValues } from '../linalg/machine/products.js';
import { countNonZeros, largest } from '../linalg/vector.js';
import { checkKeys } from './keys.js';
import { describe, invalid, isList, isRecord, notFinite, readList, readVector } from './read-values.js';
import type { MatrixObject, Vector } from './types.js';

/** The most rows or columns that a matrix may have. */
export const MAX_DIMENSION = 10_000_000;

const CSC_KEYS = ['rows', 'cols', 'colPtr', 'rowIdx', 'values'];
const CSR_KEYS = ['rows', 'cols', 'rowPtr', 'colIdx', 'values'];
const COO_KEYS = ['rows', 'cols', 'rowIdx', 'colIdx', 'values'];

const SPARSE_FORMS =
  'A sparse matrix is CSC { rows, cols, colPtr, rowIdx, values }, CSR { rows, cols, rowPtr, colIdx, values } or ' +
  'COO { rows, cols, rowIdx, colIdx, values }.';
const SPARSE_HINTS = new Map(['shape', 'row', 'col', 'data', 'indptr', 'indices'].map((key) => [key, SPARSE_FORMS]));

/** A matrix of fewer entries is as quick in CSC. */
const LEAST_FULL = 256;

/** Whether a matrix with this many entries that are not 0 is better stored with all its zeros. */
export function isMostlyFull(count: number, rows: number, cols: number): boolean {
  return count >= LEAST_FULL && 2 * count >= rows * cols;
}

const isFlat = (value: unknown): value is Vector => isList(value) && typeof value[0] === 'number';

/**
 * The number of columns of a matrix in any accepted form, if it shows one. A bare list does only beside `ofRows`, a
 * vector with an entry for each row. Nothing is checked here.
 */
export function columnsOf(value: unknown, ofRows?: unknown): number | undefined {
  const lengthOf = (list: unknown): number | undefined => (isList(list) ? list.length : undefined);
  if (isFlat(value))
    return isList(ofRows) && value.length % ofRows.length === 0 ? value.length / ofRows.length : undefined;
  if (!isRecord(value)) return isList(value) ? lengthOf(value[0]) : undefined;
  const cols = lengthOf(value.diagonal) ?? value.cols ?? value.columns;
  return typeof cols === 'number' ? cols : undefined;
}

/**
 * A private copy of a matrix in any accepted form. Without `cols` it must be square. Rows that are mostly full are
 * stored as `dense` says; `"transposed"` is for a symmetric matrix, whose rows can be copied as they are.
 */
export function readMatrix(field: string, value: unknown, cols?: number, dense?: 'full' | 'transposed'): ExactMatrix {
  if (isFlat(value)) return fromBareList(field, value, cols, dense);
  if (isList(value)) return fromRows(field, value, cols ?? value.length, dense);
  if (!isRecord(value)) {
    throw invalid(
      `${field} must be an array of rows, a flat array, an ml-matrix Matrix, CSC, CSR, COO or { diagonal }, but is ${describe(value)}`,
    );
  }
  if (typeof value.get !== 'function') {
    if ('diagonal' in value) return fromDiagonal(field, value, cols);
    if (Object.keys(value).sort().join() === 'cols,rows,values') return fromFlat(field, value, cols, dense);
    const sparse = fromSparse(field, value, cols);
    return dense === 'full' ? withoutIndices(sparse) : sparse;
  }
  const matrix = value as unknown as MatrixObject;
  checkShape(field, matrix.rows, matrix.columns, cols);
  const rows = Array.from({ length: matrix.rows }, (_, i) => rowOf(matrix, i));
  return fromRows(field, rows, cols ?? matrix.rows, dense);
}

function fromBareList(field: string, values: Vector, expected?: number, dense?: 'full' | 'transposed'): Csc {
  const cols = expected ?? Math.sqrt(values.length);
  if (Number.isInteger(cols) && values.length % cols === 0)
    return fromFlat(field, { rows: values.length / cols, cols, values }, expected, dense);
  const fault =
    expected === undefined
      ? 'fill no square'
      : cols > 0
        ? `fill no rows of ${cols} variables`
        : 'do not show its shape';
  throw invalid(
    `${field} is a list of ${values.length} numbers, which ${fault}. Give its rows, or { rows, cols, values }`,
  );
}

function fromFlat(field: string, flat: Record<string, unknown>, expected?: number, dense?: 'full' | 'transposed'): Csc {
  checkShape(field, flat.rows, flat.cols, expected);
  const [rows, cols] = [flat.rows, flat.cols] as number[];
  const reason = `${rows} rows of ${cols} need ${rows * cols}. ${SPARSE_FORMS}`;
  const values = readVector(`${field}.values`, flat.values, rows * cols, reason);
  const lists = Array.from({ length: rows }, (_, i) => values.subarray(i * cols, (i + 1) * cols));
  return fromRows(field, lists, cols, dense);
}

function rowOf(matrix: MatrixObject, i: number): number[] {
  const row = new Array<number>(matrix.columns);
  for (let j = 0; j < row.length; j++) row[j] = matrix.get(i, j);
  return row;
}

/** A sparse matrix that has all its entries needs no row indices, and its products are quicker without. */
function withoutIndices(M: ExactMatrix): ExactMatrix {
  const { rows, cols, values, rest } = M;
  return values.length === rows * cols && values.length >= LEAST_FULL && !rest ? fullMatrix(rows, cols, values) : M;
}

function checkShape(field: string, rows: unknown, cols: unknown, expected?: number): void {
  for (const [name, size] of Object.entries({ rows, cols })) {
    if (typeof size !== 'number' || !Number.isInteger(size) || size < 0) {
      throw invalid(`${field}.${name} must be a whole number, but is ${describe(size)}`);
    }
    if (size > MAX_DIMENSION) throw new QpError('too-large', `${field} has ${size} ${name}; at most ${MAX_DIMENSION}`);
  }
  const shape = `${String(rows)} × ${String(cols)}`;
  if (expected === undefined && rows !== cols) throw invalid(`${field} must be square, but is ${shape}`);
  if (expected !== undefined && cols !== expected) {
    throw invalid(`${field} is ${shape}, but there are ${expected} variables`);
  }
}

function fromRows(field: string, rows: ArrayLike<unknown>, cols: number, dense?: 'full' | 'transposed'): Csc {
  checkShape(field, rows.length, cols, cols);
  const reason = field === 'H' ? `H must be square and has ${cols} rows` : `there are ${cols} variables`;
  const lists = Array.from(rows, (row, i) => readList(`${field}[${i}]`, row, cols, reason)) as Vector[];
  const rowPtr = new Int32Array(rows.length + 1);
  let counted = 0;
  const countOn = (isEnough: () => boolean): void => {
    for (; counted < lists.length && !isEnough(); counted++)
      rowPtr[counted + 1] = rowPtr[counted] + countEntries(`${field}[${counted}]`, lists[counted]);
  };
  countOn(() => !!dense && isMostlyFull(rowPtr[counted], rows.length, cols));
  if (dense && isMostlyFull(rowPtr[counted], rows.length, cols)) {
    // Only rows of doubles are sure to hold numbers.
    if (!lists.every((row) => row instanceof Float64Array)) countOn(() => false);
    const full = toFull(lists, cols, dense);
    if (!(largest(full.values) < Infinity)) countOn(() => false);
    return full;
  }
  const count = rowPtr[rows.length];
  const rowIdx = new Int32Array(count);
  const values = new Float64Array(count);
  for (let i = 0; i < lists.length; i++) copyEntries(lists[i], rowIdx, values, rowPtr[i]);
  return transpose({ rows: cols, cols: rows.length, colPtr: rowPtr, rowIdx, values });
}

function copyEntries(row: Vector, indices: Int32Array, values: Float64Array, first: number): void {
  for (let j = 0, p = first, { length } = row; j < length; j++) {
    const entry = row[j];
    if (entry === 0) continue;
    indices[p] = j;
    values[p++] = entry;
  }
}

/** The entries of a row that are not 0. Throws at one that is no finite number. */
function countEntries(field: string, row: ArrayLike<unknown>): number {
  if (row instanceof Float64Array && largest(row) < Infinity) return countNonZeros(row);
  let count = 0;
  for (let j = 0, { length } = row; j < length; j++) {
    const entry = row[j];
    if (typeof entry !== 'number' || entry - entry !== 0) throw notFinite(`${field}[${j}]`, entry);
    if (entry !== 0) count++;
  }
  return count;
}

function toFull(rows: Vector[], cols: number, dense: 'full' | 'transposed'): Csc {
  const height = rows.length;
  const values = fullValues(height, cols);
  if (dense === 'transposed') rows.forEach((row, i) => values.set(row, i * cols));
  else copyToColumns(rows, cols, values);
  return fullMatrix(height, cols, values);
}

/** Rows that are copied at once, so that each line of the cache is written whole. */
const BAND = 8;

function copyToColumns(rows: Vector[], cols: number, values: Float64Array): void {
  const height = rows.length;
  const band = new Float64Array(Math.min(BAND, height) * cols);
  for (let first = 0; first < height; first += BAND) {
    const count = Math.min(BAND, height - first);
    for (let i = 0; i < count; i++) band.set(rows[first + i], i * cols);
    copyBand(band, count, cols, values, first, height);
  }
}

function copyBand(
  band: Float64Array,
  rows: number,
  cols: number,
  out: Float64Array,
  first: number,
  height: number,
): void {
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) out[j * height + first + i] = band[i * cols + j];
}

function fromDiagonal(field: string, matrix: Record<string, unknown>, expected?: number): ExactMatrix {
  checkKeys(`${field} (a diagonal matrix)`, matrix, ['diagonal'], 'invalid-problem');
  const size = expected ?? columnsOf(matrix) ?? 0;
  checkShape(field, size, size);
  return assemble(
    diagonalMatrix(readVector(`${field}.diagonal`, matrix.diagonal, size, `there are ${size} variables`)),
  );
}

function fromSparse(field: string, matrix: Record<string, unknown>, expected?: number): ExactMatrix {
  if ('colPtr' in matrix && 'colIdx' in matrix) throw invalid(`${field} has both colPtr and colIdx. ${SPARSE_FORMS}`);
  const read = 'rowPtr' in matrix ? readCsr : isCoo(matrix) ? readCoo : readCsc;
  const sum = assemble(read(field, matrix, expected));
  if (!(largest(sum.values) < Infinity)) throw invalid(`Repeated entries of ${field} overflow when added`);
  return sum;
}

function readCsc(field: string, csc: Record<string, unknown>, expected?: number): Csc {
  checkKeys(`${field} (a CSC matrix)`, csc, CSC_KEYS, 'invalid-problem', SPARSE_HINTS);
  const { rows, cols, values } = readShapeAndValues(field, csc, expected);
  const count = values.length;
  const colPtr = readPointers(`${field}.colPtr`, csc.colPtr, cols, 'columns', count);
  const rowIdx = readIndices(`${field}.rowIdx`, csc.rowIdx, count, `there are ${count} values`, rows - 1);
  return { rows, cols, colPtr, rowIdx, values };
}

function readCsr(field: string, csr: Record<string, unknown>, expected?: number): Csc {
  checkKeys(`${field} (a CSR matrix)`, csr, CSR_KEYS, 'invalid-problem', SPARSE_HINTS);
  const { rows, cols, values } = readShapeAndValues(field, csr, expected);
  const count = values.length;
  const rowPtr = readPointers(`${field}.rowPtr`, csr.rowPtr, rows, 'rows', count);
  const colIdx = readIndices(`${field}.colIdx`, csr.colIdx, count, `there are ${count} values`, cols - 1);
  return transpose({ rows: cols, cols: rows, colPtr: rowPtr, rowIdx: colIdx, values });
}

function readCoo(field: string, coo: Record<string, unknown>, expected?: number): Csc {
  checkKeys(`${field} (a COO matrix)`, coo, COO_KEYS, 'invalid-problem', SPARSE_HINTS);
  const { rows, cols, values } = readShapeAndValues(field, coo, expected);
  const count = values.length;
  const rowIdx = readIndices(`${field}.rowIdx`, coo.rowIdx, count, `there are ${count} values`, rows - 1);
  const colIdx = readIndices(`${field}.colIdx`, coo.colIdx, count, `there are ${count} values`, cols - 1);
  return byColumns(rows, cols, rowIdx, colIdx, values);
}

function readShapeAndValues(
  field: string,
  { rows, cols, values }: Record<string, unknown>,
  expected?: number,
): Pick<Csc, 'rows' | 'cols' | 'values'> {
  checkShape(field, rows, cols, expected);
  const count = isList(values) ? values.length : 0;
  return { rows: rows as number, cols: cols as number, values: readVector(`${field}.values`, values, count, '') };
}

function readPointers(field: string, value: unknown, lines: number, what: string, count: number): Int32Array {
  const pointers = readIndices(field, value, lines + 1, `${lines} ${what} need ${lines + 1}`, count);
  if (pointers[0] !== 0 || pointers[lines] !== count)
    throw invalid(`${field} must run from 0 to ${count}, the number of values`);
  const fall = passes.firstFall(0, lines, pointers, pointers.subarray(1), -1);
  if (fall >= 0) throw invalid(`${field}[${fall + 1}] is below the entry before it`);
  return pointers;
}

/** A misspelt colIdx counts too, so that the message offers that key. */
export function isCoo(matrix: Record<string, unknown>): boolean {
  return Object.keys(matrix).some((key) => /^col(umn)?_?i/i.test(key));
}

/** COO as CSC. Entries are only moved, so repeated ones stay apart. */
export function byColumns(rows: number, cols: number, row: Int32Array, col: Int32Array, data: Float64Array): Csc {
  const count = data.length;
  const colPtr = new Int32Array(cols + 1);
  for (let k = 0; k < count; k++) colPtr[col[k] + 1]++;
  for (let j = 0; j < cols; j++) colPtr[j + 1] += colPtr[j];
  const next = colPtr.slice(0, cols);
  const rowIdx = new Int32Array(count);
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const p = next[col[k]]++;
    rowIdx[p] = row[k];
    values[p] = data[k];
  }
  return { rows, cols, colPtr, rowIdx, values };
}

function readIndices(field: string, value: unknown, length: number, reason: string, most: number): Int32Array {
  const list = readList(field, value, length, reason);
  if (most < 0 && length > 0) throw invalid(`${field} has entries, but the matrix has no place for any`);
  if (list instanceof Int32Array && passes.firstOutside(0, length, list, most, -1) < 0) return copyOfIntegers(list);
  const indices = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const index = list[i];
    if (typeof index !== 'number' || !Number.isInteger(index) || index < 0 || index > most) {
      throw invalid(`${field}[${i}] must be a whole number from 0 to ${most}, but is ${describe(index)}`);
    }
    indices[i] = index;
  }
  return indices;
}
