// Each kind of problem, through each way of using the library.
import { describe, it } from 'vitest';
import { barrier, certify, createCriterion, projectedGradient, solve } from '../../index.js';
import { DATA, KINDS, plainDot } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';
import { hasArrived, insist, norm, nudge, plantTruth, sharpest, take } from '../support/truth.js';

/** Stationarity, signs and complementarity, in the problem as given. */
function expectKkt(problem, { x, y, w, u }) {
  const { H, v, A = [], C = [], cLower, cUpper, lower, upper } = problem;
  const column = (M, j) => M.map((row) => row[j]);
  const must = (holds, claim) => insist(holds, claim, { problem, x, y, w, u });
  const tolerance = 1e-7 * (1 + norm(v));
  const residual = x.map(
    (_, j) => plainDot(H[j], x) + v[j] - plainDot(column(A, j), y) - plainDot(column(C, j), w) - u[j],
  );
  must(norm(residual) <= tolerance, 'the multipliers are not stationary');
  const complement = (z, value, least, most) => {
    const side = z > 0 ? least : most;
    must(z === 0 || side !== null, 'a multiplier belongs to a side that is not there');
    must(z === 0 || Math.abs(z * (value - side)) <= tolerance, 'an inactive constraint has a multiplier');
  };
  u.forEach((z, j) => complement(z, x[j], lower[j], upper[j]));
  w.forEach((z, i) => complement(z, plainDot(C[i], x), cLower[i], cUpper[i]));
}

describe.each(Object.keys(KINDS))('%s', (kind) => {
  describe.each(Object.keys(DATA))('with %s data', (data) => {
    const forTruths = (count, body) => forSeeds(count, (random) => body(plantTruth(random, kind, data), random));

    it('solve proves 1e-9, with multipliers', () => {
      forTruths(5, ({ problem, scale, expectTrueWithBest }) => {
        const result = solve(problem, { epsilon: 1e-9 * scale });
        expectTrueWithBest(result.x, result);
        insist(hasArrived(result) && sharpest(result).bound <= 1e-9 * scale, 'not converged', { problem, ...result });
        // With dyadic data x* is a vector of doubles, so even a problem with no interior can be proved feasible.
        if (data === 'dyadic') {
          insist(result.status === 'converged', 'not "proved"', { problem, ...result });
        }
        expectKkt(problem, result);
      });
    });

    it('certify is within 10% from x alone', () => {
      forTruths(3, ({ problem, xStar, scale, expectTrueWithBest }, random) => {
        for (const distance of [10, 1e-2, 1e-8]) {
          const x = nudge(random, xStar, distance * scale);
          const certificate = certify(problem, { x });
          const error = expectTrueWithBest(x, certificate);
          const { bound, lowerBound } = sharpest(certificate);
          const isSharp = bound <= 1.1 * error && lowerBound >= 0.9 * error;
          insist(isSharp, 'not within 10%', { problem, x, ...certificate });
        }
      });
    });

    it('strict gives "proved" or nothing', () => {
      forTruths(2, ({ problem, scale, expectTrueWithBest }) => {
        const result = solve(problem, { epsilon: 1e-9 * scale, strict: true });
        expectTrueWithBest(result.x, result);
        insist(result.status !== 'nearby' && !result.nearby, '"nearby" under strict', { problem, ...result });
      });
    });

    it('no bound is false at any iterate, long past convergence too', () => {
      forTruths(2, ({ problem, xStar, scale, expectTrue }, random) => {
        const path = take(barrier(problem), 60);
        const steps = take(projectedGradient(problem, { accelerated: random.chance(0.5) }), 600);
        const sampled = steps.filter((_, i) => i < 12 || i % 40 === 0 || i === steps.length - 1);
        const beyond = fill(4, (i) => ({ ...path.at(-1), x: nudge(random, xStar, i * 1e-16 * scale) }));
        for (const iterates of [path, sampled]) {
          for (const refine of [true, false]) {
            const criterion = createCriterion(problem, { epsilon: 0, refine });
            for (const iterate of [...iterates, ...beyond]) expectTrue(iterate.x, criterion.check(iterate));
          }
        }
      });
    });
  });
});
