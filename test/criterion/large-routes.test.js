// What large problems rely on, where the exact pivots are beyond the budget.
import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { toCsc } from '../support/problems.js';
import { watchSteps } from '../support/progress.js';
import { fill } from '../support/random.js';

it('a ray is found in floating point', () => {
  // Each variable is at least a third of the one before, and the last is to be large.
  const n = 80;
  const C = toCsc(
    n - 1,
    n,
    fill(n - 1, (i) => [
      [i, i, -1],
      [i, i + 1, 3],
    ]).flat(),
  );
  const watch = watchSteps();
  const result = solve({ v: fill(n, (j) => (j === n - 1 ? -1 : 0.5)), C, cLower: 1 }, watch.options);
  expect(watch.finder('unbounded')).toBe('ray');
  expect(result).toMatchObject({ status: 'unbounded', message: expect.stringContaining(`x[${n - 1}]`) });
});

it('a slope of rounding is left in the costs that are large enough to take it', () => {
  // Two routes cost 0.1 + 0.2 and 0.3, and the second passes through variables that cost nothing.
  const A = [
    [1, -1, 0, 0, 0],
    [0, 0, 1, -1, 0],
    [0, 0, 0, 1, -1],
    [1, 0, 1, 0, 0],
  ];
  const watch = watchSteps();
  const result = solve({ v: [0.1, 0.2, 0.3, 0, 0], A, b: [0, 0, 0, 1] }, { epsilon: 1e-9, ...watch.options });
  expect(watch.steps[0].found).not.toBe('nothing');
  expect(watch.work('rationals')).toBe(0);
  expect(result.status).toBe('converged');
  expect(result.objective).toBeCloseTo(0.3, 15);
});
