import { Matrix } from 'ml-matrix';
import { describe, it } from 'vitest';
import { barrier, certify, createCriterion, prepare, projectedGradient, run, solve } from '../../index.js';
import { expectRefusal, expectSolved, sample } from '../criterion/sample.js';

const refuses = (_, changes, message) =>
  expectRefusal(() => prepare({ ...sample(), ...changes }), 'invalid-problem', message);
const cscRow = (changes) => ({
  rows: 1,
  cols: 4,
  colPtr: [0, 1, 2, 3, 4],
  rowIdx: [0, 0, 0, 0],
  values: [1, 1, 1, 1],
  ...changes,
});

describe('a problem is refused with the field and index', () => {
  it.each([[undefined], [null], [7], ['{}'], [[[1]]]])('where it is %j', (problem) => {
    expectRefusal(() => prepare(problem), 'invalid-problem', 'must be an object');
  });

  it.each([
    ['no objective', { H: undefined, v: null }, 'no H, F, v or penalties'],
    ['g without F', { g: [1] }, 'there is no F'],
    ['no variables', { H: [], v: [] }, 'no variables'],
    ['A without b', { b: undefined }, 'without b'],
    ['b without A', { A: undefined }, /^b .* A has 0 rows/],
    ['C without sides', { cLower: undefined, cUpper: undefined }, 'without cLower or cUpper'],
    ['sides without C', { C: undefined }, /^cLower .* C has 0 rows/],
  ])('for a missing part: %s', refuses);

  it.each([
    ['a ragged H', { H: [[1, 0], [0]] }, 'H[1] has length 1'],
    [
      'an oblong H',
      {
        H: [
          [1, 0, 0],
          [0, 1, 0],
        ],
      },
      'H must be square',
    ],
    ['an oblong Matrix', { H: new Matrix(4, 3) }, '4 × 3'],
    ['a narrow A', { A: [[1, 1, 1]] }, /^A\[0\] has length 3.* 4 variables/],
    ['a transposed C', { C: new Matrix(sample().C).transpose() }, /^C is 4 × 2.* 4 variables/],
    ['a flat A', { A: [1, 1, 1] }, 'A is a list of 3 numbers, which fill no rows of 4 variables'],
    ...['v', 'b', 'cLower', 'cUpper', 'lower', 'upper'].map((key) => [
      key,
      { [key]: [1, 2, 3] },
      `${key} has length 3`,
    ]),
  ])('for a wrong size: %s', refuses);

  describe.each([[NaN], ['1'], [undefined], [true], [1n], [[1]]])('for the entry %s', (bad) => {
    it.each(['v', 'b', 'cLower', 'cUpper', 'lower', 'upper'])('in %s', (key) => {
      const vector = sample()[key];
      vector[vector.length - 1] = bad;
      refuses(key, { [key]: vector }, `${key}[${vector.length - 1}] must be`);
    });

    it.each(['H', 'A', 'C'])('in %s', (key) => {
      const rows = sample()[key];
      rows[0][2] = bad;
      refuses(key, { [key]: rows }, `${key}[0][2] must be a finite number`);
    });
  });

  it.each([
    ['Infinity in v', { v: [0, Infinity, 0, 0] }, 'v[1]'],
    ['null in b', { b: [null] }, 'b[0]'],
    ['Infinity in a Matrix', { A: new Matrix([[1, 1, 1, -Infinity]]) }, 'A[0][3]'],
    ['NaN for all bounds', { lower: NaN }, /^lower must be a number/],
    ['a NaN constant', { constant: NaN }, /^constant/],
    ['a number as name', { name: 7 }, /^name/],
    ['text as matrix', { C: 'eye' }, /^C must be/],
    ['BigInts in a typed array', { b: BigInt64Array.of(6n) }, /^b\[0\].*BigInt/],
  ])('for a wrong value: %s', refuses);

  it.each([
    ['a short colPtr', { colPtr: [0, 1, 2, 4] }, 'A.colPtr has length 4'],
    ['a colPtr from 1', { colPtr: [1, 2, 3, 4, 4] }, 'A.colPtr must run from 0'],
    ['a falling colPtr', { colPtr: [0, 2, 1, 3, 4] }, 'A.colPtr[2]'],
    ['a row beyond the last', { rowIdx: [0, 0, 1, 0] }, 'A.rowIdx[2]'],
    ['a negative row', { rowIdx: [0, -1, 0, 0] }, 'A.rowIdx[1]'],
    ['a fractional row', { rowIdx: [0.5, 0, 0, 0] }, 'A.rowIdx[0]'],
    ['NaN', { values: [1, 1, 1, NaN] }, 'A.values[3]'],
    ['no values', { values: undefined }, 'A.values'],
    ['no size', { rows: undefined }, 'A.rows'],
    ['a mistyped key', { colptr: [] }, 'Did you mean "colPtr"?'],
    ['entries whose sum overflows', { colPtr: [0, 4, 4, 4, 4], values: [1e308, 1e308, 1, 1] }, 'overflow'],
  ])('for CSC with %s', (name, changes, message) => refuses(name, { A: cscRow(changes) }, message));

  it.each([
    ['uper', 'Did you mean "upper"?'],
    ['c_lower', 'Did you mean "cLower"?'],
    ['P', 'fromOsqp'],
    ['lb', 'fromQpsolvers'],
    ['Dmat', 'fromQuadprog'],
    ['epsilon', 'The keys are H,'],
    ['constructor', 'Unknown key "constructor"'],
  ])('for the unknown key %s', (key, message) => refuses(key, { [key]: 1 }, message));

  it.each([
    [
      'the upper triangle',
      [
        [2, 1],
        [0, 2],
      ],
    ],
    [
      'the lower triangle',
      [
        [2, 0],
        [1, 2],
      ],
    ],
    [
      'more than rounding',
      [
        [2, 1],
        [1 + 1e-5, 2],
      ],
    ],
    [
      'one triangle at a tiny scale',
      [
        [2e-100, 1e-100],
        [0, 2e-100],
      ],
    ],
  ])('for an asymmetric H: %s', (_, H) => {
    expectRefusal(() => prepare({ H, v: [0, 0] }), 'invalid-problem', /not symmetric: H\[\d\]\[\d\].*one triangle/);
  });
});

it('a declared size beyond the limit is too large', () => {
  expectRefusal(() => prepare({ ...sample(), A: cscRow({ rows: 2 ** 31 }) }), 'too-large', /^A has 2147483648 rows/);
});

describe('convexity', () => {
  const saddle = {
    H: [
      [1, 0],
      [0, -1],
    ],
    v: [-1, 0],
  };

  it.each([
    [
      'an indefinite H with a positive diagonal',
      {
        H: [
          [1, 2],
          [2, 1],
        ],
      },
    ],
    ['a saddle in a box', { upper: 1 }],
    ['an equality that leaves the falling direction', { A: [[1, 0]], b: [1] }],
  ])('is missing in %s', (_, changes) => {
    expectRefusal(() => prepare({ ...saddle, ...changes }), 'not-strictly-convex', 'not positive definite');
  });

  it.each([
    ['an equality', { A: [[0, 1]], b: [2] }],
    ['a row with equal sides', { C: [[0, 1]], cLower: [2], cUpper: [2] }],
    ['a fixed variable', { lower: [0, 2], upper: [null, 2] }],
  ])('holds once %s removes the falling direction', (_, changes) => {
    expectSolved(solve({ ...saddle, ...changes }), [1, 2]);
  });

  it.each(
    Object.entries({
      createCriterion,
      solve,
      certify: (problem) => certify(problem, { x: [0, 0] }),
      run: (problem) => run(problem, []),
      barrier: (problem) => barrier(problem).next(),
      projectedGradient: (problem) => projectedGradient(problem).next(),
    }),
  )('is asked for by %s, as is a valid problem', (_, use) => {
    expectRefusal(() => use(saddle), 'not-strictly-convex', 'not positive definite');
    expectRefusal(() => use({ ...saddle, v: [0] }), 'invalid-problem', 'v has length 1');
  });
});
