// Error-free transformations (R4 in docs/proofs/), and vectors held as a high and a low part.
import { copyOf, zeros } from './allocate.js';

/** Veltkamp's constant 2²⁷ + 1, which cuts a double into two halves whose products are exact. */
const SPLITTER = 134217729;

/** a + b − sum, exactly, for sum = a + b as computed (Knuth). Not finite if anything overflows. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/**
 * a·b − product, for product = a·b as computed (Dekker). Exact unless the product is below EXACT_PRODUCT, where it
 * errs by less than 2⁻¹⁰¹⁰. Not finite if anything overflows.
 */
export function productError(a: number, b: number, product: number): number {
  const aCut = SPLITTER * a;
  const aHigh = aCut - (aCut - a);
  const aLow = a - aHigh;
  const bCut = SPLITTER * b;
  const bHigh = bCut - (bCut - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

const EXACT_PRODUCT = 2 ** -968;

/** Whether a·b is sure to be a double. */
export function isExactProduct(a: number, b: number): boolean {
  return Math.abs(a * b) >= EXACT_PRODUCT && productError(a, b, a * b) === 0;
}

/** Appends doubles that add up to a·b exactly. False where the range of doubles does not allow that. */
export function pushProduct(terms: number[], a: number, b: number): boolean {
  if (a === 0 || b === 0) return true;
  const product = a * b;
  const error = productError(a, b, product);
  terms.push(product, error);
  return Math.abs(product) >= EXACT_PRODUCT && Number.isFinite(error);
}

/**
 * The exact sum of `terms` as non-zero parts that do not overlap, smallest first (Shewchuk's expansion). The last
 * part has the sign of the sum, and no parts mean 0. Some part is not finite on overflow.
 */
export function exactSum(terms: ArrayLike<number>): number[] {
  const parts: number[] = [];
  let count = 0;
  for (let t = 0; t < terms.length; t++) {
    let carry = terms[t];
    let kept = 0;
    for (let p = 0; p < count; p++) {
      const sum = carry + parts[p];
      const error = sumError(carry, parts[p], sum);
      if (error !== 0) parts[kept++] = error;
      carry = sum;
    }
    if (carry !== 0) parts[kept++] = carry;
    count = kept;
  }
  return parts.slice(0, count);
}

/** The vector high + low. */
export interface Precise {
  readonly high: Float64Array;
  readonly low: Float64Array;
}

export function precise(high: Float64Array): Precise {
  return { high, low: zeros(high.length) };
}

export function copyPrecise({ high, low }: Precise): Precise {
  return { high: copyOf(high), low: copyOf(low) };
}

/** Adds `step` to entry i, to about 32 digits. */
export function addAt({ high, low }: Precise, i: number, step: number): void {
  const sum = high[i] + step;
  const rest = sumError(high[i], step, sum) + low[i];
  high[i] = sum + rest;
  low[i] = sumError(sum, rest, high[i]);
}

/** Entry i −= (a + aLow)(b + bLow), with the error of L4 in docs/proofs/. */
export function subtractProduct(
  high: Float64Array,
  low: Float64Array,
  i: number,
  a: number,
  aLow: number,
  b: number,
  bLow: number,
): void {
  const product = a * b;
  const productLow = productError(a, b, product) + (a * bLow + aLow * b);
  const old = high[i];
  const sum = old - product;
  const rest = sumError(old, -product, sum) + (low[i] - productLow);
  low[i] = sumError(sum, rest, (high[i] = sum + rest));
}

export function setAt({ high, low }: Precise, i: number, value: number): void {
  high[i] = value;
  low[i] = 0;
}
