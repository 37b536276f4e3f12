import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { certify, solve } from '../../index.js';
import { expectEncloses, expectSolved, optimum, sample } from '../criterion/sample.js';
import { divide } from '../support/rational.js';

/** `entriesOf` turns a column's [row, value] pairs, zeros included, into those that are stored. */
function csc(rows, entriesOf = (entries) => entries.filter(([, value]) => value !== 0)) {
  const columns = rows[0].map((_, j) => entriesOf(rows.map((row, i) => [i, row[j]])));
  const colPtr = [0];
  for (const column of columns) colPtr.push(colPtr.at(-1) + column.length);
  const [rowIdx, values] = [0, 1].map((part) => columns.flat().map((entry) => entry[part]));
  return { rows: rows.length, cols: columns.length, colPtr, rowIdx, values };
}

const MATRIX_FORMS = {
  'rows of Float64Array': (rows) => rows.map((row) => Float64Array.from(row)),
  'rows of Int8Array': (rows) => rows.map((row) => Int8Array.from(row)),
  'an ml-matrix Matrix': (rows) => new Matrix(rows),
  CSC: (rows) => csc(rows),
  'CSC in typed arrays': (rows) => {
    const { colPtr, rowIdx, values, ...structure } = csc(rows);
    return {
      ...structure,
      colPtr: Uint32Array.from(colPtr),
      rowIdx: Int16Array.from(rowIdx),
      values: Float32Array.from(values),
    };
  },
  'CSC, unsorted and with stored zeros': (rows) => csc(rows, (entries) => entries.reverse()),
  'CSC with repeated entries that cancel': (rows) =>
    csc(rows, (entries) => [...entries.map(([i]) => [i, 1e30]), ...entries, ...entries.map(([i]) => [i, -1e30])]),
};

const answerTo = (problem) => {
  const { x, bound, objective } = solve(problem);
  return { x, bound, objective };
};

describe('matrices and vectors', () => {
  it('arrays of rows give the solution, with multipliers in the documented signs', () => {
    const result = solve(sample(), { epsilon: 1e-12 });
    expectSolved(result);
    for (const part of ['y', 'w', 'u']) expect(result[part]).toEqual(optimum[part].map((z) => expect.closeTo(z, 9)));
  });

  it.each(Object.keys(MATRIX_FORMS))('%s gives the very same answer', (name) => {
    const problem = sample();
    for (const key of ['H', 'A', 'C']) problem[key] = MATRIX_FORMS[name](problem[key]);
    expect(answerTo(problem)).toEqual(answerTo(sample()));
  });

  it.each([Float64Array, Float32Array, Int32Array])('vectors may be typed arrays (%#)', (Typed) => {
    const problem = sample();
    for (const key of ['v', 'b', 'cLower', 'cUpper', 'lower', 'upper']) problem[key] = Typed.from(problem[key]);
    expect(answerTo(problem)).toEqual(answerTo(sample()));
  });

  it.each([
    ['undefined', { A: undefined, b: undefined, C: undefined }],
    ['null', { A: null, b: null, C: null }],
    ['without rows', { A: [], b: [], C: [], cUpper: [] }],
    ['a Matrix without rows', { A: new Matrix(0, 1), b: [] }],
    ['CSC without rows', { C: { rows: 0, cols: 1, colPtr: [0, 0], rowIdx: [], values: [] } }],
  ])('constraints that are %s are absent', (_, absent) => {
    expectSolved(solve({ H: [[2]], v: [-6], ...absent }), [3]);
  });

  it('the constant moves the objective alone', () => {
    const plain = answerTo(sample());
    expect(plain.objective).toBeCloseTo(-16.5, 9);
    expect(answerTo({ ...sample(), constant: 100, name: 'sample' })).toEqual({
      ...plain,
      objective: plain.objective + 100,
    });
  });
});

describe('bounds', () => {
  const pulledTo = (...x) => ({
    H: [
      [1, 0],
      [0, 1],
    ],
    v: x.map((entry) => -entry),
  });

  it('lower is 0 by default, and upper is absent', () => {
    expectSolved(solve(pulledTo(-5, 1e6)), [0, 1e6]);
  });

  it('one number serves for all entries', () => {
    expectSolved(solve({ ...pulledTo(-5, 5), lower: -1, upper: 2 }), [-1, 2]);
    expectSolved(
      solve({
        ...pulledTo(-5, 5),
        lower: null,
        C: [
          [1, 0],
          [0, 2],
        ],
        cLower: -1,
        cUpper: 2,
      }),
      [-1, 1],
    );
  });

  it.each([null, Infinity, 1e20, 1e30])('%s is no upper bound, and its negative no lower one', (none) => {
    const far = [-(2 ** 70), 2 ** 70];
    for (const side of [(entry) => entry, (entry) => [entry, entry]]) {
      const problem = {
        ...pulledTo(...far),
        lower: side(none && -none),
        upper: side(none),
        C: [
          [1, 0],
          [0, 1],
        ],
        cLower: side(none && -none),
        cUpper: side(none),
      };
      expectSolved(solve(problem, { relativeEpsilon: 1e-12 }), far);
    }
  });

  it('the double just below 1e20 is a bound', () => {
    const upper = 1e20 - 2 ** 14;
    expectSolved(solve({ H: [[1]], v: [-(2 ** 70)], upper }, { relativeEpsilon: 1e-12 }), [upper]);
  });

  it('a right-hand side of 1e20 is taken as it is', () => {
    expectSolved(solve({ H: [[1]], v: [0], A: [[1]], b: [1e20] }, { relativeEpsilon: 1e-12 }), [1e20]);
  });

  it.each([
    ['x', { lower: [0, 2], upper: [1, 1] }],
    ['a row', { C: [[1, 1]], cLower: [2], cUpper: [1] }],
  ])('crossed bounds on %s are infeasible, and no error', (_, crossed) => {
    expect(solve({ ...pulledTo(1, 1), ...crossed })).toMatchObject({
      status: 'infeasible',
      message: expect.any(String),
    });
  });
});

it('an H that is asymmetric by rounding stands for its symmetric part', () => {
  const skew = 2 ** -45;
  const problem = {
    H: [
      [2, 1 + skew],
      [1 - skew, 2],
    ],
    v: [-1, 0],
    lower: null,
  };
  const { best } = certify(problem, { x: [0, 0] });
  expect(best.bound).toBeLessThan(skew / 100);
  expectEncloses(best, best.x, [divide(2, 3), divide(-1, 3)]);
});
