import { down } from '../linalg/rounding.js';
import { sizeOf } from './measure.js';
import type { Question } from './verdict.js';

export const DEFAULT_EPSILON = 1e-6;

export type Target = (x: Float64Array) => number;

/** B4 in docs/proofs/: gives epsilon + relativeEpsilon times the measure of x, never rounded up. */
export function createTarget(
  { form, measure }: Question,
  { epsilon, relativeEpsilon }: { epsilon?: number; relativeEpsilon?: number },
): Target {
  const absolute = epsilon ?? (relativeEpsilon === undefined ? DEFAULT_EPSILON : 0);
  if (!relativeEpsilon) return () => absolute;
  return (x) => {
    const target = down(absolute + down(relativeEpsilon * sizeOf(x, form, measure)));
    return target > absolute ? target : absolute;
  };
}
