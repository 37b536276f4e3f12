// The early bounds that `details` asks for. They come from knowledge of their own, and are only put on record, so that
// asking for them cannot change the step at which a loop stops.
import type { Steps } from '../linalg/steps.js';
import { type Enclosure, kindOf, type Question, type Target, verdictOn } from '../proof/index.js';
import {
  boundEarly,
  enclosureOf,
  enclosuresOf,
  isFinished,
  type Knowledge,
  prefersMatrixFree,
  search,
  searchByPaper,
} from '../search/index.js';
import { leastBound } from './answer.js';
import { hintsOf, isFiniteVector, type Reading } from './read-iterate.js';
import type { Check } from './types.js';

export interface Observer {
  /** The work on this iterate. With `isOnPath` it is a point of the search's own method, so no search is begun. */
  study(reading: Reading, isOnPath?: boolean): Steps;
  /** Gives a check the better bound, as long as that would not have ended the loop. */
  improve(check: Check, x: Float64Array): void;
}

export function createObserver(main: Knowledge, question: Question, targetAt: Target): Observer {
  const knowledge: Knowledge = { ...main, onProgress: undefined };
  const { form } = knowledge;
  let checks = 0;
  let nextBound = 1;
  let byPaper: Enclosure | undefined;

  function* study(reading: Reading, isOnPath = false): Steps {
    if (isFinished(main) || isFinished(knowledge) || !reading.x || !isFiniteVector(reading.x)) return;
    const x = reading.x.slice();
    const z = hintsOf(form, reading);
    if (++checks >= nextBound && !isOnPath) {
      nextBound = 2 * checks + 1;
      yield* boundEarly(knowledge, x.slice());
      if (!enclosureOf(knowledge)) yield* search(knowledge, x.slice(), z?.slice());
    }
    if (z && !form.penalties && !isFinished(knowledge) && !prefersMatrixFree(form.structure))
      byPaper = yield* searchByPaper(knowledge, z, x, false);
  }

  function improve(check: Check, x: Float64Array): void {
    if (check.status !== 'running' || isFinished(main)) return;
    const target = targetAt(x);
    const ofPaper = byPaper ? { [kindOf(byPaper)]: byPaper } : {};
    for (const enclosures of [enclosuresOf(knowledge), ofPaper]) {
      const verdict = verdictOn(x, enclosures, question, target);
      if (leastBound(verdict) < leastBound(check) && leastBound(verdict) > target) Object.assign(check, verdict);
    }
  }

  return { study, improve };
}
