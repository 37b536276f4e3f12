// What has been worked out for a pattern serves any matrix that has it.
import type { Pattern } from './csc.js';
import type { Steps } from './steps.js';
import { areEqual } from './vector.js';

/** The latest first. */
export type KnownPatterns<Result> = { readonly pattern: Pattern; readonly result: Result }[];

const isSame = (a: Pattern, b: Pattern): boolean => areEqual(a.colPtr, b.colPtr) && areEqual(a.rowIdx, b.rowIdx);

/** Does the work unless its result is known. Keeps the results for the latest `most` patterns, as far as those have no more than `entries` in all. */
export function* forPattern<Result>(
  known: KnownPatterns<Result>,
  { rows, cols, colPtr, rowIdx }: Pattern,
  { most, entries }: { most: number; entries: number },
  work: Steps<Result>,
): Steps<Result> {
  // Without the values, which would be kept alive.
  const pattern = { rows, cols, colPtr, rowIdx };
  const place = known.findIndex((entry) => isSame(entry.pattern, pattern));
  const entry = place < 0 ? { pattern, result: yield* work } : known.splice(place, 1)[0];
  known.unshift(entry);
  let count = 0;
  while (count < Math.min(most, known.length) && (entries -= known[count].pattern.rowIdx.length) >= 0) count++;
  known.length = count;
  return entry.result;
}
