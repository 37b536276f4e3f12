// The search for x*. It only makes proposals, and the kernel decides what they prove. docs/methods.md describes it.
import { zeros } from '../linalg/allocate.js';
import type { Steps } from '../linalg/steps.js';
import { distanceBetween, largest } from '../linalg/vector.js';
import type { PathPoint } from '../methods/barrier.js';
import { guessFromMultipliers, guessFromX } from '../methods/guess.js';
import { toPoint } from '../methods/point.js';
import { primalGradient } from '../methods/primal-gradient.js';
import { fromScaled, toScaled } from '../problem/matrices.js';
import { activityOf } from '../proof/index.js';
import { type Effort, refineActiveSet } from './candidates/active-set.js';
import { byBarrier, followPath } from './candidates/barrier-path.js';
import { isSettled, needsPrecision } from './choice.js';
import { ifItFits, needsMatrixFree } from './cost.js';
import { encloseIllConditioned } from './curvature/ill-conditioned.js';
import { gradientScale } from './curvature/on-active-set.js';
import { budgetOf, solveExactly } from './degenerate/exact.js';
import { type Knowledge, learn } from './knowledge.js';
import { contradictionOf } from './no-minimiser/farkas.js';
import { findRay } from './no-minimiser/unbounded.js';
import { ABSURD_MULTIPLIERS, FIRST_REFINEMENT, MOST_GRADIENT_STEPS, ROUNDS_AT_ITERATE, SLOWED } from './settings.js';

/**
 * The whole search. x is an iterate in the user's units and z its multipliers, if there are any. It keeps both while it
 * runs. With `next`, an iterate whose active set is far off is left to the barrier method at once.
 */
export function* search(knowledge: Knowledge, x?: Float64Array, z?: Float64Array, next?: 'soon'): Steps {
  // An iterate shows the active set long before it is accurate.
  if (x && !isSettled(knowledge)) yield* fromIterate(knowledge, x, z, { rounds: ROUNDS_AT_ITERATE, next });
  // Where that is not enough, a method of our own supplies better guesses, or a proof of infeasibility.
  if (!isSettled(knowledge))
    yield* needsMatrixFree(knowledge.form.structure) ? byGradient(knowledge, x) : byBarrier(knowledge);
  // What doubles cannot prove, longer arithmetic may.
  yield* conclude(knowledge);
}

/** The search without a method of our own. Gives the number of solves on an active set. */
export function* searchNear(
  knowledge: Knowledge,
  x: Float64Array,
  z: Float64Array | undefined,
  effort?: Effort,
): Steps<number> {
  const used = yield* fromIterate(knowledge, x, z, effort);
  yield* conclude(knowledge);
  return used;
}

/** The search for a caller that runs the barrier method itself, and hands over each point. */
export function searchAlong(knowledge: Knowledge): (point: PathPoint) => Steps {
  const follow = followPath(knowledge);
  return function* (point) {
    yield* follow(point);
    yield* conclude(knowledge);
  };
}

/**
 * Once doubles have done what they can: a ray where nothing was found, double-double for ill-conditioning, and
 * rationals for degeneracy.
 */
function* conclude(knowledge: Knowledge): Steps {
  if (!isSettled(knowledge) || !needsPrecision(knowledge)) return;
  const { proved, nearby } = knowledge.known;
  if (!proved && !nearby && !needsMatrixFree(knowledge.form.structure))
    learn(knowledge, { noMinimiser: yield* ifItFits(findRay(knowledge, budgetOf(knowledge))) });
  if (needsPrecision(knowledge)) learn(knowledge, yield* ifItFits(encloseIllConditioned(knowledge, Infinity)));
  if (needsPrecision(knowledge)) learn(knowledge, yield* solveExactly(knowledge));
  // Presolve may have moved a bound in the hope of a nearby answer that has not come.
  if (!knowledge.known.nearby) learn(knowledge, { noMinimiser: contradictionOf(knowledge.form) });
}

function fromIterate(
  knowledge: Knowledge,
  given: Float64Array,
  z?: Float64Array,
  effort: Effort = { rounds: ROUNDS_AT_ITERATE },
): Steps<number> {
  const { form } = knowledge;
  const x = toScaled(form.structure, given);
  const activity = activityOf(form, x);
  const size = z ? largest(z) : 0;
  const hints = size > 0 && size <= ABSURD_MULTIPLIERS * gradientScale(form, x) ? z : undefined;
  const active = hints ? guessFromMultipliers(form, activity, hints) : guessFromX(form, activity);
  return refineActiveSet(knowledge, {
    ...effort,
    active,
    point: toPoint(x, hints ?? zeros(form.structure.size)),
  });
}

/** For a problem too large to factor. */
function* byGradient(knowledge: Knowledge, start?: Float64Array): Steps {
  const { structure } = knowledge.form;
  let count = 0;
  let previous = start;
  let fastest = 0;
  for (const point of primalGradient(knowledge.form, start && toScaled(structure, start))) {
    const x = fromScaled(structure, point.x);
    const speed = previous ? distanceBetween(x, previous) : 0;
    [previous, fastest] = [x, Math.max(fastest, speed)];
    if (++count >= FIRST_REFINEMENT && speed <= SLOWED * fastest) {
      yield* fromIterate(knowledge, x, undefined, { rounds: ROUNDS_AT_ITERATE, next: 'soon' });
      fastest = speed || -1;
    }
    if (isSettled(knowledge)) return;
    if (count === MOST_GRADIENT_STEPS || fastest < 0) break;
    yield;
  }
  if (previous) yield* fromIterate(knowledge, previous, undefined, { rounds: ROUNDS_AT_ITERATE, next: 'never' });
  learn(knowledge, { deadEnd: 'breakdown' });
}
