// Proofs for a nearby problem: one whose constraints, or whose objective, have moved by rounding.
import type { Steps } from '../../linalg/steps.js';
import { fromScaled } from '../../problem/matrices.js';
import { encloseNonUnique, type Enclosure, proveNearby } from '../../proof/index.js';
import { type Candidate, cleaned, nearlyFeasible, onItsActiveSet } from '../candidates/candidate.js';
import { convexityOf } from '../curvature/convexity.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { hasCurvature, tighten } from '../curvature/tighten.js';
import { type Knowledge, learn } from '../knowledge.js';
import { MOST_HIDDEN_ERROR } from '../settings.js';
import { errorOfMultipliers } from './large-multipliers.js';

/** N1, and then the Charnes–Semple bound. */
export function* withMovedConstraints(knowledge: Knowledge, candidate: Candidate): Steps<Enclosure | undefined> {
  const feasible = nearlyFeasible(candidate);
  if (!feasible || !(yield* hasCurvature(candidate))) return undefined;
  return yield* tighten(knowledge, candidate, feasible, feasible.perturbation > 0 ? errorOfMultipliers(candidate) : 0);
}

/** T1: one minimiser of perhaps many. */
export function* withMovedObjective(_: Knowledge, candidate: Candidate): Steps<Enclosure | undefined> {
  const { form, point, quality } = candidate;
  if (candidate.isProvisional || (yield* likelyCurvature(form)) || !nearlyFeasible(candidate)) return undefined;
  // The end of the path is the last chance, and its report warns of large multipliers.
  const isLastChance = quality === 'interior';
  for (const version of cleaned(isLastChance ? onItsActiveSet(candidate) : candidate)) {
    const feasible = proveNearby(version);
    const enclosure = feasible && encloseNonUnique(feasible, convexityOf(form).curvature);
    if (enclosure)
      return isLastChance || errorOfMultipliers(candidate) <= MOST_HIDDEN_ERROR * gradientScale(form, point.x.high)
        ? enclosure
        : undefined;
  }
  return undefined;
}

export function* proveNearbyAt(knowledge: Knowledge, candidate: Candidate): Steps {
  for (const attempt of [withMovedConstraints, withMovedObjective]) {
    const enclosure = yield* attempt(knowledge, candidate);
    learn(knowledge, { enclosure, start: candidate }, fromScaled(candidate.form.structure, candidate.iterate));
  }
}
