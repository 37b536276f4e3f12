// What `run`, `runAsync` and `solve` share: the rules that end a run, and its result.
import { objectiveAt } from '../src/criterion/details.js';
import { createMonitor } from '../src/criterion/monitor.js';
import { isFiniteVector, type Reading } from '../src/criterion/read-iterate.js';
import { refineFromIterate, refineFully } from '../src/criterion/schedule.js';
import type { Check, Result, RunOptions, Status } from '../src/criterion/types.js';
import { bestOf } from '../src/criterion/verdict.js';
import { toArray } from '../src/linalg/vector.js';
import type { PathPoint } from '../src/methods/barrier.js';
import { toIterate } from '../src/problem/multipliers.js';
import type { FullIterate, Iterate, Model } from '../src/problem/types.js';

export interface Driver {
  /** Why the run is over before the next iterate, if it is. */
  ending(): Status | undefined;
  feed(iterate: Iterate, onPath?: PathPoint): void;
  /** `word` is what a solver that has stopped returned. */
  finish(status: Status, word?: unknown): Result;
  /** Gives `error` back with the result so far as its `result`. */
  fail(error: unknown): unknown;
}

/** So that an endless solver that never arrives is no hang. */
const DEFAULT_MAX_ITERATIONS = 1_000_000;

export function createDriver(model: Model, options: RunOptions, isAborted?: () => boolean): Driver {
  const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit = Infinity, shortcut = false, refine = true } = options;
  const deadline = performance.now() + 1000 * timeLimit;
  const isLate = (): boolean => deadline < Infinity && performance.now() >= deadline;
  const monitor = createMonitor(model, options, isLate);
  const { knowledge } = monitor;
  // A copy, since the solver may reuse its arrays.
  let last: Reading = { hasMultipliers: false };
  let iterations = 0;
  let verdict = monitor.judge(undefined).status;

  function ending(): Status | undefined {
    if (verdict !== 'running') return verdict;
    if (isAborted?.()) return 'aborted';
    if (iterations >= maxIterations) return 'max-iterations';
    return isLate() ? 'time-limit' : undefined;
  }

  function feed(iterate: Iterate, onPath?: PathPoint): void {
    const reading = monitor.read(iterate);
    for (const part of ['x', 'u', 'y', 'w'] as const) {
      const given = reading[part];
      if (given && last[part]) last[part].set(given);
      else last[part] = given?.slice();
    }
    last.hasMultipliers = reading.hasMultipliers;
    monitor.study(reading, onPath);
    if (++iterations >= maxIterations) lastEffort(false);
    const check = monitor.judge(reading.x);
    if (endsOnRefined(check)) return;
    if (check.status === 'running') check.status = ending() ?? 'running';
    verdict = monitor.publish(check, reading).status;
  }

  /** Whether the run returns the refined point in place of an iterate with this verdict. */
  function prefersRefined(check: Check): boolean {
    return knowledge.enclosure !== undefined && !check.done && (shortcut || check.status === 'precision-limit');
  }

  /** If the refined point ends the run, the last row is about that point. */
  function endsOnRefined(check: Check): boolean {
    const x = knowledge.enclosure?.centre;
    const refined = prefersRefined(check) ? monitor.judge(x) : undefined;
    if (!refined || refined.status === 'running') return false;
    const point = { ...bestIterate(), hasMultipliers: true };
    ({ iteration: iterations, status: verdict } = monitor.publish({ ...refined, refined: true }, point));
    last = point;
    return true;
  }

  function bestIterate(): FullIterate | undefined {
    const { enclosure, form } = knowledge;
    return enclosure && toIterate(form, enclosure.centre, enclosure.z);
  }

  /** No more iterates will come, so putting work off saves nothing. A limit on iterations limits this too. */
  function lastEffort(isUnlimited: boolean): void {
    if (!refine || knowledge.settled) return;
    const x = isFiniteVector(last.x) ? last.x : undefined;
    const z = monitor.hintsOf(last);
    if (isUnlimited) refineFully(knowledge, x, z, isLate);
    else if (x) refineFromIterate(knowledge, x, z, { rounds: 5 });
    if (x && !knowledge.enclosure && !knowledge.settled && !isLate()) monitor.followPaper(last);
  }

  function finish(ended: Status, word?: unknown): Result {
    if (ended === 'solver-stopped') {
      lastEffort(true);
      endsOnRefined(monitor.judge(last.x));
    }
    const best = bestIterate();
    const x = prefersRefined(monitor.judge(last.x)) ? best?.x : last.x;
    // Even an x that meets the target may come with poor multipliers.
    const point = x === last.x && !(shortcut && knowledge.settled && best) ? last : { ...best, x };
    const { status } = monitor.judge(x);
    const result = resultOf(status === 'running' ? ended : status, point, best);
    if (result.status === 'solver-stopped' && typeof word === 'string') result.message = `The solver said: ${word}`;
    return result;
  }

  function resultOf(status: Status, point: Iterate, best?: Iterate): Result {
    const x = new Float64Array(point.x ?? new Float64Array(model.n).fill(NaN));
    const { bound, lowerBound, guarantee, perturbation, message } = monitor.judge(x);
    const multipliers = (part: 'u' | 'y' | 'w', length: number): number[] =>
      toArray(point[part] ?? best?.[part] ?? new Float64Array(length));
    return {
      status,
      ...(message !== undefined && { message }),
      x: toArray(x),
      objective: objectiveAt(model, x),
      bound,
      lowerBound,
      guarantee,
      ...(perturbation !== undefined && { perturbation }),
      y: multipliers('y', model.A.rows),
      w: multipliers('w', model.C.rows),
      u: multipliers('u', model.n),
      iterations,
      trace: monitor.trace(),
      best: bestOf(knowledge.enclosure),
    };
  }

  function fail(error: unknown): unknown {
    const canCarry = typeof error === 'object' && error !== null && Object.isExtensible(error);
    const carrier = canCarry ? error : new Error(`The solver threw ${String(error)}`, { cause: error });
    const value = resultOf('solver-stopped', last);
    Reflect.defineProperty(carrier, 'result', { value, configurable: true, writable: true });
    return carrier;
  }

  return { ending, feed, finish, fail };
}
