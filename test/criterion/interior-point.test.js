// The criterion's x̂ is the solution of LP (13) by javascript-lp-solver, which is watched here.
import { beforeEach, expect, it, vi } from 'vitest';
import { createCriterion } from '../../index.js';
import { fill } from '../support/random.js';
import { createTruth } from '../support/truth.js';

const lp = vi.hoisted(() => ({ solves: 0, isBroken: false }));
vi.mock('javascript-lp-solver', async (original) => {
  const solver = (await original()).default;
  class Model extends solver.Model {
    solve() {
      lp.solves++;
      return lp.isBroken ? { feasible: false } : super.solve();
    }
  }
  return { default: { Model } };
});

beforeEach(() => void Object.assign(lp, { solves: 0, isBroken: false }));

// On x₀ + 3x₁ = 1, LP (13) gives x̂ = (1/4, 1/4). With u = 0, Pu + c is (1.3, −0.1), so θ = 0.25 / 0.35.
const standard = { H: { diagonal: [1, 1] }, v: [-1.2, 0.4], A: [[1, 3]], b: [1] };
// The largest least slack of 0 ≤ x ≤ 4 and x₀ + x₁ ≤ 3 is at (1, 1). Pu + c is (5, 1), so θ = 1/4.
const general = {
  H: [
    [1, 0],
    [0, 1],
  ],
  v: [-5, -1],
  C: [[1, 1]],
  cUpper: [3],
  upper: [4, 4],
};
const start = { u: [0, 0] };

it.each([
  ['the standard form', standard, 5 / 7],
  ['the general form', general, 1 / 4],
])('in %s, θ is that of the solution of LP (13)', (_, problem, theta) => {
  for (const refine of [false, true]) {
    const check = createCriterion(problem, { refine, details: true }).check(start);
    expect(check.theta).toBeCloseTo(theta, 7);
  }
  expect(lp.solves).toBe(2);
});

it('falls back on the barrier method where the LP solver fails', () => {
  lp.isBroken = true;
  const check = createCriterion(general, { refine: false }).check({ x: [5, 1], ...start });
  expect([lp.solves, check.guarantee]).toEqual([1, 'proved']);
  createTruth(general).expectTrue([5, 1], check);
});

it('leaves a larger LP to the barrier method only where it refines', () => {
  const n = 100;
  const problem = { H: { diagonal: fill(n, () => 1) }, v: fill(n, (j) => (j % 3) - 1), upper: 2 };
  const solvesWith = (refine) => {
    createCriterion(problem, { refine, details: true }).check({ u: fill(n, () => 0) });
    return lp.solves;
  };
  expect([solvesWith(true), solvesWith(false)]).toEqual([0, 1]);
});
