// L6 of docs/proofs/, in exact arithmetic.
import { expect, it } from 'vitest';
import { fullMatrix } from '../../src/linalg/csc.js';
import { gramOf } from '../../src/linalg/gram.js';
import { complete } from '../../src/linalg/steps.js';
import { readMatrix } from '../../src/problem/read-matrix.js';
import { fill, forSeeds } from '../support/random.js';
import { abs, add, compare, dot, multiply, square, subtract } from '../support/rational.js';

it('forms each entry within its bound, in both precisions', () => {
  forSeeds(24, (random) => {
    const [rows, cols, share] = [random.pick([1, 7, 90, 400]), random.integer(1, 5), random.pick([1, 1, 0.5, 0.05])];
    const dense = fill(cols, () => random.pick([0, 40, -40, -530])).map((power) =>
      fill(rows, (i) => (i === 0 || random.chance(share) ? random.real(-0.2, 1) * 2 ** power : 0)),
    );
    const byRows = fill(rows, (i) => dense.map((column) => column[i]));
    const B = random.chance(0.5)
      ? fullMatrix(rows, cols, new Float64Array(dense.flat()))
      : readMatrix('F', byRows, cols);
    const columns = new Int32Array(fill(cols, (j) => j).filter((j) => j === cols - 1 || random.chance(0.7)));
    const { norms, roundings, entries } = gramOf(B, columns);
    for (const [isPrecise, unit] of [
      [false, 2 ** -53],
      [true, 2 ** -101],
    ]) {
      const { high, low } = complete(entries(isPrecise));
      let p = 0;
      columns.forEach((first, j) => {
        expect(compare(square(norms[j]), dot(dense[first], dense[first]))).toBe(1);
        for (let i = j; i < columns.length; i++, p++) {
          const error = abs(subtract(add(high[p], low?.[p] ?? 0), dot(dense[first], dense[columns[i]])));
          const allowed = multiply((roundings + 1) * unit, multiply(norms[i], norms[j]));
          expect(compare(error, add(allowed, 2 ** -990))).toBe(-1);
        }
      });
    }
  });
});
