// The key l1. The truth is the best of the exact minimisers on each orthant, where the term is linear.
import { describe, expect, it } from 'vitest';
import {
  barrier,
  certify,
  createCriterion,
  parseProblem,
  prepare,
  projectedGradient,
  run,
  solve,
} from '../../index.js';
import { exactRows, solveExactly } from '../support/oracle.js';
import { withRepeatedEntries } from '../support/problems.js';
import { createRandom, fill, forSeeds, overAllSeeds } from '../support/random.js';
import { abs, add, compare, dot, multiply, sign, square, subtract, sum, toNumber } from '../support/rational.js';

const largestOf = (list) => list.reduce((most, entry) => (compare(entry, most) > 0 ? entry : most), 0);

function truthOf(problem) {
  const { F = [], g = [], v, l1, lower, upper, A = [], b, C = [], cUpper } = problem;
  const column = (j) => F.map((row) => row[j]);
  const H = v.map((_, i) => v.map((_, j) => add(problem.H?.[i][j] ?? 0, dot(column(i), column(j)))));
  const linear = v.map((entry, j) => subtract(entry, dot(column(j), g)));
  const energy = (d) =>
    dot(
      d,
      H.map((row) => dot(row, d)),
    );
  const valueAt = (x) => sum([multiply(add(energy(x), dot(g, g)), 0.5), dot(linear, x), dot(l1, x.map(abs))]);
  const excesses = (x) => [
    ...x.flatMap((entry, j) => [
      lower[j] > -Infinity ? subtract(lower[j], entry) : 0,
      upper[j] < Infinity ? subtract(entry, upper[j]) : 0,
    ]),
    ...A.map((row, i) => abs(subtract(dot(row, x), b[i]))),
    ...C.map((row, i) => subtract(dot(row, x), cUpper[i])),
  ];
  let xStar;
  for (let orthant = 0; orthant < 2 ** v.length; orthant++) {
    const signs = v.map((_, j) => ((orthant >> j) & 1 ? -1 : 1));
    const [least, most] = [
      lower.map((side, j) => (signs[j] > 0 ? Math.max(side, 0) : side)),
      upper.map((side, j) => (signs[j] < 0 ? Math.min(side, 0) : side)),
    ];
    if (least.some((side, j) => side > most[j])) continue;
    const x = solveExactly({
      ...problem,
      H,
      v: linear.map((entry, j) => add(entry, signs[j] * l1[j])),
      lower: least,
      upper: most,
    });
    if (x && (!xStar || compare(valueAt(x), valueAt(xStar)) < 0)) xStar = x;
  }
  function squaredError(x, measure = 'distance') {
    const d = Array.from(x, (entry, j) => subtract(entry, xStar[j]));
    if (measure === 'max') return largestOf(d.map(square));
    if (measure === 'energy') return energy(d);
    if (measure === 'objective') return square(largestOf([abs(subtract(valueAt(x), valueAt(xStar))), ...excesses(x)]));
    return sum((measure.map?.map((row) => dot(row, d)) ?? measure.variables?.map((j) => d[j]) ?? d).map(square));
  }
  function expectTrue(x, { bound, lowerBound = 0 }, measure) {
    const error = squaredError(x, measure);
    expect(bound === Infinity || compare(square(bound), error) >= 0, 'FALSE: the bound is below the error').toBe(true);
    expect(compare(square(lowerBound), error), 'FALSE: lowerBound is above the error').toBeLessThanOrEqual(0);
  }
  return { xStar, value: valueAt(xStar), squaredError, expectTrue };
}

/** Strictly convex and feasible, with bounds of every kind, some weights of 0, and at times units far apart. */
function draw(random) {
  const n = random.integer(1, 4);
  const spread = random.pick([0, 0, 12]);
  const units = fill(n, () => 2 ** random.integer(-spread, spread));
  const row = () => units.map((unit) => random.real() / unit);
  const kinds = [
    [-Infinity, Infinity],
    [-Infinity, Infinity],
    [-0.7, 0.4],
    [0, Infinity],
    [-Infinity, 0],
    [0.1, 2],
    [-2, -0.3],
    [-0.25, -0.25],
  ];
  const ranges = units.map((unit) => random.pick(kinds).map((side) => side * unit));
  const inside = ranges.map(([least, most], j) => Math.min(Math.max(random.real() * units[j], least), most));
  const at = (coefficients) => toNumber(dot(coefficients, inside));
  const F = fill(n + 2, row);
  const gram = units.map((_, i) =>
    units.map((_, j) => F.reduce((total, entries) => total + entries[i] * entries[j], 0)),
  );
  const problem = {
    ...(random.chance(0.5) ? { F, g: F.map(() => random.real(-2, 2)) } : { H: gram }),
    v: row().map((entry) => random.pick([0, 1, 3]) * entry),
    l1: row().map((entry) => random.pick([0, 1, 1, 2]) * Math.abs(entry)),
    lower: ranges.map(([least]) => least),
    upper: ranges.map(([, most]) => most),
  };
  const [a, c] = [row(), row()];
  const hasFree = ranges.some(([least, most]) => least === -Infinity && most === Infinity);
  if (hasFree && random.chance(0.3)) return { ...problem, A: [a], b: [at(a)] };
  return random.chance(0.4) ? { ...problem, C: [c], cUpper: [at(c) + 0.1] } : problem;
}

const measuresFor = (random, n) => [
  'distance',
  'max',
  'energy',
  'objective',
  { variables: [n - 1] },
  { map: fill(2, () => fill(n, () => random.real())) },
];

describe('l1', () => {
  it('encloses the error in every measure, and the optimal value', () => {
    forSeeds(60, (random) => {
      const problem = draw(random);
      const truth = truthOf(problem);
      for (const measure of measuresFor(random, problem.v.length)) {
        const distance = random.pick([0, 1e-9, 1e-3, 2]);
        const x = truth.xStar.map((entry) => toNumber(entry) + distance * random.real());
        const certificate = certify(problem, { x }, { measure });
        expect(certificate.guarantee).toBe('proved');
        truth.expectTrue(x, certificate, measure);
        truth.expectTrue(certificate.best.x, certificate.best, measure);
        const [low, high] = certificate.objectiveBounds;
        expect(compare(low, truth.value) <= 0 && compare(truth.value, high) <= 0, 'FALSE: objectiveBounds').toBe(true);
        expect(certificate.bound).toBeLessThanOrEqual(1.01 * certificate.lowerBound + 1e-6);
      }
    });
  });

  it('solves with exact zeros, and with multipliers that balance the gradient', () => {
    let zeros = 0;
    forSeeds(60, (random) => {
      const problem = draw(random);
      const truth = truthOf(problem);
      const result = solve(problem, { epsilon: 1e-8, strict: random.chance(0.5) });
      expect([result.status, result.guarantee]).toEqual(['converged', 'proved']);
      truth.expectTrue(result.x, result);
      expect(result.x.map((entry) => entry === 0)).toEqual(truth.xStar.map((entry) => sign(entry) === 0));
      zeros += result.x.filter((entry) => entry === 0).length;
      expect(result.objective).toBeCloseTo(toNumber(truth.value), 8);
      const { H, F = [], g, v, A = [], C = [] } = problem;
      const { x, u, y, w } = result;
      const misfit = F.map((row, i) => subtract(dot(row, x), g[i]));
      x.forEach((_, j) => {
        const along = (M, z) =>
          toNumber(
            dot(
              M.map((row) => row[j]),
              z,
            ),
          );
        const terms = [along(H ?? [], x), along(F, misfit), v[j], -along(A, y), -along(C, w), -u[j]];
        expect(Math.abs(toNumber(sum(terms)))).toBeLessThanOrEqual(1e-8 * (1 + Math.hypot(...terms)));
      });
    });
    overAllSeeds(() => expect(zeros).toBeGreaterThan(20));
  });

  it('is true at every check of a loop and in hindsight, whatever the hints', () => {
    forSeeds(30, (random) => {
      const problem = draw(random);
      const truth = truthOf(problem);
      const [seen, isWrong] = [[], random.chance(0.3)];
      function* iterates() {
        for (const iterate of random.pick([barrier, projectedGradient])(problem)) {
          seen.push(Array.from(iterate.x));
          yield isWrong ? { ...iterate, u: iterate.u.map(() => random.real()) } : iterate;
        }
      }
      const { trace } = run(problem, iterates(), {
        maxIterations: 40,
        keepIterates: true,
        details: random.chance(0.5),
      });
      for (const row of trace.filter(({ refined }) => !refined)) {
        truth.expectTrue(seen[row.iteration - 1], row);
        truth.expectTrue(seen[row.iteration - 1], { bound: row.hindsightBound, lowerBound: row.hindsightLowerBound });
      }
    });
  });

  it('follows a path of weights, through 0 and back', () => {
    forSeeds(15, (random) => {
      const problem = draw(random);
      const prepared = prepare(problem);
      for (const weight of [2, 0.3, 0, 0.01]) {
        const result = solve(prepared.with({ l1: weight }));
        expect(result.status).toBe('converged');
        truthOf({ ...problem, l1: problem.v.map(() => weight) }).expectTrue(result.x, result);
      }
      expect(solve(prepared).x).toEqual(solve(problem).x);
      expect(prepared.lambda).toBe(prepare({ ...problem, l1: 0 }).lambda);
    });
  });

  it('takes sparse matrices whose repeated entries do not add up in doubles', () => {
    forSeeds(15, (random) => {
      const problem = draw(random);
      const sparse = { ...problem };
      for (const key of ['F', 'C'].filter((key) => key in problem)) {
        sparse[key] = withRepeatedEntries(random, problem[key]);
        problem[key] = exactRows(sparse[key]);
      }
      const result = solve(sparse, { epsilon: 0 });
      expect(result.guarantee).toBe('proved');
      truthOf(problem).expectTrue(result.x, result);
    });
  });

  it.each([1, -1])('does not round v ± l1, on the side %i', (side) => {
    // In doubles v + l1 is v, and x* would be 1.
    const problem = { F: [[1]], g: [side * (1 - 2 ** 40)], v: [-side * 2 ** 40], l1: 2 ** -20, lower: null };
    for (const strict of [false, true]) {
      const { bound, lowerBound, best } = certify(problem, { x: [side] }, { strict });
      expect(best.x).toEqual([side * (1 - 2 ** -20)]);
      expect(lowerBound <= 2 ** -20 && 2 ** -20 <= bound).toBe(true);
    }
  });

  it('measures to the nearest of many minimisers', () => {
    // They are x₀ + x₁ = −2 with both at most 0, and x₂ = 0.
    const problem = { F: [[1, 1, 0.25]], g: [-3], l1: 1, lower: null };
    for (const [x, error] of [
      [[-0.5, -1.5, 0], 0],
      [[-1, -1, 0.5], 0.5],
      [[1, -2, 0], 1],
      [[-2, -2, 0], Math.SQRT2],
    ]) {
      const { bound, lowerBound, mayBeMany } = certify(problem, { x }, { strict: true });
      expect(mayBeMany).toBe(true);
      expect(lowerBound <= error && error <= bound).toBe(true);
      expect(bound).toBeLessThan(error + 1e-6);
    }
  });

  it('proves a large dense H convex', () => {
    const random = createRandom(1);
    const F = fill(90, () => fill(80, () => random.integer(-9, 9)));
    const H = fill(80, (i) => fill(80, (j) => F.reduce((total, row) => total + row[i] * row[j], 0)));
    const rest = { v: fill(80, () => random.real(-9, 9)), l1: 3, lower: null };
    const [ofH, ofF] = [{ H }, { F }].map((matrix) => solve({ ...matrix, ...rest }, { epsilon: 1e-10 }));
    expect([ofH.guarantee, ofH.mayBeMany]).toEqual(['proved', undefined]);
    expect(Math.hypot(...ofH.x.map((entry, j) => entry - ofF.x[j]))).toBeLessThanOrEqual(2e-10);
  });

  // Soft thresholding gives x* = (2, 0, −1).
  const small = { H: { diagonal: [1, 1, 1] }, v: [-3, 0.5, 2], l1: 1, lower: null };

  it("names the user's variables", () => {
    expect(certify(small, { x: [2, 0, 1] }).worst).toEqual([{ variable: 2, value: 1, optimum: -1 }]);
    expect(certify({ ...small, lower: 0 }, { x: [2, 0, -1] }).message).toMatch('without the bound x ≥ 0');
    expect(certify(small, { x: [-2, 0, 1] }).message).toMatch('other sign of v');
    expect(solve({ v: [0.5, 2], l1: 1, lower: null }).message).toMatch(/without limit .* in x\[1\]$/);
    expect(solve({ ...small, lower: -1, upper: [1, 1, -2] }).message).toMatch('x[2] has the lower');
  });

  it('takes an assumed eigenvalue, and catches a wrong one', () => {
    const { guarantee, bound } = certify(small, { x: [2, 0.5, -1] }, { assume: { leastEigenvalue: 1 } });
    expect([guarantee, bound >= 0.5, bound < 0.51]).toEqual(['assumed', true, true]);
    expect(() => prepare(small, { assume: { leastEigenvalue: 3 } })).toThrow('has the curvature');
  });

  it('is read from JSON', () => {
    for (const l1 of [1, [1], [1, 1, 1], [[1], [1], [1]]]) {
      expect(solve(parseProblem(JSON.stringify({ ...small, l1 }))).x).toEqual([2, 0, -1]);
    }
  });

  it('names the cause of a refusal', () => {
    expect(() => prepare({ ...small, l1: -1 })).toThrow('l1 must be 0 or more, but is -1');
    expect(() => prepare({ ...small, l1: [1, -2, 0] })).toThrow('l1[1] must be 0 or more');
    expect(() => prepare({ ...small, l1: [1, 1] })).toThrow('l1 has length 2');
    expect(() => prepare({ ...small, l1: '1' })).toThrow('l1 must be a finite number');
    expect(() => prepare({ ...small, H: { diagonal: [1, 1, -1] } })).toThrow(/in x\[2\], so the problem is not convex/);
    expect(() => createCriterion(small, { refine: false })).toThrow('cannot go with `l1`');
  });
});
