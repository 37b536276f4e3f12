import { describe, expect, it } from 'vitest';
import { certify, prepare, solve } from '../../index.js';

// x* = (1, 2, 0): it fits g exactly, and meets both rows of A.
const rows = {
  H: [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 2],
  ],
  F: [
    [1, 2, 0],
    [0, 1, 3],
  ],
  A: [
    [3, 0, 1],
    [1, 1, 0],
  ],
  C: [[0, 1, 1]],
};
const vectors = { g: [5, 2], b: 3, cUpper: 5, lower: null };

const FORMS = {
  CSR: (M) => {
    const entries = M.map((row) => [...row.entries()].filter(([, value]) => value !== 0).reverse());
    const rowPtr = [0, ...entries.map((_, i) => entries.slice(0, i + 1).flat().length)];
    const [colIdx, values] = [0, 1].map((part) => entries.flat().map((entry) => entry[part]));
    return { rows: M.length, cols: 3, rowPtr, colIdx, values };
  },
  'a flat array with its shape': (M) => ({ rows: M.length, cols: 3, values: Float64Array.from(M.flat()) }),
  'a bare list': (M) => M.flat(),
};

describe.each(Object.entries(FORMS))('%s', (_, convert) => {
  const matrices = Object.fromEntries(Object.entries(rows).map(([key, M]) => [key, convert(M)]));

  it('is taken for every matrix, with one b for all rows', () => {
    expect(solve({ ...matrices, ...vectors }).x).toEqual([1, 2, 0]);
    const measure = { map: convert([[0, 3, 4]]) };
    expect(certify({ ...matrices, ...vectors }, { x: [9, 3, 1] }, { measure }).bound).toBeCloseTo(7, 9);
  });

  it('gives the number of variables', () => {
    expect(prepare({ F: matrices.F, g: vectors.g, lower: null }).n).toBe(3);
    expect(prepare({ penalties: [{ kind: 'hinge', D: matrices.F, d: vectors.g }], lower: null }).n).toBe(3);
  });
});

it.each([
  [{ H: [1, 0, 1] }, 'H is a list of 3 numbers, which fill no square'],
  [{ H: { rows: 2, cols: 2, values: [1, 0, 1] } }, 'H.values has length 3, but 2 rows of 2 need 4'],
  [
    { H: { rows: 2, cols: 2, rowPtr: [0, 2, 1], colIdx: [0], values: [1] } },
    'H.rowPtr[1] must be a whole number from 0 to 1',
  ],
  [
    { H: { rows: 1, cols: 1, rowPtr: [0, 1], colIdx: [1], values: [1] } },
    'H.colIdx[0] must be a whole number from 0 to 0',
  ],
])('refuses %j', (problem, message) => {
  expect(() => prepare(problem)).toThrow(message);
});
