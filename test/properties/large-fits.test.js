// Fits whose KKT matrix is too large to factor. The minimiser is planted: whole numbers over 3, so that no double is it.
import { expect, it } from 'vitest';
import { certify, createCriterion, solve } from '../../index.js';
import { fill, forSeeds } from '../support/random.js';
import { compare, divide, square, squaredDistance } from '../support/rational.js';

/**
 * `columns` lists the [row, value] of F / 3, `ridge` is the diagonal of H / 3, and `thirds` is 3x*. v is chosen to make
 * the gradient at x* equal to `slope`. All sums are of small multiples of 1/4, and so exact.
 */
function plantFit(random, { rows, columns, thirds, ridge, slope = () => 0, ...rest }) {
  const misfit = Float64Array.from({ length: rows }, () => random.integer(-1, 1) / 4);
  const g = misfit.map((entry) => -entry);
  const F = { rows, cols: columns.length, rowIdx: [], colIdx: [], values: [] };
  const v = columns.map((column, j) => {
    let gradient = (ridge?.[j] ?? 0) * thirds[j];
    for (const [i, value] of column) {
      F.rowIdx.push(i);
      F.colIdx.push(j);
      F.values.push(3 * value);
      g[i] += value * thirds[j];
      gradient += 3 * value * misfit[i];
    }
    return slope(j) - gradient;
  });
  const H = ridge && { diagonal: ridge.map((entry) => 3 * entry) };
  return { problem: { H, F, g, v, lower: null, ...rest }, xStar: thirds.map((entry) => divide(entry, 3)) };
}

const scattered = (random, rows, count) => fill(count, () => [random.integer(0, rows - 1), random.integer(1, 3)]);

/** An intercept and perhaps a trend have no penalty. */
function plantRidge(random) {
  const [n, rows, free] = [15_000, 30_000, random.integer(1, 2)];
  const columns = fill(n, (j) => (j < free ? fill(rows, (i) => [i, j ? i % 3 : 1]) : scattered(random, rows, 12)));
  const ridge = fill(n, (j) => (j < free ? 0 : random.integer(1, 4)));
  return plantFit(random, { rows, columns, ridge, thirds: fill(n, () => random.integer(-9, 9)) });
}

function plantLasso(random) {
  const [n, rows, l1] = [20_000, 12_000, 64];
  const columns = fill(n, (j) => scattered(random, rows, 6 + Math.floor(rows / (j + 2))));
  const thirds = fill(n, (j) => (j < 400 && random.chance(0.5) ? random.integer(-9, 9) : 0));
  const slope = (j) => (thirds[j] ? -l1 * Math.sign(thirds[j]) : random.integer(-l1 / 2, l1 / 2));
  return plantFit(random, { rows, columns, thirds, slope, l1 });
}

/** A cubic in years, which only double-double can prove. */
function plantTall(random) {
  const rows = 20_000;
  const years = fill(rows, () => random.integer(1990, 2030));
  const columns = fill(4, (power) => years.map((year, i) => [i, year ** power]));
  return plantFit(random, { rows, columns, thirds: fill(4, () => random.integer(1, 9)) });
}

function expectTrue(xStar, x, { guarantee, bound, lowerBound }) {
  const squared = squaredDistance(x, xStar);
  expect(guarantee).toBe('proved');
  expect(compare(square(bound), squared)).toBeGreaterThanOrEqual(0);
  expect(compare(square(lowerBound), squared)).toBeLessThanOrEqual(0);
}

it.each([
  ['a ridge fit with an intercept', plantRidge],
  ['a lasso with far more rows than non-zeros', plantLasso],
  ['a tall and ill-conditioned fit', plantTall],
])('proves %s', { timeout: 300_000 }, (_, plant) => {
  forSeeds(2, (random, seed) => {
    const { problem, xStar } = plant(random);
    const result = solve(problem, { relativeEpsilon: 1e-8 });
    expect(result.status).toBe('converged');
    expectTrue(xStar, result.x, result);

    const off = (size) => result.x.map((entry) => entry && entry + size * random.real());
    const x = off(1e-4);
    const certificate = certify(problem, { x });
    expectTrue(xStar, x, certificate);
    expect(certificate.bound).toBeLessThan(1.1 * certificate.lowerBound);

    // From a guess that is far off, the search must not try to factor all that it would take to correct it.
    const origin = result.x.map(() => 0);
    const noisy = result.x.map((entry) => entry + 1e-7 * random.real());
    const poor = seed % 2 ? origin : noisy;
    expectTrue(xStar, poor, certify(problem, { x: poor }));

    const criterion = createCriterion(problem, { epsilon: 1e-5 });
    let [check, last] = [{ status: 'running' }];
    for (let size = 1; check.status === 'running' && size > 1e-12; size /= 2)
      check = criterion.check({ x: (last = off(size)) });
    expect(check.status).toBe('converged');
    expectTrue(xStar, last, check);
  });
});
