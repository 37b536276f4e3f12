// Multipliers that are far larger than the gradient: N2 in docs/proofs/.
import { zeros } from '../../linalg/allocate.js';
import { addTransposedSizes } from '../../linalg/csc.js';
import { once } from '../../linalg/steps.js';
import { largest, norm } from '../../linalg/vector.js';
import { driftOf } from '../../methods/active-set-direct.js';
import type { StandardForm } from '../../problem/form.js';
import { ROUNDING_LEVEL } from '../../problem/presolve.js';
import type { Candidate } from '../candidates/candidate.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { ORDINARY_MULTIPLIERS } from '../settings.js';

const termsOf = ({ structure: { n, M } }: StandardForm, z: Float64Array): Float64Array =>
  addTransposedSizes(zeros(n), M, z.subarray(n));

/** How many times the terms of M'z are larger than those of the gradient. A move of a bound is magnified as much. */
export function multiplierRatio(form: StandardForm, x: Float64Array, z: Float64Array): number {
  return largest(termsOf(form, z)) / gradientScale(form, x) || 0;
}

/**
 * On rows that are dependent up to rounding, huge multipliers turn that rounding into an error in the gradient, which
 * can make almost any point optimal for some nearby problem. Gives the size of that error, or 0 for ordinary
 * multipliers.
 */
export const errorOfMultipliers = once(({ form, point, factors }: Candidate): number => {
  if (multiplierRatio(form, point.x.high, point.z.high) <= ORDINARY_MULTIPLIERS) return 0;
  const terms = termsOf(form, point.z.high);
  const error = ROUNDING_LEVEL * norm(terms);
  // Where the rows are dependent exactly, or not at all, large multipliers have not moved x.
  return factors ? Math.min(error, 2 * form.structure.hNorm * driftOf(form, point, factors)) : error;
});
