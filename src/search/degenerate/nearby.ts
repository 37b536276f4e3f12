// Proofs for a nearby problem: one whose constraints, or whose objective, have moved by rounding.
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { violationOf } from '../../methods/guess.js';
import { magnify } from '../../methods/magnify.js';
import { fromScaled } from '../../problem/matrices.js';
import { allowedMoves, encloseNonUnique, type Enclosure, proveNearby } from '../../proof/index.js';
import { type Candidate, cleaned, nearlyFeasible, onItsActiveSet } from '../candidates/candidate.js';
import { convexityOf } from '../curvature/convexity.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { hasCurvature, tighten } from '../curvature/tighten.js';
import { type Knowledge, learn } from '../knowledge.js';
import { errorOfMultipliers } from './large-multipliers.js';

/** N2: the most, relative to the gradient, that the rounding of large multipliers may hide where no radius can carry it. */
const HIDDEN = 2 ** -36;
/** Each spreading of a violation costs a run of the barrier method. */
const MOST_SPREADINGS = 3;
/** A point that breaks a constraint by more than this many allowed moves is wrong, not rounded. */
const CLOSE = 2 ** 8;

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
      return isLastChance || errorOfMultipliers(candidate) <= HIDDEN * gradientScale(form, point.x.high)
        ? enclosure
        : undefined;
  }
  return undefined;
}

export function isAlmostFeasible({ form, point }: Candidate): boolean {
  return violationOf(form, point.activity) < CLOSE * largest(allowedMoves(form, point.x.high));
}

const spreadings = new WeakMap<Knowledge, number>();

/** A solve leaves all of a contradiction by rounding on one constraint. Spread over several, it may be "nearby" after all. */
export function* spreadViolation(knowledge: Knowledge, candidate: Candidate): Steps {
  const { form, point, factors, quality } = candidate;
  const count = spreadings.get(knowledge) ?? 0;
  if (!factors || candidate.isProvisional || quality === 'sloped' || count >= MOST_SPREADINGS) return;
  if (!isAlmostFeasible(candidate) || nearlyFeasible(candidate) || (yield* knowledge.interior())) return;
  spreadings.set(knowledge, count + 1);
  for (const closer of magnify(form, point, allowedMoves(form, point.x.high))) {
    yield;
    const spread = { ...candidate, point: closer, factors: undefined };
    if (nearlyFeasible(spread)) return yield* learnNearby(knowledge, spread);
  }
}

export function* learnNearby(knowledge: Knowledge, candidate: Candidate): Steps {
  for (const attempt of [withMovedConstraints, withMovedObjective]) {
    const enclosure = yield* attempt(knowledge, candidate);
    learn(knowledge, { enclosure, start: candidate }, fromScaled(candidate.form.shape, candidate.iterate));
  }
}
