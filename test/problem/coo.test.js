import { describe, expect, it } from 'vitest';
import { certify, fromOsqp, fromQpsolvers, fromQuadprog, parseProblem, solve } from '../../index.js';
import { expectEncloses, sample } from '../criterion/sample.js';
import { npy, npz } from '../formats/samples.js';
import { dense, expectRefusal } from '../formats/support.js';
import { add, divide } from '../support/rational.js';

/** Each entry comes as two halves, and the last row first. */
function coo(rows) {
  const entries = rows.flatMap((row, i) => row.map((value, j) => [i, j, value / 2])).reverse();
  const [rowIdx, colIdx, values] = [0, 1, 2].map((part) => [...entries, ...entries].map((entry) => entry[part]));
  return { rows: rows.length, cols: rows[0].length, rowIdx, colIdx, values };
}

// prettier-ignore
const [SQUARE, WIDE, TALL] = [[[2, 1], [1, 4]], [[3, -1]], [[1, 2], [0, 1], [3, 0]]];

describe('COO is taken', () => {
  it('for H, A and C', () => {
    const { H, A, C } = sample();
    expect(solve({ ...sample(), H: coo(H), A: coo(A), C: coo(C) }).x).toEqual(solve(sample()).x);
  });

  it('for F, which then gives the number of variables', () => {
    const { x } = solve({ F: coo(TALL), g: [5, 2, 3], lower: 0 }, { epsilon: 1e-12 });
    expect([...x]).toEqual([expect.closeTo(1, 11), expect.closeTo(2, 11)]);
  });

  it('for the map of a measure', () => {
    const { bound } = certify({ H: SQUARE, v: [-3, -5] }, { x: [2, 1] }, { measure: { map: coo(WIDE) } });
    expect(bound).toBeCloseTo(3, 6);
  });

  it.each([
    ['fromOsqp', (as) => fromOsqp({ P: as(SQUARE), q: [1, 2], A: as(WIDE), l: [0], u: [1] })],
    ['fromQpsolvers', (as) => fromQpsolvers({ P: as(SQUARE), q: [1, 2], G: as(WIDE), h: [1] })],
    ['fromQuadprog', (as) => fromQuadprog({ Dmat: as(SQUARE), dvec: [1, 2], Amat: as([[3], [-1]]), bvec: [1] })],
    ['JSON', (as) => parseProblem(JSON.stringify({ H: as(SQUARE), F: as(TALL), C: as(WIDE), cUpper: 1 }))],
  ])('by %s, which gives CSC', (_, read) => expect(dense(read(coo))).toEqual(read((rows) => rows)));

  it('from NumPy', () => {
    const fields = Object.entries(coo(SQUARE)).map(([key, part]) => [
      `H_${key}`,
      Array.isArray(part) ? npy(part) : npy([part], []),
    ]);
    expect(dense(parseProblem(npz(Object.fromEntries(fields)))).H).toEqual(SQUARE);
  });

  it('from JSON in which MATLAB wrote lists of one as numbers', () => {
    const text = '{"H": {"rows": 2, "cols": 2, "rowIdx": 1, "colIdx": 1, "values": 5}}';
    expect(dense(parseProblem(text)).H.flat()).toEqual([0, 0, 0, 5]);
  });
});

it.each([
  ['given', (problem) => problem],
  ['read from a file', (problem) => parseProblem(JSON.stringify(problem))],
])('repeated entries are added without rounding, when %s', (_, pass) => {
  // Added from left to right, they give 0.
  const H = {
    rows: 1,
    cols: 1,
    rowIdx: [0, 0, 0, 0],
    colIdx: [0, 0, 0, 0],
    values: [2 ** 60, 1, 2 ** -54, -(2 ** 60)],
  };
  const certificate = certify(pass({ H, v: [-1] }), { x: [1] });
  expectEncloses(certificate, [1], [divide(1, add(1, 2 ** -54))]);
  expect(certificate.bound).toBeLessThan(1e-15);
});

it.each([
  [{ rowIdx: [0, 1] }, /^A\.rowIdx\[1\] must be a whole number from 0 to 0, but is 1/],
  [{ colIdx: [1, 2] }, /^A\.colIdx\[1\] must be a whole number from 0 to 1, but is 2/],
  [{ colIdx: [0.5, 1] }, /^A\.colIdx\[0\] must be a whole number/],
  [{ colIdx: [0] }, /^A\.colIdx has length 1, but there are 2 values/],
  [{ values: [1, NaN] }, /^A\.values\[1\] must be a finite number/],
  [{ colIdx: [0, 0], values: [1e308, 1e308] }, /^Repeated entries of A overflow/],
  [{ cols: 3 }, /^A is 1 × 3, but there are 2 variables/],
  [{ rows: undefined }, /^A\.rows must be a whole number/],
  [{ colPtr: [0, 1, 2] }, /^A has both colPtr and colIdx/],
  [{ data: [1, 1] }, /^Unknown key "data".* COO \{ rows, cols, rowIdx, colIdx, values \}/],
])('refuses %j', (changes, message) => {
  const A = { rows: 1, cols: 2, rowIdx: [0, 0], colIdx: [0, 1], values: [1, 1], ...changes };
  expectRefusal(() => solve({ H: SQUARE, A, b: [1] }), 'invalid-problem', message);
});

it('offers colIdx for a misspelling of it', () => {
  const H = { rows: 1, cols: 1, rowIdx: [0], col_idx: [0], values: [1] };
  expectRefusal(() => solve({ H }), 'invalid-problem', /Did you mean "colIdx"/);
});

it('a sum of repeated entries that is no double leaves the flat directions of H flat', () => {
  const H = { rows: 3, cols: 3, rowIdx: [0, 0], colIdx: [0, 0], values: [0.1, 0.2] };
  const { status, guarantee, x } = solve({ H, v: [-1, 1, 1], A: [[0, 3, 3]], b: [1] }, { epsilon: 1e-9 });
  expect([status, guarantee]).toEqual(['converged', 'proved']);
  expect([x[0], x[1] + x[2]]).toEqual([expect.closeTo(10 / 3, 8), expect.closeTo(1 / 3, 8)]);
});

it('refuses an entry in a matrix without rows', () => {
  const A = { rows: 0, cols: 1, rowIdx: Int32Array.of(0), colIdx: Int32Array.of(0), values: [3] };
  expect(() => solve({ H: [[2]], v: [-2], A })).toThrow('A.rowIdx has entries, but the matrix has no place for any');
});
