// Exactly degenerate problems that the dependencies prove, against truth in fractions, from 2 variables to 1,600.
import { describe, expect, it } from 'vitest';
import { barrier, certify, createCriterion, solve } from '../../index.js';
import { DEGENERATE } from '../support/degenerate.js';
import { plainDot, toCsc } from '../support/problems.js';
import { watchSteps } from '../support/progress.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { abs, add, compare, divide, square, subtract, sum, toNumber } from '../support/rational.js';
import { insist, nudge, take } from '../support/truth.js';
import { expectEnding, expectProved, REACHABLE } from '../support/verdicts.js';

it('small problems of every kind, by solve, certify and a loop', () => {
  let proved = 0;
  forSeeds(150, (random) => {
    const truth = random.pick(Object.values(DEGENERATE))(random);
    const { problem } = truth;
    const watch = watchSteps();
    expectEnding(truth, solve(problem, { ...REACHABLE, ...watch.options }));
    if (watch.finder() !== 'dependencies') return;
    proved++;
    const x = nudge(random, truth.xStar.map(toNumber), random.pick([3, 1e-4, 1e-9]));
    expectProved(truth, x, certify(problem, { x }));
    const criterion = createCriterion(problem, { epsilon: 1e-7 });
    for (const { x } of take(barrier(problem), 6)) {
      const check = criterion.check({ x });
      if (check.bound < Infinity) expectProved(truth, Array.from(x), check);
    }
  });
  overAllSeeds(() => expect(proved).toBeGreaterThan(20));
});

/**
 * Heights on a grid from weighted differences. The misfit circles one cell, so the minimisers are `heights` plus any
 * constant, which with `isBounded` is at least −1.
 */
function plantLevelling(random, side, { isGram, isBounded }) {
  const n = side * side;
  const heights = fill(n, (p) => (p === 0 ? 0 : random.integer(0, 64) / 8));
  const edges = fill(n, (p) => [
    [p, (p + 1) % side ? p + 1 : n],
    [p, p + side],
  ])
    .flat()
    .filter(([, q]) => q < n);
  const weights = edges.map(() => random.pick([1, 2, 3, 6]));
  const turn = { [[0, 1]]: 1, [[1, side + 1]]: 1, [[side, side + 1]]: -1, [[0, side]]: -1 };
  const misfit = edges.map((edge, i) => ((turn[edge] ?? 0) * 6) / weights[i]);
  const g = edges.map(([p, q], i) => weights[i] * (heights[q] - heights[p]) - misfit[i]);
  const entries = edges.flatMap(([p, q], i) => [
    [i, p, -weights[i]],
    [i, q, weights[i]],
  ]);
  const lower = isBounded ? -1 : null;
  if (!isGram)
    return { heights, value: plainDot(misfit, misfit) / 2, problem: { F: toCsc(edges.length, n, entries), g, lower } };
  // Second differences along a path, whose H no row dominates, leave a tilt free too. A first difference removes it.
  const rows = [
    ...fill(n - 2, (i) => [
      [i, 1],
      [i + 1, -2],
      [i + 2, 1],
    ]),
    ...edges.map(([p, q]) => [
      [p, -1],
      [q, 1],
    ]),
  ];
  const terms = rows.flatMap((row) => row.flatMap(([i, a]) => row.map(([j, b]) => [i, j, a * b])));
  const v = fill(n, () => 0);
  for (const [i, j, entry] of terms) v[i] -= entry * heights[j];
  return { heights, value: plainDot(v, heights) / 2, problem: { H: toCsc(n, n, terms), v, lower } };
}

/** The nearest minimiser in the distance. */
function nearestTo(x, { heights, problem }) {
  const mean = divide(sum(heights.map((height, p) => subtract(x[p], height))), heights.length);
  const shift = problem.lower !== null && compare(mean, -1) < 0 ? -1 : mean;
  return heights.map((height) => add(height, shift));
}

describe.each([{ side: 8, isBounded: true }, { side: 40 }, { side: 25, isBounded: true }, { side: 20, isGram: true }])(
  'a network with no fixed point: %o',
  ({ side, ...kind }) => {
    function plant(random) {
      const planted = plantLevelling(random, side, kind);
      return { ...planted, status: 'converged', nearest: (x) => nearestTo(x, planted) };
    }

    it('is proved by its dependencies, and not in rationals', () => {
      forSeeds(1, (random) => {
        const [truth, watch] = [plant(random), watchSteps()];
        const result = solve(truth.problem, { epsilon: 1e-9, ...watch.options });
        expectEnding(truth, result);
        expect([watch.finder(), watch.work('rationals'), result.mayBeMany]).toEqual(['dependencies', 0, true]);
      });
    });

    it('certify is within 10% of the distance from the nearest minimiser, on a bound too', () => {
      forSeeds(3, (random) => {
        const [truth, watch] = [plant(random), watchSteps()];
        const x = nudge(
          random,
          truth.heights.map((height) => height + (side % 2 ? -1.001 : 5)),
          random.pick([1e-2, 1e-7]),
        );
        const certificate = certify(truth.problem, { x }, watch.options);
        const error = expectProved(truth, x, certificate);
        insist(certificate.bound <= 1.1 * error, `loose for ${error}`, { bound: certificate.bound });
        expect(watch.work('rationals')).toBe(0);
      });
    });
  },
);

it('every measure holds', () => {
  forSeeds(4, (random) => {
    const planted = plantLevelling(random, 6, {});
    const { problem, heights, value } = planted;
    const x = nudge(random, heights, 1e-3);
    const d = x.map((entry, p) => subtract(entry, heights[p]));
    const { colPtr, rowIdx, values, rows } = problem.F;
    const image = fill(rows, () => 0);
    d.forEach((entry, j) => {
      for (let p = colPtr[j]; p < colPtr[j + 1]; p++) image[rowIdx[p]] += values[p] * toNumber(entry);
    });
    const sorted = d.toSorted(compare);
    const errors = [
      ['max', toNumber(subtract(sorted.at(-1), sorted[0])) / 2],
      [{ variables: [0, 1] }, Math.sqrt(toNumber(square(subtract(d[0], d[1]))) / 2)],
      [{ map: [heights.map((_, p) => [1, -1][p] ?? 0)] }, toNumber(abs(subtract(d[0], d[1])))],
      ['energy', Math.hypot(...image)],
      ['objective', Math.hypot(...image) ** 2 / 2],
    ];
    for (const [measure, error] of errors) {
      const watch = watchSteps();
      const { bound, lowerBound, objectiveBounds } = certify(problem, { x }, { measure, ...watch.options });
      expect([watch.finder(), watch.work('rationals')]).toEqual(['dependencies', 0]);
      expect(bound).toBeGreaterThanOrEqual(error * (1 - 1e-12));
      expect(bound).toBeLessThan(2e-2);
      expect(lowerBound).toBeLessThanOrEqual(error * (1 + 1e-12));
      expect(objectiveBounds[0] <= value && value <= objectiveBounds[1]).toBe(true);
    }
  });
});

it('a transport problem with many ties and a dependent row has the planted cost', () => {
  forSeeds(3, (random) => {
    const side = random.pick([12, 30]);
    const prices = fill(2 * side, () => random.integer(1, 9));
    const excess = fill(side * side, () => random.pick([0, 1, 2]));
    const plan = excess.map((more) => (more === 0 ? random.integer(0, 3) : 0));
    const ends = (j) => [j % side, side + Math.floor(j / side)];
    const v = excess.map((more, j) => more + prices[ends(j)[0]] + prices[ends(j)[1]]);
    const b = prices.map((_, i) => plan.reduce((total, amount, j) => total + amount * ends(j).includes(i), 0));
    const A = toCsc(
      2 * side,
      side * side,
      plan.flatMap((_, j) => ends(j).map((i) => [i, j, 1])),
    );
    const watch = watchSteps();
    const { status, objectiveBounds, x, bound } = solve({ v, A, b }, { epsilon: 1e-9, ...watch.options });
    expect([status, watch.finder()]).toEqual(['converged', 'dependencies']);
    expect(objectiveBounds[0] <= plainDot(v, plan) && plainDot(v, plan) <= objectiveBounds[1]).toBe(true);
    expect(Math.hypot(...x.filter((_, j) => excess[j] > 0))).toBeLessThanOrEqual(bound);
  });
});
