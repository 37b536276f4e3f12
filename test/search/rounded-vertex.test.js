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

it('gives stationary multipliers where a bound and a row say the same but for rounding', () => {
  const problem = {
    H: [
      [5.1560475682699565, -0.5969077376950878, 0.9978712282550375, -0.20199396018509203],
      [-0.5969077376950878, 6.896974946758482, -0.26583711466293014, 1.3868263232617803],
      [0.9978712282550375, -0.26583711466293014, 2.13269610923334, 2.0130317029821954],
      [-0.20199396018509203, 1.3868263232617803, 2.0130317029821954, 3.2231486774929357],
    ],
    v: [5.563327090076555, 2.8126091358502783, 6.433737953886423, 10.569781822839637],
    A: [
      [2, 0.9882500936196918, 1.4240782886858812, 1.8064796572345267],
      [0, 0, 0, 0],
    ],
    b: [-5.910587584028918, 0],
    C: [
      [0, 0, 2, 0.4355211818675131],
      [0, 0, 0, 2],
      [0, 0, 0, 0],
      [0, 0, 0, 0.23156711651813522],
      [-1.8734212110119595, 0.8023232648941314, -0.6403862856278391, 1.0739530783409665],
    ],
    cLower: [-0.9072255117714577, -3.8003261951584433, 0, -0.4400152894205884, -1.9927162254437203],
    cUpper: [-0.810116967952829, null, null, null, null],
    lower: [-2.6626052437611767, null, null, -2.6296684386387703],
    upper: [0.8925573760342753, -0.2124484008073413, 1.1456430410551017, -0.9899123043497458],
  };
  const { x, u, y, w } = solve(problem, { epsilon: 1e-9 });
  const column = (M, j) => M.map((row) => row[j]);
  for (let j = 0; j < x.length; j++) {
    const balance = u[j] + plainDot(column(problem.A, j), y) + plainDot(column(problem.C, j), w);
    expect(balance).toBeCloseTo(plainDot(problem.H[j], x) + problem.v[j], 9);
  }
});
