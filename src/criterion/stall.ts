// Notices a solver that gets no further, and says why.
import type { Steps } from '../linalg/steps.js';
import { distanceBetween } from '../linalg/vector.js';
import type { ErrorMeasure, Target } from '../proof/index.js';
import { enclosureOf, isFinished, type Knowledge } from '../search/index.js';
import { diagnose, DIVERGED } from './diagnosis.js';
import { whyStalled } from './messages.js';
import { isFiniteVector } from './read-iterate.js';
import * as settings from './settings.js';
import { type Check, type CriterionOptions, type WorstVariable } from './types.js';
import { worstOf } from './worst.js';

export interface Stall {
  /** Whether the next check needs a diagnosis that has not been made. */
  isDue(): boolean;
  /** Makes it, after some other work if that is given. It keeps x while it runs. */
  study(x: Float64Array, first?: Steps): Steps;
  /** Follows each numbered check, and gives it the status and the message of a stall. `isBusy`: work is unfinished. */
  mark(check: Check, x: Float64Array | undefined, isBusy: boolean): void;
}

export function createStall(
  knowledge: Knowledge,
  measure: ErrorMeasure,
  targetAt: Target,
  options: CriterionOptions,
): Stall {
  const { patience } = options;
  /** Where x was at the check `since`. Undefined if it was not finite. */
  let anchor: Float64Array | undefined;
  /** It has no text until it is finished. */
  let diagnosis: { text?: string; worst?: WorstVariable[] } | undefined;
  let since = 0;
  let nextLook = 1;
  let tolerance = 0;
  let bestBound = Infinity;
  let lastBound = 0;
  let waited = 0;
  let isNoticed = false;

  /** The number of checks for which x is known to have rested. */
  function restOf({ iteration, bound }: Check, x: Float64Array | undefined): number {
    if (iteration < nextLook) return 0;
    const rest = iteration - since + 1;
    // x need not be read at every check while its rest is too short to report. Later on, an x that moves again
    // nearly always changes its bound.
    const mayWait = isNoticed ? bound === lastBound : since > 0 && rest < settings.NOTICE_CHECKS;
    if (mayWait && iteration % settings.LOOK_CHECKS > 0) return rest;
    const finite = x && isFiniteVector(x) ? x : undefined;
    if (since > 0 && (finite && anchor ? isWithin(finite, anchor, tolerance) : finite === anchor)) return rest;
    const centre = enclosureOf(knowledge)?.centre;
    tolerance = finite && centre ? settings.REST_OF_ERROR * Math.min(bound, distanceBetween(finite, centre)) : 0;
    if (finite && anchor) anchor.set(finite);
    else anchor = finite?.slice();
    [since, nextLook, diagnosis] = [
      iteration,
      iteration + Math.max(settings.LOOK_CHECKS, settings.LOOK_SHARE * iteration),
      undefined,
    ];
    return 0;
  }

  function mark(check: Check, x: Float64Array | undefined, isBusy: boolean): void {
    if (patience === Infinity) return;
    if (check.bound < bestBound) [bestBound, waited] = [check.bound, 0];
    else waited++;
    // Taken first, since a look at an x that has moved drops the diagnosis that was made for this check.
    const text = diagnosis?.text;
    const rest = restOf(check, x);
    lastBound = check.bound;
    const lasts = (checks: number, share: number): boolean => rest >= checks && rest >= share * check.iteration;
    const isRunning = check.status === 'running';
    isNoticed = isRunning && lasts(settings.NOTICE_CHECKS, settings.NOTICE_SHARE);
    const isImpatient = patience !== undefined && waited >= patience && !isBusy;
    if (!isRunning || !(isNoticed || isImpatient)) return;

    const hasDiverged = !x || (check.bound === Infinity && !isFiniteVector(x));
    const misses = hasDiverged || isFinished(knowledge) || check.lowerBound > targetAt(x);
    // The first message is the one that people read, so it waits for the diagnosis.
    if (!isImpatient && !(misses && (hasDiverged || text !== undefined))) return;
    const state = isImpatient
      ? whyStalled(waited, bestBound, x)
      : !hasDiverged && `x has been at rest since check ${since}, short of the target.`;
    check.message = [state, hasDiverged ? DIVERGED : text].filter(Boolean).join(' ');
    if (isImpatient || (patience === undefined && lasts(settings.STALL_CHECKS, settings.STALL_SHARE))) {
      check.status = 'stalled';
      // While x rests, they stay the same.
      check.worst = (isNoticed && diagnosis?.worst) || worstOf(x, enclosureOf(knowledge), measure);
      if (diagnosis) diagnosis.worst = check.worst;
    }
  }

  return {
    isDue: () => !diagnosis && (isNoticed || waited + 1 >= (patience ?? Infinity)),
    *study(x, first) {
      // Should x move on meanwhile, this is dropped.
      const made: typeof diagnosis = (diagnosis = {});
      if (first) yield* first;
      made.text = (yield* diagnose(x, enclosureOf(knowledge), measure)) ?? '';
    },
    mark,
  };
}

function isWithin(x: Float64Array, anchor: Float64Array, tolerance: number): boolean {
  for (let j = 0; j < x.length; j++) {
    if (Math.abs(x[j] - anchor[j]) > tolerance + settings.REST_ROUNDING * Math.abs(x[j])) return false;
  }
  return true;
}
