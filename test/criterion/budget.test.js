// The budget of exact arithmetic. Its work is counted here, and that count is the clock, so that nothing is timed.
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { certify, createCriterion, prepare, solve } from '../../index.js';
import { plainDot } from '../support/problems.js';
import { createRandom, fill } from '../support/random.js';

const pivots = vi.hoisted(() => ({ work: 0, price: 1 }));
vi.mock('../../src/methods/exact-pivots.js', async (original) => {
  const method = await original();
  function* pivotExactly(...given) {
    const steps = method.pivotExactly(...given);
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      yield step.value * pivots.price;
      pivots.work += step.value * pivots.price;
    }
  }
  return { ...method, pivotExactly };
});

beforeEach(() => void Object.assign(pivots, { work: 0, price: 1 }));
afterEach(() => vi.restoreAllMocks());

/** A transport problem in which every plan costs the same, so that only exact arithmetic can prove a minimiser. */
function transport(side) {
  const random = createRandom(side);
  const [plan, prices] = [side * side, 2 * side].map((length) => fill(length, () => random.integer(1, 9)));
  const A = fill(2 * side, (i) => plan.map((_, j) => Number(i === j % side || i - side === Math.floor(j / side))));
  const v = plan.map((_, j) =>
    plainDot(
      prices,
      A.map((row) => row[j]),
    ),
  );
  return { problem: { v, A, b: A.map((row) => plainDot(row, plan)) }, plan, cost: plainDot(v, plan) };
}

const [small, large] = [4, 9].map(transport);

/** Prices the pivots so that on this problem they come to about so many multiply-adds. */
function priceAt(total, { problem }) {
  expect(solve(problem, { strict: true })).toMatchObject({ status: 'converged', guarantee: 'proved' });
  Object.assign(pivots, { price: total / pivots.work, work: 0 });
}

/** 10⁶ multiply-adds take a millisecond, and nothing else takes any time. */
const countAsClock = () => vi.spyOn(performance, 'now').mockImplementation(() => pivots.work / 1e6);

function expectOptimal({ problem, cost }, { x, objective }) {
  problem.A.forEach((row, i) => expect(plainDot(row, x)).toBeCloseTo(problem.b[i], 9));
  expect(Math.min(...x)).toBeGreaterThanOrEqual(0);
  expect(objective).toBeCloseTo(cost, 8);
}

it('the default proves what is cheap, keeps "nearby" where it is not, and strict goes on', () => {
  const medium = transport(8);
  expect(solve(medium.problem).guarantee).toBe('proved');
  pivots.work = 0;
  priceAt(5e9, medium);
  const result = solve(medium.problem);
  expect(result).toMatchObject({ status: 'nearby', guarantee: 'none', bound: Infinity });
  expectOptimal(medium, result);
  expect(pivots.work).toBeLessThanOrEqual(1e8);
  expect(solve(medium.problem, { strict: true })).toMatchObject({ status: 'converged', guarantee: 'proved' });
});

it('the default spends nothing on a larger problem whose solve is quicker than reading it exactly', () => {
  expect(solve(large.problem)).toMatchObject({ status: 'nearby', guarantee: 'none', bound: Infinity });
  expect(pivots.work).toBe(0);
  expect(solve(large.problem, { strict: true })).toMatchObject({ status: 'converged', guarantee: 'proved' });
});

it('when it runs out, strict gives the best point without a bound, and says so', () => {
  priceAt(2e11, large);
  const result = solve(large.problem, { strict: true });
  expect(result).toMatchObject({ status: 'precision-limit', guarantee: 'none', bound: Infinity });
  expect(result.objectiveBounds).toEqual([-Infinity, Infinity]);
  expect(result.message).toMatch(/budget for exact arithmetic ran out/);
  expectOptimal(large, result);
  expect(pivots.work).toBeLessThanOrEqual(6e10);

  const certificate = certify(large.problem, { x: large.plan }, { strict: true });
  expect(certificate).toMatchObject({ guarantee: 'none', bound: Infinity });
  expect(certificate.message).toMatch(/budget for exact arithmetic ran out/);
});

it('a small problem may take more than that', () => {
  priceAt(2e11, small);
  expect(solve(small.problem, { strict: true })).toMatchObject({ status: 'converged', guarantee: 'proved' });
});

it('timeLimit ends the run in the middle of the pivots, with the best point', () => {
  priceAt(1e10, large);
  countAsClock();
  const result = solve(large.problem, { strict: true, timeLimit: 2 });
  expect(result).toMatchObject({ status: 'time-limit', guarantee: 'none' });
  expect(pivots.work).toBeGreaterThanOrEqual(2e9);
  expect(pivots.work).toBeLessThan(5e9);
  expectOptimal(large, result);
});

it('checkTimeLimit spreads the pivots over checks, and they come to the same point', () => {
  priceAt(1e10, large);
  countAsClock();
  const [whole, paused] = [{}, { checkTimeLimit: 0.5 }].map((options) => {
    const criterion = createCriterion(large.problem, { strict: true, ...options });
    const spent = [];
    for (let isDone = false; !isDone && spent.length < 1000;) {
      const before = pivots.work;
      isDone = criterion.check({ x: large.plan }).done;
      spent.push(pivots.work - before);
    }
    return { most: Math.max(...spent), best: criterion.best };
  });
  expect(paused.most).toBeLessThan(whole.most / 2);
  expect(whole.best.bound).toBeLessThan(1e-9);
  expect(paused.best).toEqual(whole.best);
});

it.each([5e7, 1e8, 2e8, 2e11])('runs repeat exactly, whatever the clock and the caches, at a cost of %d', (total) => {
  priceAt(total, large);
  const prepared = prepare(large.problem);
  for (const strict of [false, true]) {
    const [first, ...others] = [large.problem, prepared, prepared].map((problem, count) => {
      let time = (pivots.work = 0);
      vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000 * count));
      return { ...solve(problem, { strict }), work: pivots.work };
    });
    for (const other of others) expect(other).toEqual(first);
  }
});
