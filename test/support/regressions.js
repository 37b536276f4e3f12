// Least squares of full rank, with columns in their own units. They are ill-conditioned, and never degenerate.
import { gram } from './convex.js';
import { truthOfDefinite } from './lemke.js';
import { plainDot, toCsc } from './problems.js';
import { fill } from './random.js';
import { toNumber } from './rational.js';

export const sparse = (M) =>
  toCsc(
    M.length,
    M[0].length,
    M.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : [[i, j, value]]))),
  );

/** An intercept, and columns that are up to 10^digits times further from 0 than they are wide; or powers of a year. */
function design(random, digits) {
  const n = random.integer(2, 5);
  const rows = n + random.integer(3, 10);
  if (digits > 6 && random.chance(0.3)) {
    const first = random.integer(1900, 2020);
    return fill(rows + 10, (i) => fill(Math.min(n, 4), (j) => (first + i) ** j));
  }
  const columns = fill(n, (j) => {
    const [unit, offset] = [10 ** random.integer(-9, 9), random.pick([0, 1, 1]) * 10 ** random.integer(0, digits)];
    const isBlank = (i) => offset === 0 && i > n && random.chance(0.6);
    return fill(rows, (i) => (j === 0 ? 1 : isBlank(i) ? 0 : unit * (offset + random.real())));
  });
  return fill(rows, (i) => columns.map((column) => column[i]));
}

/** Bounds and rows that leave room about a point near the free fit, and often cut that fit off. */
function constrain(random, problem) {
  const fit = truthOfDefinite(problem).xStar.map(toNumber);
  const inside = fit.map((entry) => entry * (1 + 0.3 * random.real()));
  const side = (value, room) => (random.chance(0.5) ? null : value + room * random.real(0.01, 0.2));
  const rows = (count) => fill(count, () => fit.map((entry) => random.real() / Math.abs(entry)));
  const [A, C] = [rows(random.integer(0, 1)), rows(random.integer(0, 2))];
  return {
    ...problem,
    lower: inside.map((entry) => side(entry, -Math.abs(entry))),
    upper: inside.map((entry) => side(entry, Math.abs(entry))),
    ...(A.length > 0 && { A, b: A.map((row) => plainDot(row, inside)) }),
    ...(C.length > 0 && { C, cLower: C.map((row) => plainDot(row, inside) - random.real(0.01, 0.1)) }),
  };
}

function leastSquares(random, digits = 9) {
  const F = design(random, digits);
  const size = 10 ** random.integer(-3, 6);
  const g = F.map((_, i) => size * (100 + 3 * i + 10 * random.real()));
  return { F, g, v: F[0].map(() => 0), lower: F[0].map(() => null) };
}

function normalEquations(random) {
  const { F, g, v, lower } = leastSquares(random, 5);
  return { H: gram(F, v.length), v: v.map((_, j) => -F.reduce((sum, row, i) => sum + row[j] * g[i], 0)), lower };
}

function hilbert(random) {
  const n = random.integer(6, 10);
  return {
    H: fill(n, (i) => fill(n, (j) => 1 / (i + j + 1))),
    v: fill(n, () => random.real()),
    lower: fill(n, () => null),
  };
}

const withSparseF = (problem) => ({ ...problem, F: sparse(problem.F) });

/** Each gives a problem for `truthOfDefinite`. */
export const REGRESSIONS = {
  'a free fit': leastSquares,
  'a fit with bounds and constraints': (random) => constrain(random, leastSquares(random)),
  'a sparse F with bounds and constraints': (random) => withSparseF(constrain(random, leastSquares(random))),
  'normal equations': normalEquations,
  'normal equations with bounds and constraints': (random) => constrain(random, normalEquations(random)),
  "Hilbert's matrix": hilbert,
};

/**
 * A large fit, built backwards in integers and then put in units that are powers of two, so that x is its minimiser
 * exactly. Every tenth column is 2^power times its neighbour, plus a little.
 */
export function plantLargeFit(random, { n, power, isSparse }) {
  const small = () => random.integer(-4, 4);
  // The first n rows are diagonally dominant, which gives full rank.
  const whole = fill(n + 20, (i) =>
    fill(n, (j) => (i === j ? (isSparse ? 20 : 4 * n) : !isSparse || Math.abs((i % n) - j) <= 2 ? small() : 0)),
  ).map((row) => row.map((entry, j) => (j % 10 === 1 ? entry + 2 ** power * row[j - 1] : entry)));
  const [point, misfit] = [fill(n, small), whole.map(small)];
  const u = fill(n, (j) => (j % 10 > 6 ? random.integer(1, 9) : 0));
  const a = fill(n, (j) => (j < 30 ? small() : 0));
  const unit = fill(n, () => 2 ** random.integer(-12, 12));
  const inUnits = (row) => row.map((entry, j) => entry / unit[j]);
  const F = whole.map(inUnits);
  const x = point.map((entry, j) => entry * unit[j]);
  const problem = {
    F: isSparse ? sparse(F) : F,
    g: whole.map((row, i) => plainDot(row, point) - misfit[i]),
    v: inUnits(u.map((entry, j) => entry + 3 * a[j] - whole.reduce((sum, row, i) => sum + row[j] * misfit[i], 0))),
    ...{ A: [inUnits(a)], b: [plainDot(a, point)], lower: x.map((entry, j) => (u[j] > 0 ? entry : null)) },
  };
  const objective = misfit.reduce((sum, entry) => sum + entry ** 2 / 2, 0) + plainDot(problem.v, x);
  return { problem, status: 'converged', xStar: x, value: objective, nearest: () => x };
}
