import { expect, it } from 'vitest';
import { highs } from '../../adapters/highs.js';
import { quadprog } from '../../adapters/quadprog.js';
import { scs } from '../../adapters/scs.js';
import { runAsync } from '../../index.js';
import { toPaperModel } from '../../src/paper/primal.js';

// Soft thresholding gives x* = (2, 0, −1), where the gradient is (−1, 0.5, 1).
const problem = { F: { diagonal: [1, 1, 1] }, g: [3, -0.5, -2], l1: 1, lower: null };

it.each([highs, scs])('%o solves a problem with l1', async (solver) => {
  let last;
  for await (const iterate of solver(problem, { once: true })) last = iterate;
  [-1, 0.5, 1].forEach((entry, j) => expect(last.u[j]).toBeCloseTo(entry, 2));
  const { status, x, bound } = await runAsync(problem, solver(problem));
  expect(status).toBe('converged');
  expect(Math.hypot(x[0] - 2, x[1], x[2] + 1)).toBeLessThanOrEqual(bound);
});

it.each([highs, scs])('%o solves a problem with penalties', async (solver) => {
  // At x* = (1, 1) the first term is on its parabola with the slope −2, and the second on its bend with the slope −2.
  const penalties = [
    { kind: 'huber', D: [[1, 0]], d: 2, weight: 2, delta: 5 },
    { kind: 'quantile', D: [[-1, 1]], weight: 4, level: 0.25 },
  ];
  const fused = { F: { diagonal: [1, 1] }, g: [1, -1], penalties, lower: null };
  let last;
  for await (const iterate of solver(fused, { once: true })) last = iterate;
  [-2, -2].forEach((entry, i) => expect(last.z[i]).toBeCloseTo(entry, 2));
  const { status, x, bound } = await runAsync(fused, solver(fused));
  expect(status).toBe('converged');
  expect(Math.hypot(x[0] - 1, x[1] - 1)).toBeLessThanOrEqual(bound);
});

it('quadprog and the paper refuse l1', async () => {
  await expect(quadprog(problem).next()).rejects.toThrow('have no such form');
  expect(() => toPaperModel({ ...problem, lower: 0 })).toThrow('have no such form');
});
