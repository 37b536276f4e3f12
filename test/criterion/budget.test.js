// The budget of exact arithmetic. Counted work is the clock here, so that nothing is timed.
import { afterEach, expect, it, vi } from 'vitest';
import { createCriterion, solve } from '../../index.js';
import { meter } from '../../src/linalg/work.js';
import { plainDot } from '../support/problems.js';
import { watchSteps } from '../support/progress.js';
import { createRandom, fill } from '../support/random.js';

afterEach(() => vi.restoreAllMocks());

/**
 * A band of equalities, and a cost that is their rounded sum. Each feasible point is optimal to within the last digits, and
 * only rationals, through many pivots, find the vertex that those digits pick.
 */
function roundedTie(rows) {
  const random = createRandom(rows);
  const x = fill(2 * rows + 6, () => random.real(0.25, 0.75));
  const A = fill(rows, (i) => x.map((_, j) => (j >= 2 * i && j < 2 * i + 8 ? random.real(0.5, 1) : 0)));
  const v = x.map((_, j) => A.reduce((sum, row) => sum + row[j], 0));
  return { problem: { v, A, b: A.map((row) => plainDot(row, x)), upper: 1 }, x, cost: plainDot(v, x) };
}

const [small, large] = [4, 260].map(roundedTie);

/** 10⁶ multiply-adds take a millisecond, and nothing else takes any time. */
const countAsClock = () => vi.spyOn(performance, 'now').mockImplementation(() => meter.work / 1e6);

it('the default proves what is cheap', () => {
  const watch = watchSteps();
  expect(solve(small.problem, watch.options).status).toBe('converged');
  expect(watch.finder()).toBe('rationals');
});

it('it ends "nearby" where the budget runs out, and says so, and strict goes on', () => {
  const watch = watchSteps();
  const result = solve(large.problem, watch.options);
  expect(result).toMatchObject({ status: 'nearby', bound: Infinity });
  expect(result.message).toMatch(/budget for exact arithmetic ran out; `strict`/);
  expect(result.objective).toBeCloseTo(large.cost, 8);
  expect(watch.steps.find(({ step }) => step === 'rationals').obstacle).toBe('over-budget');
  expect(watch.work('rationals')).toBeLessThanOrEqual(
    Math.max(2e8, 32 * (watch.work('barrier') + watch.work('double-double'))),
  );

  const strict = watchSteps();
  expect(solve(large.problem, { strict: true, ...strict.options }).status).toBe('converged');
  expect(strict.work('rationals')).toBeGreaterThan(watch.work('rationals'));
});

it('timeLimit ends the run in the middle of the pivots, with the best point', () => {
  countAsClock();
  const before = meter.work;
  const result = solve(large.problem, { strict: true, timeLimit: 0.15 });
  expect(result).toMatchObject({ status: 'time-limit', guarantee: 'none' });
  expect(meter.work - before).toBeGreaterThanOrEqual(1.5e8);
  expect(meter.work - before).toBeLessThan(1.7e8);
  expect(result.objective).toBeCloseTo(large.cost, 8);
});

it('checkTimeLimit spreads the pivots over checks, and they come to the same end', () => {
  countAsClock();
  const [whole, paused] = [{}, { checkTimeLimit: 0.02 }].map((options) => {
    const criterion = createCriterion(large.problem, options);
    const spent = [];
    let check = { status: 'running' };
    while (check.status === 'running' && spent.length < 90) {
      const before = meter.work;
      check = criterion.check({ x: large.x });
      spent.push(meter.work - before);
    }
    return { most: Math.max(...spent), status: check.status, bound: check.nearby.bound };
  });
  expect(paused.most).toBeLessThan(whole.most / 4);
  expect(whole.status).toBe('nearby');
  expect([paused.status, paused.bound]).toEqual([whole.status, whole.bound]);
});

it('runs repeat exactly, whatever the clock', () => {
  const [first, second] = [0, 1000].map((tick) => {
    let time = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (time += tick));
    const watch = watchSteps();
    return { ...solve(large.problem, watch.options), steps: watch.steps };
  });
  expect(second).toEqual(first);
});
