import { describe, expect, it } from 'vitest';
import { parseProblemFile, solve } from '../../index.js';
import { LP } from './samples.js';
import { dense, expectRefusal, savedForms } from './support.js';

const read = (text) => dense(parseProblemFile(text).problem);
const lp = (objective, rows = '', bounds = '') => `min\n${objective}\nst\n${rows}\nbounds\n${bounds}\nend\n`;

// prettier-ignore
const EXPECTED = {
  name: 'blend',
  H: [[2, 1, 0], [1, 4, 0], [0, 0, 1]],
  v: [-3, 0.5, -1],
  constant: 7,
  A: [[1, 1, 1]],
  b: [2],
  C: [[2, -1, 0], [0, 1, 15]],
  cLower: [-Infinity, -1],
  cUpper: [4, 30],
  lower: [0, -Infinity, -2],
  upper: [5, Infinity, Infinity],
};

it('reads a problem with its names', () => {
  const { problem, ...rest } = parseProblemFile(LP);
  expect(dense(problem)).toEqual(EXPECTED);
  expect(problem.names).toEqual({ variables: ['a', 'b', 'c'], equalities: ['total'], rows: ['cap', 'line 9'] });
  expect(rest).toEqual({
    n: 3,
    columnNames: ['a', 'b', 'c'],
    rowNames: { A: ['total'], C: ['cap', 'line 9'] },
    maximize: false,
    warnings: [],
  });
});

it.each(savedForms(LP))('reads it %s', (_, input) => expect(read(input)).toEqual(EXPECTED));

it('reads it with a line break at any space of its terms', () => {
  const [start, end] = [LP.indexOf('cost:'), LP.indexOf(' -1 <=')];
  for (let at = start; at < end; at = LP.indexOf(' ', at + 1)) {
    if (LP[at] !== ' ' || LP.startsWith(' To', at)) continue;
    expect(read(`${LP.slice(0, at)}\n${LP.slice(at)}`)).toEqual(EXPECTED);
  }
});

it.each([
  ['Minimize', ['min', 'MINIMISE', 'Minimum']],
  ['Subject To', ['st', 'ST.', 's.t.', 'such that', 'SUBJECT  TO', 'Subject to:']],
  ['Bounds', ['bound', 'BOUNDS']],
  ['End', ['END', 'Generals\nBinaries\nsemi-continuous\nend']],
  ['<= 4', ['< 4', '=< 4', '<=+4.', '≤ 4']],
  ['2 a^2', ['2a ^ 2', '2 a * a', '2 * a*a']],
  ['2 a * b', ['2 b*a', 'a * b + b * a']],
])('takes other spellings of %s', (word, others) => {
  for (const other of others) expect(read(LP.replace(word, other))).toEqual(EXPECTED);
});

it.each(['Maximize', 'max', 'MAXIMUM'])('negates the objective under %s', (word) => {
  const file = parseProblemFile(`${word} 1 + 6 x - [ 4 x^2 ]/2\nEnd`);
  expect(dense(file.problem)).toMatchObject({ H: [[4]], v: [-6], constant: -1 });
  expect(file.maximize).toBe(true);
  expect(solve(file.problem, { epsilon: 1e-12 }).x[0]).toBeCloseTo(1.5, 11);
});

it.each([
  ['', 0, Infinity],
  ['x <= 4', 0, 4],
  ['4 >= x', 0, 4],
  ['x >= -1e1', -10, Infinity],
  ['-1 <= x', -1, Infinity],
  ['3 >= x >= 1', 1, 3],
  ['x = 2.5', 2.5, 2.5],
  ['x Free', -Infinity, Infinity],
  ['-INF <= x <= +Infinity', -Infinity, Infinity],
  ['x >= -infinity\nx <= -3', -Infinity, -3],
  ['x >= 1 x <= 2', 1, 2],
])('reads the bounds %j', (bounds, lower, upper) => {
  expect(read(lp('x', '', bounds))).toMatchObject({ lower: [lower], upper: [upper] });
});

it('takes the names that modelling tools write, and names that are keywords', () => {
  const names = ['x(1,2)', 'y[3,a]', 'e1', 'z#4', 'end', 'bin', 'free'];
  const file = parseProblemFile(lp(names.join(' + '), 'max: end + bin >= 1', 'end <= 2\nfree free'));
  expect(file).toMatchObject({ columnNames: names, rowNames: { C: ['max'] } });
  expect(file.problem.upper[4]).toBe(2);
  expect(file.problem.lower[6]).toBe(-Infinity);
});

it.each([
  [lp('x', 'x + 1 >= 3'), { cLower: [2] }, /^Line 4: the constant/],
  [lp('x', '', 'x <= -1'), { lower: [0], upper: [-1] }, /^Line 6: .*still 0/],
  [lp('x', '', 'X <= 1'), { upper: [Infinity, 1] }, /^Line 6: "X" .*only in the bounds/],
  [lp('x + 2 x'), { v: [3] }, /^Line 2: .*added/],
])('warns where readers may differ (%#)', (text, parts, warning) => {
  expect(read(text)).toMatchObject(parts);
  expect(parseProblemFile(text).warnings).toEqual([expect.stringMatching(warning)]);
});

describe('with numbers for names, as HiGHS writes them', () => {
  const written = (bounds) =>
    `\\ File written by HiGHS .lp file handler\n${lp('obj: +3 10 +1\n 20 -1 3S + [ +2 10 * 10 +2 10 * 20 ]/2 +7', '10: +1 10 -2 20 >= +0', bounds)}`;

  it('reads the terms and the bounds', () => {
    const { problem, columnNames } = parseProblemFile(written('10 <= 4\n0.5 <= 20\n3S free\n30 = 20'));
    expect(columnNames).toEqual(['10', '20', '3S', '30']);
    expect(dense(problem)).toMatchObject({
      v: [3, 1, -1, 0],
      constant: 7,
      C: [[1, -2, 0, 0]],
      lower: [0, 0.5, -Infinity, 20],
      upper: [4, Infinity, Infinity, 20],
    });
    expect(dense(problem).H[0]).toEqual([2, 1, 0, 0]);
  });

  it.each(['10 <= 20', '30 <= 20', '1 <= 2'])('refuses the bound %s', (bound) => {
    expectRefusal(() => parseProblemFile(written(bound)), 'parse-error', /^Line 8: either of/);
  });
});

describe('errors name the line', () => {
  it.each([
    [lp('x', '', 'Generals\nx'), /^Line 6: .*integer variables/],
    [lp('x', '', 'x <= 1\nBinary x'), /^Line 7: .*integer variables/],
    [lp('x', 'x >= 1\nint\nx'), /^Line 5: .*integer variables/],
    [lp('x', '', 'semi-continuous\nx'), /^Line 6: .*semi-continuous/],
    [lp('x', '', 'SOS\ns1: S1:: x:1'), /^Line 6: .*special ordered sets/],
    [lp('x', 'q: x + [ x^2 ] <= 1'), /^Line 4: .*quadratic constraint/],
    [lp('x', 'q: x * y <= 1'), /^Line 4: .*quadratic constraint/],
    [lp('x', 'i: y = 1 -> x <= 1'), /^Line 4: .*indicator/],
    [lp('x^2'), /^Line 2: quadratic terms go in brackets/],
    [lp('[ x^2 ] + x'), /^Line 2: expected "\/ 2"/],
    [lp('[ x^3 ] / 2'), /^Line 2: expected the power 2/],
    [lp('1,5 x'), /^Line 2: .*decimal point/],
    [lp('+2 5th'), /^Line 2: .*cannot begin like a number/],
    [lp('x y'), /^Line 2: expected "\+"/],
    [lp('2 (x + y)'), /^Line 2: .*parentheses/],
    [lp('x', 'x >= y'), /^Line 4: expected a number/],
    [lp('x', 'x >= 2 y'), /^Line 4: .*one number/],
    [lp('x', '1 <= x >= 0'), /^Line 4: two relations/],
    [lp('x', '', 'x >= 1e30'), /^Line 6: "x": a lower bound of 1e\+30/],
    [lp('x', 'r: x <= -inf'), /^Line 4: "r": an upper bound/],
    ['max: 3x + 2y;\nc1: x + y <= 4;', /^Line 1: .*lp_solve/],
    ['min\n x\nst\n x >= 1', /^Line 4: .*cut short/],
    [`${lp('x')}Bounds\n`, /^Line 8: "Bounds" comes after End/],
  ])('%j', (text, message) => expectRefusal(() => parseProblemFile(text), 'parse-error', message));
});
