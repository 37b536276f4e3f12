// Hints may loosen a bound, and can never break it.
import { describe, expect, it } from 'vitest';
import { certify, createCriterion, solve } from '../../index.js';
import { DATA, KINDS } from '../support/problems.js';
import { forSeeds } from '../support/random.js';
import { createTruth, insist, nudge, plantTruth, sharpest } from '../support/truth.js';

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
  insist(sharpest(certificate).bound <= 1.1 * error, 'not within 10%', { problem, iterate, options, ...certificate });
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

describe('equalities that are dependent up to rounding', () => {
  // The third row is 1.8 times the first and −0.2 times the second, in decimals. The minimiser is (1, 2, 3, 4)/10.
  const A = [
    [2, 1.2, 1.7, -1.2],
    [0, 2, 1.9, 1.6],
    [3.6, 1.76, 2.68, -2.48],
  ];
  const x = [0.1, 0.2, 0.3, 0.4];
  const H = x.map((_, i) => x.map((_, j) => Number(i === j)));
  const problem = { H, v: x.map((entry) => -entry), A, b: [0.47, 1.61, 0.524] };

  it.each([1e4, 1e7, 1e9, 1e12])('do not let multipliers of %s that cancel move the answer', (size) => {
    const certificate = certify(problem, { x, y: [1.8 * size, -0.2 * size, -size] });
    createTruth({ ...problem, lower: 0 }).expectTrueWithBest(x, certificate);
    expect(sharpest(certificate).bound).toBeLessThan(1e-12);
  });
});
