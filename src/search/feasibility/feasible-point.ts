// Three ways to show that a feasible point lies next to a candidate.
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, largest, plus } from '../../linalg/vector.js';
import { factorActiveSet } from '../../methods/active-set-direct.js';
import { type FeasiblePoint, proveFeasible, proveFeasibleExactly } from '../../proof/index.js';
import { type Candidate, examined, inDoubles, isSolved, nearlyFeasible, touchedSet } from '../candidates/candidate.js';
import { hasFewRows } from '../cost.js';
import type { Knowledge } from '../knowledge.js';
import { PRECISE_NOISE } from '../settings.js';
import { independenceOf, independenceOnActiveSet } from './independence.js';
import { proveAfterStep, raisingDirection } from './step.js';

/** As it is, or after a step that raises its active constraints, or with its active rows exactly on their bounds. */
export function* onActiveSet(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { form, active, factors } = candidate;
  const point = isSolved(candidate) && examined(candidate);
  if (!point) return undefined;
  const independence = factors && (factors.independence ?? (yield* independenceOf(form.structure)));
  let feasible = independence && proveFeasible(point, independence);
  if (independence && !feasible) {
    yield;
    const touched = touchedSet(candidate);
    const fitted =
      countDifferences(touched, active) === 0 ? factors : yield* factorActiveSet(form.structure, touched, factors);
    feasible = proveAfterStep(point, independence, raisingDirection(form, fitted));
  }
  const ofActive = !feasible && hasFewRows(form.structure) && (yield* independenceOnActiveSet(form.structure, active));
  return ofActive ? proveFeasible(point, ofActive) : feasible;
}

/** F4 needs no interior and no independent rows, and costs far less than an exact solve. */
export function* atPointOfDoubles(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { high, low } = candidate.point.x;
  if (!isSolved(candidate) || !(largest(low) <= PRECISE_NOISE * largest(high))) return undefined;
  yield;
  const point = inDoubles(candidate);
  return point && proveFeasibleExactly(point);
}

/** The paper's way: mixed with x̂. */
export function* towardsInterior(candidate: Candidate, { interior }: Knowledge): Steps<FeasiblePoint | undefined> {
  const isWorthIt = candidate.quality === 'interior' || (candidate.factors && nearlyFeasible(candidate));
  const point = isWorthIt && examined(candidate);
  const independence = point && (yield* independenceOf(candidate.form.structure));
  if (!point || !independence) return undefined;
  const feasible = proveFeasible(point, independence);
  const xHat = feasible || candidate.isProvisional ? undefined : yield* interior();
  return xHat ? proveAfterStep(point, independence, plus(xHat, point.x.high, -1)) : feasible;
}
