// The barrier method by itself, with no active set to finish its work.
import { expect, it } from 'vitest';
import { barrier, solve } from '../../index.js';
import { plainDot } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';

/** The number of iterates up to the first whose objective is right to nine digits; Infinity if there is none. */
function stepsTo(problem, objective) {
  let count = 0;
  for (const { x } of barrier(problem)) {
    count++;
    if (Math.abs(plainDot(problem.v, [...x]) - objective) <= 1e-9 * Math.abs(objective)) return count;
  }
  return Infinity;
}

/** A degenerate linear program in free variables, with a vertex and its multipliers planted in whole numbers. */
function planted(random, n = 30) {
  const whole = (most) => random.integer(-most, most);
  const x = fill(n, () => whole(5));
  const C = fill(3 * n, (i) => fill(n, (j) => (j === i % n ? 1 + (i % 3) : random.chance(0.1) ? whole(3) : 0)));
  const w = C.map((_, i) => (i < n ? 1 + (i % 4) : 0));
  const v = fill(n, (j) => C.reduce((sum, row, i) => sum + w[i] * row[j], 0));
  const cLower = C.map((row, i) => plainDot(row, x) - (i < 2 * n ? 0 : 7));
  const A = C.slice(0, n / 2);
  return [{ v, A, b: cLower.slice(0, n / 2), C, cLower, lower: null }, plainDot(v, x)];
}

it('takes as few steps whatever the units of a linear objective', () => {
  forSeeds(5, (random) => {
    const [problem, objective] = planted(random);
    for (const unit of [2 ** -40, 1, 2 ** 40])
      expect(stepsTo({ ...problem, v: problem.v.map((cost) => unit * cost) }, unit * objective)).toBeLessThan(20);
  });
});

it('takes a huge box around free variables for none', () => {
  forSeeds(5, (random) => {
    const [problem, objective] = planted(random);
    expect(stepsTo({ ...problem, lower: -1e10, upper: 1e10 }, objective)).toBeLessThan(20);
  });
});

it('grows from a start that is far too small', () => {
  // Each variable is at most twice the one before, so the last reaches 2³⁰.
  const C = fill(30, (i) => fill(31, (j) => (j === i ? 2 : j === i + 1 ? -1 : 0)));
  const problem = { v: fill(31, (j) => -Number(j === 30)), C, cLower: 0, upper: fill(31, (j) => (j ? null : 1)) };
  expect(stepsTo(problem, -(2 ** 30))).toBeLessThan(30);
});

it('finds a contradiction while x runs away along a ray', () => {
  forSeeds(5, (random) => {
    const [{ v, C, cLower }, objective] = planted(random);
    // No point beats the optimum, and the last variable can grow for ever.
    const rows = [...C, v.map((cost) => -cost)].map((row) => [...row, 0]);
    const problem = { v: [...v, -1], C: rows, cLower: [...cLower, 1 - objective], lower: [...v.map(() => null), 0] };
    const { status, iterations } = solve(problem);
    expect(status).toBe('infeasible');
    expect(iterations).toBeLessThan(20);
  });
});
