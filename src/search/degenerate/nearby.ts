// The argument for one minimiser of perhaps many.
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { diameterOf, encloseNonUnique, type Enclosure, proveNearby } from '../../proof/index.js';
import { errorOfMultipliers } from './large-multipliers.js';
import { type Candidate, cleaned, nearlyFeasible, onItsActiveSet } from '../candidates/candidate.js';
import { convexityOf } from '../curvature/convexity.js';
import { gradientScale } from '../curvature/on-active-set.js';
import type { Finding, Knowledge } from '../knowledge.js';
import { likelyCurvature } from '../curvature/on-equalities.js';

export function* asNonUnique(_: Knowledge, candidate: Candidate): Steps<Finding | undefined> {
  if (candidate.isProvisional || (yield* likelyCurvature(candidate.form)) || !nearlyFeasible(candidate))
    return undefined;
  if (candidate.quality === 'inside') return { enclosure: nearbyMinimiser(onItsActiveSet(candidate)) };
  yield;
  const enclosure = nearbyMinimiser(candidate);
  return enclosure && { enclosure, factors: candidate.factors };
}

function nearbyMinimiser(candidate: Candidate): Enclosure | undefined {
  const { form, point } = candidate;
  for (const version of cleaned(candidate)) {
    const feasible = proveNearby(version);
    const one = feasible && encloseNonUnique(feasible, convexityOf(form).curvature);
    // N2: a tie has no radius to carry the doubt, so it must be at rounding level of the gradient's own terms.
    // The end of the path is the last chance, and its report warns of large multipliers.
    if (one)
      return candidate.quality === 'inside' ||
        errorOfMultipliers(candidate) <= 2 ** -36 * gradientScale(form, point.x.high)
        ? one
        : undefined;
  }
  return undefined;
}

/** Far out along a ray, the terms of Hx are so large that all of v passes for their rounding. */
export function mayLieOnRay({ form, vMove = 0 }: Enclosure): boolean {
  const slope = largest(form.v);
  return slope > 0 && vMove > 2 ** -40 * slope && diameterOf(form, 0) === Infinity;
}
