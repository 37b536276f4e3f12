// The bundled methods as a rung of the search, and when they are worth running.
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, distanceBetween } from '../../linalg/vector.js';
import { centralPathInSteps, type PathPoint } from '../../methods/barrier.js';
import { primalGradient } from '../../methods/primal-gradient.js';
import { fromScaled, toScaled } from '../../problem/matrices.js';
import { diameterOf } from '../../proof/index.js';
import { isFinished } from '../choice.js';
import { needsMatrixFree } from '../cost.js';
import { convexityOf } from '../curvature/convexity.js';
import { curvatureOnActiveSet } from '../curvature/on-active-set.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { pinnedAt } from '../degenerate/dependencies.js';
import { errorOfMultipliers } from '../degenerate/large-multipliers.js';
import { independenceOf } from '../feasibility/independence.js';
import { GRADIENT_NOISE, MOST_GRADIENT_STEPS, ROUNDS_AT_ITERATE, SLOWED } from '../settings.js';
import type { Knowledge } from '../types.js';
import { followPath } from './barrier-path.js';
import { type Candidate, stronglyActive, touchedSet } from './candidate.js';
import { fromIterate } from './iterate.js';

export interface Method {
  readonly name: 'barrier' | 'projected-gradient';
  /**
   * Carries the run on to its next point that is solved for, or to the first sign that there is none. Undefined once
   * the run or the search has ended.
   */
  next(): Steps<Candidate | 'diverged' | undefined>;
}

/** Yields what `next` gives, and nothing where it only pauses. It ends once the search has, but never within a proof. */
type Run = Generator<Candidate | 'diverged' | undefined, void>;

const methodOf = (name: Method['name'], run: Run): Method => ({ name, next: () => nextOf(run) });

function* nextOf(run: Run): ReturnType<Method['next']> {
  for (let step = run.next(); !step.done; step = run.next()) {
    if (step.value) return step.value;
    yield;
  }
  return undefined;
}

export function bundledMethod(knowledge: Knowledge, start?: Float64Array): Method {
  const { form } = knowledge;
  if (needsMatrixFree(form.structure)) return methodOf('projected-gradient', byGradient(knowledge, start));
  return barrierOn(knowledge, centralPathInSteps(form, start && toScaled(form.structure, start)));
}

export const barrierOn = (knowledge: Knowledge, points: Iterable<PathPoint | undefined>): Method =>
  methodOf('barrier', followPath(knowledge, points));

/** For a problem too large to factor. */
function* byGradient(knowledge: Knowledge, start?: Float64Array): Run {
  const { structure } = knowledge.form;
  let count = 0;
  let previous = start;
  let fastest = 0;
  for (const point of primalGradient(knowledge.form, start && toScaled(structure, start))) {
    const x = fromScaled(structure, point.x);
    const speed = previous ? distanceBetween(x, previous) : 0;
    [previous, fastest] = [x, Math.max(fastest, speed)];
    if (++count > 1 && speed <= SLOWED * fastest) {
      yield yield* fromIterate(knowledge, x, undefined, { rounds: ROUNDS_AT_ITERATE, next: 'soon' });
      fastest = speed || -1;
    }
    if (isFinished(knowledge)) return;
    if (count === MOST_GRADIENT_STEPS || fastest < 0) break;
    yield;
  }
  if (previous) yield yield* fromIterate(knowledge, previous, undefined, { rounds: ROUNDS_AT_ITERATE, next: 'never' });
}

/** Whether floating point could prove more from another point, or from other multipliers, than from this one. */
export function* mayGainFromMethod(knowledge: Knowledge, solved: Candidate | undefined): Steps<boolean> {
  if (isFinished(knowledge)) return false;
  if (!solved) return true;
  const { form, quality, isCentral } = solved;
  const { proved } = knowledge.known;
  // Active rows that contradict each other may be the wrong ones, unless even the equalities are dependent.
  if (quality === 'stalled') return !!(yield* independenceOf(form.structure));
  // A curvature bound for all directions needs nothing of the multipliers but a modest size.
  if (yield* likelyCurvature(form)) return quality !== 'converged' || (!proved && errorOfMultipliers(solved) > 0);
  if (proved) return !isCentral;
  // C2 cannot use an H that is convex only up to rounding on an unbounded set.
  if (convexityOf(form).curvature.least < 0 && diameterOf(form, 0) === Infinity) return false;
  // What is left is to give a multiplier to the constraints that have none, or to move off them.
  const touched = touchedSet(solved);
  if (countDifferences(touched, stronglyActive(solved, GRADIENT_NOISE)) === 0) return false;
  return !!(yield* curvatureOnActiveSet(form, touched, { pinned: yield* pinnedAt(knowledge, solved) }));
}
