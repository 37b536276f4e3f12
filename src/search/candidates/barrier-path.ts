// Candidates from the points of the barrier method, for when no iterate helps.
import { zeros } from '../../linalg/allocate.js';
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, largest } from '../../linalg/vector.js';
import { centralPathInSteps, type PathPoint } from '../../methods/barrier.js';
import { type ActiveSet, countActive, guessFromMultipliers } from '../../methods/guess.js';
import { copyPoint, withProducts } from '../../methods/point.js';
import type { StandardForm } from '../../problem/form.js';
import { isSettled } from '../choice.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { type Knowledge, learn } from '../knowledge.js';
import { findingOfRay } from '../no-minimiser/farkas.js';
import * as settings from '../settings.js';
import { type Checkpoint, type Effort, refineActiveSet } from './active-set.js';
import type { Candidate } from './candidate.js';
import { proveCandidate } from './prove.js';

/** Only a definite H keeps the multipliers of an aggressive run in check. */
export function* suitsAggressive(form: StandardForm): Steps<boolean> {
  return (yield* likelyCurvature(form)) !== undefined;
}

export function* byBarrier(knowledge: Knowledge, isCautious = false): Steps {
  const follow = followPath(knowledge, isCautious);
  for (const point of centralPathInSteps(knowledge.form, !isCautious && (yield* suitsAggressive(knowledge.form)))) {
    if (point) yield* follow(point);
    if (isSettled(knowledge)) return;
    yield;
  }
}

/** Gives a function that learns from each point of one run. */
export function followPath(knowledge: Knowledge, isCautious = false): (point: PathPoint) => Steps {
  const ratios = zeros(knowledge.form.structure.size);
  const tryActiveSet = activeSetTrier(knowledge);
  let previousZ = Infinity;
  return function* (point) {
    const active = guessFromMultipliers(knowledge.form, point.activity, point.z.high, ratios);
    yield* tryActiveSet(point, active);
    // On an infeasible problem the multipliers grow along a ray.
    const z = largest(point.z.high);
    if (!isSettled(knowledge) && (point.isLast || z > previousZ))
      learn(knowledge, findingOfRay(knowledge, point.z.high, point.x.high, point.isLast));
    previousZ = z;
    // At the end of the path its own point proves as much as an active set would, however degenerate that is.
    if (!isSettled(knowledge) && point.isLast)
      yield* proveCandidate(knowledge, asCandidate(knowledge.form, point, active));
    const next = yield* checkpoint(knowledge, point, isCautious);
    if (next === 'switch') yield* byBarrier(knowledge, true);
    if (next === 'fail') learn(knowledge, { deadEnd: 'breakdown' });
  };
}

/** An aggressive run that ends with nothing settled is followed by a cautious one. */
function* checkpoint(knowledge: Knowledge, { isLast }: PathPoint, isCautious: boolean): Steps<Checkpoint> {
  if (!isLast) return 'go on';
  return !isCautious && !isSettled(knowledge) && (yield* suitsAggressive(knowledge.form)) ? 'switch' : 'fail';
}

function asCandidate(form: StandardForm, { x, z }: PathPoint, active: ActiveSet): Candidate {
  const point = withProducts(form, copyPoint({ x, z }), true);
  return { form, point, active, iterate: point.x.high, isPrecise: true, quality: 'interior' };
}

/** Tries an active set once it has become steady. */
function activeSetTrier(knowledge: Knowledge): (point: PathPoint, active: ActiveSet) => Steps {
  let previous: ActiveSet | undefined;
  let tries = 0;
  let wait = 0;
  let nonUnique = 0;
  return function* (point, active) {
    const { isLast, isOptimal, progress } = point;
    const isSteady =
      previous !== undefined && countDifferences(active, previous) <= 1 + settings.STEADY * countActive(active);
    previous = active;
    if (!isLast && !isOptimal && !(--wait < (progress >= settings.LONG_STEP ? 0 : -settings.PATIENCE) && isSteady))
      return;
    const effort: Effort = isLast
      ? { rounds: settings.ROUNDS_AT_END, next: 'never' }
      : { rounds: settings.ROUNDS_ON_PATH, next: 'soon' };
    const origin = point.isPrecise ? 'precise path' : 'path';
    yield* refineActiveSet(knowledge, { ...effort, origin, active, point: copyPoint(point) });
    wait = Math.min(++tries, settings.LONGEST_WAIT);
    if (knowledge.known.nearby?.nonUnique && ++nonUnique >= settings.MOST_NON_UNIQUE)
      learn(knowledge, { deadEnd: 'no-proof' });
  };
}
