// Notices a solver that gets no further, and says why.
import type { Steps } from '../linalg/steps.js';
import { distanceBetween, largest } from '../linalg/vector.js';
import type { ErrorMeasure, Target } from '../proof/index.js';
import { enclosureOf, isFinished, type Knowledge, lengthOf } from '../search/index.js';
import { diagnose, DIVERGED } from './diagnosis.js';
import { whyStalled } from './messages.js';
import { mayBeWaiting } from './mistakes.js';
import { isFiniteVector } from './read-iterate.js';
import * as settings from './settings.js';
import { type Check, type CriterionOptions, type WorstVariable } from './types.js';
import { worstOf } from './worst.js';

export interface Stall {
  /** Whether the next check needs a diagnosis that has not been made. */
  isDue(): boolean;
  /** Makes it, after some other work if that is given. It keeps x while it runs. */
  study(x: Float64Array, first?: Steps): Steps;
  /**
   * Follows each numbered check, and gives it the status and the message of a stall. `isBusy`: work is unfinished.
   * `limit` says why the target is out of reach, if it is.
   */
  mark(check: Check, x: Float64Array | undefined, isBusy: boolean, limit?: string): void;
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
  let diagnosis: { text?: string; isCertain?: boolean; worst?: WorstVariable[] } | undefined;
  let since = 0;
  let nextLook = 1;
  let tolerance = 0;
  let bestBound = Infinity;
  let lastBound = 0;
  let lastIteration = 0;
  let waited = 0;
  let isNoticed = false;

  /** The number of checks for which x is known to have rested. */
  function restOf(iteration: number, bound: number, x: Float64Array | undefined): number {
    if (iteration < nextLook) return 0;
    const rest = iteration - since + 1;
    // x need not be read at every check while its rest is too short to report. Later on, an x that moves again
    // nearly always changes its bound.
    const mayWait = isNoticed ? bound === lastBound : since > 0 && rest < settings.NOTICE_CHECKS;
    if (mayWait && iteration % settings.LOOK_CHECKS > 0) return rest;
    const finite = x && isFiniteVector(x) ? x : undefined;
    if (since > 0 && (finite && anchor ? isWithin(finite, anchor, tolerance) : finite === anchor)) return rest;
    const centre = enclosureOf(knowledge)?.centre;
    // Where no bound will come, an error too slight to be a mistake stands in for it.
    const unknown = finite && !centre && isFinished(knowledge) ? settings.SLIGHT * largest(finite) : 0;
    tolerance =
      settings.REST_OF_ERROR * (finite && centre ? Math.min(bound, distanceBetween(finite, centre)) : unknown);
    if (finite && anchor) anchor.set(finite);
    else anchor = finite?.slice();
    [since, nextLook, diagnosis] = [
      iteration,
      iteration + Math.max(settings.LOOK_CHECKS, settings.LOOK_SHARE * iteration),
      undefined,
    ];
    return 0;
  }

  function mark(check: Check, x: Float64Array | undefined, isBusy: boolean, limit?: string): void {
    if (patience === Infinity && limit === undefined) return;
    const { bound, lowerBound } = check.nearby ?? check;
    if (bound < bestBound) [bestBound, waited] = [bound, 0];
    else waited += check.iteration - lastIteration;
    lastIteration = check.iteration;
    // Taken first, since a look at an x that has moved drops the diagnosis that was made for this check.
    const made = diagnosis;
    const rest = restOf(check.iteration, bound, x);
    lastBound = bound;
    const lasts = (count: number, checks: number, share: number): boolean =>
      count >= checks && count >= share * check.iteration;
    const isRunning = check.status === 'running';
    isNoticed = isRunning && lasts(rest, settings.NOTICE_CHECKS, settings.NOTICE_SHARE);
    if (!isRunning) return;
    // Noise can keep an x from ever being at rest, or as near as can be shown.
    if (limit !== undefined && lasts(waited, settings.NOTICE_CHECKS, settings.STALL_SHARE) && isSlight(bound)) {
      [check.status, check.message] = ['precision-limit', limit];
      return;
    }
    const isImpatient = patience !== undefined && waited >= patience && !isBusy;
    if (!isNoticed && !isImpatient) return;

    const hasDiverged = !x || (bound === Infinity && !isFiniteVector(x));
    const misses = hasDiverged || isFinished(knowledge) || lowerBound > targetAt(x);
    // The first message is the one that people read, so it waits for the diagnosis.
    if (!isImpatient && !(misses && (hasDiverged || made?.text !== undefined))) return;
    const state = isImpatient
      ? whyStalled(waited, bestBound, x)
      : !hasDiverged && `x has been at rest since check ${since}${bound < Infinity ? ', short of the target' : ''}.`;
    check.message = [limit, state, hasDiverged ? DIVERGED : made?.text].filter(Boolean).join(' ');
    const isStuck = made?.isCertain === true || lasts(rest, settings.STALL_CHECKS, settings.STALL_SHARE);
    if (isImpatient || (patience === undefined && isStuck)) {
      check.status = 'stalled';
      // While x rests, they stay the same.
      check.worst = (isNoticed && diagnosis?.worst) || worstOf(x, enclosureOf(knowledge), measure);
      if (diagnosis) diagnosis.worst = check.worst;
    } else if (limit !== undefined && !hasDiverged && !mayBeWaiting(knowledge.form.model, x))
      check.status = 'precision-limit';
  }

  function isSlight(bound: number): boolean {
    const centre = enclosureOf(knowledge)?.centre;
    return !!centre && bound <= settings.SLIGHT * lengthOf(centre);
  }

  return {
    isDue: () => !diagnosis && (isNoticed || waited + 1 >= (patience ?? Infinity)),
    *study(x, first) {
      // Should x move on meanwhile, this is dropped.
      const made: typeof diagnosis = (diagnosis = {});
      if (first) yield* first;
      Object.assign(made, { text: '' }, yield* diagnose(x, enclosureOf(knowledge), measure));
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
