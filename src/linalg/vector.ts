// Plain vector arithmetic, with no account of rounding. Sums are taken in assembly/vectors.ts: copying a vector there
// costs far less than a loop over it here.
import { zeros } from './allocate.js';
import { SCRATCH, sharedMachine } from './machine/blocks.js';
import { put } from './machine/machine.js';

/** The entries that are copied at once. Two such parts stay in the cache. */
const CHUNK = 2048;
const SECOND = SCRATCH + 8 * CHUNK;

/** Over the length of a. */
export function dot(a: Float64Array, b: Float64Array): number {
  const machine = sharedMachine();
  const isSquare = a === b;
  let sum = 0;
  for (let done = 0; done < a.length; done += CHUNK) {
    const count = Math.min(CHUNK, a.length - done);
    put(machine, SCRATCH, a, done, count);
    if (!isSquare) put(machine, SECOND, b, done, count);
    sum += machine.kernels.dot(SCRATCH, isSquare ? SCRATCH : SECOND, count);
  }
  return sum;
}

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** The largest size of an entry from `start` up to `end`. NaN if one is NaN. */
export function largest(a: Float64Array, start = 0, end = a.length): number {
  const machine = sharedMachine();
  let most = 0;
  for (let first = start; first < end; first += CHUNK) {
    const count = Math.min(CHUNK, end - first);
    put(machine, SCRATCH, a, first, count);
    most = Math.max(most, machine.kernels.largest(SCRATCH, count));
  }
  return most;
}

/** Up to `most` of the indices whose size is above `least`, largest first. It sorts no more than those. */
export function largestAmong(indices: Int32Array, sizeAt: (j: number) => number, most: number, least = 0): number[] {
  const found: number[] = [];
  for (let i = 0; i < indices.length; i++) {
    const j = indices[i];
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
  const machine = sharedMachine();
  let sum = 0;
  for (let done = 0; done < b.length; done += CHUNK) {
    const count = Math.min(CHUNK, b.length - done);
    put(machine, SCRATCH, a, done, count);
    put(machine, SECOND, b, done, count);
    sum += machine.kernels.squaredDistance(SCRATCH, SECOND, count);
  }
  return sum;
}

export const distanceBetween = (a: Float64Array, b: Float64Array): number => Math.sqrt(squaredDistance(a, b));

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
export function leastOn(a: Float64Array, listed: Int32Array): number {
  let least = Infinity;
  for (let i = 0; i < listed.length; i++) least = Math.min(least, a[listed[i]]);
  return least;
}

/** The number of places in which two lists differ. NaN differs from itself. */
export function countDifferences(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let count = Math.max(0, b.length - a.length);
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) count++;
  return count;
}

export function areEqual(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  // Lists that differ mostly do so at their ends.
  for (let k = a.length - 1; k >= 0; k--) if (a[k] !== b[k]) return false;
  return true;
}

/** 1 at each of the places listed, and 0 elsewhere. */
export function marks(length: number, listed: Readonly<Int32Array>): Uint8Array {
  const isListed = new Uint8Array(length);
  for (let i = 0; i < listed.length; i++) isListed[listed[i]] = 1;
  return isListed;
}
