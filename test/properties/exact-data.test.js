// Set-up must not round the data. An ill-conditioned H turns one lost bit into an error that the oracle sees.
import { describe, it } from 'vitest';
import { certify, prepare, solve } from '../../index.js';
import { plant, withRepeatedEntries } from '../support/problems.js';
import { forSeeds } from '../support/random.js';
import { createTruth, hasArrived, insist } from '../support/truth.js';

const CHANGES = {
  'repeated entries in H': (random, { H }) => ({ H: withRepeatedEntries(random, H) }),
  'repeated entries in A and C': (random, { A, C }) => ({
    ...(A && { A: withRepeatedEntries(random, A) }),
    ...(C && { C: withRepeatedEntries(random, C) }),
  }),
  'asymmetry at rounding level': (random, { H }) => ({
    H: H.map((row, i) => row.map((entry, j) => (i < j ? entry * (1 + random.integer(-2, 2) * 2 ** -52) : entry))),
  }),
};

function expectSolved(given, { problem, scale, xStar, expectTrueWithBest }) {
  const result = solve(given, { epsilon: 1e-9 * scale });
  expectTrueWithBest(result.x, result);
  insist(hasArrived(result), 'not converged', { problem, ...result });
  expectTrueWithBest(xStar, certify(given, { x: xStar }));
}

describe.each(['regular', 'ill-conditioned H', 'indefinite H', 'fixed variables', 'zero multipliers'])('%s', (kind) => {
  it.each(Object.keys(CHANGES))('with %s', (name) => {
    forSeeds(6, (random) => {
      const { problem } = plant(random, kind, 'real');
      const changed = { ...problem, ...CHANGES[name](random, problem) };
      expectSolved(changed, createTruth(changed));
    });
  });

  it('with new vectors for prepared matrices', () => {
    forSeeds(4, (random) => {
      const { problem, x } = plant(random, kind, 'dyadic');
      const prepared = prepare(problem);
      const v = problem.v.map((entry) => entry + random.real());
      const fixed = { lower: [x[0], ...problem.lower.slice(1)], upper: [x[0], ...problem.upper.slice(1)] };
      for (const changes of [{ v }, { v, ...fixed }, {}]) {
        expectSolved(prepared.with(changes), createTruth({ ...problem, ...changes }));
      }
    });
  });
});
