// The search pauses between steps. The clock here is a counter, so that nothing is timed.
import { afterEach, expect, it, vi } from 'vitest';
import { certify, createCriterion, prepare, runAsync } from '../../index.js';
import { meter } from '../../src/linalg/work.js';
import { toCsc } from '../support/problems.js';
import { fill } from '../support/random.js';

afterEach(() => vi.restoreAllMocks());

/** The nearest convex sequence to a wave. No guess from a flat x is right, so the barrier method has to run. */
function convexFit(n = 60) {
  const C = toCsc(n - 2, n, fill(n - 2, (i) => [1, -2, 1].map((entry, k) => [i, i + k, entry])).flat());
  return { H: { diagonal: fill(n, () => 1) }, v: fill(n, (j) => -Math.sin(j / 5)), C, cLower: 0, lower: null };
}
const start = { x: fill(60, (j) => j * j) };

/** Each factorisation takes a millisecond, and nothing else takes any time. */
const countAsClock = () => vi.spyOn(performance, 'now').mockImplementation(() => meter.factorisations);

function factorisationsByCheck(options) {
  const criterion = createCriterion(prepare(convexFit()), options);
  const counts = [];
  for (let check; !(check?.bound < 1.001 * check?.lowerBound);) {
    const before = meter.factorisations;
    check = criterion.check(start);
    counts.push(meter.factorisations - before);
  }
  return { counts, best: criterion.best };
}

it('spreads the same work over checks, and comes to the same point', () => {
  countAsClock();
  const [whole, paused] = [{}, { checkTimeLimit: 0.002 }].map(factorisationsByCheck);
  expect(whole.counts).toHaveLength(1);
  expect(whole.counts[0]).toBeGreaterThan(10);
  expect(Math.max(...paused.counts)).toBeLessThanOrEqual(3);
  expect(paused.counts.reduce((sum, count) => sum + count)).toBe(whole.counts[0]);
  expect(paused.best).toEqual(whole.best);
});

it('takes a step in every check, even with no time at all', () => {
  expect(factorisationsByCheck({ checkTimeLimit: 0 }).best.bound).toBeLessThan(1e-9);
});

it('pauses inside the factorisations of the barrier method', () => {
  // A dense H makes each of them several steps long.
  const n = 500;
  const H = fill(n, (i) => fill(n, (j) => (i === j ? 1 : 1e-3)));
  const criterion = createCriterion({ ...convexFit(n), H }, { checkTimeLimit: 0 });
  const [x, before] = [fill(n, (j) => j * j), meter.factorisations];
  while (!criterion.best && criterion.trace.length < 5000) criterion.check({ x });
  const factorisations = meter.factorisations - before;
  expect(criterion.best.bound).toBeLessThan(1e-6);
  expect(factorisations).toBeGreaterThan(15);
  // With no time at all, each check ends at the first pause.
  expect(criterion.trace.length).toBeGreaterThan(4 * factorisations);
});

it('is not misled by a solver that reuses its array while the work waits', () => {
  const { best } = certify(convexFit(), start);
  const criterion = createCriterion(convexFit(), { checkTimeLimit: 0 });
  const x = Float64Array.from(start.x);
  criterion.check({ x });
  for (let count = 0; count < 500; count++) criterion.check({ x: x.fill(NaN) });
  x.set(best.x);
  expect(criterion.check({ x }).done).toBe(true);
});

it('lets a signal act in the middle of the search', async () => {
  const [whole] = factorisationsByCheck({}).counts;
  vi.spyOn(performance, 'now').mockImplementation(() => 20 * meter.factorisations);
  const controller = new AbortController();
  const before = meter.factorisations;
  setTimeout(() => controller.abort());
  const result = await runAsync(convexFit(), [start, start], { signal: controller.signal });
  expect(result.status).toBe('aborted');
  expect(meter.factorisations - before).toBeLessThan(whole / 2);
});
