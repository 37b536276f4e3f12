// When the search runs, and for how long. A loop reaches the search through this file alone, and timing.ts has the
// rules for an ordinary check.
import { deadlineIn, type Steps } from '../linalg/steps.js';
import type { PathPoint } from '../methods/barrier.js';
import { toFormMultipliers } from '../problem/multipliers.js';
import type { Enclosure, Question, Target, Verdict } from '../proof/index.js';
import {
  enclosureOf,
  findNearest,
  isFinished,
  type Knowledge,
  oneOfMany,
  search,
  searchAlong,
  searchByPaper,
  searchNear,
} from '../search/index.js';
import { isShared } from './measure.js';
import { createObserver, type Observer } from './observer.js';
import { hintsOf, isFiniteVector, type Reading } from './read-iterate.js';
import * as settings from './settings.js';
import type { Stall } from './stall.js';
import { createTiming } from './timing.js';
import type { RunOptions } from './types.js';

export interface Schedule {
  /** The work for this check, if any. `last` is the verdict before. */
  atCheck(reading: Reading, last: Verdict | undefined): Steps | undefined;
  /** Finishes the work that checks have left undone. */
  carryOn(): Steps;
  /** Present with `details`. */
  readonly observer?: Observer;
  byPaper(reading: Reading): Steps;
  /** Whether a check has left work undone. */
  isBusy(): boolean;
  /** The paper's enclosure from the last iterate. Though wider than the best, it may say more of that iterate. */
  latest(): Enclosure | undefined;
}

export function createSchedule(
  knowledge: Knowledge,
  question: Question,
  targetAt: Target,
  stall: Stall,
  options: RunOptions,
): Schedule {
  const { refine = true, details = false, checkTimeLimit = Infinity } = options;
  const { form, measure } = question;
  const workDue = createTiming(knowledge, measure, targetAt, options);
  const observer = refine && details ? createObserver(knowledge, question, targetAt) : undefined;
  let pending: Steps | undefined;
  let latest: Enclosure | undefined;

  const wantsPaper = ({ x }: Reading): boolean => !refine && !isFinished(knowledge) && isFiniteVector(x);

  function* byPaper(reading: Reading): Steps {
    latest = yield* searchByPaper(knowledge, toFormMultipliers(form, reading), reading.x?.slice(), !refine);
  }

  function atCheck(reading: Reading, last: Verdict | undefined): Steps | undefined {
    const { x } = reading;
    if (!x) return undefined;
    // Deciding what is due can take several passes over the data, which count too.
    const deadline = checkTimeLimit < Infinity ? deadlineIn(checkTimeLimit) : undefined;
    if (refine)
      pending = workDue(x, () => hintsOf(form, reading), last, pending !== undefined, reading.skipped) ?? pending;
    if (stall.isDue() && isFiniteVector(x)) pending ??= atRest(x.slice(), hintsOf(form, reading));
    return (pending ?? observer) || wantsPaper(reading) ? withinCheck(reading, deadline) : undefined;
  }

  /** Only a full search can tell a solver that has stalled from one whose bound has not been looked for. */
  const atRest = (x: Float64Array, z: Float64Array | undefined): Steps =>
    stall.study(x, refine ? search(knowledge, x, z) : undefined);

  function* withinCheck(reading: Reading, deadline?: number): Steps {
    yield* carryOn(deadline);
    if (pending) return;
    pending = wantsPaper(reading) ? byPaper(reading) : observer?.study(reading);
    yield* carryOn(deadline);
  }

  function* carryOn(deadline?: number): Steps {
    while (pending) {
      const steps: Steps = pending;
      // Work that throws is over too.
      pending = undefined;
      if (steps.next().done) return;
      pending = steps;
      if (deadline !== undefined && performance.now() >= deadline) return;
      yield;
    }
  }

  return { atCheck, carryOn, observer, byPaper, isBusy: () => pending !== undefined, latest: () => latest };
}

/** What the work outside an ordinary check needs of a monitor. */
export interface Scheduled {
  readonly knowledge: Knowledge;
  readonly question: Question;
  readonly schedule: Schedule;
  readonly options: RunOptions;
}

/**
 * Gives the work for each point of the barrier method. That reuses its arrays, so the work cannot wait. Without a point,
 * it only lets the search report that it is running.
 */
export function alongPath({ knowledge, schedule }: Scheduled): (reading: Reading, point?: PathPoint) => Steps {
  const follow = searchAlong(knowledge);
  return (reading, point) => onPath(follow, schedule.observer, reading, point);
}

function* onPath(
  follow: (point?: PathPoint) => Steps,
  observer: Observer | undefined,
  reading: Reading,
  point?: PathPoint,
): Steps {
  if (!point) return yield* follow();
  if (!reading.x || !isFiniteVector(reading.x)) return;
  yield* follow(point);
  if (observer) yield* observer.study(reading, true);
}

/** No more iterates will come, so putting work off saves nothing. `isDone` says whether x needs no more. */
export function* atEnd(
  { knowledge, question, schedule, options: { refine = true, shortcut } }: Scheduled,
  reading: Reading,
  isDone: (x: Float64Array) => boolean,
): Steps {
  if (!refine) return;
  const x = isFiniteVector(reading.x) ? reading.x : undefined;
  yield* schedule.carryOn();
  yield* search(knowledge, x, isFinished(knowledge) ? undefined : hintsOf(knowledge.form, reading));
  if (x && oneOfMany(knowledge) && !shortcut && !isShared(question.measure) && !isDone(x))
    yield* findNearest(knowledge, x);
}

/** The same where the run has reached its limit on iterations, so that no method of our own is run. */
export function* atLimit({ knowledge, schedule, options: { refine = true } }: Scheduled, reading: Reading): Steps {
  const { x } = reading;
  if (!refine || !x || !isFiniteVector(x) || isFinished(knowledge)) return;
  yield* searchNear(knowledge, x, hintsOf(knowledge.form, reading), { rounds: settings.ROUNDS_FROM_AFAR });
  if (!enclosureOf(knowledge) && !isFinished(knowledge) && !knowledge.form.penalties) yield* schedule.byPaper(reading);
}
