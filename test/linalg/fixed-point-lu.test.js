import { expect, it } from 'vitest';
import { magnitude, precisionOf, subtractMultiple, toFixed } from '../../src/linalg/fixed-point.js';
import { factorLu, replaceColumn, solveLu } from '../../src/linalg/fixed-point-lu.js';
import { dyadic } from '../../src/linalg/rational-dyadic.js';
import { fill, forSeeds } from '../support/random.js';
import { finish } from '../support/work.js';

const precision = precisionOf(256);

function sparse(entries) {
  const indices = [...entries.keys()].filter((i) => entries[i] !== 0);
  return { indices, values: indices.map((i) => toFixed(dyadic(entries[i]), precision)) };
}

it('solves a sparse system with columns of the identity, before and after others replace them', () => {
  forSeeds(10, (random) => {
    const size = 25;
    const columnFor = (j) => sparse(fill(size, (i) => (i === j || random.integer(1, 8) === 1 ? random.real(1, 2) : 0)));
    const given = fill(size, (j) => (j % 4 === 0 ? undefined : columnFor(j)));
    const lu = finish(factorLu(given, precision, precision.tolerance));
    const atRow = [];
    given.forEach((column, j) => (atRow[lu.rowOf[j]] = column ?? sparse(fill(size, (i) => Number(i === j)))));
    for (let count = 0; count < 6; count++) {
      const rhs = columnFor(count);
      const solution = finish(solveLu(lu, rhs));
      const residual = fill(size, (i) => rhs.values[rhs.indices.indexOf(i)] ?? 0n);
      solution.indices.forEach((row, p) => subtractMultiple(residual, solution.values[p], atRow[row], precision));
      expect(residual.filter((entry) => magnitude(entry) > precision.tolerance)).toEqual([]);
      const row = random.pick(solution.indices);
      replaceColumn(lu, row, solution);
      atRow[row] = rhs;
    }
  });
});

it('leaves out a column that is dependent as decimals, unless small pivots are allowed', () => {
  const columns = [sparse([0.1, 0.3]), sparse([1, 3])];
  const leftOut = (least) => finish(factorLu(columns, precision, least)).rowOf.filter((row) => row < 0).length;
  expect([toFixed(dyadic(1e-12), precision), precision.tolerance].map(leftOut)).toEqual([1, 0]);
});
