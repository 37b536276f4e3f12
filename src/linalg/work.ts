// Work that is counted, not timed, so that a budget runs out at the same point in every run.
import type { Steps } from './steps.js';

/** A generator that yields the cost of each step before taking it. The unit is about one multiply-add of doubles. */
export type Work<Result> = Generator<number, Result, unknown>;

/** All the work so far, the part of it that was on a budget, and the factorisations. Only differences mean anything. */
export const meter = { work: 0, budgeted: 0, factorisations: 0 };

/** Work of about this much is done between two pauses. */
const PAUSE = 2e5;

/** Undefined if the work does not fit. */
export function* withinBudget<Result>(budget: number, work: Work<Result>): Steps<Result | undefined> {
  for (let [spent, nextPause] = [0, PAUSE]; spent <= budget;) {
    if (spent >= nextPause) {
      nextPause = spent + PAUSE;
      yield;
    }
    const step = work.next();
    if (step.done) return step.value;
    spent += step.value;
    if (spent > budget) break;
    meter.work += step.value;
    meter.budgeted += step.value;
  }
  return undefined;
}

/** For work in floating point, which is metered once it is done: it is left at the first pause beyond the budget. */
export function* untilSpent(budget: number, steps: Steps): Steps {
  for (let spent = 0; spent <= budget;) {
    const before = meter.work;
    if (steps.next().done) return;
    spent += meter.work - before;
    yield;
  }
}

/** The entries between two steps of `mapInSteps`. */
const BATCH = 64;

/** `map` as work, for entries of about this cost each. */
export function* mapInSteps<Entry, Result>(
  entries: readonly Entry[],
  cost: number,
  change: (entry: Entry, index: number) => Result,
): Work<Result[]> {
  const results: Result[] = [];
  for (let i = 0; i < entries.length; i++) {
    if (i % BATCH === 0) yield cost * Math.min(BATCH, entries.length - i);
    results.push(change(entries[i], i));
  }
  return results;
}

/** Advances whichever has spent less, and gives the result of the first to end. */
export function* firstToEnd<Result>(first: Work<Result>, second: Work<Result>): Work<Result> {
  const runners = [first, second].map((work) => ({ work, spent: 0, next: 0 }));
  for (;;) {
    const [a, b] = runners;
    const runner = a.spent + a.next <= b.spent + b.next ? a : b;
    yield runner.next;
    runner.spent += runner.next;
    const step = runner.work.next();
    if (step.done) return step.value;
    runner.next = step.value;
  }
}

/** The cost of a BigInt product and sum, for factors of so many bits. Most of it is allocation unless they are long. */
export function bigCost(bits = 0, otherBits = 64): number {
  return 40 + (bits * (otherBits + 64)) / 4096;
}
