// Data near the ends of the range of doubles, and contradictions near rounding level.
import { describe, expect, it } from 'vitest';
import { certify, createCriterion, solve } from '../../index.js';
import { fill } from '../support/random.js';
import { createTruth } from '../support/truth.js';

const identity = (n, size = 1) => fill(n, (i) => fill(n, (j) => (i === j ? size : 0)));

describe('parallel rows whose ratio underflows', () => {
  it('keep their bounds', () => {
    const [a, b] = [2 ** 100, 2 ** -1000];
    const C = [a, b].map((entry) => [entry, entry]);
    const problem = { H: identity(2, 2), v: [-2, 5e-324], C, cLower: [0, 0], cUpper: [null, 4 * b], lower: null };
    const { x, bound } = solve(problem);
    expect(bound).toBeGreaterThanOrEqual(Math.hypot(x[0] - 1, x[1]));
  });

  it('are not called infeasible', () => {
    const C = [1e280, 1e-280].map((entry) => [entry, -entry]);
    const { status } = solve({ H: identity(2), v: [-1, -1], C, cLower: [null, 0], cUpper: [1, null] });
    expect(status).not.toBe('infeasible');
  });
});

it('takes no row to hold because its sum overflowed', () => {
  const C = [[1e308, 1e308, -1.5e308, -1.5e308]];
  const problem = { H: identity(4), v: [-1, -1, -1, -1], C, cLower: [0], lower: null };
  const { bound } = createCriterion(problem, { refine: false }).check({ x: [1, 1, 1, 1] });
  // The distance from the unconstrained minimiser to the plane.
  expect(bound).toBeGreaterThanOrEqual(1 / Math.sqrt(6.5));
});

it('does not let a huge v excuse equalities that contradict by 0.1', () => {
  const A = [
    [1, 1, 0, 0],
    [0, 1, 1, 0],
    [1, 2, 1, 0],
  ];
  const problem = { H: identity(4), v: [0, 0, 0, 1e42], A, b: [1, 1, 2.1] };
  const { guarantee, nearby } = certify(problem, { x: [1 / 3, 2 / 3, 1 / 3, 0] });
  expect([guarantee, nearby]).toEqual(['none', undefined]);
});

describe('parallel rows that contradict by rounding of their terms', () => {
  const C = fill(2, () => [1, -1]);
  const problem = { H: identity(2), v: [-1, -1], C, cLower: [1e-17, null], cUpper: [null, 0] };

  it('are "nearby", with no bound and no best point', () => {
    const result = solve(problem, { epsilon: 1e-9 });
    expect(result).toMatchObject({ status: 'nearby', guarantee: 'none', bound: Infinity, best: undefined });
    expect(result.nearby.bound).toBeLessThanOrEqual(1e-9);
    createTruth(problem).expectTrueWithBest(result.x, result);
  });

  it('are infeasible under strict', () => {
    expect(solve(problem, { strict: true }).status).toBe('infeasible');
  });
});

it('meets rows of small terms closely enough where their multipliers are huge', () => {
  // x₀ ≥ 0 holds x₁ at 1e13, against a pull towards 1e12, with a multiplier of 9e25.
  const problem = { H: identity(2), v: [0, -1e12], A: [[1, -1e-13]], b: [-1], lower: [0, null] };
  const result = solve(problem, { relativeEpsilon: 1e-12 });
  expect(result.status).toBe('converged');
  createTruth(problem).expectTrueWithBest(result.x, result);
});
