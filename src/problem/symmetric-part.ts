// The symmetric part of H, exactly. It gives the same objective, but a large asymmetry is surely a mistake.
import { copyOfIntegers } from '../linalg/allocate.js';
import { assemble, type ExactMatrix, overlay } from '../linalg/assemble.js';
import { type Csc, fullMatrix, rowIndices, transpose } from '../linalg/csc.js';
import { sumError } from '../linalg/double-double.js';
import { homeOf } from '../linalg/machine/blocks.js';
import * as passes from '../linalg/machine/passes.js';
import { fullValues } from '../linalg/machine/products.js';
import { LEAST_RESIDENT } from '../linalg/machine/sizes.js';
import { largest } from '../linalg/vector.js';
import { isMostlyFull } from './read-matrix.js';
import { invalid } from './read-values.js';

/** What a product such as B'DB in single precision leaves between H[i][j] and H[j][i], relative to their rows. */
const ASYMMETRY = 2 ** -20;

/** It takes H over. A full H holds the user's rows as its columns. */
export function symmetricPart(H: ExactMatrix): ExactMatrix {
  refuseTriangle(H);
  if (H.isFull) return ofFull(H);
  if (!H.rest && isMostlyFull(H.values.length, H.rows, H.cols)) return ofFull(fullTranspose(H));
  if (isSymmetric(H) && (!H.rest || isSymmetric(H.rest))) return H;
  const mirror = transpose(H);
  checkSymmetry(H, mirror);
  const halves = overlay(H.rows, H.rest ? [H, mirror, H.rest, transpose(H.rest)] : [H, mirror]);
  halves.values.forEach((value, p) => (halves.values[p] = half(value)));
  return assemble(halves);
}

/** The first entry off the diagonal, if all such entries that are not 0 are on one side of it. */
export function entryOfLoneTriangle(M: Csc): { i: number; j: number; value: number } | undefined {
  const { cols, colPtr, values } = M;
  if (!(passes.findSides(0, cols, M, 0) > 0)) return undefined;
  const { index, stride } = rowIndices(M);
  for (let j = 0; ; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      const i = index[p - stride * j];
      if (i !== j && values[p] !== 0) return { i, j, value: values[p] };
    }
  }
}

/** Beside a large diagonal, the entries of a lone triangle would pass for rounding, and be halved. */
function refuseTriangle(H: Csc): void {
  const entry = entryOfLoneTriangle(H);
  if (!entry) return;
  const { i, j, value } = entry;
  throw H.isFull ? notSymmetric(j, i, value, 0) : notSymmetric(i, j, value, 0);
}

function half(value: number): number {
  if (2 * (value / 2) === value) return value / 2;
  throw invalid(`H is not symmetric, and its entry ${value} is too small to halve`);
}

function checkPair(i: number, j: number, entry: number, across: number, size: Float64Array): void {
  if (Math.abs(entry - across) <= ASYMMETRY * Math.sqrt(size[i]) * Math.sqrt(size[j])) return;
  throw notSymmetric(i, j, entry, across);
}

function notSymmetric(i: number, j: number, entry: number, across: number): Error {
  return invalid(
    `H is not symmetric: H[${i}][${j}] is ${entry}, but H[${j}][${i}] is ${across}. ` +
      'H must be the full matrix; was only one triangle given?',
  );
}

/** Entries may repeat: each is matched with a mirror image of its own. */
const isSymmetric = (H: Csc): boolean => passes.checkSymmetric(0, H.cols, H, copyOfIntegers(H.colPtr), 0) === 0;

function checkSymmetry(H: Csc, mirror: Csc): void {
  const { colPtr, rowIdx, values } = H;
  const size = new Float64Array(H.cols);
  for (let p = 0; p < values.length; p++) size[rowIdx[p]] = Math.max(size[rowIdx[p]], Math.abs(values[p]));
  const across = new Float64Array(H.cols);
  for (let j = 0; j < H.cols; j++) {
    for (let p = mirror.colPtr[j]; p < mirror.colPtr[j + 1]; p++) across[mirror.rowIdx[p]] = mirror.values[p];
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) checkPair(rowIdx[p], j, values[p], across[rowIdx[p]], size);
    for (let p = mirror.colPtr[j]; p < mirror.colPtr[j + 1]; p++) across[mirror.rowIdx[p]] = 0;
  }
}

function fullTranspose({ cols: n, colPtr, rowIdx, values }: Csc): Csc {
  const full = fullValues(n, n);
  for (let j = 0; j < n; j++) for (let p = colPtr[j]; p < colPtr[j + 1]; p++) full[rowIdx[p] * n + j] = values[p];
  return fullMatrix(n, n, full);
}

/** Rows that are compared at once, so that both sides of the diagonal stay in the cache. */
const BAND = 32;

function forEachMismatch({ cols: n, values }: Csc, visit: (i: number, j: number) => void): void {
  // A pass would copy a matrix that is too large to live in a machine, at each band.
  const isAtHand = values.length < LEAST_RESIDENT || homeOf(values);
  for (let first = 0; first < n; first += BAND) {
    if (isAtHand && passes.countMismatches(first, Math.min(n, first + BAND), values, n, 0) === 0) continue;
    for (let j = first; j < n; j++) {
      for (let i = first, end = Math.min(j, first + BAND); i < end; i++) {
        if (values[i * n + j] !== values[j * n + i]) visit(i, j);
      }
    }
  }
}

/** In place, since a dense H may be most of the memory there is. */
function ofFull(H: Csc): ExactMatrix {
  const { cols: n, values } = H;
  const lostAt = (i: number, j: number): number => {
    const a = half(values[i * n + j]);
    const b = half(values[j * n + i]);
    return sumError(a, b, a + b);
  };
  const colPtr = new Int32Array(n + 1);
  let size: Float64Array | undefined;
  forEachMismatch(H, (i, j) => {
    size ??= new Float64Array(n).map((_, k) => largest(values, k * n, k * n + n));
    checkPair(i, j, values[i * n + j], values[j * n + i], size);
    if (lostAt(i, j) === 0) return;
    colPtr[i + 1]++;
    colPtr[j + 1]++;
  });
  if (!size) return H;

  for (let j = 0; j < n; j++) colPtr[j + 1] += colPtr[j];
  const rest = { rows: n, cols: n, colPtr, rowIdx: new Int32Array(colPtr[n]), values: new Float64Array(colPtr[n]) };
  const next = colPtr.slice(0, n);
  const put = (i: number, j: number, lost: number): void => {
    rest.rowIdx[next[j]] = i;
    rest.values[next[j]++] = lost;
  };
  forEachMismatch(H, (i, j) => {
    const lost = lostAt(i, j);
    values[i * n + j] = values[j * n + i] = values[i * n + j] / 2 + values[j * n + i] / 2;
    if (lost === 0) return;
    put(i, j, lost);
    put(j, i, lost);
  });
  return colPtr[n] === 0 ? H : Object.assign(H, { rest });
}
