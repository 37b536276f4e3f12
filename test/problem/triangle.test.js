// Beside a large diagonal, a missing triangle is as small as rounding. It is still a mistake.
import { describe, expect, it } from 'vitest';
import { fromOsqp, fromQpsolvers, parseProblem, prepare, solve } from '../../index.js';
import { expectRefusal } from '../formats/support.js';

/** 1 wherever `isSet` says, but for the diagonal. */
const rowsOf = (n, isSet) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? 1e13 : Number(isSet(i, j)))));

function withZerosStored(rows) {
  const n = rows.length;
  const values = rows.flat();
  return {
    rows: n,
    cols: n,
    rowIdx: values.map((_, k) => Math.floor(k / n)),
    colIdx: values.map((_, k) => k % n),
    values,
  };
}

describe.each([
  ['upper', (i, j) => i < j, /H\[0\]\[1\] is 1, but H\[1\]\[0\] is 0.*one triangle/],
  ['lower', (i, j) => i > j, /H\[1\]\[0\] is 1, but H\[0\]\[1\] is 0.*one triangle/],
])('the %s triangle alone', (_, isSet, message) => {
  it.each([2, 30])('is refused, dense or sparse, at size %i', (n) => {
    const rows = rowsOf(n, isSet);
    for (const H of [rows, withZerosStored(rows)]) expectRefusal(() => prepare({ H }), 'invalid-problem', message);
  });

  it('is refused as the P of qpsolvers', () => {
    expectRefusal(() => fromQpsolvers({ P: rowsOf(2, isSet), q: [0, 0] }), 'invalid-problem', /full matrix/);
  });
});

it("OSQP's P may be the upper triangle, but not the lower", () => {
  expect(fromOsqp({ P: rowsOf(2, (i, j) => i < j) }).H).toEqual(rowsOf(2, () => true));
  expectRefusal(() => fromOsqp({ P: rowsOf(2, (i, j) => i > j) }), 'invalid-problem', /upper triangle/);
});

it('a QMATRIX that lists one triangle is refused', () => {
  const text = 'ROWS\n N f\nCOLUMNS\n a f 1\n b f 1\nQMATRIX\n a a 1e13\n a b 1\n b b 1\nENDATA\n';
  expectRefusal(() => parseProblem(text), 'invalid-problem', /one triangle/);
});

it('an entry that rounding left on one side is taken, where both triangles are there', () => {
  // prettier-ignore
  const H = [[2, 1, 1e-17], [1, 2, 0], [0, 0, 1]];
  expect(solve({ H, v: [-3, -3, -1] }).x).toEqual([1, 1, 1].map((entry) => expect.closeTo(entry, 6)));
});
