// The arguments that may prove something of a candidate, in the order in which they are tried.
import type { Steps } from '../../linalg/steps.js';
import { largest, plus } from '../../linalg/vector.js';
import { factorActiveSet } from '../../methods/active-set-direct.js';
import { countDifferences } from '../../methods/guess.js';
import { fromScaled } from '../../problem/matrices.js';
import { type FeasiblePoint, proveFeasible, proveFeasibleExactly } from '../../proof/index.js';
import { isSettled } from '../choice.js';
import { hasFewRows } from '../cost.js';
import { hasCurvature, tighten } from '../curvature/tighten.js';
import { errorOfMultipliers } from '../degenerate/large-multipliers.js';
import { asNonUnique } from '../degenerate/nearby.js';
import { independenceOf, independenceOnActiveSet } from '../feasibility/independence.js';
import { verifyInterior } from '../feasibility/interior-point.js';
import { proveAfterStep, raisingDirection } from '../feasibility/step.js';
import { type Finding, type Knowledge, learn } from '../knowledge.js';
import { byRay } from '../no-minimiser/farkas.js';
import { type Candidate, examined, inDoubles, nearlyFeasible, touchedSet } from './candidate.js';
import { deadEndAfter } from './dead-end.js';

type Attempt = (knowledge: Knowledge, candidate: Candidate) => Steps<Finding | undefined>;

/** The strongest and cheapest come first. What the last three enclose is held back until "proved" has failed. */
const PROOFS: readonly Attempt[] = [
  byFeasiblePoint(onActiveSet),
  byFeasiblePoint(atAnExactPoint),
  byFeasiblePoint(towardsTheIterate),
  byFeasiblePoint(towardsTheInterior),
  nearby,
  asNonUnique,
  byRay,
];

export function* proveCandidate(knowledge: Knowledge, candidate: Candidate): Steps {
  const findings: Finding[] = [];
  const start = { point: candidate.point, active: candidate.active };
  if (largest(start.point.x.high) + largest(start.point.z.high) < Infinity) learn(knowledge, { start });
  for (const attempt of PROOFS) {
    const finding = yield* attempt(knowledge, candidate);
    learn(
      knowledge,
      finding?.enclosure ? { ...finding, start } : finding,
      fromScaled(knowledge.form.shape, candidate.iterate),
    );
    if (isSettled(knowledge)) return;
    if (finding) findings.push(finding);
  }
  learn(knowledge, { deadEnd: yield* deadEndAfter(knowledge, candidate, findings) });
}

const isSolved = ({ quality }: Candidate): boolean => quality === 'converged' || quality === 'rough';

/** Makes an argument of a way to prove a feasible point. */
function byFeasiblePoint(
  findFeasible: (candidate: Candidate, knowledge: Knowledge) => Steps<FeasiblePoint | undefined>,
): Attempt {
  return function* (knowledge, candidate) {
    // A point that is not even feasible to rounding level is not worth a floor, or the search for x̂.
    const isWorthIt = isSolved(candidate) || candidate.quality === 'inside' || nearlyFeasible(candidate);
    const feasible =
      isWorthIt && (yield* hasCurvature(candidate)) ? yield* findFeasible(candidate, knowledge) : undefined;
    return feasible && { enclosure: yield* tighten(knowledge, candidate, feasible) };
  };
}

/** As it is, with the face's rows on their sides, or lifted along a direction fitted to the face. */
export function* onActiveSet(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { form, active, factors } = candidate;
  const point = isSolved(candidate) && examined(candidate);
  if (!point) return undefined;
  const independence = factors && (yield* independenceOf(form.shape));
  let feasible = independence && proveFeasible(point, independence);
  if (independence && !feasible) {
    yield;
    const touched = touchedSet(candidate);
    const fitted = countDifferences(touched, active) === 0 ? factors : factorActiveSet(form.shape, touched, factors);
    feasible = proveAfterStep(point, independence, raisingDirection(form, fitted));
  }
  const ofActive = !feasible && hasFewRows(form.shape) && (yield* independenceOnActiveSet(form.shape, active));
  return ofActive ? proveFeasible(point, ofActive) : feasible;
}

function* atAnExactPoint(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { high, low } = candidate.point.x;
  if (!isSolved(candidate) || !(largest(low) <= 2 ** -90 * largest(high))) return undefined;
  yield;
  const point = inDoubles(candidate);
  return point && proveFeasibleExactly(point);
}

/** An iterate that is well inside spares the search for x̂. */
function* towardsTheIterate(candidate: Candidate): Steps<FeasiblePoint | undefined> {
  const { form, quality, inside, iterate } = candidate;
  const isWorthIt = quality === 'converged' && nearlyFeasible(candidate);
  return isWorthIt ? yield* towards(candidate, yield* verifyInterior(form, inside ?? iterate)) : undefined;
}

function* towardsTheInterior(candidate: Candidate, { interior }: Knowledge): Steps<FeasiblePoint | undefined> {
  const isWorthIt = candidate.quality === 'inside' || (candidate.factors && nearlyFeasible(candidate));
  const point = isWorthIt && examined(candidate);
  const independence = point && (yield* independenceOf(candidate.form.shape));
  if (!point || !independence) return undefined;
  const feasible = proveFeasible(point, independence);
  return feasible || candidate.isProvisional ? feasible : yield* towards(candidate, yield* interior());
}

function* towards(candidate: Candidate, xHat: Float64Array | undefined): Steps<FeasiblePoint | undefined> {
  const point = examined(candidate);
  const independence = yield* independenceOf(candidate.form.shape);
  return xHat && point && independence && proveAfterStep(point, independence, plus(xHat, point.x.high, -1));
}

export function* nearby(knowledge: Knowledge, candidate: Candidate): Steps<Finding | undefined> {
  const feasible = candidate.isProvisional ? undefined : nearlyFeasible(candidate);
  if (!feasible || !(yield* hasCurvature(candidate))) return undefined;
  return {
    enclosure: yield* tighten(
      knowledge,
      candidate,
      feasible,
      feasible.perturbation > 0 ? errorOfMultipliers(candidate) : 0,
    ),
  };
}
