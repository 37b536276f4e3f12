// What the failure of every proof on a good candidate says about the routes that are left.
import type { Steps } from '../../linalg/steps.js';
import { countDifferences } from '../../linalg/vector.js';
import { affordsPrecise } from '../../methods/kkt.js';
import { diameterOf, type Enclosure, isAsGiven } from '../../proof/index.js';
import { convexityOf } from '../curvature/convexity.js';
import { curvatureOnActiveSet } from '../curvature/on-active-set.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { hasCurvature } from '../curvature/tighten.js';
import { errorOfMultipliers } from '../degenerate/large-multipliers.js';
import { independenceOf } from '../feasibility/independence.js';
import type { DeadEnd, Knowledge } from '../knowledge.js';
import { GRADIENT_NOISE } from '../settings.js';
import { activeCurvature, type Candidate, nearlyFeasible, stronglyActive, touchedSet } from './candidate.js';

export function* deadEndAfter(
  knowledge: Knowledge,
  candidate: Candidate,
  enclosures: Enclosure[],
): Steps<DeadEnd | undefined> {
  const { form, quality, isCentral } = candidate;
  const balls = enclosures.filter((enclosure) => !enclosure.nonUnique);
  const isNonUnique = balls.length < enclosures.length;
  if (enclosures.length === 0) return undefined;
  // Other multipliers could only give a better curvature bound on the active set.
  const isBestPoint = quality === 'converged' && (isCentral || (yield* likelyCurvature(form)) !== undefined);
  if (balls.some(isAsGiven)) return isBestPoint ? 'precision' : undefined;
  if (isNonUnique && !(balls.length > 0 && isBestPoint) && (yield* isUniquenessOutOfReach(candidate)))
    return 'no-proof';
  if (!(yield* hasCurvature(candidate)) || !(yield* isFeasibilityOutOfReach(knowledge, candidate))) return undefined;
  if (quality === 'stalled') return knowledge.known.deadEnd ?? 'unresolved';
  return isBestPoint && errorOfMultipliers(candidate) === 0 ? 'precision' : 'no-proof';
}

/**
 * Without curvature even when every touched inequality is active, the minimiser is not unique, whatever the
 * multipliers.
 */
function* isUniquenessOutOfReach(candidate: Candidate): Steps<boolean> {
  const { form, quality } = candidate;
  const isNearlyConvex = convexityOf(form).curvature.least < 0;
  // A slope at rounding level can be followed to the next constraint, but only exact convexity makes that worth while.
  if (quality === 'sloped') return isNearlyConvex;
  if (isNearlyConvex && diameterOf(form, 0) === Infinity) return true;
  if (yield* activeCurvature(candidate)) return false;
  const touched = touchedSet(candidate);
  return (
    countDifferences(touched, stronglyActive(candidate, GRADIENT_NOISE)) === 0 ||
    !(yield* curvatureOnActiveSet(form, touched))
  );
}

/** Without independent equalities or an interior, only a point of doubles can be proved feasible. */
function* isFeasibilityOutOfReach({ form, interior }: Knowledge, candidate: Candidate): Steps<boolean> {
  const { quality, factors } = candidate;
  if (!factors || !nearlyFeasible(candidate)) return false;
  if (quality === 'converged') return !(yield* interior());
  // Rows that are nearly parallel stall a solve in doubles too.
  const isBestEffort = factors.isPrecise || !affordsPrecise(factors.kkt.layout);
  return isBestEffort && !(yield* independenceOf(form.structure));
}
