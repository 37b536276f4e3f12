import { expect, it } from 'vitest';
import { analyze, certify, prepare, solve } from '../../index.js';
import { fill } from '../support/random.js';
import { compare, multiply, subtract } from '../support/rational.js';
import { expectRefusal, infeasible } from './sample.js';

/** Each interval holds its exact range, and little more. */
function expectRanges({ low, high }, ranges) {
  expect(low).toHaveLength(ranges.length);
  ranges.forEach((range, i) => {
    const [least, most = least] = [range].flat();
    expect([compare(low[i], least) <= 0, compare(most, high[i]) <= 0], `entry ${i}`).toEqual([true, true]);
    const isNear = (end, exact) =>
      end === exact || compare(multiply(subtract(end, exact), subtract(end, exact)), 1e-22) < 0;
    expect([isNear(low[i], least), isNear(high[i], most)], `entry ${i}`).toEqual([true, true]);
  });
}

it('gives the whole range of a price that is not unique, and still says what binds', () => {
  const { variables, y, u } = analyze({ v: [11, 30], upper: 100, A: [[1, 1]], b: [100] });
  expect(variables).toEqual(['upper', 'lower']);
  expectRanges(y, [[11, 30]]);
  expectRanges(u, [
    [-19, 0],
    [0, 19],
  ]);
});

it('finds the one reduced cost of a transport problem, whose prices have a free datum', () => {
  const A = [
    [1, 1, 0, 0],
    [0, 0, 1, 1],
    [1, 0, 1, 0],
    [0, 1, 0, 1],
  ];
  const { variables, y, u } = analyze({ v: [1, 4, 2, 3], A, b: [3, 5, 4, 4] });
  expect(variables).toEqual(['free', 'lower', 'free', 'free']);
  expectRanges(u, [0, 2, 0, 0]);
  expectRanges(
    y,
    fill(4, () => [-Infinity, Infinity]),
  );
});

it('keeps a small price beside a huge one', () => {
  const { variables, y, u } = analyze({ v: [1e12, 1e12 + 2 ** -10], A: [[1, 1]], b: [1] });
  expect(variables).toEqual(['free', 'lower']);
  expectRanges(u, [0, 2 ** -10]);
  expect(y.high[0] - y.low[0]).toBeLessThan(1e-3);
});

it('says which coefficients of a lasso are zero', () => {
  const { variables, u } = analyze({ F: { diagonal: [1, 1, 1] }, g: [3, -0.5, -2], l1: 1, lower: null });
  expect(variables).toEqual(['free', 'zero', 'free']);
  expectRanges(u, [-1, 0.5, 1]);
});

it('holds a slope that is no double', () => {
  const penalties = [{ kind: 'quantile', level: 0.1, weight: 3, D: [[1], [1]], d: [0, 5] }];
  const { z } = analyze({ H: [[1]], v: [0], lower: null, penalties });
  expectRanges(z, [multiply(3, 0.1), multiply(3, subtract(0.1, 1))]);
});

it('takes entries that add up to no double as they are', () => {
  const row = (sign) => ({ rows: 1, cols: 2, rowIdx: [0, 0, 0], colIdx: [0, 1, 1], values: [1, 1, sign * 2 ** -60] });
  const { u } = analyze({ v: [1, 1], A: row(-1), b: [1] });
  expect([u.low[1] <= 2 ** -60, 2 ** -60 <= u.high[1]]).toEqual([true, true]);
  // The two rows meet only at x₁ = −2⁶⁰.
  const apart = { v: [0, 0], A: row(1), b: [0], C: [[1, 1]], cLower: 1, lower: [null, 0] };
  expect(solve(apart).conflict).toEqual({ equalities: [0], rows: [0], variables: [1] });
});

it('holds the slopes of all minimisers where only a penalty makes the objective convex', () => {
  // Each (−t, t) with |t| ≤ 1 is a minimiser, and has the slope 2⁻²⁶t.
  const H = [
    [1, 1],
    [1, 1 - 2 ** -52],
  ];
  const { z } = analyze({ H, lower: -1, upper: 1, penalties: [{ kind: 'square', D: [[0, 2 ** -26]] }] });
  expect([z.low[0] <= -(2 ** -26), z.high[0] >= 2 ** -26]).toEqual([true, true]);
});

it('leaves a bound that is reached with no price unknown', () => {
  expect(analyze({ H: { diagonal: [1, 1] }, v: [0, 1] }).variables).toEqual(['unknown', 'lower']);
});

it('takes a problem too large to factor quickly', () => {
  const n = 50_000;
  const [rowIdx, colIdx] = [(j) => [j, j, (j + 1) % n], (j) => [j, (j + 1) % n, j]].map((f) => fill(n, f).flat());
  const H = { rows: n, cols: n, rowIdx, colIdx, values: fill(n, () => [4, -1, -1]).flat() };
  // x is 1 and 0 by turns, and each 0 has the multiplier 1.
  const { variables, u } = analyze({ H, v: fill(n, (j) => (j % 2 ? 3 : -4)) });
  expect(variables).toEqual(fill(n, (j) => (j % 2 ? 'lower' : 'free')));
  expect(u.low.filter((low, j) => !(low <= j % 2 && j % 2 <= u.high[j] && u.high[j] - low < 1e-8))).toEqual([]);
});

it('claims nothing without a proof for the problem as given', () => {
  const byRounding = { H: { diagonal: [1, 1] }, A: [[1, 1]], b: [0.3], lower: [0.1, 0.2] };
  const nothing = { guarantee: 'none', variables: ['unknown', 'unknown'], y: { low: [-Infinity], high: [Infinity] } };
  expect(analyze(byRounding)).toMatchObject({ ...nothing, message: expect.stringMatching(/infeasible by rounding/) });
  expect(analyze({ ...byRounding, b: [1] }, undefined, { timeLimit: 0 })).toMatchObject({
    ...nothing,
    status: 'time-limit',
  });
  expect(analyze(infeasible())).toMatchObject({
    guarantee: 'none',
    status: 'infeasible',
    conflict: { rows: [0, 1, 2] },
  });
  expect(analyze({ v: [-1] })).toMatchObject({ guarantee: 'none', status: 'unbounded', ray: [1] });
});

it('takes a prepared problem, an assumption and any start, and refuses what it cannot use', () => {
  const problem = { H: [[2]], v: [3] };
  expect(analyze(prepare(problem), { x: [NaN], u: [Infinity] }).variables).toEqual(['lower']);
  expect(analyze(problem, { u: [1] }, { assume: { leastEigenvalue: 1 } }).guarantee).toBe('assumed');
  expectRefusal(() => analyze(problem, { x: [1, 2] }), 'invalid-iterate', /length 2/);
  expectRefusal(() => analyze(problem, undefined, { measure: 'max' }), 'invalid-option', /measure/);
});

it('uses names in messages, and refuses those that do not fit', () => {
  const names = { variables: ['a', 'b'] };
  expect(solve({ v: [1, -1], names }).message).toMatch(/direction in "b"$/);
  expect(certify({ H: { diagonal: [1, 1] }, v: [-1, -3], names }, { x: [1, 8] }).message).toMatch(
    /"b" is 8 instead of 3/,
  );
  expectRefusal(() => solve({ H: { diagonal: [1, -1] }, names }), 'not-strictly-convex', /direction in "b"/);
  expectRefusal(() => solve({ v: [1], names }), 'invalid-problem', /names.variables has length 2/);
  expectRefusal(() => solve({ v: [1], names: { variables: [7] } }), 'invalid-problem', /must be text/);
  expectRefusal(() => solve({ v: [1], names: { row: [] } }), 'invalid-problem', /Did you mean "rows"/);
  expectRefusal(() => solve({ v: [1], names: ['a'] }), 'invalid-problem', /must be an object/);
});
