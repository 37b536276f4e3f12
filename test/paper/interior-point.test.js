import { describe, expect, it } from 'vitest';
import { transpose } from '../../src/linalg/csc.js';
import { dualForm, findInteriorPoint, fitInteriorPoint, primalPoint, theorem33, theta } from '../../src/paper/index.js';
import { fitsLpSolver, solveLp13 } from '../../src/paper/lp13.js';
import { readMatrix } from '../../src/problem/read-matrix.js';
import { distance, dot, forAll, identity, paperProblems, times } from './problems.js';

const withRows = (A, b, n = A[0].length) => ({ H: identity(n), v: new Array(n).fill(0), A, b });

describe('findInteriorPoint', () => {
  it('finds a positive point that meets Ax = b to rounding', () =>
    forAll(paperProblems(), ({ problem }) => {
      const { x, t } = findInteriorPoint(problem);
      expect(t).toBeGreaterThan(0);
      expect(t).toBe(Math.min(...x));
      expect(distance(times(problem.A, x), problem.b)).toBeLessThan(1e-13 * Math.hypot(...x));
    }));

  it.each([1e-12, 1, 1e12])('reaches the optimum of (13) at scale %s, with a repeated row', (scale) => {
    const row = [1, 2, 4];
    const { t } = findInteriorPoint(withRows([row, row.map((entry) => entry / 2 ** 40)], [scale, scale / 2 ** 40]));
    expect(t / scale).toBeCloseTo(1 / 7, 7);
  });

  it('turns to the barrier method past the size of the LP solver', () => {
    const row = Array.from({ length: 5000 }, (_, j) => 1 + (j % 7));
    const { x, t } = findInteriorPoint(withRows([row], [20_000]));
    expect(t).toBeGreaterThan(0.1);
    expect(dot(row, x)).toBeCloseTo(20_000, 7);
    expect(Array.isArray(x)).toBe(true);
  });

  // prettier-ignore
  it.each([
    ['no feasible point', [[1, 1]], [-1]],
    ['only x = 0', [[1, 1]], [0]],
    ['a variable that two rows force to 0', [[1, 3, 1], [1, 3, 0]], [1, 1]],
    ['rows that contradict each other', [[1, 1], [1, 1]], [1, 2]],
  ])('says that assumption (A) fails with %s', (_, A, b) => {
    expect(() => findInteriorPoint(withRows(A, b))).toThrow('Assumption (A)');
  });
});

it('fitInteriorPoint raises θ and lowers the bound', () => {
  const problem = { ...withRows([[1, 1, 1, 1, 1, 1]], [1]), v: [-1, -1, -1, -1, -1, 0] };
  const [dual, u, uniform] = [dualForm(problem), [0, 0, 0, 0, 0, 0.7], findInteriorPoint(problem).x];
  const fitted = fitInteriorPoint(dual, u, uniform);
  expect(theta(primalPoint(dual, u), fitted)).toBeGreaterThan(theta(primalPoint(dual, u), uniform));
  expect(theorem33(dual, u, fitted)).toBeLessThan(theorem33(dual, u, uniform));
});

describe('solveLp13', () => {
  const polyhedron = (M, lower, upper) => ({
    rows: transpose(readMatrix('M', M, lower.length - M.length)),
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
  });

  it.each([2 ** -60, 1, 2 ** 60])('takes free, fixed and upper-bounded variables at scale %s', (scale) => {
    // x₁ + x₂ + x₃ ≥ −5, x₁ ≤ −3 as a row, x₂ ≤ −1 and x₃ = 2 leave t = 1 at (−4, −2, 2).
    const scaled = (sides) => sides.map((side) => side * scale);
    const M = [
      [1, 1, 1],
      [1, 0, 0],
    ];
    const sides = [scaled([-5, -Infinity, -Infinity, -Infinity, 2]), scaled([Infinity, -3, Infinity, -1, 2])];
    const { x, t } = solveLp13(polyhedron(M, ...sides), 4 * scale);
    expect(distance([...x, t], scaled([-4, -2, 2, 1]))).toBeLessThan(1e-6 * scale);
  });

  it('stops at the cap, and keeps its digits beside a far bound', () => {
    const { x, t } = solveLp13(polyhedron([[1, 1]], [0.3, -1e19, 0], [0.3, Infinity, Infinity]), 3);
    expect(t).toBe(3);
    expect(x[0] + x[1]).toBeCloseTo(0.3, 6);
  });

  it('gives undefined for an empty polyhedron', () => {
    expect(solveLp13(polyhedron([[1]], [2, 0], [3, 1]), 1)).toBeUndefined();
  });

  it('gives up where the solver wanders', () => {
    let state = 1;
    const random = () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
    const x = Array.from({ length: 70 }, random);
    const M = Array.from({ length: 140 }, () => x.map(random));
    const lower = [...times(M, x).map((side) => side - 0.1), ...x.map(() => -Infinity)];
    const dense = polyhedron(
      M,
      lower,
      lower.map(() => Infinity),
    );
    expect(fitsLpSolver(dense)).toBe(true);
    expect(solveLp13(dense, 1)).toBeUndefined();
  });

  it('does not fit a box in 200 variables', () => {
    expect(fitsLpSolver(polyhedron([], new Array(200).fill(0), new Array(200).fill(1)))).toBe(false);
  });
});
