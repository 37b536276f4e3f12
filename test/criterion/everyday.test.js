// Problems as people type them: exactly degenerate, or with no minimiser beside something huge.
import { describe, expect, it } from 'vitest';
import { certify, solve } from '../../index.js';
import { PRIME, primeBelow } from '../../src/linalg/rational-modular.js';
import { gram } from '../support/convex.js';
import { truthOf } from '../support/lemke.js';
import { plainDot } from '../support/problems.js';
import { fill } from '../support/random.js';
import { expectEnding, expectProved, MODES, REACHABLE } from '../support/verdicts.js';

const zeros = (n) => fill(n, () => 0);
const fit = (F, g, lower = -Infinity) => ({ F, g, v: zeros(F[0].length), lower });
const wide = fill(3, (i) => fill(7, (j) => ((5 * i * i + 3 * j * j + i * j) % 13) - 6));
const lowRank = gram(
  [
    [40_009, -27_183, 31_415, 14_142],
    [17_320, 22_360, -26_457, 33_166],
  ],
  4,
);
const both = PRIME * primeBelow(PRIME);

const EXACT = {
  'a dummy for every group, beside an intercept': fit(
    fill(7, (i) => [1, i % 2, 1 - (i % 2), 2.3 + 0.7 * i * i]),
    [12, 15, 11, 19, 23, 22, 31],
  ),
  'a duplicate column': fit(
    fill(6, (i) => [i + 1, (i * i) % 5, i + 1]),
    [3, 1, 4, 1, 5, 9],
  ),
  'a wide exact fit': fit(wide, [1, -2, 7]),
  'a non-negative exact fit': fit(
    wide,
    wide.map((row) => plainDot(row, [2, 0, 0, 5, 0, 0, 0])),
    0,
  ),
  'low rank in long integers': { H: lowRank, v: lowRank.map((row) => -plainDot(row, [1, 2, 0, 3])) },
  'a row that is nearly parallel to an equality': {
    ...{
      H: [
        [4, 2],
        [2, 2],
      ],
      v: [-1, 3],
      A: [[1, 3]],
      b: [1],
      lower: -4,
      upper: 4,
    },
    ...{ C: [[1 + 2 ** -38, 3 - 2 ** -39]], cUpper: [1 - 2 ** -40] },
  },
  'a vertex on a nearly parallel row': {
    ...{
      H: [
        [5, 4],
        [4, 5],
      ],
      v: [-3, 3],
      A: [[1, 1]],
      b: [1],
      lower: [-1, -1],
      upper: [2, 3],
    },
    C: [
      [-2, 0],
      [3, 1],
      [1, 2],
      [0, -2],
      [1 + 2 ** -33, 1 - 3 * 2 ** -33],
    ],
    ...{ cLower: [-1, 0, 0, -2, null], cUpper: [0, null, null, null, 1 - 3 * 2 ** -33] },
  },
  'a cost parallel to a row': {
    v: [-3, -7, -2],
    C: [
      [3, 7, 2],
      [5, 1, 6],
    ],
    cUpper: [20, 31],
  },
  'a single feasible point, which is no double': {
    v: [1, 5],
    C: [
      [7, 0],
      [7, 2],
    ],
    cLower: [3, null],
    cUpper: [null, 3],
  },
  'a tied cover in hundreds of millions': {
    v: [1, 1, 1],
    C: [[1, 0, 1]],
    cLower: [7.3e8],
    lower: [4.1e8, 0, 9e7],
    upper: 6e8,
  },
  'a transport problem': {
    v: [2, 3, 2, 1, 2, 3],
    A: [
      [1, 1, 1, 0, 0, 0],
      [0, 0, 0, 1, 1, 1],
      [1, 0, 0, 1, 0, 0],
      [0, 1, 0, 0, 1, 0],
      [0, 0, 1, 0, 0, 1],
    ],
    b: [11, 9, 6, 8, 6],
  },
  // Exact arithmetic works modulo these.
  'a tie whose row is a multiple of one prime': { v: [1, 2], C: [[PRIME, 2 * PRIME]], cLower: [1] },
  'a tie whose row is a multiple of two primes': { v: [1, 2], C: [[both, 2 * both]], cLower: [1e12] },
};

describe.each(MODES)('with %o', (mode) => {
  const options = { ...REACHABLE, ...mode };

  it.each(Object.entries(EXACT))('%s is proved', (_, problem) => {
    const truth = truthOf(problem);
    const result = solve(problem, options);
    expect(result.status).toBe('converged');
    expectEnding(truth, result);
    const x = result.x.map((entry, j) => entry + Math.cos(j) / 100);
    const certificate = certify(problem, { x }, mode);
    expect(certificate.bound).toBeLessThan(1.1 * expectProved(truth, x, certificate));
  });

  it('an H that is convex only on the equalities is proved', () => {
    const rest = { v: [-3, 1, -2], A: [[1, 1, 0]], b: [0], lower: -5, upper: 5 };
    const truth = truthOf({
      ...rest,
      H: [
        [0, 0, 0],
        [0, 0, 0],
        [0, 0, 3],
      ],
    });
    expectEnding(truth, solve({ ...rest, H: { diagonal: [2, -2, 3] } }, options));
  });

  it('an H that is convex only on the equalities has its nearest minimiser found, or its ray', () => {
    const level = {
      H: [
        [0, 3],
        [3, 6],
      ],
      v: [1, 19],
      A: [[1, 1]],
      b: [-6],
      lower: [-5, null],
      upper: [-1, -2],
    };
    const rows = {
      C: [
        [3, 1],
        [1, 1],
        [-1, -1],
      ],
      cLower: [-13, -8, 6],
      cUpper: [null, -5, 6],
    };
    // The objective is constant on the equality.
    const { bound } = certify({ ...level, ...rows }, { x: [-1.005, -5.001] }, mode);
    expect(bound).toBeGreaterThan(0.006 / Math.SQRT2 - 1e-15);
    expect(bound).toBeLessThan(0.0046);

    const falling = {
      ...{
        H: [
          [8, 2, 6, 0],
          [2, -4, 6, 6],
          [6, 6, 0, -6],
          [0, 6, -6, -8],
        ],
        v: [-25, 15, -43, -26],
      },
      ...{ A: [[2, 2, 0, -2]], b: [14], lower: [2, 2, -2, -3], upper: [2, 4, null, -1] },
      ...{
        C: [
          [1, -2, 0, 3],
          [1, 2, 1, 3],
        ],
        cLower: [-11, -3],
        cUpper: [-10, null],
      },
    };
    expect(solve(falling, options).status).toBe('unbounded');
  });

  it('such an H has its nearest minimiser found beside a fixed variable', () => {
    const problem = {
      ...{
        H: [
          [3, -16, -9],
          [-16, 5, 4],
          [-9, 4, 15],
        ],
        v: [6, 0, 0],
        A: [[1, 2, -1]],
        b: [1],
      },
      ...{ C: [[1, -3, -2]], cUpper: [9], lower: [null, -1, -3], upper: [null, -1, null] },
    };
    // The minimisers are (t, −1, t − 3) for t ≥ 0.
    const x = [0.0028, -0.9987, -2.9992];
    const ratio = certify(problem, { x }, mode).bound / Math.hypot(0.001, 0.0013, 0.001);
    expect(ratio).toBeGreaterThan(1 - 1e-9);
    expect(ratio).toBeLessThan(1.1);
  });

  it('an H of rank two on 120 variables is proved', () => {
    const H = gram([fill(120, (j) => 1000 + j), fill(120, (j) => 3 * j - 50)], 120);
    const v = H.map((row) => -row[7]);
    const { guarantee, objectiveBounds, mayBeMany } = solve({ H, v, lower: null }, options);
    expect([guarantee, mayBeMany]).toEqual(['proved', true]);
    expect(objectiveBounds[0]).toBeLessThanOrEqual(-H[7][7] / 2);
    expect(objectiveBounds[1]).toBeGreaterThanOrEqual(-H[7][7] / 2);
    expect(objectiveBounds[1] - objectiveBounds[0]).toBeLessThan(1e-3);
  });

  it.each([
    [0.3, 1.1, 0.33],
    [0.7, 1.3, 0.91],
    [0.1, 3, 0.3],
  ])('a ray beside the tight row %d·%d = %d is decided', (a, upper, b) => {
    const problem = { v: [0, -1], A: [[a, 0]], b: [b], upper: [upper, null] };
    expectEnding(truthOf(problem), solve(problem, options));
  });

  it.each([1e12, 9e19])('an empty row is infeasible beside a limit of %d', (limit) => {
    const problem = {
      H: { diagonal: [2, 1] },
      C: [
        [1, 1],
        [0, 0],
      ],
      cLower: [null, 1e-3],
      cUpper: [limit, null],
    };
    expect(solve(problem, options).status).toBe('infeasible');
    expect(certify(problem, { x: [0, 0] }, mode).status).toBe('infeasible');
  });

  it.each([1e16, 1e30])('a saddle is refused beside an entry of %d', (entry) => {
    for (const H of [
      [
        [entry, 0, 0],
        [0, 1, 0],
        [0, 0, -1],
      ],
      [
        [entry, 1, 0],
        [1, 1, 2],
        [0, 2, 1],
      ],
    ])
      expect(() => solve({ H, lower: -2, upper: 2 }, options)).toThrow(/not convex/);
  });

  it.each([1, 0.7])('a network of conductance %d with a source and no sink is unbounded', (c) => {
    const H = fill(5, (i) => fill(5, (j) => (i === j ? (i % 4 ? 2 * c : c) : Math.abs(i - j) === 1 ? -c : 0)));
    const problem = { H, v: [0, -2, 0, 0, 0], lower: null };
    expect(solve(problem, { relativeEpsilon: 1e-6, ...mode }).status).toBe('unbounded');
  });
});
