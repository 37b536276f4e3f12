// The search for x*. It only makes proposals, and the kernel decides what they prove. docs/methods.md describes it.
import { type Steps, until } from '../linalg/steps.js';
import { meter } from '../linalg/work.js';
import type { PathPoint } from '../methods/barrier.js';
import { toLifted } from '../problem/lifted.js';
import { fromScaled } from '../problem/matrices.js';
import type { Effort } from './candidates/active-set.js';
import type { Candidate } from './candidates/candidate.js';
import { inDoubleDouble } from './candidates/double-double.js';
import { fromIterate } from './candidates/iterate.js';
import { barrierOn, bundledMethod, mayGainFromMethod, type Method } from './candidates/method.js';
import { inMultiprecision } from './candidates/multiprecision.js';
import { isFinished } from './choice.js';
import { ifItFits } from './cost.js';
import { withDependencies } from './degenerate/dependencies.js';
import { inRationals, withRelaxedConstraints } from './degenerate/exact.js';
import { onLifted } from './degenerate/lifted.js';
import { withRisenDiagonal } from './degenerate/risen.js';
import { learn } from './knowledge.js';
import { findRay } from './no-minimiser/unbounded.js';
import { reported } from './progress.js';
import { MOST_SOLVED, ROUNDS_AT_ITERATE } from './settings.js';
import type { Knowledge, SearchStep } from './types.js';

/**
 * The ladder. Each rung is tried only while the goal is unmet, and after the last the search gives up. The rungs in
 * floating point give their point if they have solved for it but not proved it. Without a `method`, the climb ends
 * where it would need one, and may be begun again later. Labels such as B1 and T1 are steps of docs/proofs/.
 */
function* climb(knowledge: Knowledge, iterate?: Steps<Candidate | undefined>, method?: Method): Steps {
  if (knowledge.form.penalties) return yield* climbWithPenalties(knowledge, iterate, method);
  // An iterate shows the active set long before it is accurate.
  let solved = iterate && (yield* thenDependencies(knowledge, 'iterate', iterate));
  // A method of our own gives better guesses, central multipliers, or a proof of infeasibility.
  for (let count = 0; count < MOST_SOLVED && (yield* ifItFits(mayGainFromMethod(knowledge, solved)));) {
    if (!method) return;
    const next = yield* rung(knowledge, method.name, method.next());
    if (!next) break;
    if (next === 'diverged') yield* rung(knowledge, 'ray', findRay(knowledge, search));
    else {
      [solved, count] = [next, count + 1];
      yield* rung(knowledge, 'dependencies', withDependencies(knowledge, solved));
    }
  }
  // Longer arithmetic serves a problem that is only ill-conditioned, or whose last digits decide.
  solved = (yield* thenDependencies(knowledge, 'double-double', inDoubleDouble(knowledge))) ?? solved;
  yield* rung(knowledge, 'ray', findRay(knowledge, search));
  yield* rung(knowledge, 'multiprecision', inMultiprecision(knowledge)); // for fits only
  yield* rung(knowledge, 'rationals', inRationals(knowledge));
  // The points so far have mostly answered a nearby problem on the way. These two are for where they have not.
  yield* rung(knowledge, 'nearby', withRisenDiagonal(knowledge, search));
  yield* rung(knowledge, 'nearby', withRelaxedConstraints(knowledge));
  if (!isFinished(knowledge)) learn(knowledge, { end: solved ? 'unproved' : 'breakdown' });
}

/**
 * Floating point takes penalties as they are. What it leaves unproved is degenerate, ill-conditioned or without a
 * minimiser, and climbs the whole ladder as a problem with slack variables.
 */
function* climbWithPenalties(knowledge: Knowledge, iterate?: Steps<Candidate | undefined>, method?: Method): Steps {
  const { model, structure } = knowledge.form;
  const solved =
    (iterate && (yield* rung(knowledge, 'iterate', iterate))) ??
    (method && (yield* rung(knowledge, method.name, method.next())));
  if (isFinished(knowledge) || !(solved ?? method)) return;
  const x = typeof solved === 'object' ? fromScaled(structure, solved.point.x.high) : undefined;
  const start = x && toLifted(model, x);
  yield* onLifted(knowledge, (lifted) => (method ? search(lifted, start) : searchNear(lifted, start!, undefined)), x);
}

function* rung<Result>(knowledge: Knowledge, step: SearchStep, work: Steps<Result>): Steps<Result | undefined> {
  return isFinished(knowledge) ? undefined : yield* reported(knowledge, step, work);
}

/** A point that is solved for but not proved is usually degenerate, and what makes it so is usually short. */
function* thenDependencies(
  knowledge: Knowledge,
  step: SearchStep,
  work: Steps<Candidate | undefined>,
): Steps<Candidate | undefined> {
  const solved = yield* rung(knowledge, step, work);
  if (solved) yield* rung(knowledge, 'dependencies', withDependencies(knowledge, solved));
  return solved;
}

/** Whether the barrier method starts from x, and so costs no more than a few corrections of the active set. */
export const startsWarm = ({ form }: Knowledge): boolean => form.model.penalties.length > 0;

/**
 * The whole search. x is an iterate in the user's units and z its multipliers, if there are any. It keeps both while it
 * runs. With `next`, an iterate whose active set is far off is left to the method at once.
 */
export function search(knowledge: Knowledge, x?: Float64Array, z?: Float64Array, next?: 'soon'): Steps {
  return climb(
    knowledge,
    x && fromIterate(knowledge, x, z, { rounds: ROUNDS_AT_ITERATE, next: startsWarm(knowledge) ? 'soon' : next }),
    bundledMethod(knowledge, x),
  );
}

/** The search without a method of our own: it goes higher only from a point that no method could better. Gives the number of solves on an active set. */
export function* searchNear(
  knowledge: Knowledge,
  x: Float64Array,
  z: Float64Array | undefined,
  effort: Effort = { rounds: ROUNDS_AT_ITERATE },
): Steps<number> {
  const before = knowledge.solves;
  yield* climb(knowledge, fromIterate(knowledge, x, z, effort));
  return knowledge.solves - before;
}

/** The search for a caller that runs the barrier method itself, and hands over each point, or none where it pauses. */
export function searchAlong(knowledge: Knowledge): (point?: PathPoint) => Steps {
  // The ladder pulls its points, so it is run until it has taken the one handed over, and waits for the next.
  const hand: Hand = { point: undefined, isWaiting: false };
  const steps = climb(knowledge, undefined, barrierOn(knowledge, pointsFrom(hand, { ...meter })));
  return (point) => {
    [hand.point, hand.isWaiting] = [point, false];
    return until(() => hand.isWaiting, steps);
  };
}

interface Hand {
  point?: PathPoint;
  isWaiting: boolean;
}

function* pointsFrom(hand: Hand, before: typeof meter): Generator<PathPoint | undefined> {
  for (;;) {
    const { point } = hand;
    [hand.point, hand.isWaiting] = [undefined, !point];
    // `reported` reads the meter only while the rung runs, so what the caller spent on this point is entered again.
    if (point) meter.work += meter.work - before.work;
    if (point) meter.factorisations += meter.factorisations - before.factorisations;
    yield point;
    if (point) before = { ...meter };
  }
}
