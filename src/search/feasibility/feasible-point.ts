// Ways to show that a feasible point lies next to a candidate.
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, largest, plus } from '../../linalg/vector.js';
import { factorActiveSet } from '../../methods/active-set-factors.js';
import { BEND } from '../../methods/guess.js';
import { type FeasiblePoint, proveFeasible, proveFeasibleExactly } from '../../proof/index.js';
import {
  type Candidate,
  examined,
  inDoubles,
  hasConverged,
  nearlyFeasible,
  touchedSet,
} from '../candidates/candidate.js';
import { hasFewRows } from '../cost.js';
import { SOLVE_NOISE } from '../settings.js';
import type { Knowledge } from '../types.js';
import { independenceOf, independenceOnActiveSet } from './independence.js';
import { proveAfterStep, raisingDirection } from './step.js';

/** With its active rows exactly on their bounds, or as it is, or after a step that raises its active constraints. */
export function* onActiveSet(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { form, active, factors } = candidate;
  const point = hasConverged(candidate) && examined(candidate);
  if (!point) return undefined;
  yield;
  // Rows that lie exactly on their bounds leave no gap, which a large λ would magnify.
  const ofActive =
    (hasFewRows(form.structure) || !!candidate.provesPrecisely) &&
    (yield* independenceOnActiveSet(form.structure, active));
  yield;
  const onRows = ofActive ? proveFeasible(point, ofActive) : undefined;
  if (onRows || !factors) return onRows;
  const independence = factors.independence ?? (yield* independenceOf(form.structure));
  yield;
  const asItIs = independence && proveFeasible(point, independence);
  if (asItIs || !independence) return asItIs;
  yield;
  const touched = touchedSet(candidate);
  const fitted =
    countDifferences(touched, active) === 0 ? factors : yield* factorActiveSet(form.structure, touched, factors);
  return yield* proveAfterStep(point, independence, yield* raisingDirection(form, fitted));
}

/** F4 needs no interior and no independent rows, and costs far less than an exact solve. */
export function* atPointOfDoubles(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { high, low } = candidate.point.x;
  // Rounding keeps equal entries equal, which puts them exactly on the bends of differences.
  const mayServe = !!candidate.form.penalties || largest(low) <= SOLVE_NOISE * largest(high);
  if (!hasConverged(candidate) || !mayServe) return undefined;
  yield;
  const point = inDoubles(candidate);
  yield;
  return point && (yield* proveFeasibleExactly(point));
}

/** With the rows that are on bends exactly there, which takes them to be independent. A parabola needs no such care. */
export function* onBends(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { structure } = candidate.form;
  const active = candidate.active.map((held, k) => (structure.compliance?.[k] ? 0 : held));
  const point = hasConverged(candidate) && active.includes(BEND, structure.n) && examined(candidate);
  const independence = point && (yield* independenceOnActiveSet(structure, active));
  return independence ? proveFeasible(point, independence) : undefined;
}

/**
 * The paper's way: mixed with x̂. The search for that is a run of the barrier method, so a point that has converged
 * gets it only `afterDependencies`, which mostly serve for less.
 */
export function* towardsInterior(
  candidate: Candidate,
  { interior }: Knowledge,
  afterDependencies = false,
): Steps<FeasiblePoint | undefined> {
  const isWorthIt = candidate.quality === 'interior' || (candidate.factors && nearlyFeasible(candidate));
  const point = isWorthIt && examined(candidate);
  const independence = point && (yield* independenceOf(candidate.form.structure));
  if (!point || !independence) return undefined;
  yield;
  const feasible = proveFeasible(point, independence);
  const canWait = !afterDependencies && candidate.quality === 'converged' && !candidate.provesPrecisely;
  const xHat = feasible || candidate.isProvisional || canWait ? undefined : yield* interior();
  return xHat ? yield* proveAfterStep(point, independence, plus(xHat, point.x.high, -1)) : feasible;
}
