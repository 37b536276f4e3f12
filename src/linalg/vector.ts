// Plain vector arithmetic, with no account of rounding. The loops are in assembly/: copying a vector there costs far
// less than a loop over it here.
import { copyOf, zeros } from './allocate.js';
import { createBlock, enter, SCRATCH, sharedMachine } from './machine/blocks.js';
import { type Machine, put } from './machine/machine.js';
import * as passes from './machine/passes.js';
import { isInWorkspace } from './machine/workspace.js';
import { once } from './steps.js';

/** The entries that are copied at once. Two such parts stay in the cache. */
const CHUNK = 2 ** 14;
const SECOND = SCRATCH + 8 * CHUNK;

/** The address of so many entries from `from` on. They are copied to `at`, unless they are in the machine already. */
function bring(machine: Machine, at: number, vector: Float64Array, from: number, count: number): number {
  if (isInWorkspace(machine, vector) && from + count <= vector.length) return vector.byteOffset + 8 * from;
  put(machine, at, vector, from, count);
  return at;
}

/** Over the length of a. */
export function dot(a: Float64Array, b: Float64Array): number {
  const machine = sharedMachine();
  let sum = 0;
  for (let done = 0; done < a.length; done += CHUNK) {
    const count = Math.min(CHUNK, a.length - done);
    const ofA = bring(machine, SCRATCH, a, done, count);
    sum += machine.kernels.dot(ofA, a === b ? ofA : bring(machine, SECOND, b, done, count), count);
  }
  return sum;
}

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** The largest size of an entry from `start` up to `end`. NaN if one is NaN. */
export function largest(a: Float64Array, start = 0, end = a.length): number {
  // A pass takes longer to start, but reads a full matrix where it lies.
  if (end - start > CHUNK) return passes.largestOf(start, end, a, 0);
  const machine = sharedMachine();
  return machine.kernels.largest(bring(machine, SCRATCH, a, start, Math.max(0, end - start)), end - start);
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
  return passes.leastOf(0, a.length, a, Infinity);
}

/** a + scale · b */
export function plus(a: Float64Array, b: Float64Array, scale = 1): Float64Array {
  const sum = copyOf(a);
  addMultiple(sum, b, scale);
  return sum;
}

/** out += scale · b */
export function addMultiple(out: Float64Array, b: Float64Array, scale = 1): void {
  passes.addScaled(0, out.length, out, b, scale);
}

export function scaled(a: Float64Array, factor: number): Float64Array {
  const product = copyOf(a);
  passes.multiplyBy(0, a.length, product, factor);
  return product;
}

/** Entry by entry, over the length of `out`. */
export function productsOf(a: Float64Array, b: Float64Array, out = zeros(a.length)): Float64Array {
  passes.times(0, out.length, out, a, b);
  return out;
}

export function ratiosOf(a: Float64Array, b: Float64Array): Float64Array {
  const quotient = zeros(a.length);
  passes.over(0, a.length, quotient, a, b);
  return quotient;
}

export function sizesOf(a: Float64Array): Float64Array {
  const sizes = zeros(a.length);
  passes.sizesOf(0, a.length, sizes, a);
  return sizes;
}

/** √|a| */
export function squareRoots(a: Float64Array): Float64Array {
  const roots = zeros(a.length);
  passes.squareRoots(0, a.length, roots, a);
  return roots;
}

/** 1 / √|a| */
export function inverseRoots(a: Float64Array): Float64Array {
  const inverses = zeros(a.length);
  passes.inverseRoots(0, a.length, inverses, a);
  return inverses;
}

/** In place. Without bounds, each entry becomes 0 or more. */
export function clamped(a: Float64Array, lower?: Float64Array, upper = zeros(a.length).fill(Infinity)): Float64Array {
  passes.clamp(0, a.length, a, lower, upper);
  return a;
}

export const countPositive = (a: Float64Array): number => passes.countPositive(0, a.length, a, 0);

export const countNonZeros = (a: Float64Array): number => passes.countDifferences(0, a.length, a, undefined, 0);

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

const blockOf = once((fixed: Float64Array) => createBlock(8 * fixed.length, 0, false));

/** The same for a vector that never changes. It stays in a machine, which spares a third of the time. */
export function squaredDistanceFrom(fixed: Float64Array, x: Float64Array): number {
  const block = blockOf(fixed);
  const { machine } = block;
  if (!enter(block)) put(machine, block.at, fixed, 0, fixed.length);
  let sum = 0;
  for (let done = 0; done < fixed.length; done += CHUNK) {
    const count = Math.min(CHUNK, fixed.length - done);
    put(machine, SCRATCH, x, done, count);
    sum += machine.kernels.squaredDistance(SCRATCH, block.at + 8 * done, count);
  }
  return sum;
}

export const distanceBetween = (a: Float64Array, b: Float64Array): number => Math.sqrt(squaredDistance(a, b));

/** One after the other. */
export function joined(...parts: readonly ArrayLike<number>[]): Float64Array {
  const all = zeros(parts.reduce((length, part) => length + part.length, 0));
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
    x = scaled(x, 1 / length);
  }
  return [estimate, x];
}

/** out[k] = given[order[k]]. It is no pass, since that would copy all of `given` for however few entries. */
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
  return leastOf(gather(zeros(listed.length), a, listed));
}

/** The number of places in which two lists differ. NaN differs from itself. */
export function countDifferences<List extends Float64Array | Int32Array | Int8Array | Uint8Array>(
  a: List,
  b: List,
): number {
  const common = Math.min(a.length, b.length);
  const beyond = Math.abs(a.length - b.length);
  if (a instanceof Float64Array) return passes.countDifferences(0, common, a, b as Float64Array, beyond);
  if (a instanceof Int32Array) return passes.countOtherIntegers(0, common, a, b as Int32Array, beyond);
  return passes.countOtherBytes(0, common, a, b as Int8Array, beyond);
}

export function areEqual(a: Int32Array, b: Int32Array): boolean {
  // Lists that differ mostly do so at their ends.
  return a.length === b.length && a.at(-1) === b.at(-1) && countDifferences(a, b) === 0;
}
