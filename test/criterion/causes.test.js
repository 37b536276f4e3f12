// A message names the real cause, and a bound for a nearby problem cannot be misread.
import { describe, expect, it } from 'vitest';
import { certify, solve } from '../../index.js';
import { expectWithin, globalMinimisers, gram, writeOut } from '../support/convex.js';
import { truthOfDefinite } from '../support/lemke.js';
import { plainDot } from '../support/problems.js';
import { createRandom, fill, forSeeds, overAllSeeds } from '../support/random.js';
import { squaredDistance, toNumber } from '../support/rational.js';
import { hasArrived, norm } from '../support/truth.js';
import { expectAsGiven, expectEnding, expectSmallMoves } from '../support/verdicts.js';

const named = (message, pattern = /x\[\d+\]/g) => message?.match(pattern);
const typed = (value) => Number(value.toFixed(6));

/** The columns are an intercept, °C, an unrelated one, and °F. */
function temperatures(random) {
  const F = fill(14, () => random.integer(-50, 300) / 10).map((c) => [
    1,
    c,
    random.integer(0, 99),
    typed(1.8 * c + 32),
  ]);
  return { F, g: F.map(() => random.integer(90, 150)), v: [0, 0, 0, 0], lower: null };
}

describe('°C beside °F', () => {
  it('is "nearby" at the fit without °F, and the message names the columns', () => {
    forSeeds(5, (random) => {
      const problem = temperatures(random);
      const meant = truthOfDefinite({
        ...problem,
        F: problem.F.map((row) => row.slice(0, 3)),
        v: [0, 0, 0],
        lower: -Infinity,
      });
      const result = solve(problem);
      expect(result).toMatchObject({ status: 'nearby' });
      expect(result.objective).toBeCloseTo(toNumber(meant.value), 6);
      expectSmallMoves(problem, result, result.x);
      expectAsGiven(truthOfDefinite({ ...problem, lower: -Infinity }), result.x, result);
      for (const { message } of [result, certify(problem, { x: result.x })]) {
        expect(named(message)).toEqual(['x[0]', 'x[1]', 'x[3]']);
        expect(message).toMatch(/dependent.*problem as given/);
      }
    });
  });

  it('under strict has the minimiser as given, however far, which is "proved" by default too', () => {
    forSeeds(3, (random) => {
      const problem = temperatures(random);
      const truth = truthOfDefinite({ ...problem, lower: -Infinity });
      const result = solve(problem, { strict: true, relativeEpsilon: 1e-9 });
      expectEnding(truth, result);
      expect(norm(result.x)).toBeGreaterThan(1e9);
      expect(certify(problem, { x: result.x }).guarantee).toBe('proved');
    });
  });

  it('is blamed when that minimiser is too long for the target', () => {
    const result = solve(temperatures(createRandom(1)), { strict: true, epsilon: 1e-9 });
    expect(result).toMatchObject({ status: 'precision-limit', guarantee: 'proved' });
    expect(result.message).toMatch(/finer than doubles.*dependent.*as given \d\.\de\+\d\d from/);
    expect(named(result.message)).toEqual(['x[0]', 'x[1]', 'x[3]']);
  });
});

it('rows that are dependent but for their last digits are named', () => {
  const A = [
    [0.1, 0.7, 0.3, 0],
    [0, 0, 1, 1],
    [0.3, 2.1, 0.9, 0],
  ];
  const problem = { H: { diagonal: [1, 1, 1, 1] }, v: [1, -2, 3, 1], A, b: [1.1, 2, 3.3], lower: null };
  const result = solve(problem);
  expect(result).toMatchObject({ status: 'nearby' });
  expect(named(result.message, /row \d+ of [AC]/g)).toEqual(['row 0 of A', 'row 2 of A']);
  expect(result.message).toMatch(/problem as given/);
  expectAsGiven(truthOfDefinite({ ...problem, H: gram([], 4).map((row, j) => row.with(j, 1)) }), result.x, result);
});

describe('"precision-limit"', () => {
  it('blames the target where doubles cannot hold x*', () => {
    const result = solve({ H: [[3]], v: [-1] }, { epsilon: 1e-20 });
    expect(result).toMatchObject({ status: 'precision-limit', guarantee: 'proved', x: [1 / 3] });
    expect(result.message).toMatch(/finer than doubles/);
  });

  it('blames H, and not the target, where it is convex only up to rounding', () => {
    const H = gram([[0.1, 0.7, 0.3, 0.9, 1.3]], 5);
    const result = solve({ H, v: H[0].map((entry) => -entry), lower: null }, { strict: true });
    expect(result).toMatchObject({ status: 'precision-limit', guarantee: 'none' });
    expect(result.message).toMatch(/H is proved convex only once its diagonal has risen.*Without `strict`/);
    expect(result.message).not.toMatch(/finer than doubles|broke down/);
  });
});

describe('an H in single precision', () => {
  /** A Gaussian kernel on points so close that rounding leaves it indefinite. */
  function kernelProblem(random, n = 30, width = 1) {
    const points = fill(n, () => width * random.real());
    const H = points.map((a) => points.map((b) => Math.fround(Math.exp(-((a - b) ** 2)))));
    const weights = points.map(() => random.real(0.2, 0.8));
    return { H, v: H.map((row) => -plainDot(row, weights)), upper: 1 };
  }
  const refusal = expect.objectContaining({ code: 'not-strictly-convex' });

  it('is "nearby", with a message and a rise of its diagonal at that rounding', () => {
    forSeeds(2, (random) => {
      const problem = kernelProblem(random);
      const result = solve(problem);
      expect(result).toMatchObject({ status: 'nearby' });
      for (const {
        message,
        nearby: { hPerturbation },
      } of [result, certify(problem, { x: result.x })]) {
        expect(message).toMatch(/single precision/);
        expect(hPerturbation).toBeGreaterThan(2 ** -30);
        expect(hPerturbation).toBeLessThan(2 * 30 * 2 ** -24);
      }
      // The point is stationary, up to the moves.
      const {
        x,
        nearby: { bound, hPerturbation, vPerturbation },
      } = result;
      problem.H.forEach((row, j) => {
        const gradient = plainDot(row, x) + problem.v[j];
        const unmet = x[j] === 0 ? -gradient : x[j] === 1 ? gradient : Math.abs(gradient);
        expect(unmet).toBeLessThan(hPerturbation + vPerturbation + 30 * bound + 1e-12);
      });
    });
  });

  it('is "nearby" on a kernel that is hard for the search in floating point', () => {
    expect(solve(kernelProblem(createRandom(8)))).toMatchObject({ status: 'nearby' });
  });

  it('is "proved" only of the global minimiser', () => {
    let proved = 0;
    forSeeds(3, (random) => {
      const problem = { ...kernelProblem(random, 5, 0.05), v: fill(5, () => random.real(-3, 0)) };
      const result = solve(problem);
      expect(hasArrived(result)).toBe(true);
      if (result.bound === Infinity) return;
      proved++;
      for (const x of globalMinimisers(writeOut(problem)))
        expectWithin(squaredDistance(result.x, x), { ...result, nearby: undefined, status: undefined }, { problem });
    });
    overAllSeeds(() => expect(proved).toBeGreaterThan(0));
  });

  it('is refused under strict', () => {
    const attempt = () => solve(kernelProblem(createRandom(1)), { strict: true });
    expect(attempt).toThrow(refusal);
    expect(attempt).toThrow(/single precision/);
  });

  it('is refused where its curvature is beyond that rounding, also beside a huge entry', () => {
    const problem = kernelProblem(createRandom(1));
    const H = problem.H.map((row, i) => row.with(i, Math.fround(row[i] - 1e-3)));
    expect(() => solve({ ...problem, H })).toThrow(refusal);
    H[0][0] = Math.fround(1e9 / 7);
    expect(() => solve({ ...problem, H })).toThrow(refusal);
  });

  it('is not what doubles with the same curvature are taken for', () => {
    const problem = kernelProblem(createRandom(1));
    expect(() => solve({ ...problem, H: problem.H.map((row) => row.map((entry) => entry / 3)) })).toThrow(refusal);
  });

  // Each has the determinant −1, and so a curvature that the rounding of single precision could explain.
  it.each([2048, 5000, 65_000])('is not what integers near %d are taken for', (k) => {
    expect(() =>
      solve({
        H: [
          [k - 1, k],
          [k, k + 1],
        ],
        v: [1, -1],
        lower: -1,
        upper: 1,
      }),
    ).toThrow(refusal);
  });
});
