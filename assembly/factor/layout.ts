// Where the parts of one factor are. `Symbolic` in src/linalg/symbolic.ts says what its arrays hold.
import { cutDoubles, cutFrom, cutIntegers, Doubles, endOfCuts, Integers, NO_DOUBLES, NO_INTEGERS } from '../arrays';

export let size = 0;
/** A vector as the matrix was given, and one in the order of elimination. During a factorisation, the pivot rule. */
export let vector = NO_DOUBLES;
export let permuted = NO_DOUBLES;
export let order = NO_INTEGERS;
export let panelEnd = NO_INTEGERS;
export let length = NO_INTEGERS;
export let valueStart = NO_INTEGERS;
export let rowStart = NO_INTEGERS;
export let rows = NO_INTEGERS;
/** Each column from its diagonal down, straight after the last, with D on the diagonal. */
export let L = NO_DOUBLES;
/** In double-double, the bytes from the high part of an entry of L to its low part. Otherwise 0. */
export let toLow: usize = 0;
/** Three integers for each column, which a factorisation keeps from step to step. */
export let lists = NO_INTEGERS;

/** The block begins with the two vectors, L, its low parts if any, and the arrays of `Symbolic`. Gives its end. */
export function locateFactor(block: usize, columns: i32, rowCount: i32, stored: i32, isPrecise: bool): usize {
  size = columns;
  cutFrom(block);
  vector = cutDoubles(2 * size + (isPrecise ? 2 * stored : stored));
  permuted = vector.from(size);
  L = permuted.from(size);
  toLow = isPrecise ? 8 * usize(stored) : 0;
  order = cutIntegers(size);
  panelEnd = cutIntegers(size);
  length = cutIntegers(size);
  valueStart = cutIntegers(size);
  rowStart = cutIntegers(size);
  rows = cutIntegers(rowCount);
  lists = cutIntegers(3 * size);
  return endOfCuts();
}

export function loadEntries(values: Doubles, destination: Integers, count: i32): void {
  const to = L;
  for (let p = 0; p < count; p++) to[destination[p]] = values[p];
}

/** Into `vector`. */
export function readPivots(): void {
  for (let k = 0; k < size; k++) vector[order[k]] = L[valueStart[k] - 1];
}

export function permuteVector(): void {
  const from = vector;
  const to = permuted;
  const by = order;
  for (let k = 0, end = size; k < end; k++) to[k] = from[by[k]];
}

export function restoreVector(): void {
  const from = permuted;
  const to = vector;
  const by = order;
  for (let k = 0, end = size; k < end; k++) to[by[k]] = from[k];
}
