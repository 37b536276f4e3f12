import { QpError } from '../error.js';
import { assemble, type ExactMatrix, overlay } from '../linalg/assemble.js';
import { type Csc, transpose } from '../linalg/csc.js';
import { checkKeys } from './keys.js';
import { describe, invalid, isList, isRecord, notFinite, readList, readVector } from './read-values.js';
import type { MatrixObject } from './types.js';

/** The most rows or columns that a matrix may have. */
export const MAX_DIMENSION = 10_000_000;

const CSC_KEYS = ['rows', 'cols', 'colPtr', 'rowIdx', 'values'];

/** A private copy of a matrix in any accepted form. Without `cols` it must be square. */
export function readMatrix(field: string, value: unknown, cols?: number): ExactMatrix {
  if (isList(value)) return fromRows(field, value, cols ?? value.length);
  if (!isRecord(value)) {
    throw invalid(`${field} must be an array of rows, an ml-matrix Matrix or CSC, but is ${describe(value)}`);
  }
  if (typeof value.get !== 'function') return fromCsc(field, value, cols);
  const matrix = value as unknown as MatrixObject;
  checkShape(field, matrix.rows, matrix.columns, cols);
  const row = (i: number): number[] => Array.from({ length: matrix.columns }, (_, j) => matrix.get(i, j));
  const rows = Array.from({ length: matrix.rows }, (_, i) => row(i));
  return fromRows(field, rows, cols ?? matrix.rows);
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

function fromRows(field: string, rows: ArrayLike<unknown>, cols: number): Csc {
  checkShape(field, rows.length, cols, cols);
  const reason = field === 'H' ? `H must be square and has ${cols} rows` : `there are ${cols} variables`;
  const lists = Array.from(rows, (row, i) => readList(`${field}[${i}]`, row, cols, reason));
  const colPtr = new Int32Array(cols + 1);
  lists.forEach((row, i) => {
    for (let j = 0; j < cols; j++) {
      if (row[j] === 0) continue;
      if (!Number.isFinite(row[j])) throw notFinite(`${field}[${i}][${j}]`, row[j]);
      colPtr[j + 1]++;
    }
  });
  for (let j = 0; j < cols; j++) colPtr[j + 1] += colPtr[j];
  const next = colPtr.slice(0, cols);
  const rowIdx = new Int32Array(colPtr[cols]);
  const values = new Float64Array(colPtr[cols]);
  lists.forEach((row, i) => {
    for (let j = 0; j < cols; j++) {
      const entry = row[j] as number;
      if (entry === 0) continue;
      rowIdx[next[j]] = i;
      values[next[j]++] = entry;
    }
  });
  return { rows: rows.length, cols, colPtr, rowIdx, values };
}

function fromCsc(field: string, csc: Record<string, unknown>, expected?: number): ExactMatrix {
  checkKeys(`${field} (a CSC matrix)`, csc, CSC_KEYS, 'invalid-problem');
  checkShape(field, csc.rows, csc.cols, expected);
  const [rows, cols] = [csc.rows as number, csc.cols as number];
  const count = isList(csc.values) ? csc.values.length : 0;
  const values = readVector(`${field}.values`, csc.values, count, '');
  const colPtr = readIndices(`${field}.colPtr`, csc.colPtr, cols + 1, `${cols} columns need ${cols + 1}`, count);
  const rowIdx = readIndices(`${field}.rowIdx`, csc.rowIdx, count, `there are ${count} values`, rows - 1);
  if (colPtr[0] !== 0 || colPtr[cols] !== count) {
    throw invalid(`${field}.colPtr must run from 0 to ${count}, the number of values`);
  }
  for (let j = 0; j < cols; j++) {
    if (colPtr[j + 1] < colPtr[j]) throw invalid(`${field}.colPtr[${j + 1}] is below the entry before it`);
  }
  const matrix = assemble({ rows, cols, colPtr, rowIdx, values });
  if (!matrix.values.every(Number.isFinite)) throw invalid(`Repeated entries of ${field} overflow when added`);
  return matrix;
}

function readIndices(field: string, value: unknown, length: number, reason: string, most: number): Int32Array {
  const list = readList(field, value, length, reason);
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

/** What a product such as B'DB leaves between H[i][j] and H[j][i], relative to the entries around them. */
const ASYMMETRY = 2 ** -40;

/** The symmetric part of H, exactly. It gives the same objective, but a large asymmetry is surely a mistake. */
export function symmetricPart(H: ExactMatrix): ExactMatrix {
  const mirror = transpose(H);
  if (!H.rest && isSame(H, mirror)) return H;
  checkSymmetry(H, mirror);
  const halves = overlay(H.rows, H.rest ? [H, mirror, H.rest, transpose(H.rest)] : [H, mirror]);
  halves.values.forEach((value, p) => {
    halves.values[p] = value / 2;
    if (2 * halves.values[p] !== value)
      throw invalid(`H is not symmetric, and its entry ${value} is too small to halve`);
  });
  return assemble(halves);
}

function isSame(A: Csc, B: Csc): boolean {
  for (let j = 0; j <= A.cols; j++) if (A.colPtr[j] !== B.colPtr[j]) return false;
  for (let p = 0; p < A.values.length; p++) {
    if (A.rowIdx[p] !== B.rowIdx[p] || A.values[p] !== B.values[p]) return false;
  }
  return true;
}

function checkSymmetry(H: Csc, mirror: Csc): void {
  const { colPtr, rowIdx, values } = H;
  const size = new Float64Array(H.cols);
  for (let p = 0; p < values.length; p++) size[rowIdx[p]] = Math.max(size[rowIdx[p]], Math.abs(values[p]));
  const across = new Float64Array(H.cols);
  for (let j = 0; j < H.cols; j++) {
    for (let p = mirror.colPtr[j]; p < mirror.colPtr[j + 1]; p++) across[mirror.rowIdx[p]] = mirror.values[p];
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      const i = rowIdx[p];
      if (Math.abs(values[p] - across[i]) <= ASYMMETRY * Math.sqrt(size[i]) * Math.sqrt(size[j])) continue;
      throw invalid(
        `H is not symmetric: H[${i}][${j}] is ${values[p]}, but H[${j}][${i}] is ${across[i]}. ` +
          'H must be the full matrix; was only one triangle given?',
      );
    }
    for (let p = mirror.colPtr[j]; p < mirror.colPtr[j + 1]; p++) across[mirror.rowIdx[p]] = 0;
  }
}
