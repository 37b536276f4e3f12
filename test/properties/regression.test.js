// A problem that is only ill-conditioned is "proved", and never "nearby".
import { describe, expect, it } from 'vitest';
import { certify, solve } from '../../index.js';
import { truthOfDefinite } from '../support/lemke.js';
import { forSeeds } from '../support/random.js';
import { toNumber } from '../support/rational.js';
import { plantLargeFit, REGRESSIONS } from '../support/regressions.js';
import { insist, norm, nudge } from '../support/truth.js';
import { expectEnding, expectProved, MODES } from '../support/verdicts.js';

function expectSharpCertificate(truth, x, mode) {
  const certificate = certify(truth.problem, { x }, mode);
  const error = expectProved(truth, x, certificate);
  const isSharp = certificate.bound <= 1.1 * error && certificate.lowerBound >= 0.9 * error;
  insist(isSharp, `loose for ${error}`, { problem: truth.problem, x, ...certificate });
}

describe.each(Object.entries(REGRESSIONS))('%s', (_, make) => {
  it('is solved to ten digits, by default and under strict', () => {
    forSeeds(7, (random) => {
      const truth = truthOfDefinite(make(random));
      for (const mode of MODES) {
        const result = solve(truth.problem, { relativeEpsilon: 1e-10, ...mode });
        expectEnding(truth, result);
        expect(result.mayBeMany).toBeUndefined();
      }
    });
  });

  it('gets a certificate within 10%', () => {
    forSeeds(4, (random) => {
      const truth = truthOfDefinite(make(random));
      const share = random.pick([1, 1e-4, 1e-9]);
      const x = truth.xStar.map((entry) => toNumber(entry) * (1 + share * random.pick([1, -1]) * random.real(0.5, 1)));
      for (const mode of MODES) expectSharpCertificate(truth, x, mode);
    });
  });
});

it.each([
  { n: 25, power: 28, isSparse: false },
  { n: 200, power: 30, isSparse: true },
])('a large fit is proved: %o', (kind) => {
  forSeeds(1, (random) => {
    const truth = plantLargeFit(random, kind);
    for (const mode of MODES) expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-9, ...mode }));
    expectSharpCertificate(truth, nudge(random, truth.xStar, 1e-6 * norm(truth.xStar)));
  });
});
