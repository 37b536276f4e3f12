// The proofs that are tried on a candidate, in order. "Adding a proof" in docs/methods.md says where a new one goes.
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, largest } from '../../linalg/vector.js';
import { fromScaled } from '../../problem/matrices.js';
import type { Enclosure, FeasiblePoint } from '../../proof/index.js';
import { isSettled } from '../choice.js';
import { hasCurvature, tighten } from '../curvature/tighten.js';
import { withMovedConstraints, withMovedObjective } from '../degenerate/nearby.js';
import { atPointOfDoubles, onActiveSet, towardsInterior } from '../feasibility/feasible-point.js';
import { type Knowledge, learn } from '../knowledge.js';
import { GRADIENT_NOISE, MINIMISER_NOISE } from '../settings.js';
import { type Candidate, isSolved, nearlyFeasible, stronglyActive } from './candidate.js';
import { deadEndAfter } from './dead-end.js';

type Attempt = (knowledge: Knowledge, candidate: Candidate) => Steps<Enclosure | undefined>;

/** The strongest and cheapest come first. What the last two enclose is held back until "proved" has failed. */
const PROOFS: readonly Attempt[] = [
  withFeasiblePoint(onActiveSet),
  withFeasiblePoint(atPointOfDoubles),
  withFeasiblePoint(towardsInterior),
  withMovedConstraints,
  withMovedObjective,
];

export function* proveCandidate(knowledge: Knowledge, candidate: Candidate): Steps {
  const { form, point, active, factors, iterate } = candidate;
  const start = { point, active };
  const enclosures = new Array<Enclosure>();
  if (largest(point.x.high) + largest(point.z.high) < Infinity) learn(knowledge, { start });
  for (const attempt of PROOFS) {
    const enclosure = yield* attempt(knowledge, candidate);
    if (!enclosure) continue;
    learn(
      knowledge,
      { enclosure, start, factors: enclosure.nonUnique && factors },
      fromScaled(form.structure, iterate),
    );
    if (isSettled(knowledge)) return yield* noteTie(knowledge, candidate);
    enclosures.push(enclosure);
  }
  learn(knowledge, { deadEnd: yield* deadEndAfter(knowledge, candidate, enclosures) });
}

/** Where a multiplier is only rounding, x may be far from x* and yet a minimiser of a nearby problem. */
function* noteTie(knowledge: Knowledge, candidate: Candidate): Steps {
  const [clear, all] = [MINIMISER_NOISE, GRADIENT_NOISE].map((share) => stronglyActive(candidate, share));
  const enclosure = countDifferences(clear, all) > 0 && (yield* withMovedObjective(knowledge, candidate));
  if (enclosure)
    learn(
      knowledge,
      { enclosure, factors: candidate.factors, deadEnd: 'precision' },
      fromScaled(candidate.form.structure, candidate.iterate),
    );
}

/** The Charnes–Semple bound needs a feasible point and a curvature bound. */
function withFeasiblePoint(
  find: (candidate: Candidate, knowledge: Knowledge) => Steps<FeasiblePoint | undefined>,
): Attempt {
  return function* (knowledge, candidate) {
    // A point that is not even feasible to rounding level is not worth a factorisation, or the search for x̂.
    const isWorthIt = isSolved(candidate) || candidate.quality === 'interior' || nearlyFeasible(candidate);
    const feasible = isWorthIt && (yield* hasCurvature(candidate)) ? yield* find(candidate, knowledge) : undefined;
    return feasible && (yield* tighten(knowledge, candidate, feasible));
  };
}
