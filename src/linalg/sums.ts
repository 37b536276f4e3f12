// Sums of products with a proved error beside each: R5 and R6 in docs/proofs.md.
import { zeros } from './allocate.js';
import type { ExactMatrix } from './assemble.js';
import type { Csc } from './csc.js';
import { type Precise, SPLITTER } from './double-double.js';
import { gamma, TINY } from './rounding.js';

/** Entry i stands for a number within error[i] of high[i] + low[i]. An overflow leaves NaN or Infinity in it. */
export interface Sums extends Precise {
  readonly error: Float64Array;
}

export function zeroSums(length: number): Sums {
  const all = zeros(3 * length);
  return { high: all.subarray(0, length), low: all.subarray(length, 2 * length), error: all.subarray(2 * length) };
}

export function copySums(sums: Sums): Sums {
  const copy = zeroSums(sums.high.length);
  copy.high.set(sums.high);
  copy.low.set(sums.low);
  copy.error.set(sums.error);
  return copy;
}

/** Entry i minus `side`, as a double. */
export function difference({ high, low }: Sums, i: number, side: number): number {
  return high[i] - side + low[i];
}

/** R6: a bound on the error of `difference`. It is 0 where that is exactly 0 for sure. */
export function differenceError({ high, low, error }: Sums, i: number, side: number): number {
  const terms = Math.abs(high[i] - side) + Math.abs(low[i]);
  return terms === 0 && error[i] === 0 ? 0 : error[i] * (1 + gamma(2)) + gamma(2) * terms + TINY;
}

/** Entry i += value, for a value that is itself within `error` of the number meant. */
export function addTo(sums: Sums, i: number, value: number, error: number): void {
  if (value === 0 && error === 0) return;
  sums.low[i] += value;
  sums.error[i] = (sums.error[i] + error + gamma(1) * Math.abs(sums.low[i]) + TINY) * (1 + gamma(4));
}

/** Entries from `offset` on += sign · M'x, in doubles. */
export function addRounded(sums: Sums, offset: number, M: ExactMatrix, x: Float64Array, sign = 1): void {
  addProducts(sums, offset, M, x, sign, true);
  if (M.rest) addProducts(sums, offset, M.rest, x, sign, false);
}

function addProducts(sums: Sums, offset: number, M: Csc, x: Float64Array, sign: number, isSorted: boolean): void {
  const { colPtr, rowIdx, values } = M;
  for (let j = 0; j < M.cols; j++) {
    const start = colPtr[j];
    const end = colPtr[j + 1];
    let sum = 0;
    let size = 0;
    let p = start;
    // A full column needs no indices, and its additions can overlap. R2 holds for any order.
    if (end - start === M.rows && isSorted) {
      for (let i = 0; p + 3 < end; p += 4, i += 4) {
        const a = values[p] * x[i];
        const b = values[p + 1] * x[i + 1];
        const c = values[p + 2] * x[i + 2];
        const d = values[p + 3] * x[i + 3];
        sum += a + b + (c + d);
        size += Math.abs(a) + Math.abs(b) + (Math.abs(c) + Math.abs(d));
      }
    }
    for (; p < end; p++) {
      const term = values[p] * x[rowIdx[p]];
      sum += term;
      size += Math.abs(term);
    }
    if (end > start) addTo(sums, offset + j, sign * sum, gamma(end - start) * size + TINY);
  }
}

/** Entries from `offset` on += sign · M'x, to about 32 digits. */
export function addPrecise(sums: Sums, offset: number, M: ExactMatrix, x: Precise, sign = 1): void {
  addCompensated(sums, offset, M, x, sign);
  if (M.rest) addCompensated(sums, offset, M.rest, x, sign);
}

/** R5. `productError` and `sumError` are written out here, since this loop is most of the cost of a proof. */
function addCompensated(sums: Sums, offset: number, M: Csc, x: Precise, sign: number): void {
  const { colPtr, rowIdx, values } = M;
  const { high: xHigh, low: xLow } = x;
  for (let j = 0; j < M.cols; j++) {
    let high = sign * sums.high[offset + j];
    let low = 0;
    let rounded = 0; // the sizes of all results that were rounded
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const a = values[p];
      const b = xHigh[rowIdx[p]];
      const product = a * b;
      const aCut = SPLITTER * a;
      const aHigh = aCut - (aCut - a);
      const aLow = a - aHigh;
      const bCut = SPLITTER * b;
      const bHigh = bCut - (bCut - b);
      const bLow = b - bHigh;
      const lostInProduct = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
      const sum = high + product;
      const part = sum - high;
      const lost = high - (sum - part) + (product - part) + lostInProduct;
      const small = a * xLow[rowIdx[p]];
      high = sum;
      low += lost + small;
      rounded += 2 * (Math.abs(lost) + Math.abs(small)) + Math.abs(low);
    }
    if (colPtr[j + 1] === colPtr[j]) continue;
    sums.high[offset + j] = sign * high;
    addTo(sums, offset + j, sign * low, gamma(1) * rounded + TINY);
  }
}
