// Sums of products with a proved error beside each: R5 and R6 in docs/proofs/.
import { zeros } from './allocate.js';
import type { ExactMatrix } from './assemble.js';
import { type Csc, rowIndices, scatterRounded } from './csc.js';
import { sumsInWasm } from './dense/sums-in-wasm.js';
import { type Precise, productError, sumError } from './double-double.js';
import { down, gamma, normUp, rootDown, rootUp, sumUp, TINY, up } from './rounding.js';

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

/** Entry i minus `value`, as a double. */
export function difference({ high, low }: Sums, i: number, value: number): number {
  return high[i] - value + low[i];
}

/** R6: a bound on the error of `difference`. It is 0 where that is exactly 0 for sure. */
export function differenceError({ high, low, error }: Sums, i: number, value: number): number {
  const terms = Math.abs(high[i] - value) + Math.abs(low[i]);
  return terms === 0 && error[i] === 0 ? 0 : error[i] * (1 + gamma(8)) + gamma(2) * terms + TINY;
}

/** Entry i += value, for a value that is itself within `error` of the number meant. */
export function addTo(sums: Sums, i: number, value: number, error: number): void {
  if (value === 0 && error === 0) return;
  const low = (sums.low[i] += value);
  sums.error[i] = (sums.error[i] + error + gamma(1) * Math.abs(low) + TINY) * (1 + gamma(8));
}

/** Entries from `offset` on += sign · M'x, in doubles. */
export function addRounded(sums: Sums, offset: number, M: ExactMatrix, x: Float64Array, sign = 1): void {
  addProducts(sums, offset, M, x, sign, true);
  if (M.rest) addProducts(sums, offset, M.rest, x, sign, false);
}

function addProducts(sums: Sums, offset: number, M: Csc, x: Float64Array, sign: number, isSorted: boolean): void {
  const { colPtr, values } = M;
  if (values.length === 0) return;
  const { index, stride } = rowIndices(M);
  for (let j = 0; j < M.cols; j++) {
    const start = colPtr[j];
    const end = colPtr[j + 1];
    const ofFull = isSorted && end - start === M.rows && sumsInWasm(values, x, start, M.rows);
    let sum = ofFull ? ofFull[0] : 0;
    let size = ofFull ? ofFull[1] : 0;
    for (let p = start, q = p - stride * j; p < end && !ofFull; p++, q++) {
      const term = values[p] * x[index[q]];
      sum += term;
      size += Math.abs(term);
    }
    if (end > start) addTo(sums, offset + j, sign * sum, gamma(end - start) * size + TINY);
  }
}

/** Entries from `offset` on += sign · M'x, to about 32 digits. The columns marked in `skip` are left out. */
export function addPrecise(
  sums: Sums,
  offset: number,
  M: ExactMatrix,
  x: Precise,
  sign = 1,
  skip?: Float64Array,
): void {
  addCompensated(sums, offset, M, x, sign, skip);
  if (M.rest) addCompensated(sums, offset, M.rest, x, sign, skip);
}

/** R5. This loop is most of the cost of a proof. */
function addCompensated(sums: Sums, offset: number, M: Csc, x: Precise, sign: number, skip?: Float64Array): void {
  const { colPtr, values } = M;
  if (values.length === 0) return;
  const { index, stride } = rowIndices(M);
  const { high: xHigh, low: xLow } = x;
  for (let j = 0; j < M.cols; j++) {
    if (skip?.[j] || colPtr[j + 1] === colPtr[j]) continue;
    let high = sign * sums.high[offset + j];
    let low = 0;
    let rounded = 0; // the sizes of all results that were rounded
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++) {
      const a = values[p];
      const i = index[q];
      const b = xHigh[i];
      const product = a * b;
      const sum = high + product;
      const lost = sumError(high, product, sum) + productError(a, b, product);
      const small = a * xLow[i];
      high = sum;
      low += lost + small;
      rounded += 2 * (Math.abs(lost) + Math.abs(small)) + Math.abs(low);
    }
    sums.high[offset + j] = sign * high;
    addTo(sums, offset + j, sign * low, gamma(1) * rounded + TINY);
  }
}

/**
 * The first entries += Mx, by columns, which passes over the zeros of x. In doubles, and of x.high, unless `isPrecise`.
 */
export function addByColumns(sums: Sums, M: ExactMatrix, x: Precise, isPrecise: boolean): void {
  for (const part of M.rest ? [M, M.rest] : [M]) {
    if (part.values.length === 0) continue;
    const low = zeros(M.rows);
    const sizes = zeros(M.rows);
    if (isPrecise) scatterCompensated(sums.high, low, sizes, part, x);
    const share = gamma(isPrecise ? 1 : scatterRounded(low, sizes, part, x.high));
    for (let i = 0; i < M.rows; i++) addTo(sums, i, low[i], share * sizes[i] + TINY);
  }
}

/** R5, with the running sums kept in arrays. */
function scatterCompensated(high: Float64Array, low: Float64Array, rounded: Float64Array, M: Csc, x: Precise): void {
  const { colPtr, values } = M;
  const { index, stride } = rowIndices(M);
  for (let j = 0; j < M.cols; j++) {
    const b = x.high[j];
    const xLow = x.low[j];
    if (b === 0 && xLow === 0) continue;
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++) {
      const i = index[q];
      const a = values[p];
      const old = high[i];
      const product = a * b;
      const sum = old + product;
      const lost = sumError(old, product, sum) + productError(a, b, product);
      const small = a * xLow;
      const rest = low[i] + (lost + small);
      high[i] = sum;
      low[i] = rest;
      rounded[i] += 2 * (Math.abs(lost) + Math.abs(small)) + Math.abs(rest);
    }
  }
}

/** R4: makes each high part the rounded sum of both parts, which changes no sum. */
export function normalise(sums: Sums): Sums {
  const { high, low } = sums;
  for (let i = 0; i < high.length; i++) {
    const sum = high[i] + low[i];
    low[i] = sumError(high[i], low[i], sum);
    high[i] = sum;
  }
  return sums;
}

/** An interval that holds a number. NaN at an end means that nothing is known. */
export type Range = [least: number, most: number];

/** R2: the product of the sums with x. */
export function dotRange({ high, low, error }: Sums, x: Float64Array): Range {
  let sum = 0;
  let size = 0;
  let unseen = 0;
  for (let i = 0; i < x.length; i++) {
    const term = x[i] * (high[i] + low[i]);
    sum += term;
    size += Math.abs(term);
    unseen += Math.abs(x[i]) * error[i];
  }
  const width = up(sumUp(unseen, x.length + 1) + gamma(x.length + 2) * size);
  return [down(sum - width), up(sum + width)];
}

/** R3: the norm of the sums. */
export function normRange({ high, low, error }: Sums): Range {
  let sum = 0;
  for (let i = 0; i < high.length; i++) sum += (high[i] + low[i]) * (high[i] + low[i]);
  const unseen = normUp(error);
  return [Math.max(0, down(rootDown(sum, high.length + 3) - unseen)), up(rootUp(sum, high.length + 3) + unseen)];
}
