// Powers of two change no solution, so they may cost neither accuracy nor time.
import { describe, it } from 'vitest';
import { certify, createCriterion, projectedGradient, run, solve } from '../../index.js';
import { KINDS, plant, rescale } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';
import { createTruth, insist, nudge, take } from '../support/truth.js';

const SCALINGS = {
  nothing: () => ({}),
  'the objective': (power) => ({ objective: power() }),
  x: (power) => ({ x: power() }),
  'each row': (power) => ({ row: power }),
  everything: (power) => ({ objective: power(), x: power(), row: power }),
};

describe.each(Object.keys(SCALINGS))('with %s scaled by up to 2^±40', (name) => {
  const forScaled = (count, body) =>
    forSeeds(count, (random) => {
      const { problem, x } = plant(random, random.pick(Object.keys(KINDS)), 'dyadic');
      const scaling = SCALINGS[name](() => 2 ** random.pick([40, -40, random.integer(-40, 40)]));
      const truth = createTruth(rescale(problem, scaling));
      body(truth, (scaling.x ?? 1) * Math.max(1, Math.hypot(...x)), random, problem);
    });

  it('solve is as accurate and as quick', () => {
    forScaled(20, ({ problem, expectTrueWithBest }, unit, _, unscaled) => {
      const result = solve(problem, { epsilon: 1e-9 * unit });
      expectTrueWithBest(result.x, result);
      const plain = solve(unscaled, { epsilon: 1e-9 });
      const isAsGood = result.status === 'converged' && result.guarantee === plain.guarantee;
      const context = { problem, ...result, plain: [plain.guarantee, plain.iterations] };
      insist(isAsGood && result.iterations <= plain.iterations + 2, 'worse than without scaling', context);
    });
  });

  it('certify is within 10%', () => {
    forScaled(15, ({ problem, xStar, errorOf, expectTrueWithBest }, unit, random) => {
      const x = nudge(random, xStar, random.pick([1, 1e-4, 1e-9]) * unit);
      const certificate = certify(problem, { x });
      expectTrueWithBest(x, certificate);
      insist(certificate.bound <= 1.1 * errorOf(x), 'not within 10%', { problem, x, ...certificate });
    });
  });

  /** At most 5% + 2 iterations after the first from which the error stays below ε. */
  function expectOnTime({ problem, errorOf, expectTrue }, iterates, epsilon) {
    const due = iterates.findLastIndex(({ x }) => errorOf(x) > epsilon) + 2;
    const latest = Math.floor(1.05 * due + 2);
    if (due > iterates.length) return;
    const padded = fill(latest, (i) => iterates[Math.min(i, iterates.length - 1)]);
    const result = run(problem, padded, { epsilon });
    expectTrue(result.x, result);
    insist(result.status === 'converged', `late: due at ${due}`, { problem, epsilon, ...result });
  }

  it('a loop that holds only x stops on time', () => {
    forScaled(12, (truth, unit, random) => {
      const rate = random.pick([0.2, 0.7]);
      const iterates = fill(70, (i) => ({ x: nudge(random, truth.xStar, unit * rate ** i) }));
      expectOnTime(truth, iterates, random.pick([1e-3, 1e-9]) * unit);
    });
  });

  it('projected gradient stops on time, with and without multipliers', () => {
    forScaled(8, (truth, unit) => {
      const iterates = take(projectedGradient(truth.problem, { accelerated: true }), 150);
      expectOnTime(truth, iterates, 1e-6 * unit);
      expectOnTime(
        truth,
        iterates.map(({ x }) => ({ x })),
        1e-6 * unit,
      );
    });
  });
});

describe('near the ends of the range of doubles', () => {
  it('no bound is false', () => {
    forSeeds(40, (random) => {
      const { problem } = plant(random, random.pick(['regular', 'zero multipliers', 'singular H']), 'dyadic', 3);
      const [objective, x] = random.pick([
        [-1000, 0],
        [1000, 0],
        [0, -1040],
        [0, -530],
        [-500, -500],
        [500, -520],
        [900, 50],
      ]);
      const truth = createTruth(rescale(problem, { objective: 2 ** objective, x: 2 ** x }));
      const iterate = { x: nudge(random, truth.xStar, 2 ** (x - random.pick([0, 20, 50]))) };
      try {
        truth.expectTrueWithBest(iterate.x, certify(truth.problem, iterate));
        truth.expectTrue(iterate.x, createCriterion(truth.problem, { refine: false }).check(iterate));
      } catch (error) {
        // A refusal keeps the promise.
        if (error.code !== 'not-strictly-convex') throw error;
      }
    });
  });
});
