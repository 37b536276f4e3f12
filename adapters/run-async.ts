import { checkOptions, RUN_ASYNC_RULES } from '../src/criterion/options.js';
import { modelOf } from '../src/criterion/prepare.js';
import type { Iterate, Result, RunAsyncOptions, Status } from '../src/criterion/types.js';
import { QpError } from '../src/error.js';
import type { Steps } from '../src/linalg/steps.js';
import type { ProblemInput } from '../src/problem/types.js';
import { createDriver } from './drive.js';

type Iterates = AsyncIterable<Iterate> | Iterable<Iterate>;

/** Milliseconds between turns of the event loop. Without them a solver that never waits could not be aborted. */
const BREATH = 20;
/** The longest delay that a timer can hold, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** `run` for an async iterable. `signal` and `timeLimit` end it even while the solver is busy elsewhere. */
export async function runAsync(
  problem: ProblemInput,
  iterates: Iterates,
  options: RunAsyncOptions = {},
): Promise<Result> {
  checkOptions(options, RUN_ASYNC_RULES);
  const { signal, timeLimit = Infinity } = options;
  const driver = createDriver(modelOf(problem, options.assume), options, () => signal?.aborted === true);
  const iterator = iteratorOf(iterates);

  let interrupt: (status: Status) => void = () => {};
  const onAbort = (): void => interrupt('aborted');
  signal?.addEventListener('abort', onAbort);
  const delay = 1000 * timeLimit;
  let isLate = false;
  const onTimer = (): void => {
    isLate = true;
    interrupt('time-limit');
  };
  const timer = delay <= LONGEST_TIMER ? setTimeout(onTimer, delay) : undefined;

  let status: Status | undefined;
  let word: unknown;
  let isBusy = false;
  const breathing = createBreathing();
  try {
    while (!(status = driver.ending() ?? (isLate ? 'time-limit' : undefined))) {
      const next = await new Promise<IteratorResult<Iterate> | Status>((resolve, reject) => {
        interrupt = resolve;
        Promise.resolve(iterator.next()).then(resolve, reject);
      });
      isBusy = typeof next === 'string';
      if (typeof next === 'string' || next.done) {
        [status, word] = typeof next === 'string' ? [next, undefined] : ['solver-stopped', next.value as unknown];
        break;
      }
      await breathing(driver.feed(next.value));
    }
    // A generator that is still computing closes only after its next yield, which may never come.
    if (isBusy) void closeQuietly(iterator);
    else await iterator.return?.();
  } catch (error) {
    await closeQuietly(iterator);
    throw driver.fail(error);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  }
  return breathing(driver.finish(status, word));
}

/** Gives a function that does some work, and lets the event loop turn between its steps whenever that is due. */
function createBreathing(): <Value>(steps: Steps<Value>) => Promise<Value> {
  let breathed = performance.now();
  return async (steps) => {
    for (;;) {
      const next = steps.next();
      if (performance.now() - breathed >= BREATH) {
        await new Promise((resolve) => setTimeout(resolve));
        breathed = performance.now();
      }
      if (next.done) return next.value;
    }
  };
}

function iteratorOf(iterates: Iterates): AsyncIterator<Iterate> | Iterator<Iterate> {
  const source = Object(iterates) as Iterates;
  if (Symbol.asyncIterator in source) return source[Symbol.asyncIterator]();
  if (Symbol.iterator in source) return source[Symbol.iterator]();
  throw new QpError('invalid-iterate', 'runAsync needs an iterable or an async iterable of iterates');
}

/** For when the run already has its outcome, which a failure to close must not replace. */
async function closeQuietly(iterator: AsyncIterator<Iterate> | Iterator<Iterate>): Promise<void> {
  try {
    await iterator.return?.();
  } catch {
    // See above.
  }
}
