// Fits beyond double-double, which must not fall to the rationals: those would hide a fault in multiprecision.
import { beforeEach, expect, it } from 'vitest';
import { certify, solve } from '../../index.js';
import { truthAbout, truthOf, truthOfDefinite } from '../support/lemke.js';
import { watchSteps } from '../support/progress.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { add, divide, dot, multiply, subtract, toNumber } from '../support/rational.js';
import { expectAsGiven, expectEnding, expectProved } from '../support/verdicts.js';

let watch;
beforeEach(() => void (watch = watchSteps()));

const times = (F, x) => F.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));

/** A blur so wide that F is singular to within its last digits, and a signal with no noise. */
function deblurring(random, rows, n) {
  const width = random.real(1e3, 1e4);
  const F = fill(rows, (i) => fill(n, (j) => Math.exp(-(((i * n) / rows - j) ** 2) / width)));
  const x = fill(n, () => random.real(0.5, 1.5));
  return { x, problem: { F, g: times(F, x), v: fill(n, () => 0), lower: fill(n, () => 0) } };
}

const KINDS = {
  'x ≥ 0': () => ({}),
  'a box': (x) => ({ upper: x.map(() => 1.6) }),
  'an equality': (x) => ({ A: [x.map((_, j) => j % 3)], b: times([x.map((_, j) => j % 3)], x) }),
  'rows of C': (x) => {
    const C = fill(3, (i) => x.map((_, j) => Number(j === 2 * i) - Number(j === 2 * i + 1)));
    return { C, cLower: times(C, x).map((value) => value - 0.01), cUpper: times(C, x).map((value) => value + 0.01) };
  },
};

it.each(Object.entries(KINDS))('exact deblurring with %s is proved', (_, constraintsAt) => {
  forSeeds(4, (random) => {
    const { x, problem } = deblurring(random, 9, 8);
    const truth = truthOfDefinite({ ...problem, ...constraintsAt(x) });
    expectEnding(truth, solve(truth.problem, { relativeEpsilon: 2 ** -50, ...watch.options }));
    const near = truth.xStar.map((entry) => toNumber(entry) + 1e-6 * random.real(0.5, 1));
    const certificate = certify(truth.problem, { x: near }, watch.options);
    expect(certificate.bound).toBeLessThan(1.1 * expectProved(truth, near, certificate));
    expect(watch.work('rationals')).toBe(0);
  });
  overAllSeeds(() => expect(watch.factorisations('multiprecision')).toBeGreaterThan(0));
});

it('a wide fit with no residual is proved', () => {
  forSeeds(4, (random) => {
    const truth = truthOf(deblurring(random, 7, 9).problem);
    expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-8, ...watch.options }));
  });
  overAllSeeds(() => expect(watch.factorisations('multiprecision')).toBeGreaterThan(0));
});

/** Each variable is tied to `rate` times the one before, so the condition number is that to the power of n. */
function chain(n, rate, x) {
  const F = fill(n, (i) => fill(n, (j) => (i === j ? 1 : i === j + 1 ? -rate : 0)));
  return { F, g: times(F, x), v: fill(n, () => 0), lower: fill(n, () => null) };
}

it.each([30, 60, 120])('the precision grows with a condition number of 3^%i', (n) => {
  const x = fill(n, (j) => (j % 5) - 2);
  const truth = truthAbout(chain(n, 3, x), x, true);
  expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-8, strict: true, ...watch.options }));
  expect(watch.finder()).toBe('multiprecision');
});

it('a matrix beyond every precision gets no false bound', () => {
  const x = fill(20, (j) => (j % 5) - 2);
  const truth = truthAbout(chain(20, 2 ** 24 + 1, x), x, true);
  const result = solve(truth.problem, { relativeEpsilon: 1e-8, ...watch.options });
  expectAsGiven(truth, result.x, result);
  expect(watch.factorisations('multiprecision')).toBeGreaterThan(2);
  expect(watch.finder()).not.toBe('multiprecision');
});

it('a minimiser that owes its length to the last digits is not sought', () => {
  forSeeds(3, (random) => {
    const F = fill(40, () => random.integer(0, 300) / 10).map((celsius) => [1, celsius, 1.8 * celsius + 32]);
    const result = solve({ F, g: F.map(() => random.real()), lower: null }, watch.options);
    expect([result.status, watch.factorisations('multiprecision')]).toEqual(['nearby', 0]);
  });
});

it('the same columns with no noise have a short minimiser, which is returned', () => {
  forSeeds(3, (random) => {
    const F = fill(40, () => random.integer(0, 300) / 10).map((celsius) => [1, celsius, 1.8 * celsius + 32]);
    const truth = truthOfDefinite({ F, g: times(F, [1.1, 2.3, 0.7]), v: [0, 0, 0], lower: [null, null, null] });
    expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-8, ...watch.options }));
    expect(watch.finder()).toBe('multiprecision');
  });
});

it('a polynomial fit with a large misfit needs no more than double-double', () => {
  forSeeds(3, (random) => {
    const F = fill(30, (i) => fill(14, (j) => (i / 29) ** j));
    const truth = truthOfDefinite({
      F,
      g: F.map(() => random.real()),
      v: fill(14, () => 0),
      lower: fill(14, () => null),
    });
    expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-13, ...watch.options }));
    expect(watch.finder()).toBe('double-double');
  });
});

/** A binomial blur beside an intercept and two dummies. All is whole, so x + t(0, …, 0, 1, −1, −1) are the minimisers. */
function blurWithDummies(random, n, order) {
  let kernel = [1];
  for (let t = 0; t < order; t++) kernel = [...kernel, 0].map((entry, i) => entry + (kernel[i - 1] ?? 0));
  const F = fill(n + 4, (i) => [...fill(n, (j) => (i < n && kernel[i - j + order / 2]) || 0), 1, i % 2, 1 - (i % 2)]);
  const x = fill(n + 3, () => random.integer(1, 5));
  const flat = x.map((_, j) => (j < n ? 0 : j === n ? 1 : -1));
  function nearest(to) {
    const t = divide(subtract(dot(flat, to), dot(flat, x)), 3);
    return x.map((entry, j) => add(entry, multiply(t, flat[j])));
  }
  return { problem: { F, g: times(F, x), lower: null }, status: 'converged', value: 0, xStar: x, flat, nearest };
}

it.each([
  { order: 8, finder: 'dependencies' },
  { order: 20, finder: 'multiprecision' },
])('an ill-conditioned fit with dummies is proved, and so is its nearest minimiser: %o', ({ order, finder }) => {
  forSeeds(1, (random) => {
    const truth = blurWithDummies(random, 80, order);
    expectEnding(truth, solve(truth.problem, { relativeEpsilon: 1e-8, ...watch.options }));
    expect(watch.finder()).toBe(finder);
    const x = truth.xStar.map((entry, j) => entry + 7 * truth.flat[j] + 1e-6 * random.real());
    const certificate = certify(truth.problem, { x }, watch.options);
    expect(certificate.bound).toBeLessThan(1.1 * expectProved(truth, x, certificate));
  });
});
