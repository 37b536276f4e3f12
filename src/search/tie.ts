// The argument for one minimiser of perhaps many.
import type { Steps } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { diameterOf, encloseTie, type Enclosure, proveNearby } from '../proof/index.js';
import { doubtOf } from './cancellation.js';
import { type Candidate, cleaned, nearbyGap, onItsFace } from './candidate.js';
import { convexityOf } from './convexity.js';
import { forceOf } from './face-floor.js';
import type { Finding, Knowledge } from './knowledge.js';
import { likelyFloor } from './lambda.js';

export function* asTie(_: Knowledge, candidate: Candidate): Steps<Finding | undefined> {
  if (candidate.isEarly || (yield* likelyFloor(candidate.form)) || !nearbyGap(candidate)) return undefined;
  if (candidate.quality === 'inside') return { enclosure: nearbyTie(onItsFace(candidate)) };
  yield;
  const enclosure = nearbyTie(candidate);
  return enclosure && { enclosure, factors: candidate.factors };
}

function nearbyTie(candidate: Candidate): Enclosure | undefined {
  const { form, point } = candidate;
  for (const version of cleaned(candidate)) {
    const gap = proveNearby(version);
    const tie = gap && encloseTie(gap, convexityOf(form).floor);
    // N2: a tie has no radius to carry the doubt, so it must be at rounding level of the gradient's own terms.
    // The end of the path is the last chance, and its report warns of large multipliers.
    if (tie)
      return candidate.quality === 'inside' || doubtOf(candidate) <= 2 ** -36 * forceOf(form, point.x.high)
        ? tie
        : undefined;
  }
  return undefined;
}

/** Far out along a ray, the terms of Hx are so large that all of v passes for their rounding. */
export function mayLieOnRay({ form, vMove = 0 }: Enclosure): boolean {
  const slope = largest(form.v);
  return slope > 0 && vMove > 2 ** -40 * slope && diameterOf(form, 0) === Infinity;
}
