// The arguments that may prove something of a candidate, in the order in which they are tried.
import type { Steps } from '../linalg/steps.js';
import { largest, plus } from '../linalg/vector.js';
import { factorFace } from '../methods/face.js';
import { countDifferences } from '../methods/guess.js';
import { fromScaled } from '../problem/matrices.js';
import { type Gap, proveExactly, proveFeasible } from '../proof/index.js';
import { doubtOf } from './cancellation.js';
import { type Candidate, examined, inDoubles, nearbyGap, touchedFace } from './candidate.js';
import { hasFewRows } from './cost.js';
import { byRay } from './farkas.js';
import { independenceOf, independenceOnFace } from './independence.js';
import { verifyInterior } from './interior-point.js';
import { type Finding, isSettled, type Knowledge, learn } from './knowledge.js';
import { proveLifted, raisingDirection } from './lift.js';
import { limitAfter } from './limit.js';
import { asTie } from './tie.js';
import { hasCurvature, tighten } from './tighten.js';

type Argument = (knowledge: Knowledge, candidate: Candidate) => Steps<Finding | undefined>;

/** The strongest and cheapest come first. What the last three enclose is held back until "proved" has failed. */
const ARGUMENTS: readonly Argument[] = [
  byGap(onTheFace),
  byGap(atAnExactPoint),
  byGap(towardsTheIterate),
  byGap(towardsTheInterior),
  nearby,
  asTie,
  byRay,
];

export function* argue(knowledge: Knowledge, candidate: Candidate): Steps {
  const findings: Finding[] = [];
  const start = { point: candidate.point, face: candidate.face };
  if (largest(start.point.x.high) + largest(start.point.z.high) < Infinity) learn(knowledge, { start });
  for (const argument of ARGUMENTS) {
    const finding = yield* argument(knowledge, candidate);
    learn(
      knowledge,
      finding?.enclosure ? { ...finding, start } : finding,
      fromScaled(knowledge.form.shape, candidate.iterate),
    );
    if (isSettled(knowledge)) return;
    if (finding) findings.push(finding);
  }
  learn(knowledge, { limit: yield* limitAfter(knowledge, candidate, findings) });
}

const isSolved = ({ quality }: Candidate): boolean => quality === 'converged' || quality === 'rough';

/** Makes an argument of a way to prove a feasible point. */
function byGap(findGap: (candidate: Candidate, knowledge: Knowledge) => Steps<Gap | undefined>): Argument {
  return function* (knowledge, candidate) {
    // A point that is not even feasible to rounding level is not worth a floor, or the search for x̂.
    const isWorthIt = isSolved(candidate) || candidate.quality === 'inside' || nearbyGap(candidate);
    const gap = isWorthIt && (yield* hasCurvature(candidate)) ? yield* findGap(candidate, knowledge) : undefined;
    return gap && { enclosure: yield* tighten(knowledge, candidate, gap) };
  };
}

/** As it is, with the face's rows on their sides, or lifted along a direction fitted to the face. */
export function* onTheFace(candidate: Candidate): Steps<Gap | undefined> {
  const { form, face, factors } = candidate;
  const point = isSolved(candidate) && examined(candidate);
  if (!point) return undefined;
  const independence = factors && (yield* independenceOf(form.shape));
  let gap = independence && proveFeasible(point, independence);
  if (independence && !gap) {
    yield;
    const touched = touchedFace(candidate);
    const fitted = countDifferences(touched, face) === 0 ? factors : factorFace(form.shape, touched, factors);
    gap = proveLifted(point, independence, raisingDirection(form, fitted));
  }
  const onFace = !gap && hasFewRows(form.shape) && (yield* independenceOnFace(form.shape, face));
  return onFace ? proveFeasible(point, onFace) : gap;
}

function* atAnExactPoint(candidate: Candidate): Steps<Gap | undefined> {
  const { high, low } = candidate.point.x;
  if (!isSolved(candidate) || !(largest(low) <= 2 ** -90 * largest(high))) return undefined;
  yield;
  const point = inDoubles(candidate);
  return point && proveExactly(point);
}

/** An iterate that is well inside spares the search for x̂. */
function* towardsTheIterate(candidate: Candidate): Steps<Gap | undefined> {
  const { form, quality, inside, iterate } = candidate;
  const isWorthIt = quality === 'converged' && nearbyGap(candidate);
  return isWorthIt ? yield* towards(candidate, yield* verifyInterior(form, inside ?? iterate)) : undefined;
}

function* towardsTheInterior(candidate: Candidate, { interior }: Knowledge): Steps<Gap | undefined> {
  const isWorthIt = candidate.quality === 'inside' || (candidate.factors && nearbyGap(candidate));
  const point = isWorthIt && examined(candidate);
  const independence = point && (yield* independenceOf(candidate.form.shape));
  if (!point || !independence) return undefined;
  const gap = proveFeasible(point, independence);
  return gap || candidate.isEarly ? gap : yield* towards(candidate, yield* interior());
}

function* towards(candidate: Candidate, xHat: Float64Array | undefined): Steps<Gap | undefined> {
  const point = examined(candidate);
  const independence = yield* independenceOf(candidate.form.shape);
  return xHat && point && independence && proveLifted(point, independence, plus(xHat, point.x.high, -1));
}

export function* nearby(knowledge: Knowledge, candidate: Candidate): Steps<Finding | undefined> {
  const gap = candidate.isEarly ? undefined : nearbyGap(candidate);
  if (!gap || !(yield* hasCurvature(candidate))) return undefined;
  return { enclosure: yield* tighten(knowledge, candidate, gap, gap.perturbation > 0 ? doubtOf(candidate) : 0) };
}
