// Learning from the points of the barrier method, for when no guess helps.
import { precise } from '../../linalg/double-double.js';
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { centralPath, type PathPoint } from '../../methods/barrier.js';
import { inequalitiesOf } from '../../methods/barrier-step.js';
import { type ActiveSet, countDifferences, createGuesser, slackOf, violationOf } from '../../methods/guess.js';
import { magnify } from '../../methods/magnify.js';
import { copyPoint, withProducts } from '../../methods/point.js';
import type { Form } from '../../problem/form.js';
import { allowedMoves } from '../../proof/index.js';
import { isSettled } from '../choice.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { concludeExactly } from '../degenerate/exact.js';
import { mayLieOnRay } from '../degenerate/nearby.js';
import { type Knowledge, learn } from '../knowledge.js';
import { findingOfRay } from '../no-minimiser/farkas.js';
import { countActive, refineActiveSet } from './active-set.js';
import { proveCandidate } from './prove.js';

/** Looks for a way to show that the objective has no lower limit. */
export type RaySearch = (knowledge: Knowledge) => Steps;

/** An x that has grown this much since the start may be running away. */
const RUNAWAY = 2 ** 30;
/** After a shorter step a face is seldom right, so it is tried only once in so many. */
const [LONG_STEP, PATIENCE] = [0.8, 6];
/** Ties at so many faces of the path leave no hope of a proof that the minimiser is unique. */
const MOST_NON_UNIQUE = 4;

/** Only a definite H keeps a bold run's multipliers in check. */
export function* suitsAggressive(form: Form): Steps<boolean> {
  return (yield* likelyCurvature(form)) !== undefined;
}

/** Gives a function that learns from each point of one run of the barrier method. A bold run that fails gets a cautious one. */
export function followPath(
  knowledge: Knowledge,
  isAggressive: boolean,
  searchRay?: RaySearch,
): (point: PathPoint) => Steps {
  const { form } = knowledge;
  const guessActive = createGuesser(form);
  let previous: ActiveSet | undefined;
  let inside: Float64Array | undefined;
  let [failures, wait, nonUnique, previousSize, firstSize] = [0, 0, 0, Infinity, 0];
  return function* (point) {
    yield* learnFrom(point);
    yield* concludeExactly(knowledge);
  };

  function* learnFrom(point: PathPoint): Steps {
    const { isLast, isPrecise } = point;
    const active = guessActive(point.activity, point.z.high);
    const isSteady = previous !== undefined && countDifferences(active, previous) <= 1 + countActive(active) / 10;
    previous = active;
    if (!inside && point.progress >= LONG_STEP && isInside(form, point)) inside = point.x.high.slice();
    if (isLast || point.isOptimal || (--wait < (point.progress >= LONG_STEP ? 0 : -PATIENCE) && isSteady)) {
      // In double-double a proximal step is so long that a slope of rounding would carry x off its active set.
      const needsPrecise = isPrecise && (yield* likelyCurvature(form)) !== undefined;
      const effort = {
        rounds: isLast ? 20 : 3,
        isPrecise: needsPrecise,
        isLast,
        isTentative: !isLast,
        isCentral: true,
        inside,
      };
      yield* refineActiveSet(knowledge, active, copyPoint(point), effort);
      wait = Math.min(++failures, 4);
      const one = knowledge.known.nearby;
      if (one?.fixed && !mayLieOnRay(one) && ++nonUnique >= MOST_NON_UNIQUE) learn(knowledge, { deadEnd: 'no-proof' });
    }
    if (isSettled(knowledge)) return;
    // On an infeasible problem the multipliers grow along a ray.
    const size = largest(point.z.high);
    if (isLast || size > previousSize) learn(knowledge, findingOfRay(knowledge, point.z.high, point.x.high, isLast));
    previousSize = size;
    // Far along the path its own points prove as much as a face would, however degenerate that face is.
    if (!isSettled(knowledge) && (isLast || (isPrecise && failures > 1))) {
      const whole = withProducts(form, copyPoint(point), true);
      yield* proveCandidate(knowledge, {
        isProvisional: !isLast,
        form,
        point: whole,
        isPrecise: true,
        quality: 'inside',
        active,
        iterate: whole.x.high,
        inside,
      });
    }
    const { proved, nearby, proof } = knowledge.known;
    const isOpen = !proved && !proof && (!nearby || mayLieOnRay(nearby));
    firstSize ||= largest(point.x.high);
    if (isOpen && searchRay && (isLast || largest(point.x.high) > RUNAWAY * firstSize)) {
      yield* searchRay(knowledge);
      searchRay = undefined;
    }
    if (isLast && isOpen && !isSettled(knowledge)) yield* learnFaintRay(knowledge, point);
    if (isLast && isAggressive && !isSettled(knowledge)) yield* runBarrier(knowledge, false, searchRay);
    if (isLast) learn(knowledge, { deadEnd: 'breakdown' });
  }
}

/** Whether the point stands clear of every side, by more than it misses the equalities. */
function isInside(form: Form, { x, activity }: PathPoint): boolean {
  const { constraint, sign } = inequalitiesOf(form);
  const [miss, size] = [violationOf(form, activity), largest(x.high)];
  return constraint.every((k, i) => slackOf(form, activity, k, sign[i]) > 64 * miss + 2 ** -44 * size);
}

export function* runBarrier(knowledge: Knowledge, isAggressive: boolean, searchRay?: RaySearch): Steps {
  const follow = followPath(knowledge, isAggressive, searchRay);
  for (const point of centralPath(knowledge.form, isAggressive)) {
    yield* follow(point);
    if (isSettled(knowledge)) return;
    yield;
  }
}

/** A contradiction far below the size of x hardly shows in the multipliers until it is magnified. */
function* learnFaintRay(knowledge: Knowledge, { x, activity, gradient }: PathPoint): Steps {
  const { form, strict } = knowledge;
  const none = new Float64Array(form.shape.size);
  const relaxed = allowedMoves(form, x.high);
  for (const allowed of strict ? [relaxed, none] : [relaxed]) {
    for (const { ray } of magnify(form, { x, z: precise(none), activity, gradient }, allowed)) {
      learn(knowledge, findingOfRay(knowledge, ray, x.high));
      if (isSettled(knowledge)) return;
      yield;
    }
  }
}
