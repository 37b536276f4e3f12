import { down } from '../linalg/rounding.js';
import type { Form } from '../problem/form.js';
import { type ErrorMeasure, sizeOf } from '../proof/index.js';
import type { CriterionOptions } from './types.js';

export const DEFAULT_EPSILON = 1e-6;

export type Target = (x: Float64Array) => number;

/** B4 in docs/proofs.md: gives epsilon + relativeEpsilon times the measure of x, never rounded up. */
export function createTarget(form: Form, gauge: ErrorMeasure, { epsilon, relativeEpsilon }: CriterionOptions): Target {
  const absolute = epsilon ?? (relativeEpsilon === undefined ? DEFAULT_EPSILON : 0);
  if (!relativeEpsilon) return () => absolute;
  return (x) => {
    const target = down(absolute + down(relativeEpsilon * sizeOf(x, form, gauge)));
    return target > absolute ? target : absolute;
  };
}
