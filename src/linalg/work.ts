// Work that is counted, not timed, so that a budget runs out at the same point in every run.
import type { Steps } from './steps.js';

/** A generator that yields the cost of each step before taking it. The unit is about one multiply-add of doubles. */
export type Work<Result> = Generator<number, Result, unknown>;

/** Work of about this much is done between two pauses. */
const PAUSE = 1e6;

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
  }
  return undefined;
}

/** The cost of a BigInt product and sum, for factors of so many bits. Most of it is allocation unless they are long. */
export function bigCost(bits = 0, otherBits = 64): number {
  return 40 + (bits * (otherBits + 64)) / 4096;
}
