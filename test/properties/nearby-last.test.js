import { expect, it } from 'vitest';
import { barrier, certify, run, solve } from '../../index.js';
import { plainDot } from '../support/problems.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { createTruth, insist, nudge } from '../support/truth.js';

/** Two rows that differ by 2^-power, as equalities or as a thin wedge, through a point of short numbers. */
function plantParallel(random) {
  const n = random.integer(2, 4);
  const number = () => random.integer(-8, 8) / 4;
  const [x, row, tilt] = [fill(n, number), fill(n, () => number() || 1), fill(n, number)];
  const power = random.integer(16, 44);
  const rows = [row, row.map((entry, j) => entry + tilt[j] * 2 ** -power)];
  const sides = rows.map((of) => plainDot(of, x));
  const constraints = random.chance(0.5)
    ? { A: rows, b: sides }
    : { C: rows, cLower: [sides[0], null], cUpper: [null, sides[1]] };
  const v = x.map((entry) => -entry + number() * random.pick([1, 2 ** -10]));
  return createTruth({ H: fill(n, (i) => fill(n, (j) => Number(i === j))), v, lower: null, ...constraints });
}

it('whatever strict proves on nearly parallel rows, the default proves too', () => {
  let proved = 0;
  forSeeds(80, (random) => {
    const truth = plantParallel(random);
    const { problem } = truth;
    const x = nudge(random, truth.xStar, 1e-3);
    for (const use of [
      (options) => solve(problem, options),
      (options) => run(problem, barrier(problem), options),
      (options) => ({ x, ...certify(problem, { x }, options) }),
    ]) {
      const [strict, lenient] = [use({ strict: true }), use({})];
      if (strict.status === undefined ? !(strict.bound < 1.02e-3) : strict.status !== 'converged') continue;
      proved++;
      insist(lenient.guarantee === 'proved', 'only strict proves', { problem, strict, lenient });
      truth.expectTrue(lenient.x, lenient);
    }
  });
  overAllSeeds(() => expect(proved).toBeGreaterThan(0));
});

it('rows that are only nearly parallel get the true minimiser, and never a nearby one', () => {
  forSeeds(120, (random) => {
    const truth = plantParallel(random);
    const result = solve(truth.problem);
    insist(result.status === 'converged' && result.guarantee === 'proved', 'not proved', { ...truth, ...result });
    truth.expectTrueWithBest(result.x, result);
  });
});

it('a huge variable excuses no contradiction among the others', () => {
  const H = fill(4, (i) => fill(4, (j) => Number(i === j)));
  const C = [
    [1, 1, 0, 0],
    [0, 1, 1, 0],
    [1, 2, 1, 0],
  ];
  const problem = { H, v: [0, 0, 0, -1e19], C, cLower: [1e-9, 1e-9, null], cUpper: [null, null, 1e-9], lower: null };
  expect(solve(problem, { relativeEpsilon: 1e-9 }).status).toBe('infeasible');
});
