// When the search runs, and for how long. A loop reaches the search through this file alone, and timing.ts has the
// rules for an ordinary check.
import type { Steps } from '../linalg/steps.js';
import type { PathPoint } from '../methods/barrier.js';
import { toFormMultipliers } from '../problem/multipliers.js';
import type { Enclosure, Question, Target, Verdict } from '../proof/index.js';
import {
  enclosureOf,
  findNearest,
  isFinished,
  type Knowledge,
  oneOfMany,
  prefersMatrixFree,
  search,
  searchAlong,
  searchByPaper,
  searchNear,
} from '../search/index.js';
import { isShared } from './measure.js';
import { isFiniteVector, type Reading } from './read-iterate.js';
import * as settings from './settings.js';
import type { Stall } from './stall.js';
import { createTiming } from './timing.js';
import type { RunOptions } from './types.js';

export interface Schedule {
  /**
   * The work for this check, if any. `last` is the verdict before, and `onPath` the same iterate as the barrier method
   * holds it.
   */
  atCheck(reading: Reading, last: Verdict | undefined, onPath?: PathPoint): Steps | undefined;
  /** No more iterates will come, so putting work off saves nothing. `isDone` says whether x needs no more. */
  atEnd(reading: Reading, isDone: (x: Float64Array) => boolean): Steps;
  /** The same where the run has reached its limit on iterations, which limits this too. */
  atLimit(reading: Reading): Steps;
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
  const { refine = true, shortcut = false, details = false, checkTimeLimit = Infinity } = options;
  const { form, measure } = question;
  const workDue = createTiming(knowledge, measure, targetAt, options);
  let alongPath: ((point: PathPoint) => Steps) | undefined;
  let pending: Steps | undefined;
  let latest: Enclosure | undefined;

  const hintsOf = (reading: Reading): Float64Array | undefined =>
    reading.hasMultipliers ? toFormMultipliers(form, reading) : undefined;

  /**
   * The paper's route costs factorisations and x̂, so beside the search it is taken only when `details` is asked for.
   */
  const wantsPaper = ({ x, hasMultipliers }: Reading): boolean =>
    (!refine || (details && hasMultipliers && !prefersMatrixFree(form.structure))) &&
    !isFinished(knowledge) &&
    isFiniteVector(x);

  function* byPaper(reading: Reading): Steps {
    latest = yield* searchByPaper(knowledge, toFormMultipliers(form, reading), reading.x?.slice(), !refine);
  }

  function atCheck(reading: Reading, last: Verdict | undefined, onPath?: PathPoint): Steps | undefined {
    const { x } = reading;
    if (!x) return undefined;
    // The barrier method reuses its arrays, so this work cannot wait for a later check.
    if (refine && onPath && !isFinished(knowledge)) return isFiniteVector(x) ? onThePath(reading, onPath) : undefined;
    if (refine) pending = workDue(x, () => hintsOf(reading), last, pending !== undefined) ?? pending;
    if (stall.isDue() && isFiniteVector(x)) pending ??= atRest(x.slice(), hintsOf(reading));
    return pending || wantsPaper(reading) ? withinCheck(reading) : undefined;
  }

  function* onThePath(reading: Reading, point: PathPoint): Steps {
    yield* (alongPath ??= searchAlong(knowledge))(point);
    if (wantsPaper(reading)) yield* byPaper(reading);
  }

  /** Only a full search can tell a solver that has stalled from one whose bound has not been looked for. */
  const atRest = (x: Float64Array, z: Float64Array | undefined): Steps =>
    stall.study(x, refine ? search(knowledge, x, z) : undefined);

  function* withinCheck(reading: Reading): Steps {
    const deadline = checkTimeLimit < Infinity ? performance.now() + 1000 * checkTimeLimit : undefined;
    yield* carryOn(deadline);
    if (pending || !wantsPaper(reading)) return;
    pending = byPaper(reading);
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

  function* atEnd(reading: Reading, isDone: (x: Float64Array) => boolean): Steps {
    if (!refine) return;
    const x = isFiniteVector(reading.x) ? reading.x : undefined;
    yield* carryOn();
    yield* search(knowledge, x, isFinished(knowledge) ? undefined : hintsOf(reading));
    if (x && oneOfMany(knowledge) && !shortcut && !isShared(measure) && !isDone(x)) yield* findNearest(knowledge, x);
  }

  function* atLimit(reading: Reading): Steps {
    const { x } = reading;
    if (!refine || !x || !isFiniteVector(x) || isFinished(knowledge)) return;
    yield* searchNear(knowledge, x, hintsOf(reading), { rounds: settings.ROUNDS_FROM_AFAR });
    if (!enclosureOf(knowledge) && !isFinished(knowledge)) yield* byPaper(reading);
  }

  return { atCheck, atEnd, atLimit, isBusy: () => pending !== undefined, latest: () => latest };
}
