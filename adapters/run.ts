import { checkOptions, RUN_RULES } from '../src/criterion/options.js';
import { modelOf } from '../src/criterion/prepare.js';
import type { Iterate, Result, RunOptions } from '../src/criterion/types.js';
import { QpError } from '../src/error.js';
import { complete, type Steps } from '../src/linalg/steps.js';
import type { ProblemInput } from '../src/problem/types.js';
import { createDriver, type Driver } from './drive.js';

/**
 * Takes iterates until one is proved to meet the target, and closes the iterator. If the solver throws, its error
 * comes through with the result so far as its `result`.
 */
export function run(problem: ProblemInput, iterates: Iterable<Iterate>, options: RunOptions = {}): Result {
  checkOptions(options, RUN_RULES);
  if (typeof (iterates as Partial<Iterable<Iterate>> | null)?.[Symbol.iterator] !== 'function') {
    throw new QpError('invalid-iterate', 'run needs an iterable of iterates; for an async iterable use runAsync');
  }
  const driver = createDriver(modelOf(problem, options.assume), options);
  return drain(driver, iterates, (iterate) => driver.feed(iterate));
}

/** Feeds items to a driver until either ends. */
export function drain<Item>(driver: Driver, items: Iterable<Item>, feed: (item: Item) => Steps): Result {
  let status = driver.ending();
  const end: { word?: unknown } = {};
  try {
    if (status) items[Symbol.iterator]().return?.();
    else {
      for (const item of keepingWord(items, end)) {
        complete(feed(item));
        if ((status = driver.ending())) break;
      }
    }
  } catch (error) {
    throw driver.fail(error);
  }
  return complete(driver.finish(status ?? 'solver-stopped', end.word));
}

function* keepingWord<Item>(items: Iterable<Item>, end: { word?: unknown }): Generator<Item> {
  end.word = yield* items;
}
