// What the failure of every argument on a good candidate says about the routes that are left.
import type { Steps } from '../linalg/steps.js';
import { countDifferences } from '../methods/guess.js';
import { affordsPrecise } from '../methods/kkt.js';
import { diameterOf, isAsGiven } from '../proof/index.js';
import { doubtOf } from './cancellation.js';
import { type Candidate, faceFloor, nearbyGap, pressedFace, touchedFace } from './candidate.js';
import { convexityOf } from './convexity.js';
import { floorOnFace } from './face-floor.js';
import { independenceOf } from './independence.js';
import type { Finding, Knowledge, Limit } from './knowledge.js';
import { likelyFloor } from './lambda.js';
import { mayLieOnRay } from './tie.js';
import { hasCurvature } from './tighten.js';

export function* limitAfter(knowledge: Knowledge, candidate: Candidate, findings: Finding[]): Steps<Limit | undefined> {
  const { form, quality, isCentral } = candidate;
  const enclosures = findings.flatMap((finding) => finding.enclosure ?? []);
  const balls = enclosures.filter((enclosure) => !enclosure.pinned);
  const tie = enclosures.find((enclosure) => enclosure.pinned);
  if (enclosures.length === 0 || (tie && mayLieOnRay(tie))) return undefined;
  // Other multipliers could only give a better floor on the face.
  const isFinal = quality === 'converged' && (isCentral || (yield* likelyFloor(form)) !== undefined);
  if (balls.some(isAsGiven)) return isFinal ? 'precision' : undefined;
  if (tie && !(balls.length > 0 && isFinal) && (yield* isUniquenessOutOfReach(candidate))) return 'no-proof';
  if (!(yield* hasCurvature(candidate)) || !(yield* isFeasibilityOutOfReach(knowledge, candidate))) return undefined;
  if (quality === 'stalled') return knowledge.known.limit ?? 'unresolved';
  return isFinal && doubtOf(candidate) === 0 ? 'precision' : 'no-proof';
}

/** A face that is flat even with every touched side held has many minimisers, whatever the multipliers. */
function* isUniquenessOutOfReach(candidate: Candidate): Steps<boolean> {
  const { form, quality } = candidate;
  const isNearlyConvex = convexityOf(form).floor.least < 0;
  // A slope at rounding level can be followed to the next side, but only exact convexity makes that worth while.
  if (quality === 'sloped') return isNearlyConvex;
  if (isNearlyConvex && diameterOf(form, 0) === Infinity) return true;
  if (yield* faceFloor(candidate)) return false;
  const touched = touchedFace(candidate);
  return countDifferences(touched, pressedFace(candidate, 2 ** -60)) === 0 || !(yield* floorOnFace(form, touched));
}

/** Without independent equalities or an interior, only a point of doubles can be proved feasible. */
function* isFeasibilityOutOfReach({ form, interior }: Knowledge, candidate: Candidate): Steps<boolean> {
  const { quality, factors } = candidate;
  if (!factors || !nearbyGap(candidate)) return false;
  if (quality === 'converged') return !(yield* interior());
  // Rows that are nearly parallel stall a solve in doubles too.
  const isBestEffort = factors.isPrecise || !affordsPrecise(factors.kkt.layout);
  return isBestEffort && !(yield* independenceOf(form.shape));
}
