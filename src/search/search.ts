// The search as a whole: from an iterate's own face first, and from scratch if that is not enough.
import type { Steps } from '../linalg/steps.js';
import { largest, squaredDistance } from '../linalg/vector.js';
import { createGuesser, guessFromX } from '../methods/guess.js';
import { toPoint } from '../methods/point.js';
import { primalGradient } from '../methods/primal-gradient.js';
import { fromScaled, toScaled } from '../problem/matrices.js';
import { activityOf } from '../proof/index.js';
import { type Effort, refineActiveSet } from './candidates/active-set.js';
import { runBarrier, suitsAggressive } from './candidates/barrier-path.js';
import { isSettled } from './choice.js';
import { needsMatrixFree } from './cost.js';
import { gradientScale } from './curvature/on-active-set.js';
import { concludeExactly } from './degenerate/exact.js';
import { type Knowledge, learn } from './knowledge.js';
import { searchRay } from './no-minimiser/unbounded.js';

/** On dependent rows a face solve keeps its first multipliers. This far above the gradient they would drown it. */
const ABSURD = 2 ** 36;
/** Steps of the gradient method before its first face is polished, and in all. */
const FIRST_REFINEMENT = 32;
const MOST_STEPS = 1e5;

/** Refines from the face that an iterate suggests, and gives the number of factorisations used. */
export function* refineFromIterate(
  knowledge: Knowledge,
  given: Float64Array,
  z: Float64Array | undefined,
  effort: Effort,
): Steps<number> {
  const { form } = knowledge;
  const x = toScaled(form.shape, given);
  const activity = activityOf(form, x);
  const size = z ? largest(z) : 0;
  const hints = size > 0 && size <= ABSURD * gradientScale(form, x) ? z : undefined;
  const guess = hints ? createGuesser(form)(activity, hints) : guessFromX(form, activity);
  const used = yield* refineActiveSet(knowledge, guess, toPoint(x, hints ?? new Float64Array(form.shape.size)), effort);
  yield* concludeExactly(knowledge);
  return used;
}

/** It keeps x and z while it runs. */
export function* refineFully(knowledge: Knowledge, x?: Float64Array, z?: Float64Array): Steps {
  if (!isSettled(knowledge) && x) yield* refineFromIterate(knowledge, x, z, { rounds: 10 });
  if (!isSettled(knowledge)) yield* refineFromScratch(knowledge, x);
  yield* concludeExactly(knowledge);
}

function* refineFromScratch(knowledge: Knowledge, x?: Float64Array): Steps {
  if (needsMatrixFree(knowledge.form.shape)) yield* runGradient(knowledge, x);
  else yield* runBarrier(knowledge, yield* suitsAggressive(knowledge.form), searchRay);
}

/** Polishes whenever the gradient method has slowed down a thousandfold. */
function* runGradient(knowledge: Knowledge, start?: Float64Array): Steps {
  const { shape } = knowledge.form;
  let [count, previous, fastest] = [0, start, 0];
  for (const point of primalGradient(knowledge.form, start && toScaled(shape, start))) {
    const x = fromScaled(shape, point.x);
    const speed = previous ? Math.sqrt(squaredDistance(x, previous)) : 0;
    [previous, fastest] = [x, Math.max(fastest, speed)];
    if (++count >= FIRST_REFINEMENT && speed <= 2 ** -10 * fastest) {
      yield* refineFromIterate(knowledge, x, undefined, { rounds: 10, isTentative: true });
      fastest = speed || -1;
    }
    if (isSettled(knowledge)) return;
    if (count === MOST_STEPS || fastest < 0) break;
    yield;
  }
  if (previous) yield* refineFromIterate(knowledge, previous, undefined, { rounds: 10, isLast: true });
  learn(knowledge, { deadEnd: 'breakdown' });
}
