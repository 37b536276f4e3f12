// What `run`, `runAsync` and `solve` share: the rules that end a run, and its result.
import { objectiveAt } from '../src/criterion/details.js';
import { createMonitor } from '../src/criterion/monitor.js';
import { isFiniteVector, type Reading } from '../src/criterion/read-iterate.js';
import { refineFromIterate, refineFully } from '../src/criterion/schedule.js';
import type { Result, RunOptions, Status } from '../src/criterion/types.js';
import { bestOf } from '../src/criterion/verdict.js';
import { toArray } from '../src/linalg/vector.js';
import type { PathPoint } from '../src/methods/barrier.js';
import { toFormMultipliers, toIterate } from '../src/problem/multipliers.js';
import type { Iterate, Model } from '../src/problem/types.js';

export interface Driver {
  /** Why the run is over before the next iterate, if it is. */
  ending(): Status | undefined;
  feed(iterate: Iterate, onPath?: PathPoint): void;
  finish(status: Status): Result;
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
  const last: Reading = { hasMultipliers: false };
  let iterations = 0;
  let verdict = monitor.judge(undefined).status;

  function ending(): Status | undefined {
    if (verdict !== 'running') return verdict;
    if (shortcut && monitor.judge(knowledge.enclosure?.centre).done) return 'converged';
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
    verdict = monitor.publish(monitor.judge(reading.x), reading).status;
  }

  /** No more iterates will come, so putting work off saves nothing. A limit on iterations limits this too. */
  function lastEffort(isUnlimited: boolean): void {
    const { x } = last;
    if (!refine || knowledge.settled || !x || !isFiniteVector(x)) return;
    const z = last.hasMultipliers ? toFormMultipliers(knowledge.form, last) : undefined;
    if (isUnlimited) refineFully(knowledge, x, z, isLate);
    else refineFromIterate(knowledge, x, z, 5);
    if (!knowledge.enclosure && !knowledge.settled && !isLate()) monitor.followPaper(last);
  }

  function finish(ended: Status): Result {
    if (ended === 'solver-stopped') lastEffort(true);
    const { enclosure, form } = knowledge;
    const best = enclosure && toIterate(form, enclosure.centre, enclosure.z);
    let check = monitor.judge(last.x);
    let point = last;
    if (best && !check.done && (shortcut || check.status === 'precision-limit')) {
      point = { ...best, hasMultipliers: true };
      check = monitor.judge(best.x);
      if (check.status !== 'running') iterations = monitor.publish({ ...check, refined: true }, point).iteration;
    }
    return resultOf(check.status === 'running' ? ended : check.status, point, best);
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
