// A set of indices, as a list or as a vector that marks them.
import { flags, integers } from './allocate.js';
import * as passes from './machine/passes.js';

/** 1 at each of the places listed, and 0 elsewhere. */
export function marks(length: number, listed: Readonly<Int32Array>): Uint8Array {
  const isListed = flags(length);
  for (let i = 0; i < listed.length; i++) isListed[listed[i]] = 1;
  return isListed;
}

export function marksAbove(a: Float64Array, limit: number): Uint8Array {
  const isAbove = flags(a.length);
  passes.markAbove(0, a.length, isAbove, a, limit);
  return isAbove;
}

/** Marks the places that a test picks. It calls the test for each, so it is for routes that are seldom taken. */
export const marksWhere = (length: number, isPicked: (k: number) => boolean): Uint8Array =>
  new Uint8Array(length).map((_, k) => Number(isPicked(k)));

export const countMarked = (marked: Uint8Array | Int8Array, first = 0, end = marked.length): number =>
  passes.countOtherBytes(first, end, marked, undefined, 0);

/** The places that are marked, or with `isMarked` false those that are not, in ascending order. */
export function listOf(marked: Uint8Array | Int8Array, isMarked = true): Int32Array {
  const listed = integers(marked.length);
  return listed.subarray(0, passes.list(0, marked.length, listed, marked, isMarked, 0, 0));
}

/** The places at which some part of a vector is not 0, or with `isZero` those at which none is. */
export function listByZeros(
  high: Float64Array,
  low: Float64Array | undefined,
  isZero: boolean,
  length = high.length,
): Int32Array {
  const listed = integers(length);
  return listed.subarray(0, passes.listByZeros(0, length, listed, high, low, isZero, 0));
}

export const listNonZeros = (a: Float64Array): Int32Array => listByZeros(a, undefined, false);
