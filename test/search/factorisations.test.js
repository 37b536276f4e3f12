// How many factorisations some kinds of problem take. They are counted, not timed.
import { beforeEach, expect, it } from 'vitest';
import { contactMatrix } from '../../bench/solver-loops/mechanics.js';
import { createCriterion, solve } from '../../index.js';
import { gram } from '../support/convex.js';
import { toCsc } from '../support/problems.js';
import { watchSteps } from '../support/progress.js';
import { createRandom, fill } from '../support/random.js';
import { hasArrived } from '../support/truth.js';

let watch;
beforeEach(() => void (watch = watchSteps()));

/** A flow on a square grid. Each node has a demand, and each on the border has its own edges to the outside. */
function gridFlow(side, outerCurvature) {
  const [entries, diagonal] = [[], []];
  for (let node = 0; node < side * side; node++) {
    for (const stride of [1, side]) {
      const place = Math.floor(node / stride) % side;
      if (place < side - 1) entries.push([node, diagonal.length, 1], [node + stride, diagonal.push(1) - 1, -1]);
      if (place % (side - 1) === 0) entries.push([node, diagonal.push(outerCurvature) - 1, 1]);
    }
  }
  const A = toCsc(side * side, diagonal.length, entries);
  return { H: { diagonal }, v: diagonal.map((entry) => -entry), A, b: fill(A.rows, () => 1), lower: null };
}

it('equalities alone take one factorisation', () => {
  expect(solve(gridFlow(20, 1), { epsilon: 1e-9, ...watch.options })).toMatchObject({
    status: 'converged',
    guarantee: 'proved',
  });
  expect(watch.factorisations()).toBe(1);
});

it('a direction without curvature ends the search for a curvature bound', () => {
  // At each corner, the two outer edges can trade their flow at no cost.
  const result = solve(gridFlow(20, 0), { epsilon: 1e-9, ...watch.options });
  expect([result.status, result.mayBeMany]).toEqual(['converged', true]);
  expect(watch.factorisations('barrier')).toBeLessThanOrEqual(5);
  // One for the curvature that is left, and one for the rows.
  expect(watch.factorisations('dependencies')).toBeLessThanOrEqual(2);
});

it.each([2 ** -18, 2 ** -30, 2 ** -40])('a curvature of %d there is still found', (small) => {
  const result = solve(gridFlow(20, small), { relativeEpsilon: 1e-9 });
  expect(result).toMatchObject({ status: 'converged', guarantee: 'proved' });
  expect(result.mayBeMany).toBeUndefined();
});

it('negative curvature that only heavy rows outweigh is not taken for none', () => {
  // On x₀ = 1024x₁ the curvature is 2²⁰(2⁻²⁰ + 2⁻³⁰) − 1 > 0, and the minimiser is (1024, 1).
  const problem = { H: { diagonal: [2 ** -20 + 2 ** -30, -1] }, v: [0, -(2 ** -10)], A: [[1, -1024]], b: [0] };
  const { guarantee, bound, x } = solve({ ...problem, lower: null }, { epsilon: 1e-9 });
  expect(guarantee).toBe('proved');
  expect(Math.hypot(x[0] - 1024, x[1] - 1)).toBeLessThanOrEqual(bound);
});

it("a singular H = F'F that set-up has ordered is factored again, and not left to conjugate gradients", () => {
  const { problem, start } = contactMatrix({ stacks: 60, height: 8, seed: 1 });
  const [criterion, { x, step }] = [createCriterion(problem, watch.options), start()];
  let check = { status: 'running' };
  for (let count = 0; count < 5000 && check.status === 'running'; count++) check = (step(), criterion.check({ x }));
  expect(hasArrived(check)).toBe(true);
  // Conjugate gradients would take hundreds of products before they gave way.
  const first = watch.steps.find(({ step }) => step === 'iterate');
  expect(first.factorisations).toBeGreaterThan(0);
  expect(first.work).toBeLessThan(200 * problem.H.values.length);
});

it('a low rank that rounding has spoilt shows in a corner, and costs no exact arithmetic', () => {
  const random = createRandom(1);
  const returns = fill(20, () => fill(120, () => random.real()));
  const result = solve({ H: gram(returns, 120), A: [fill(120, () => 1)], b: [1], lower: -1, upper: 1 }, watch.options);
  expect(result).toMatchObject({ status: 'nearby', message: expect.stringMatching(/convex only once its diagonal/) });
  expect(watch.work() - watch.work('barrier')).toBeLessThan(5e6);
});

it('second differences, which are both singular and ill-conditioned, need no rationals', () => {
  const n = 700;
  const stencil = [1, -2, 1];
  const entries = fill(n - 2, (i) => stencil.flatMap((a, k) => stencil.map((b, l) => [i + k, i + l, a * b]))).flat();
  const v = fill(n, (j) => (j % 100 === 0 ? (stencil[j / 100] ?? 0) : 0));
  const { status, x } = solve({ H: toCsc(n, n, entries), v, lower: null }, { relativeEpsilon: 1e-9, ...watch.options });
  expect([status, watch.finder()]).toEqual(['converged', 'dependencies']);
  // The second differences of any minimiser are a tent of height −100.
  expect(x[99] - 2 * x[100] + x[101]).toBeCloseTo(-100, 6);
});

it('a band with one dense column is factored, and not left to the gradient method', () => {
  const n = 5000;
  const entries = fill(n, (i) => [
    [i, i, 1],
    [i, n, Math.sin(i * i)],
    [n + i, i, 100],
    [n + i, (i + 1) % n, -100],
  ]);
  const problem = { F: toCsc(2 * n, n + 1, entries.flat()), g: fill(2 * n, (i) => Math.cos(i)), lower: null };
  expect(solve(problem, { maxIterations: 50 })).toMatchObject({ status: 'converged', iterations: 1 });
});
