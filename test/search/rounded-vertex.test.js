// Linear programs that are degenerate as typed, and whose rows and costs therefore disagree in their last digits.
import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { plainDot } from '../support/problems.js';
import { watchSteps } from '../support/progress.js';
import { fill, forSeeds } from '../support/random.js';

/** Transport in decimals, with marginals of very different sizes. Each route costs the sum of its two ends. */
function transport(random, unit, size = 5) {
  const flows = fill(size * size, (k) => random.real(1, 2) * 10 ** (5 - 2 * Math.floor(k / size)));
  const A = fill(2 * size, (i) =>
    flows.map((_, k) => Number(i < size ? Math.floor(k / size) === i : k % size === i - size)),
  );
  const prices = A.map(() => unit * random.real(1, 2));
  const b = A.map((row) => plainDot(row, flows));
  const v = flows.map((_, k) => prices[Math.floor(k / size)] + prices[size + (k % size)]);
  return [{ v, A, b }, plainDot(prices, b)];
}

it.each([1, 1e-12, 1e12])('floating point answers one whose costs are about %d', (unit) => {
  forSeeds(10, (random) => {
    const [problem, optimum] = transport(random, unit);
    const watch = watchSteps();
    const { status, objective } = solve(problem, { relativeEpsilon: 1e-9, ...watch.options });
    expect(['converged', 'nearby']).toContain(status);
    expect(objective / optimum).toBeCloseTo(1, 12);
    expect([watch.finder('nearby'), watch.finder('proved')]).toContain('barrier');
  });
});
