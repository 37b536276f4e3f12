// Plain vector arithmetic, with no account of rounding. Loops that take four terms at a time take the remainder first:
// V8 may compile a long loop before the code after it has ever run, and then falls back to the interpreter at each exit.
import { zeros } from './allocate.js';
import { sumsInWasm } from './dense/sums-in-wasm.js';

/** The product of the first `length` entries of b with those of a from `start` on. */
export function dot(a: Float64Array, b: Float64Array, start = 0, length = a.length): number {
  const sums = sumsInWasm(a, b, start, length);
  if (sums) return sums[0];
  let sum = 0;
  let i = 0;
  let p = start;
  for (; i < length % 4; i++, p++) sum += a[p] * b[i];
  for (; i < length; i += 4, p += 4) {
    sum += a[p] * b[i] + a[p + 1] * b[i + 1] + (a[p + 2] * b[i + 2] + a[p + 3] * b[i + 3]);
  }
  return sum;
}

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** The largest size of an entry from `start` up to `end`. NaN if one is NaN. */
export function largest(a: Float64Array, start = 0, end = a.length): number {
  let most = 0;
  for (let i = start; i < end; i++) {
    const size = Math.abs(a[i]);
    if (!(size <= most)) {
      if (Number.isNaN(size)) return NaN;
      most = size;
    }
  }
  return most;
}

/** Up to `most` of the indices whose size is above `least`, largest first. It sorts no more than those. */
export function largestAmong(indices: Int32Array, sizeAt: (j: number) => number, most: number, least = 0): number[] {
  const found: number[] = [];
  for (const j of indices) {
    if (sizeAt(j) <= least) continue;
    found.push(j);
    found.sort((a, b) => sizeAt(b) - sizeAt(a));
    if (found.length >= most) least = sizeAt(found[(found.length = most) - 1]);
  }
  return found;
}

/** The least entry, with its sign. Infinity if there is none. */
export function leastOf(a: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < a.length; i++) least = Math.min(least, a[i]);
  return least;
}

/** a + scale · b */
export function plus(a: Float64Array, b: Float64Array, scale = 1): Float64Array {
  const sum = zeros(a.length);
  for (let i = 0; i < a.length; i++) sum[i] = a[i] + scale * b[i];
  return sum;
}

/** Σ (a − b)². Allocates no vector. */
export function squaredDistance(a: Float64Array, b: Float64Array): number {
  const sums = sumsInWasm(a, b, 0, b.length, true);
  if (sums) return sums[0];
  let sum = 0;
  for (let i = 0; i < b.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

export const distanceBetween = (a: Float64Array, b: Float64Array): number => Math.sqrt(squaredDistance(a, b));

/** Σ |a| from `start` up to `end`, four terms at a time. */
export function sumOfSizes(a: Float64Array, start: number, end: number): number {
  let sum = 0;
  let i = start;
  for (; (end - i) % 4 > 0; i++) sum += Math.abs(a[i]);
  for (; i < end; i += 4) sum += Math.abs(a[i]) + Math.abs(a[i + 1]) + (Math.abs(a[i + 2]) + Math.abs(a[i + 3]));
  return sum;
}

/** One after the other. */
export function joined(...parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export function toArray(a: ArrayLike<number>): number[] {
  const copy = new Array<number>(a.length);
  for (let i = 0; i < a.length; i++) copy[i] = a[i];
  return copy;
}

/**
 * The largest eigenvalue of a symmetric positive semidefinite map, estimated from below, and about its eigenvector. The
 * start is fixed, so that runs repeat exactly.
 */
export function powerIteration(
  size: number,
  apply: (x: Float64Array) => Float64Array,
  steps: number,
): [eigenvalue: number, direction: Float64Array] {
  let x: Float64Array = zeros(size).map((_, i) => (((i + 1) * (i + 7) * 0.6180339887498949) % 1) - 0.4);
  let estimate = 0;
  for (let step = 0, previous = NaN; step < steps && !(Math.abs(estimate - previous) <= 1e-9 * estimate); step++) {
    const before = norm(x);
    const length = norm((x = apply(x)));
    if (!(length > 0)) break;
    [previous, estimate] = [estimate, length / before];
    for (let i = 0; i < size; i++) x[i] /= length;
  }
  return [estimate, x];
}

/** out[k] = given[order[k]] */
export function gather(out: Float64Array, given: Float64Array, order: Int32Array): Float64Array {
  for (let k = 0; k < order.length; k++) out[k] = given[order[k]];
  return out;
}

/** out[order[k]] = permuted[k] */
export function scatter(out: Float64Array, permuted: Float64Array, order: Int32Array): Float64Array {
  for (let k = 0; k < order.length; k++) out[order[k]] = permuted[k];
  return out;
}

/** The least of the entries listed. */
export const leastOn = (a: Float64Array, listed: Int32Array): number =>
  leastOf(gather(zeros(listed.length), a, listed));

/** The number of places in which two lists differ. NaN differs from itself. */
export function countDifferences(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let count = Math.max(0, b.length - a.length);
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) count++;
  return count;
}

/** 1 at each of the places listed, and 0 elsewhere. */
export function marks(length: number, listed: Readonly<Int32Array>): Uint8Array {
  const isListed = new Uint8Array(length);
  for (let i = 0; i < listed.length; i++) isListed[listed[i]] = 1;
  return isListed;
}
