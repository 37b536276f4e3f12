import { down, rootDown } from '../linalg/rounding.js';
import { dot } from '../linalg/vector.js';
import type { CriterionOptions } from './types.js';

export const DEFAULT_EPSILON = 1e-6;

/** B4 in docs/proofs.md: gives epsilon + relativeEpsilon·‖x‖, never rounded up. */
export function createTarget({ epsilon, relativeEpsilon }: CriterionOptions): (x: Float64Array) => number {
  const absolute = epsilon ?? (relativeEpsilon === undefined ? DEFAULT_EPSILON : 0);
  if (!relativeEpsilon) return () => absolute;
  return (x) => {
    const target = down(absolute + down(relativeEpsilon * rootDown(dot(x, x), x.length)));
    return target > absolute ? target : absolute;
  };
}
