// The routes of large problems, forced on small ones whose exact minimiser is known.
import { describe, expect, it, vi } from 'vitest';
import { certify, createCriterion, solve } from '../../index.js';
import { expectWithin, gram, nearestMinimiser, plantConvex } from '../support/convex.js';
import { plainDot, plant } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';
import { squaredDistance } from '../support/rational.js';
import { createTruth, hasArrived, insist, nudge, sharpest } from '../support/truth.js';

const route = vi.hoisted(() => ({ isProducts: false, factors: 0 }));
vi.mock('../../src/search/cost.js', async (original) => ({
  ...(await original()),
  isCheap: () => false,
  prefersMatrixFree: () => route.isProducts,
  needsMatrixFree: () => route.isProducts,
}));
vi.mock('../../src/problem/kkt-layout.js', async (original) => {
  const layouts = await original();
  const counted = (name) => (structure, isMember, blocks) => {
    if (blocks !== 'rows') route.factors++;
    return layouts[name](structure, isMember, blocks);
  };
  return {
    ...layouts,
    ...Object.fromEntries(
      ['layOut', 'fullLayout', 'equalityLayout']
        .flatMap((name) => [name, `${name}InSteps`])
        .map((name) => [name, counted(name)]),
    ),
  };
});

/** Second differences with springs of any stiffness, over an obstacle, and perhaps under a budget. */
function plantChain(random) {
  const n = random.integer(3, 8);
  const H = gram(
    fill(n + 1, (i) => fill(n, (j) => (j === i ? 1 : j === i - 1 ? random.pick([-1, 1]) : 0))),
    n,
  );
  const x = fill(n, (j) => (j > 1 && random.chance(0.4) ? 0 : random.real(0.2, 2)));
  const [row, y] = [fill(n, () => random.real(0.5, 1)), random.chance(0.5) ? random.real() : 0];
  const v = x.map((entry, j) => (entry === 0 ? random.real(0.1, 1) : 0) + y * row[j] - plainDot(H[j], x));
  return createTruth({ H, v, ...(y !== 0 && { A: [row], b: [plainDot(row, x)] }) });
}

/** Feasible iterates that close in on x* by a fixed factor, exactly on the bounds that it is on. */
function* approach(random, { problem, xStar }, factor) {
  const d = xStar.map((entry) => (entry === 0 ? 0 : random.real(-0.05, 0.05)));
  if (problem.A) d[0] -= plainDot(problem.A[0], d) / problem.A[0][0];
  for (let size = 0.3; size > 1e-14; size *= factor) yield xStar.map((entry, j) => entry + size * d[j]);
}

describe.each([
  ['products', true],
  ['factors', false],
])('by %s', (_, isProducts) => {
  const forCases = (count, body) =>
    forSeeds(count, (random) => {
      Object.assign(route, { isProducts, factors: 0 });
      body(random);
    });

  it('a loop has a bound to watch from the start, and stops on time', () => {
    forCases(20, (random) => {
      const truth = plantChain(random);
      const epsilon = random.pick([1e-4, 1e-7, 1e-11]);
      const criterion = createCriterion(truth.problem, { epsilon });
      let [needed, check] = [Infinity];
      for (const x of approach(random, truth, random.pick([0.5, 0.9, 0.97]))) {
        check = criterion.check({ x });
        if (truth.expectTrue(x, check) <= 0.99 * epsilon) needed = Math.min(needed, check.iteration);
        insist(check.guarantee === 'proved', 'no bound', { ...truth, ...check });
        if (check.done) break;
      }
      insist(check.done && check.iteration <= 1.05 * needed + 2, 'late', { ...truth, ...check, needed, epsilon });
      expect(route.factors === 0).toBe(isProducts);
    });
  });

  it('solve and certify hold on any rows', () => {
    forCases(60, (random) => {
      const kind = random.pick(['regular', 'zero multipliers', 'fixed variables', 'singular H']);
      const truth = createTruth(plant(random, kind, random.pick(['dyadic', 'real'])).problem);
      const result = solve(truth.problem, { epsilon: 1e-7 });
      truth.expectTrue(result.x, result);
      insist(hasArrived(result), 'not converged', { ...truth, ...result });
      const x = nudge(random, truth.xStar, random.pick([1e-2, 1e-6]));
      const certificate = certify(truth.problem, { x });
      insist(sharpest(certificate).bound <= 1.1 * truth.expectTrue(x, certificate), 'loose', {
        ...truth,
        x,
        ...certificate,
      });
    });
  });

  it('many minimisers are bounded', () => {
    forCases(40, (random) => {
      const planted = plantConvex(random, { hold: 0.5, rows: 1 });
      const result = solve(planted.problem, { epsilon: 1e-7 });
      expectWithin(squaredDistance(result.x, nearestMinimiser(planted, result.x)), result, planted);
      insist(hasArrived(result), 'not converged', { ...planted, ...result });
    });
  });

  it('a true assumption gives true bounds', () => {
    forCases(30, (random) => {
      // `plant` adds a quarter of the identity to a Gram matrix.
      const truth = createTruth(plant(random, 'regular', 'dyadic').problem);
      const x = nudge(random, truth.xStar, 1e-4);
      const certificate = certify(truth.problem, { x }, { assume: { leastEigenvalue: random.pick([0, 0.01, 0.25]) } });
      expect(certificate.guarantee).toBe('assumed');
      expect(sharpest(certificate).bound).toBeLessThan(1.1 * truth.expectTrue(x, certificate));
    });
  });
});
