// Sums of products with a proved error beside each: R5 and R6 in docs/proofs/.
// The loops are in assembly/products.ts.
import { zeros } from './allocate.js';
import type { ExactMatrix } from './assemble.js';
import type { Precise } from './double-double.js';
import * as passes from './machine/passes.js';
import { multiply, type Product, unmarked } from './machine/products.js';
import { down, gamma, normUp, rootDown, rootUp, sumUp, TINY, up } from './rounding.js';
import { largest } from './vector.js';

/** Entry i stands for a number within error[i] of high[i] + low[i]. An overflow leaves NaN or Infinity in it. */
export interface Sums extends Precise {
  readonly error: Float64Array;
}

/** In the place of `spare`, if that is given. */
export function zeroSums(length: number, spare?: Sums): Sums {
  if (spare) {
    for (const part of [spare.high, spare.low, spare.error]) part.fill(0);
    return spare;
  }
  const { buffer, byteOffset } = zeros(3 * length);
  const part = (k: number): Float64Array => new Float64Array(buffer, byteOffset + 8 * k * length, length);
  return { high: part(0), low: part(1), error: part(2) };
}

export function copySums(sums: Sums, copy = zeroSums(sums.high.length)): Sums {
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

const ROUNDED: Product = { kernel: (kernels) => kernels.addRounded, isTransposed: true };
const PRECISE: Product = { kernel: (kernels) => kernels.addPrecise, isTransposed: true };
const SCATTER_ROUNDED: Product = { kernel: (kernels) => kernels.scatterRounded, isTransposed: false };
const SCATTER_PRECISE: Product = { kernel: (kernels) => kernels.scatterPrecise, isTransposed: false };

/** Entries from `offset` on += sign · M'x, in doubles. */
export function addRounded({ low, error }: Sums, offset: number, M: ExactMatrix, x: Float64Array, sign = 1): void {
  multiply(ROUNDED, M, [x], [low, error], offset, sign);
  if (M.rest) multiply(ROUNDED, M.rest, [x], [low, error], offset, sign);
}

/** R5: entries from `offset` on += sign · M'x, to about 32 digits. The columns marked in `skip` are left out. */
export function addPrecise(
  { high, low, error }: Sums,
  offset: number,
  M: ExactMatrix,
  x: Precise,
  sign = 1,
  skip?: Float64Array,
): void {
  const only = unmarked(skip, M.cols);
  multiply(PRECISE, M, [x.high, x.low], [high, low, error], offset, sign, only);
  if (M.rest) multiply(PRECISE, M.rest, [x.high, x.low], [high, low, error], offset, sign, only);
}

/**
 * The first entries += Mx, by columns, which passes over the zeros of x. In doubles, and of x.high, unless `isPrecise`.
 */
export function addByColumns(sums: Sums, M: ExactMatrix, x: Precise, isPrecise: boolean): void {
  for (const part of M.rest ? [M, M.rest] : [M]) {
    if (part.values.length === 0) continue;
    const low = zeros(M.rows);
    const sizes = zeros(M.rows);
    let roundings = 1;
    if (isPrecise) multiply(SCATTER_PRECISE, part, [x.high, x.low], [sums.high, low, sizes], 0, 1);
    else {
      // R2 needs the most terms in any one sum.
      const terms = zeros(M.rows);
      roundings = multiply(SCATTER_ROUNDED, part, [x.high], [low, sizes, terms], 0, 1) + largest(terms);
    }
    passes.addValues(0, M.rows, sums.low, sums.error, low, sizes, gamma(roundings), TINY);
  }
}

/** R4: makes each high part the rounded sum of both parts, which changes no sum. */
export function normalise(sums: Sums): Sums {
  passes.normalise(0, sums.high.length, sums);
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
