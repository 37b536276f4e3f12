// Ill-conditioned problems without exact pivots, which would hide a fault of the route in double-double on small ones.
import { beforeEach, expect, it, vi } from 'vitest';
import { certify, solve } from '../../index.js';
import { truthOfDefinite } from '../support/lemke.js';
import { forSeeds, overAllSeeds } from '../support/random.js';
import { toNumber } from '../support/rational.js';
import { plantLargeFit, REGRESSIONS } from '../support/regressions.js';
import { insist } from '../support/truth.js';
import { expectEnding, expectProved, MODES } from '../support/verdicts.js';

const made = vi.hoisted(() => ({ preciseFactors: 0 }));
vi.mock('../../src/methods/exact-pivots.js', async (original) => ({
  ...(await original()),
  *pivotExactly() {
    yield 0;
  },
}));
vi.mock('../../src/linalg/ldl.js', async (original) => {
  const ldl = await original();
  return { ...ldl, createPreciseLdl: (symbolic) => (made.preciseFactors++, ldl.createPreciseLdl(symbolic)) };
});

beforeEach(() => void (made.preciseFactors = 0));

it.each(Object.entries(REGRESSIONS))('%s is proved', (_, make) => {
  forSeeds(7, (random) => {
    const truth = truthOfDefinite(make(random));
    const { problem } = truth;
    for (const mode of MODES) expectEnding(truth, solve(problem, { relativeEpsilon: 1e-8, ...mode }));
    const x = truth.xStar.map((entry) => toNumber(entry) * (1 + 1e-5 * random.real(0.5, 1)));
    const certificate = certify(problem, { x });
    const error = expectProved(truth, x, certificate);
    insist(certificate.bound <= 1.1 * error, `loose for ${error}`, { problem, x, ...certificate });
  });
});

it('the smallest ball that it can prove still holds the minimiser', () => {
  forSeeds(20, (random) => {
    const truth = truthOfDefinite(random.pick(Object.values(REGRESSIONS))(random));
    const result = solve(truth.problem, { epsilon: 0 });
    expectProved(truth, result.x, result);
  });
  overAllSeeds(() => expect(made.preciseFactors).toBeGreaterThan(0));
});

it.each([
  { n: 12, power: 30, isSparse: false },
  { n: 40, power: 28, isSparse: false },
  { n: 300, power: 32, isSparse: true },
])('a large fit is proved: %o', (kind) => {
  forSeeds(1, (random) => {
    const truth = plantLargeFit(random, kind);
    expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-8 }));
  });
  expect(made.preciseFactors).toBeGreaterThan(0);
});
