// What `run`, `runAsync` and `solve` share: the rules that end a run, and its result.
import { answerOf, bestPoint, enclosureBehind, hasArrived } from '../src/criterion/answer.js';
import { hasBrokenDown, whyNearby } from '../src/criterion/messages.js';
import { announceHindsight, createMonitor, searchForHindsight } from '../src/criterion/monitor.js';
import type { Reading } from '../src/criterion/read-iterate.js';
import { alongPath, atEnd, atLimit } from '../src/criterion/schedule.js';
import { wantsHindsight } from '../src/criterion/trace.js';
import type { Check, FullIterate, Iterate, Result, RunOptions, Status } from '../src/criterion/types.js';
import { worstOf } from '../src/criterion/worst.js';
import { once, type Steps, until } from '../src/linalg/steps.js';
import { clamped, toArray } from '../src/linalg/vector.js';
import type { PathPoint } from '../src/methods/barrier.js';
import { toScaled } from '../src/problem/matrices.js';
import { toIterate } from '../src/problem/multipliers.js';
import { objectiveAt } from '../src/problem/objective.js';
import { countPenaltyRows } from '../src/problem/penalty-kinds.js';
import type { CheckedModel } from '../src/problem/types.js';
import { type Enclosure, withOptimum } from '../src/proof/index.js';
import { enclosureOf, enclosuresOf, explain, explanationOf, isFinished } from '../src/search/index.js';

export interface Driver {
  /** Why the run is over before the next iterate, if it is. */
  ending(): Status | undefined;
  feed(iterate: Iterate, onPath?: PathPoint): Steps;
  /** For a pause within a step of our own barrier method. */
  pause(): Steps;
  /** `word` is what a solver that has stopped returned. */
  finish(status: Status, word?: unknown): Steps<Result>;
  /** Gives `error` back with the result so far as its `result`. */
  fail(error: unknown): unknown;
}

export interface DriverOptions extends RunOptions {
  /** The method is our own, so its x is kept within the bounds, and its breakdown is a stop of the solver. */
  isBundled?: boolean;
}

/** So that an endless solver that never arrives is no hang. */
const DEFAULT_MAX_ITERATIONS = 1_000_000;

/** The last share of `timeLimit` goes to the search first, since none is left for hindsight afterwards. */
const FOR_HINDSIGHT = 1 / 8;

export function createDriver(model: CheckedModel, options: DriverOptions, isAborted?: () => boolean): Driver {
  const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit = Infinity, shortcut = false, refine = true } = options;
  const deadline = performance.now() + 1000 * timeLimit;
  const isLate = (): boolean => deadline < Infinity && performance.now() >= deadline;
  const mayReserve = wantsHindsight(options) && timeLimit < Infinity && options.checkTimeLimit === undefined;
  let reserve = mayReserve ? deadline - 1000 * FOR_HINDSIGHT * timeLimit : undefined;
  const monitor = createMonitor(model, options);
  const { knowledge, question } = monitor;
  const onThePath = alongPath(monitor);
  const { form, measure } = question;
  // A copy, since the solver may reuse its arrays.
  let last: Reading = { hasMultipliers: false };
  /** The barrier method's last multipliers, which are put in the user's terms only if the run ends on them. */
  let pathZ: Float64Array | undefined;
  let isRefined = false;
  let iterations = 0;
  let { status: verdict, message: cause } = monitor.judge(undefined);

  function ending(): Status | undefined {
    if (verdict !== 'running') return verdict;
    if (isAborted?.()) return 'aborted';
    if (iterations >= maxIterations) return 'max-iterations';
    return isLate() ? 'time-limit' : undefined;
  }

  const isStopped = (): boolean => isLate() || !!isAborted?.();
  const whileAllowed = (steps: Steps<unknown>): Steps => until(isStopped, steps);

  function* feed(iterate: Iterate, onPath?: PathPoint): Steps {
    const reading = monitor.read(iterate);
    for (const part of ['x', 'u', 'y', 'w', 'z'] as const) {
      const given = reading[part];
      if (given && last[part]) last[part].set(given);
      else last[part] = given?.slice();
    }
    [last.hasMultipliers, last.log] = [reading.hasMultipliers, reading.log];
    if (onPath) (pathZ ??= new Float64Array(form.structure.size)).set(onPath.z.high);
    const work = refine && onPath && !isFinished(knowledge) ? onThePath(last, onPath) : monitor.study(last);
    if (work) yield* whileAllowed(work);
    // The barrier method is the search already.
    if (reserve !== undefined && !onPath && performance.now() >= reserve && !isLate()) {
      reserve = undefined;
      yield* whileAllowed(searchForHindsight(monitor));
    }
    if (++iterations >= maxIterations) yield* whileAllowed(atLimit(monitor, completeLast()));
    if (knowledge.known.noMinimiser) yield* whileAllowed(explain(knowledge));
    if (options.isBundled && last.x) clamped(last.x, model.lower, model.upper);
    // The search has run our own method already, so with `shortcut` no better iterate is to be had from it.
    const check = monitor.judge(last.x, options.isBundled && shortcut);
    if (endsOnRefined(check)) return;
    if (check.status === 'running') check.status = ending() ?? 'running';
    publish(check, last);
  }

  function* pause(): Steps {
    if (refine && options.onProgress && !isFinished(knowledge)) yield* whileAllowed(onThePath(last));
  }

  function publish(check: Check, reading: Reading): void {
    if (check.status === 'precision-limit' && options.isBundled && hasBrokenDown(knowledge))
      check.status = 'solver-stopped';
    ({ iteration: iterations, status: verdict, message: cause } = monitor.publish(check, reading));
  }

  /** Whether the run returns the refined point in place of an iterate with this verdict. */
  function prefersRefined(check: Check): boolean {
    if (!bestKnown()) return false;
    return hasArrived(check)
      ? shortcut && options.isBundled === true && isFinished(knowledge)
      : shortcut || check.status === 'precision-limit';
  }

  /** If the refined point ends the run, the last row is about that point. */
  function endsOnRefined(check: Check): boolean {
    const point = prefersRefined(check) ? bestIterate() : undefined;
    const refined = point && monitor.judge(point.x, true);
    if (!refined || refined.status === 'running' || (hasArrived(check) && !hasArrived(refined))) return false;
    last = { ...point, hasMultipliers: true };
    publish({ ...refined, refined: true }, last);
    isRefined = true;
    return true;
  }

  /** Where `strict` has given up, the answer to the nearby problem is still the best point, though it gets no bound. */
  function bestKnown(): Enclosure | undefined {
    const { nearby, noMinimiser } = knowledge.known;
    return enclosureOf(knowledge) ?? (!noMinimiser && isFinished(knowledge) ? nearby : undefined);
  }

  const iterateOf = once((enclosure: Enclosure): FullIterate => {
    const point = toIterate(form, toScaled(form.structure, answerOf(enclosure)), enclosure.z);
    if (options.isBundled) clamped(point.x, model.lower, model.upper);
    return point;
  });

  function bestIterate(): FullIterate | undefined {
    const enclosure = bestKnown();
    return enclosure && iterateOf(enclosure);
  }

  function completeLast(): Reading {
    if (pathZ && last.x && !last.hasMultipliers)
      last = { ...toIterate(form, toScaled(form.structure, last.x), pathZ), hasMultipliers: true };
    return last;
  }

  function* finish(ended: Status, word?: unknown): Steps<Result> {
    if (ended === 'solver-stopped' && verdict === 'running') {
      yield* whileAllowed(atEnd(monitor, completeLast(), (x) => hasArrived(monitor.judge(x))));
      endsOnRefined(monitor.judge(last.x, true));
    }
    yield* whileAllowed(explain(knowledge));
    completeLast();
    const best = bestIterate();
    const check = monitor.judge(last.x, true);
    const x = !isRefined && !hasArrived(check) && prefersRefined(check) ? best?.x : last.x;
    // Even an x that meets the target may come with poor multipliers.
    const point = x === last.x && !(shortcut && isFinished(knowledge) && best) ? last : { ...best, x };
    const { status } = x === last.x ? check : monitor.judge(x, true);
    const result = resultOf(verdict !== 'running' ? verdict : status === 'running' ? ended : status, point, best);
    if (result.status === 'solver-stopped' && typeof word === 'string') result.message = `The solver said: ${word}`;
    yield* addHindsight(result);
    return result;
  }

  /** It comes after the verdict, which is therefore the same whether or not a trace is kept. */
  function* addHindsight(result: Result): Steps {
    const row = monitor.last();
    if (row && last.x) monitor.recorder.sample?.offer(row, last.x, true);
    if (!hasArrived(result) && !isStopped()) yield* whileAllowed(searchForHindsight(monitor));
    const x = new Float64Array(result.x);
    result.trace = monitor.trace();
    result.worst = worstOf(x, enclosureFor(x), measure);
    announceHindsight(monitor);
  }

  const enclosureFor = (x: Float64Array): Enclosure | undefined =>
    isFinished(knowledge) ? enclosureBehind(...monitor.judged(x)) : enclosureOf(knowledge);

  function resultOf(status: Status, point: Iterate, best?: Iterate): Result {
    const x = new Float64Array(point.x ?? new Float64Array(model.n).fill(NaN));
    const [found, enclosures] = monitor.judged(x);
    const own = monitor.judge(x, true).message;
    const message = (status === verdict ? cause : undefined) ?? own ?? cause ?? (found.nearby && whyNearby(knowledge));
    const multipliers = (part: 'u' | 'y' | 'w' | 'z', length: number): number[] =>
      toArray(point[part] ?? best?.[part] ?? new Float64Array(length));
    return {
      status,
      ...(message !== undefined && { message }),
      ...((status === 'infeasible' || status === 'unbounded') && explanationOf(knowledge)),
      x: toArray(x),
      objective: objectiveAt(form, x),
      ...withOptimum(found, enclosures, question, knowledge.known.noMinimiser?.claim),
      y: multipliers('y', model.A.rows),
      w: multipliers('w', model.C.rows),
      u: multipliers('u', model.n),
      ...(model.penalties.length > 0 && { z: multipliers('z', countPenaltyRows(model)) }),
      iterations,
      trace: [],
      best: bestPoint(enclosuresOf(knowledge), question),
    };
  }

  function fail(error: unknown): unknown {
    const canCarry = typeof error === 'object' && error !== null && Object.isExtensible(error);
    const carrier = canCarry ? error : new Error(`The solver threw ${String(error)}`, { cause: error });
    const value = { ...resultOf('solver-stopped', last), trace: monitor.trace() };
    value.worst = worstOf(last.x, enclosureOf(knowledge), measure);
    Reflect.defineProperty(carrier, 'result', { value, configurable: true, writable: true });
    return carrier;
  }

  return { ending, feed, pause, finish, fail };
}
