// The proofs that are tried on a candidate, in order. "Adding a proof" in docs/methods.md says where a new one goes.
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { fromScaled } from '../../problem/matrices.js';
import type { Enclosure, FeasiblePoint } from '../../proof/index.js';
import { isFinished, isSpoiltByRounding, meetsGoal } from '../choice.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { hasCurvature, tighten } from '../curvature/tighten.js';
import { withMovedConstraints, withMovedObjective } from '../degenerate/nearby.js';
import { atPointOfDoubles, onActiveSet, onBends, towardsInterior } from '../feasibility/feasible-point.js';
import { learn } from '../knowledge.js';
import { ABSURD_MULTIPLIERS } from '../settings.js';
import type { Knowledge } from '../types.js';
import { type Candidate, hasTie, hasConverged, nearlyFeasible } from './candidate.js';

type Attempt = (knowledge: Knowledge, candidate: Candidate) => Steps<Enclosure | undefined>;

/** They show that the point is solved for, and what they enclose is held back until the search has ended. */
const NEARBY: readonly Attempt[] = [withMovedConstraints, withMovedObjective];

/** The strongest and cheapest come first. */
const PROOFS = [...[onActiveSet, atPointOfDoubles, towardsInterior].map(withFeasiblePoint), ...NEARBY];

/** The others come after the penalties have been lifted. */
const WITH_PENALTIES = [onActiveSet, atPointOfDoubles, onBends].map(withFeasiblePoint);

/** Gives whether the candidate is solved for: a minimiser, to within rounding at least. */
export function* proveCandidate(knowledge: Knowledge, candidate: Candidate): Steps<boolean> {
  const { form, point, active, factors, iterate, quality } = candidate;
  const start = { point, active };
  const x = fromScaled(form.structure, iterate);
  // With a curvature bound in hand, the solve cannot have run away.
  let isMinimiser = !!candidate.provesPrecisely || (!!form.penalties && quality === 'converged');
  // Multipliers that have grown along a contradiction would drown whatever began from them.
  const mostZ = knowledge.known.start ? ABSURD_MULTIPLIERS * gradientScale(form, point.x.high) : Infinity;
  if (largest(point.x.high) < Infinity && largest(point.z.high) < mostZ) learn(knowledge, { start });
  for (const attempt of form.penalties ? WITH_PENALTIES : PROOFS) {
    if (isSpoiltByRounding(knowledge) && !NEARBY.includes(attempt)) continue;
    // Where a multiplier is only rounding, an x far from x* may still be a minimiser of a nearby problem.
    if (isFinished(knowledge) && !(attempt === withMovedObjective && hasTie(candidate))) continue;
    yield;
    const enclosure = yield* attempt(knowledge, candidate);
    if (!enclosure) continue;
    yield;
    const isDefinite =
      !enclosure.nonUnique && knowledge.known.nearby && attempt !== withMovedConstraints && !hasTie(candidate);
    learn(knowledge, { enclosure, start, factors: enclosure.nonUnique && factors, isDefinite }, x);
    isMinimiser ||= quality === 'converged' || !!enclosure.nonUnique || meetsGoal(knowledge, enclosure);
  }
  return isMinimiser;
}

/** The Charnes–Semple bound needs a feasible point and a curvature bound. */
function withFeasiblePoint(
  find: (candidate: Candidate, knowledge: Knowledge) => Steps<FeasiblePoint | undefined>,
): Attempt {
  return function* (knowledge, candidate) {
    // A point that is not even feasible to rounding level is not worth a factorisation, or the search for x̂.
    const isWorthIt = hasConverged(candidate) || candidate.quality === 'interior' || nearlyFeasible(candidate);
    const feasible = isWorthIt && (yield* hasCurvature(candidate)) ? yield* find(candidate, knowledge) : undefined;
    return feasible && (yield* tighten(knowledge, candidate, feasible));
  };
}
