// L7 of docs/proofs/, in fractions.
import { expect, it } from 'vitest';
import { errorPower, factorInFixedPoint, solveInFixedPoint, withOrder } from '../../src/linalg/fixed-point-ldl.js';
import { aligned, dyadic } from '../../src/linalg/rational-dyadic.js';
import { fill, forSeeds } from '../support/random.js';
import { abs, add, compare, divide, dot, multiply, subtract, sum, ZERO } from '../support/rational.js';
import { finish } from '../support/work.js';

const fraction = ({ integer, power }) =>
  power < 0 ? { n: integer, d: 1n << BigInt(-power) } : { n: integer << BigInt(power), d: 1n };

function plantSymmetric(random, entry) {
  const [size, density] = [random.integer(1, 9), random.pick([0.3, 1])];
  const K = fill(size, () => fill(size, () => 0));
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) if (random.chance(density)) K[i][j] = K[j][i] = entry();
  const rows = K.map((row) => {
    const columns = [...row.keys()].filter((j) => row[j] !== 0);
    return { columns, ...aligned(columns.map((j) => dyadic(row[j]))) };
  });
  return [K, withOrder(rows)];
}

it('keeps its error bound through tiny pivots, growth and entries below its unit', () => {
  forSeeds(60, (random) => {
    const bits = random.pick([8, 30, 192]);
    const [least, most] = random.pick([
      [0, 0],
      [-40, 40],
      [-800, 0],
    ]);
    const [K, matrix] = plantSymmetric(random, () => random.double(least, most));
    const diagonal = K.map(() => random.double(2 - bits, 12 - bits));
    const ldl = finish(factorInFixedPoint(matrix, diagonal.map(dyadic), bits));
    if (!ldl) return;
    const W = ldl.pivots.map((pivot, t) => {
      const { columns, values } = ldl.below[t];
      return K.map((_, i) => fraction({ integer: i === t ? pivot : (values[columns.indexOf(i)] ?? 0n), power: -bits }));
    });
    ldl.order.forEach((row, i) => {
      const errors = Array.from(ldl.order, (column, j) => {
        const product = sum(W.map((w, t) => (w[i].n && w[j].n ? divide(multiply(w[i], w[j]), w[t]) : ZERO)));
        return abs(subtract(product, add(K[row][column], i === j ? diagonal[row] : 0)));
      });
      expect(compare(sum(errors), 2 ** errorPower(K.length, bits))).toBe(-1);
    });
  });
});

it('solves to its precision where a pivot is only a few units', () => {
  forSeeds(30, (random) => {
    const [K, matrix] = plantSymmetric(random, () => random.real());
    const diagonal = K.map(() => 2 ** -180);
    const ldl = finish(factorInFixedPoint(matrix, diagonal.map(dyadic), 192));
    const b = K.map(() => random.real());
    const x = finish(solveInFixedPoint(ldl, b.map(dyadic))).map(fraction);
    const allowed = multiply(add(sum(x.map(abs)), 1), 2 ** -180);
    K.forEach((row, i) => {
      const residual = subtract(add(dot(row, x), multiply(diagonal[i], x[i])), b[i]);
      expect(compare(abs(residual), allowed)).toBe(-1);
    });
  });
});
