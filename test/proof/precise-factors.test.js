// L4 of docs/proofs/, in exact arithmetic.
import { expect, it } from 'vitest';
import { createLdl, roundingCount } from '../../src/linalg/ldl.js';
import { analyse } from '../../src/linalg/symbolic.js';
import { arrow, forEachEntry, full, grid, tall } from '../linalg/ldl-matrices.js';
import { layoutOf } from '../linalg/machines.js';
import { fill, forSeeds } from '../support/random.js';
import { abs, add, compare, multiply, subtract, sum, ZERO } from '../support/rational.js';

/** How many entries of LDL' − K are beyond the bound, with each of its terms times the share given. */
function violations(upper, entry, { ofRounding = 1, ofUnderflow = 1 } = {}) {
  const size = upper.cols;
  const [values, K] = [new Float64Array(upper.rowIdx.length), fill(size, () => [])];
  forEachEntry(upper, (i, j, p) => (K[i][j] = K[j][i] = values[p] = entry(i, j)));
  const symbolic = analyse(upper);
  const ldl = createLdl(symbolic, true);
  ldl.factor(values);
  const { length, rows, rowStart, valueStart } = layoutOf(symbolic);
  function factors(at) {
    const L = fill(size, (i) => fill(i + 1, (j) => Number(i === j)));
    for (let j = 0; j < size; j++)
      for (let t = 0; t < length[j]; t++) L[rows[rowStart[j] + t]][j] = at(valueStart[j] + t);
    return (i, j) =>
      fill(j + 1, (t) => (L[i][t] && L[j][t] ? multiply(multiply(L[i][t], at(valueStart[t] - 1)), L[j][t]) : ZERO));
  }
  const L = ldl.entries();
  const [whole, high] = [(p) => add(L.high[p], L.low[p]), (p) => L.high[p]].map(factors);
  const share = ofRounding * ldl.errorShare * roundingCount(symbolic) * 2 ** -53;
  const underflow = ofUnderflow * ldl.underflowError();
  const { order } = symbolic;
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const error = abs(subtract(sum(whole(i, j)), K[order[i]][order[j]] ?? 0));
      if (compare(error, add(multiply(share, sum(high(i, j).map(abs))), underflow)) > 0) count++;
    }
  }
  return count;
}

it('keeps its error bound through growth and underflow', () => {
  forSeeds(40, (random) => {
    const upper = random.pick([full(2), full(3), full(12), grid(4, 2), tall(5, 9), arrow(12)]);
    const [least, most] = random.pick([
      [0, 0],
      [-100, 100],
      [-490, -490],
      [-520, -520],
      [-500, 0],
    ]);
    const scale = fill(upper.cols, () => 2 ** random.integer(least, most));
    const diagonal = least === 0 ? random.pick([1, 2 ** -30]) : 1;
    expect(violations(upper, (i, j) => random.real() * scale[i] * scale[j] * (i === j ? diagonal : 1))).toBe(0);
  });
});

it("keeps it through the cancellation of Hilbert's matrix", () => {
  expect(violations(full(16), (i, j) => 1 / (i + j + 1))).toBe(0);
});

it('needs both terms of that bound', () => {
  const entry = (scale) => (i, j) => scale * ((i === j ? 9 : 0) + Math.sin(1 + i + 3 * j));
  expect(violations(full(8), entry(1), { ofRounding: 2 ** -12 })).toBeGreaterThan(0);
  expect(violations(full(8), entry(2 ** -1000), { ofUnderflow: 0 })).toBeGreaterThan(0);
});
