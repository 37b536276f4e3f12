// Hints may loosen a bound, and can never break it.
import { describe, it } from 'vitest';
import { certify, createCriterion, solve } from '../../index.js';
import { DATA, KINDS } from '../support/problems.js';
import { forSeeds } from '../support/random.js';
import { insist, nudge, plantTruth } from '../support/truth.js';

const MULTIPLIERS = {
  random: (random) => random.real(-10, 10),
  huge: (random) => random.double(50, 1022),
  tiny: (random) => random.double(-1074, -900),
  zero: () => 0,
  'wrong-signed': (_, right) => -right,
  'slightly wrong': (random, right) => right + 1e-9 * random.real(),
};

const INTERIOR_POINTS = {
  'on the boundary': (_, xStar) => xStar,
  'an ulp off the boundary': (random, xStar) => xStar.map((entry) => entry * (1 + random.pick([1, -1]) * 2 ** -52)),
  random: (random, xStar) => nudge(random, xStar, 1),
  huge: (random, xStar) => xStar.map(() => random.double(50, 1000)),
};

const anyTruth = (random) => plantTruth(random, random.pick(Object.keys(KINDS)), random.pick(Object.keys(DATA)));

function expectUnharmed({ problem, xStar, scale, expectTrue, expectTrueWithBest }, random, hints, options) {
  const points = [1, 1e-7, 0].map((distance) => nudge(random, xStar, distance * scale));
  for (const refine of [true, false]) {
    const criterion = createCriterion(problem, { ...options, epsilon: 0, refine });
    for (const x of points) expectTrue(x, criterion.check({ x, ...hints() }));
  }
  const iterate = { x: points[1], ...hints() };
  const certificate = certify(problem, iterate, options);
  const error = expectTrueWithBest(iterate.x, certificate);
  insist(certificate.bound <= 1.1 * error, 'not within 10%', { problem, iterate, options, ...certificate });
}

describe('hostile hints', () => {
  it.each(Object.keys(MULTIPLIERS))('multipliers that are %s', (name) => {
    forSeeds(15, (random) => {
      const truth = anyTruth(random);
      const { u, y, w } = solve(truth.problem);
      const spoil = (part) => part.map((right) => MULTIPLIERS[name](random, right));
      expectUnharmed(truth, random, () => ({ u: spoil(u), y: spoil(y), w: spoil(w) }), {});
    });
  });

  it.each(Object.keys(INTERIOR_POINTS))('an interior point that is %s', (name) => {
    forSeeds(15, (random) => {
      const truth = anyTruth(random);
      const { u, y, w } = solve(truth.problem);
      const interiorPoint = INTERIOR_POINTS[name](random, truth.xStar);
      expectUnharmed(truth, random, () => ({ u, y, w }), { interiorPoint });
    });
  });
});
