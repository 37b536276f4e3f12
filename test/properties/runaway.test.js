// Far from the origin, the rounding of a problem's terms is as large as its data. That must excuse nothing.
import { describe, it } from 'vitest';
import { certify, createCriterion, solve } from '../../index.js';
import { gram } from '../support/convex.js';
import { truthOf } from '../support/lemke.js';
import { plainDot } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';
import { toNumber } from '../support/rational.js';
import { insist } from '../support/truth.js';
import { expectAsGiven, expectEnding, expectProved, expectSmallMoves, MODES } from '../support/verdicts.js';

/** A direction d, and a maker of rows with a given product with d. */
function plantDirection(random) {
  const n = random.integer(2, 4);
  const d = fill(n, (j) => (j === 0 ? 1 : random.integer(-2, 2)));
  function withRate(rate) {
    const row = fill(n, (j) => (j === 0 ? 0 : (random.integer(1, 16) * random.pick([1, -1])) / 8));
    return row.with(0, rate - plainDot(row, d));
  }
  const B = fill(random.integer(1, n - 1), () => withRate(0));
  const curvature = random.chance(0.5) ? { F: B, g: B.map(() => random.integer(1, 5)) } : { H: gram(B, n) };
  return { d, B, withRate, flat: { ...curvature, lower: d.map(() => null) } };
}

/** Each gives a problem, and the direction in which its iterates run. */
const KINDS = {
  'an objective that falls without limit'(random) {
    const { d, withRate, flat } = plantDirection(random);
    return { d, problem: { ...flat, v: withRate(-random.pick([1, 2 ** -8])) } };
  },
  'an objective that rises gently from a row'(random) {
    const { d, withRate, flat } = plantDirection(random);
    return { d, problem: { ...flat, v: withRate(2 ** -8), C: [withRate(1)], cLower: [1] } };
  },
  'rows that contradict each other'(random) {
    const { d, B, withRate, flat } = plantDirection(random);
    const [a, c] = [withRate(0), withRate(0)];
    const C = [a, c, a.map((entry, j) => entry + c[j])];
    return { d, problem: { ...flat, v: B[0], C, cLower: [1, 1, null], cUpper: [null, null, random.pick([1, 1.99])] } };
  },
  'a line of minimisers'(random) {
    const { d, B, flat } = plantDirection(random);
    return { d, problem: { ...flat, v: B[0] } };
  },
};

function expectNothingExcused(truth, x, verdict) {
  const context = { problem: truth.problem, x, ...verdict };
  const { nearby } = verdict;
  expectAsGiven(truth, x, verdict);
  if (!nearby) return;
  insist(truth.status === 'converged', `"nearby" on a problem that is clearly ${truth.status}`, context);
  expectSmallMoves(truth.problem, verdict, truth.nearest(x).map(toNumber));
  // The data are short numbers, so a small move cannot bring the minimiser much nearer.
  const error = expectProved(truth, x, { bound: Number.MAX_VALUE, lowerBound: 0, guarantee: 'proved' });
  insist(nearby.bound >= error / 2 - 2 ** -40 * Math.hypot(...x), `the true error is ${error}`, context);
}

describe.each(Object.entries(KINDS))('iterates that run away, with %s', (_, make) => {
  it.each(MODES)('get no false comfort from a criterion, with %o', (mode) => {
    forSeeds(3, (random) => {
      const { problem, d } = make(random);
      const truth = truthOf(problem);
      const criterion = createCriterion(problem, { relativeEpsilon: 1e-6, ...mode });
      const start = d.map(() => random.real());
      for (let length = 1; length < 1e30; length *= 30) {
        const x = start.map((entry, j) => entry + length * d[j]);
        expectNothingExcused(truth, x, criterion.check({ x }));
      }
    });
  });

  it.each(MODES)('get the true ending from certify and solve, with %o', (mode) => {
    forSeeds(4, (random) => {
      const { problem, d } = make(random);
      const truth = truthOf(problem);
      const length = 10 ** random.integer(8, 24);
      const x = d.map((entry) => random.real() + length * entry);
      const certificate = certify(problem, { x }, mode);
      expectNothingExcused(truth, x, certificate);
      const ending = certificate.status ?? (certificate.bound < Infinity && 'converged');
      insist(ending === truth.status, `the ending should be ${truth.status}`, { problem, x, ...certificate });
      expectEnding(truth, solve(problem, { epsilon: 1e-9, relativeEpsilon: 1e-6, ...mode }));
    });
  });
});
