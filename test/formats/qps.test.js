import { describe, expect, it } from 'vitest';
import { parseProblem, parseProblemFile } from '../../index.js';
import { dense, expectRefusal } from './support.js';

const FIXED = `NAME          SAMPLE
ROWS
 N  COST
 E  SUM
 L  CAP
COLUMNS
    X1        COST              -8.0   SUM                1.0
    X1        CAP                2.0
    X2        COST              -6.0   SUM                1.0
RHS
    RHS       COST               7.0   SUM                3.0
    RHS       CAP                5.0
BOUNDS
 UP BND       X2                 2.5
QUADOBJ
    X1        X1                 4.0
    X1        X2                 1.0
    X2        X2                 2.0
ENDATA
`;
const FREE = FIXED.replace(/ +/g, ' ');
const EXPECTED = {
  name: 'SAMPLE',
  H: [
    [4, 1],
    [1, 2],
  ],
  v: [-8, -6],
  constant: -7,
  A: [[1, 1]],
  b: [3],
  C: [[2, 0]],
  cLower: [-Infinity],
  cUpper: [5],
  lower: [0, 0],
  upper: [Infinity, 2.5],
};

/** The free sample with some of its text replaced. */
function edited(from, to) {
  expect(FREE).toContain(from);
  return FREE.replace(from, () => to);
}
const before = (section, text) => edited(`\n${section}\n`, `\n${text}\n${section}\n`);
const withBounds = (lines) => edited(' UP BND X2 2.5', lines);
const read = (text) => dense(parseProblem(text));

describe('the same problem, written in other ways', () => {
  it.each(
    Object.entries({
      fixed: FIXED,
      free: FREE,
      tabs: FREE.replaceAll(' ', '\t'),
      'lower-case keywords': FREE.replace(/^(\w+| [NEL] | UP)/gm, (word) => word.toLowerCase()),
      'no indentation': FREE.replace(/^ /gm, ''),
      'all indented': FIXED.replace(/^/gm, '    '),
      'comments and blank lines': `* about\n\n${FIXED.replaceAll('\n', '\n*x\n \n')}`,
      'names with spaces': FIXED.replace(/X(\d) /g, 'X $1')
        .replaceAll('SUM', 'S M')
        .replaceAll('BND', 'B D'),
      'blank set names': FIXED.replace(/ (RHS|BND)/g, '    '),
      'no set names': FREE.replace(/ (RHS|BND)/g, ''),
      'numbers for names': FREE.replace(/X(\d)/g, '$1'),
      'a $ comment': edited(' X1 CAP 2.0', ' X1 CAP 2.0 $ SUM 9'),
      'a $ comment in fixed form': FIXED.replace('CAP                2.0', () => 'CAP                2.0   $ a b c'),
      'names that begin with $': FREE.replace(/CAP|X2/g, (name) => `$${name}`).replace(' L $CAP', () => ' L $CAP $ c'),
      'Fortran numbers': FREE.replace('-8.0', '-.8D1').replace('2.5', '25d-1').replace('4.0', '+4.'),
      'the other triangle': edited('X1 X2 1.0', 'X2 X1 1.0'),
      'two pairs on a quadratic line': edited('4.0\n X1 X2', '4.0 X2'),
      QMATRIX: edited('QUADOBJ', 'QMATRIX\n X2 X1 1'),
      QSECTION: edited('QUADOBJ', 'QSECTION COST'),
      'BOUNDS last': edited('BOUNDS\n UP BND X2 2.5\n', '').replace('ENDATA', 'BOUNDS\n UP BND X2 2.5\nENDATA'),
      'a column that comes back': edited(' X1 CAP 2.0\n', '').replace('\nRHS\n', '\n X1 CAP 2\nRHS\n'),
      'OBJSENSE MIN': before('ROWS', 'OBJSENSE\n MIN'),
    }),
  )('%s', (_, text) => {
    expect(read(text)).toEqual(EXPECTED);
    expect(parseProblemFile(text).warnings).toEqual([]);
  });

  it('does not take a space in a set name for the end of a field', () => {
    const text = FIXED.replace(/X(\d)/g, '$1 ').replace(/ UP BND.*/, ' FR BND 1     2');
    expect(read(text).lower).toEqual([0, -Infinity]);
  });
});

describe('meaning', () => {
  it.each(['OBJSENSE MAX', 'OBJSENSE\n    MAX', 'objsense\nmaximize', 'OBJSENSE MAXIMIZE'])('%j negates', (sense) => {
    const { problem, maximize, columnNames } = parseProblemFile(before('ROWS', sense));
    const H = EXPECTED.H.map((row) => row.map((entry) => -entry));
    expect(dense(problem)).toEqual({ ...EXPECTED, H, v: [8, 6], constant: 7 });
    expect([maximize, columnNames]).toEqual([true, ['X1', 'X2']]);
  });

  it.each([
    ['G', 2, 5, 7],
    ['G', -2, 5, 7],
    ['L', 2, 3, 5],
    ['L', -2, 3, 5],
    ['E', 2, 5, 7],
    ['E', -2, 3, 5],
    ['L', 0, 5, 5],
  ])('a %s row with range %d', (type, range, lower, upper) => {
    const text = before('BOUNDS', `RANGES\n CAP ${range}`).replace(' L CAP', ` ${type} CAP`);
    expect(read(text)).toEqual({ ...EXPECTED, cLower: [lower], cUpper: [upper] });
  });

  it.each([
    [' LO B X2 -1', -1, Infinity],
    [' UP B X2 0', 0, 0],
    [' FX B X2 -3', -3, -3],
    [' FR B X2', -Infinity, Infinity],
    [' FR X2', -Infinity, Infinity],
    [' FR B X2 0', -Infinity, Infinity],
    [' MI X2 0', -Infinity, Infinity],
    [' UP B X2 4\n MI B X2', -Infinity, 4],
    [' LO B X2 1\n PL B X2', 1, Infinity],
    [' LO B X2 -Inf\n UP B X2 1e30', -Infinity, 1e30],
    [' UP B X2 -1\n LO B X2 -2', -2, -1],
  ])('the bounds %j', (lines, lower, upper) => {
    const { problem, warnings } = parseProblemFile(withBounds(lines));
    expect([problem.lower[1], problem.upper[1], warnings]).toEqual([lower, upper, []]);
  });

  it('keeps repeated entries apart, so that their sum is not rounded', () => {
    const { problem, warnings } = parseProblemFile(edited(' X1 CAP 2.0', ' X1 CAP 2.0\n X1 CAP 1e-30'));
    expect([...problem.C.values]).toEqual([2, 1e-30]);
    expect(warnings).toEqual(['Line 9: this entry repeats that of line 8, and the two are added. Write one entry']);
  });

  it.each([
    [withBounds(' UP B X2 -1'), { lower: [0, -Infinity], upper: [Infinity, -1] }, /^Line 14: "X2" has a negative/],
    [withBounds(' UP B X2 1\n UP B X2 2.5'), {}, /^Line 15: .* 2.5 replaces 1/],
    [withBounds(' UP B X2 2.5\n UP C X1 1\n LO C X1 1'), {}, /set "C" is ignored.*1 more/],
    [before('BOUNDS', ' OTHER CAP 9'), {}, /RHS set "OTHER" is ignored/],
    [
      before('COLUMNS', ' N SPARE').replace('CAP 2.0', 'CAP 2 SPARE 9').replace('CAP 5.0', 'CAP 5 SPARE 9'),
      {},
      /SPARE/,
    ],
    [edited('ROWS', 'OBJNAME COST\nROWS\n N FIRST'), {}, /"FIRST" is not the objective/],
    [before('RHS', ' X2 COST 0.5'), { v: [-8, -5.5] }, /added/],
    [`${FREE}made by a program\n`, {}, /after ENDATA/],
  ])('warns where readers disagree: %#', (text, changes, warning) => {
    expect(dense(parseProblemFile(text).problem)).toEqual({ ...EXPECTED, ...changes });
    expect(parseProblemFile(text).warnings).toEqual([expect.stringMatching(warning)]);
  });
});

describe('errors name the line', () => {
  it.each([
    [edited('COLUMNS', "COLUMNS\n M 'MARKER' 'INTORG'"), /^Line 7: .*integer/],
    [FIXED.replace('COLUMNS', "COLUMNS\n    M         'MARKER'                 'INTORG'"), /^Line 7: .*integer/],
    ...['BV B X2', 'LI B X2 1', 'UI B X2 1', 'SC B X2 1'].map((line) => [
      withBounds(` ${line}`),
      /^Line 14: .*continuous/,
    ]),
    [before('ENDATA', 'QCMATRIX CAP'), /^Line 19: .*quadratic constraint/],
    [edited('QUADOBJ', 'QSECTION CAP'), /^Line 15: .*quadratic constraint/],
    [before('ENDATA', 'SOS'), /^Line 19: .*ordered sets/],
    [edited('X1 CAP', 'X1 cap'), /^Line 8: the row "cap" is not declared in ROWS. Did you mean "CAP"/],
    [withBounds(' UP B X3 1'), /^Line 14: the column "X3"/],
    [withBounds(' UP B X2'), /^Line 14: .* has no value/],
    [edited('X2 X2', 'X2 X9'), /^Line 18: the column "X9"/],
    ...['abc', '0x10', 'NaN', '1.2.3'].map((word) => [edited('5.0', word), /^Line 12: .* is not a number/]),
    [edited('2.5', '2,5'), /^Line 14: .*decimal point/],
    [edited('4.0', '1e999'), /^Line 16: .*finite/],
    [FIXED.replaceAll('SUM', 'S M').replace('4.0', 'abc'), /^Line 16: "abc"/],
    [edited('ENDATA\n', ''), /^Line 18: .*without ENDATA/],
    [`${FREE}QUADOBJ\n X1 X1 1\nENDATA\n`, /^Line 20: QUADOBJ comes after ENDATA/],
    [before('ENDATA', ' X2 X1 1.0'), /^Line 19: .*line 17.*QMATRIX/],
    [edited('QUADOBJ', 'QMATRIX'), /^Line 17: QMATRIX is not symmetric/],
    [before('ENDATA', 'QMATRIX'), /^Line 19: .*only one/],
    [before('RHS', ' X2 COST 0.1'), /^Line 10: .*rounded/],
    [before('BOUNDS', ' RHS CAP 6'), /^Line 13: .*two values/],
    [before('COLUMNS', ' G CAP'), /^Line 6: .*twice/],
    [edited('BOUNDS', 'BOUND'), /^Line 13: "BOUND" is not a known section/],
    [before('ROWS', 'OBJSENSE UP'), /^Line 2: OBJSENSE must be/],
    [before('ROWS', 'OBJNAME CAP'), /^Line 2: OBJNAME/],
    ['var x >= 0;', /^Line 1: expected a JSON object, Minimize .* or NAME or ROWS/],
  ])('case %#', (text, message) => expectRefusal(() => parseProblem(text), 'parse-error', message));

  it('refuses the file cut short at any place', () => {
    for (let end = 1; end < FIXED.length - 1; end++) {
      expectRefusal(() => parseProblem(FIXED.slice(0, end)), 'parse-error', /^Line \d+/);
    }
  });
});

it('takes an indented comment, but not a line of data for one', () => {
  expect(dense(parseProblem(FIXED.replace('BOUNDS', '   * the limits\nBOUNDS')))).toEqual(EXPECTED);
  expect(dense(parseProblem(FREE.replaceAll('X2', '*').replaceAll(' RHS ', ' ** ')))).toEqual(EXPECTED);
});

it('warns where a lost RHS line turns the right-hand sides into a column', () => {
  expect(parseProblemFile(FIXED.replace('\nRHS\n', '\n')).warnings).toEqual([
    expect.stringMatching(/^Line 10: .*missing/),
  ]);
});
