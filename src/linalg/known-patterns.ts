// What has been worked out for a pattern serves any matrix that has it.
import type { Pattern } from './csc.js';
import type { Steps } from './steps.js';
import { areEqual } from './vector.js';

/** The latest first. */
export type KnownPatterns<Result> = { readonly pattern: Pattern; readonly result: Result }[];

export const isSame = (a: Pattern, b: Pattern): boolean => areEqual(a.colPtr, b.colPtr) && areEqual(a.rowIdx, b.rowIdx);

/** Whether a has every entry of b, and at most twice as many. Values that happen to be 0 drop out of a pattern. */
export function covers(a: Pattern, b: Pattern): boolean {
  if (a.cols !== b.cols || a.rowIdx.length > 2 * b.rowIdx.length) return false;
  for (let j = 0; j < b.cols; j++) {
    let p = a.colPtr[j];
    const end = a.colPtr[j + 1];
    for (let q = b.colPtr[j]; q < b.colPtr[j + 1]; q++) {
      while (p < end && a.rowIdx[p] < b.rowIdx[q]) p++;
      if (p === end || a.rowIdx[p] !== b.rowIdx[q]) return false;
    }
  }
  return true;
}

export interface Keeping {
  /** Whether the result for a known pattern serves for the one wanted. */
  readonly serves: (known: Pattern, wanted: Pattern) => boolean;
  readonly most: number;
  readonly entries: number;
}

/** Does the work unless its result is known. Keeps the results for the latest `most` patterns, as far as those have no more than `entries` in all. */
export function* forPattern<Result>(
  known: KnownPatterns<Result>,
  { rows, cols, colPtr, rowIdx }: Pattern,
  { serves, most, entries }: Keeping,
  work: Steps<Result>,
): Steps<Result> {
  // Without the values, which would be kept alive.
  const pattern = { rows, cols, colPtr, rowIdx };
  const place = known.findIndex((entry) => serves(entry.pattern, pattern));
  const entry = place < 0 ? { pattern, result: yield* work } : known.splice(place, 1)[0];
  known.unshift(entry);
  let count = 0;
  while (count < Math.min(most, known.length) && (entries -= known[count].pattern.rowIdx.length) >= 0) count++;
  known.length = count;
  return entry.result;
}
