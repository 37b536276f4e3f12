// Which work the schedule is to do at a check. Work is counted in multiply-adds, not in time, so that runs repeat
// exactly.
import { zeros } from '../linalg/allocate.js';
import type { Steps } from '../linalg/steps.js';
import { distanceBetween, largest } from '../linalg/vector.js';
import { productCost } from '../problem/objective.js';
import { type ErrorMeasure, errorOf, type Target, type Verdict } from '../proof/index.js';
import {
  BARRIER_ROUNDS,
  barrierRoundCost,
  boundEarly,
  enclosureOf,
  findNearest,
  hasFewRows,
  ifItFits,
  isCheap,
  isFinished,
  type Knowledge,
  mayBeOptimal,
  oneOfMany,
  orderedFlops,
  recentre,
  roundCost,
  search,
  searchNear,
  startsWarm,
} from '../search/index.js';
import { isShared, wayBetween } from './measure.js';
import { isFiniteVector } from './read-iterate.js';
import * as settings from './settings.js';
import type { RunOptions } from './types.js';

interface Timing {
  /** Called at each check. Gives the work that is due, if any. `last` is the verdict of the check before. */
  (
    x: Float64Array,
    hints: () => Float64Array | undefined,
    last: Verdict | undefined,
    isBusy: boolean,
    skipped?: number,
  ): Steps | undefined;
}

export function createTiming(
  knowledge: Knowledge,
  measure: ErrorMeasure,
  targetAt: Target,
  options: RunOptions,
): Timing {
  const { shortcut = false } = options;
  const { form, aim } = knowledge;
  const { structure } = form;
  // No solver's step costs less than a product with the matrices.
  const stepCost = productCost(structure);
  const next = { snapshot: 1, earlyBound: 1, attempt: 1, dip: 1, projection: 1, size: 1 };
  let snapshot: Float64Array | undefined;
  let isOrdered = false;
  /** The x that the centre last followed, and its bound then. */
  let centred: Float64Array | undefined;
  let centredBound = 0;
  /** The last x whose projection brought the centre no nearer. */
  let fruitless: Float64Array | undefined;
  // `spent` counts factorisations, as does a `credit` below.
  let checks = 0;
  let spent = 0;
  let failures = 0;
  let delay = 0;
  let projections = 0;
  let size = 0;
  /** At the last snapshot: the check, and the targets moved in a step. */
  let before = { checks: 0, speed: Infinity };
  /** Whether x has sped up again since it slowed. Its error then dips below the target long before it rests there. */
  let isOscillating = false;

  /** The distance moved since the last snapshot, in targets. Infinity between snapshots. */
  function paceAt(x: Float64Array): number {
    if (checks < next.snapshot) return Infinity;
    next.snapshot = checks + Math.max(1, Math.floor(settings.SPACING * checks));
    const distance = snapshot ? wayBetween(form, measure, x, snapshot) : Infinity;
    (snapshot ??= zeros(x.length)).set(x);
    if (checks >= next.size) [size, next.size] = [largest(x), settings.BACK_OFF * checks];
    // A solver that has come to rest is near, even where the target is out of its reach.
    const pace = distance === 0 ? 0 : distance / Math.max(targetAt(x), settings.LEAST_TARGET * size);
    const speed = pace / (checks - before.checks);
    // In its first steps, any solver with momentum speeds up.
    isOscillating ||= settings.SPACING * checks > 1 && speed > settings.SPEEDING_UP * before.speed;
    before = { checks, speed };
    return pace;
  }

  const rangeAt = (x: Float64Array): number[] => errorOf(x, oneOfMany(knowledge) ?? enclosureOf(knowledge)!, measure);

  const isNear = (pace: number): boolean =>
    pace <= (settings.SPACING * checks <= 1 ? settings.NEAR_EARLY : settings.NEAR_LATE);

  /** Whether x oscillates so closely that it may pass through the target at any turn. */
  const mayDip = (pace: number): boolean =>
    isOscillating && pace <= Math.max(settings.NEAR_EARLY, settings.NEAR_STEP * settings.SPACING * checks);

  /** The iterate's active set may still be wrong, and a later one comes cheaper than the barrier method. */
  function* whenNear(x: Float64Array, z: Float64Array | undefined, pace: number): Steps {
    const isWhole = pace <= 1 || startsWarm(knowledge) || ++failures > settings.MOST_FAILURES;
    yield* (isWhole ? search : searchNear)(knowledge, x, z);
    // A centre that is this near came from x, and need not be found from it again.
    centredBound = oneOfMany(knowledge) ? rangeAt(x)[1] : Infinity;
    if (centredBound <= settings.NEAR_EARLY * targetAt(x)) centred = x;
  }

  function* tryEarly(x: Float64Array, z: Float64Array | undefined, credit: number): Steps {
    next.attempt = 2 * checks;
    if (credit >= BARRIER_ROUNDS) return yield* search(knowledge, x, z);
    spent += yield* searchNear(knowledge, x, z, {
      rounds: Math.max(settings.ROUNDS_FROM_AFAR, credit),
      next: credit < settings.LEAST_CREDIT ? 'soon' : undefined,
    });
  }

  function* order(): Steps {
    yield* ifItFits(orderedFlops(structure));
    isOrdered = true;
  }

  function whileSearching(
    x: Float64Array,
    hints: () => Float64Array | undefined,
    pace: number,
  ): (() => Steps) | undefined {
    if (isCheap(structure)) return () => search(knowledge, x.slice(), hints(), 'soon');
    if (isNear(pace)) return () => whenNear(x.slice(), hints(), pace);
    if (mayDip(pace) && checks >= next.dip) {
      next.dip = settings.BACK_OFF * checks;
      return () => (startsWarm(knowledge) ? whenNear(x.slice(), hints(), pace) : tryEarly(x.slice(), hints(), 0));
    }
    if (checks >= next.attempt) {
      // Only `shortcut` gains from an early answer. Any other loop waits until it has earned a whole search.
      const products = (shortcut ? settings.WORK_SHARE : settings.SEARCH_SHARE) * checks;
      const rounds = shortcut ? settings.LEAST_CREDIT : BARRIER_ROUNDS;
      const mayPay = products >= rounds * settings.LEAST_ROUND;
      // The forecast takes an ordering, which must be able to pause.
      if (mayPay && !hasFewRows(structure) && !isOrdered) return order;
      const credit =
        (mayPay ? (products * stepCost) / (shortcut ? roundCost : barrierRoundCost)(structure) : 0) - spent;
      // A solver may jump to the answer, so early iterates are tried even before work has been earned.
      if (credit >= rounds || (checks <= (hasFewRows(structure) ? 1 : settings.FIRST_CHECKS) && mayBeDone(x)))
        return () => tryEarly(x.slice(), hints(), credit);
    }
    if (checks < next.earlyBound || shortcut) return undefined;
    next.earlyBound = Math.max(checks + settings.EARLY_BOUNDS, settings.LATER * checks);
    return () => boundEarly(knowledge, x.slice());
  }

  function mayBeDone(x: Float64Array): boolean {
    const radius = aim.radiusAt(x.slice());
    return mayBeOptimal(form, x, radius, settings.NEAR_EARLY * radius);
  }

  /** Whether so many factorisations can go to following the iterates, though they may not bring the stop. */
  const isAffordable = (rounds = settings.ROUNDS_FROM_AFAR): boolean =>
    isCheap(structure) &&
    (spent + rounds) * roundCost(structure) <= settings.FREE_WORK + settings.WORK_SHARE * checks * stepCost;

  /** With many minimisers, the centre has to follow the iterates to the one that they are heading for. */
  function* follow(x: Float64Array, pace: number): Steps {
    const [least, most] = rangeAt(x);
    const target = targetAt(x);
    if (most <= target || most <= settings.SHARP_RATIO * least) return;
    // The projection depends on all of x, whatever the measure.
    if (fruitless && distanceBetween(x, fruitless) === 0) return;
    // The error falls by no more than x moves.
    if (isAffordable() || !centred || (pace <= 1 && centredBound - wayBetween(form, measure, x, centred) <= target)) {
      spent += yield* recentre(knowledge, (centred = x));
      centredBound = rangeAt(x)[1];
    }
    const [leastNow, mostNow] = rangeAt(x);
    const isStuck = isAffordable(BARRIER_ROUNDS) ? isNear(pace) : pace <= settings.STUCK_PACE;
    if (!isStuck || mostNow <= target || leastNow > target || checks < next.projection) return;
    next.projection =
      checks + Math.ceil(settings.BACK_OFF ** projections++ * Math.max(1, settings.SPACING * checks) - 1);
    spent += BARRIER_ROUNDS;
    yield* findNearest(knowledge, x);
    if (rangeAt(x)[1] >= mostNow) fruitless = x;
  }

  function afterSearching(
    x: Float64Array,
    pace: number,
    { bound, lowerBound }: Pick<Verdict, 'bound' | 'lowerBound'>,
  ): (() => Steps) | undefined {
    if (oneOfMany(knowledge)) {
      return isNear(pace) || (pace < Infinity && isAffordable()) ? () => follow(x.slice(), pace) : undefined;
    }
    // The middle of the two bounds is the best guess at the error.
    const target = targetAt(x);
    if (!(bound > target && bound + lowerBound <= 2 * target) || ++delay <= settings.DELAY * checks) return undefined;
    [aim.share, delay] = [aim.share / settings.TIGHTER, 0];
    return () => search(knowledge, x.slice());
  }

  return (x, hints, last, isBusy, skipped = 0) => {
    checks += 1 + skipped;
    if (isBusy) return undefined;
    const isOver = isFinished(knowledge);
    const nonUnique = isOver && oneOfMany(knowledge);
    if (isOver && (shortcut || !last || (nonUnique ? isShared(measure) : aim.share < settings.LEAST_AIM)))
      return undefined;
    const pace = isOver && !nonUnique ? Infinity : paceAt(x);
    const work = isOver && last ? afterSearching(x, pace, last.nearby ?? last) : whileSearching(x, hints, pace);
    return work && isFiniteVector(x) ? work() : undefined;
  };
}
