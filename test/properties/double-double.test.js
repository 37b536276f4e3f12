// Ill-conditioned problems, which must not fall to the rationals: those would hide a fault in double-double.
import { beforeEach, expect, it } from 'vitest';
import { certify, solve } from '../../index.js';
import { truthOfDefinite } from '../support/lemke.js';
import { watchSteps } from '../support/progress.js';
import { forSeeds, overAllSeeds } from '../support/random.js';
import { toNumber } from '../support/rational.js';
import { plantLargeFit, REGRESSIONS } from '../support/regressions.js';
import { insist } from '../support/truth.js';
import { expectEnding, expectProved, MODES } from '../support/verdicts.js';

let watch;
beforeEach(() => void (watch = watchSteps()));

it.each(Object.entries(REGRESSIONS))('%s is proved', (_, make) => {
  forSeeds(7, (random) => {
    const truth = truthOfDefinite(make(random));
    const { problem } = truth;
    for (const mode of MODES) expectEnding(truth, solve(problem, { relativeEpsilon: 1e-8, ...mode, ...watch.options }));
    const x = truth.xStar.map((entry) => toNumber(entry) * (1 + 1e-5 * random.real(0.5, 1)));
    const certificate = certify(problem, { x }, watch.options);
    expect(watch.work('rationals')).toBe(0);
    const error = expectProved(truth, x, certificate);
    insist(certificate.bound <= 1.1 * error, `loose for ${error}`, { problem, x, ...certificate });
  });
});

it('a ball at the level of rounding still holds the minimiser', () => {
  forSeeds(20, (random) => {
    const truth = truthOfDefinite(random.pick(Object.values(REGRESSIONS))(random));
    const result = solve(truth.problem, { relativeEpsilon: 2 ** -50, ...watch.options });
    expectProved(truth, result.x, result);
  });
  overAllSeeds(() => expect(watch.factorisations('double-double')).toBeGreaterThan(0));
});

it.each([
  { n: 12, power: 30, isSparse: false },
  { n: 40, power: 28, isSparse: false },
  { n: 300, power: 32, isSparse: true },
])('a large fit is proved: %o', (kind) => {
  forSeeds(1, (random) => {
    const truth = plantLargeFit(random, kind);
    expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-8, ...watch.options }));
  });
  expect(watch.finder()).toBe('double-double');
});
