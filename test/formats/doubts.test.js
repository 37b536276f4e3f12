// parseProblem gives no warnings, so it must read a file as it was meant or refuse it.
import { describe, expect, it } from 'vitest';
import { parseProblem, parseProblemFile, solve } from '../../index.js';
import { expectRefusal } from './support.js';

/** The objective is x, and x ≤ 5. */
const mps = ({ head = '', rows = '', columns = '', rhs = 'RHS\n b cap 5\n', bounds = '', tail = '' }) =>
  `${head}NAME P\nROWS\n N f\n L cap\n${rows}COLUMNS\n x f 1 cap 1\n${columns}${rhs}BOUNDS\n${bounds}ENDATA\n${tail}`;
const lp = (objective, rows = '', bounds = '') => `min\n${objective}\nst\n${rows}\nbounds\n${bounds}\nend\n`;
const expectAnswer = (text, x) => expect(solve(parseProblem(text)).x).toEqual(x.map((t) => expect.closeTo(t, 6)));

describe('the sense in a comment', () => {
  it.each([
    [{ head: '*SENSE:Maximize\n' }, 5],
    [{ head: '* sense : MAXIMISE \r\n' }, 5],
    [{ head: '  *SENSE=max\n' }, 5],
    [{ columns: '  *SENSE:Maximize\n' }, 5],
    [{ head: '*SENSE:Maximize\nOBJSENSE\n MAX\n' }, 5],
    [{ head: '*SENSE: see below\nOBJSENSE MAX\n' }, 5],
    [{ head: '*SENSE:Minimize\n' }, 0],
    [{ head: '* Sense: minimise the cost\n' }, 0],
    [{ head: '* OBJSENSE MAX\n' }, 0],
  ])('%j has the answer %i', (parts, x) => expectAnswer(mps(parts), [x]));

  it('is reported, since other programs ignore it', () => {
    expect(parseProblemFile(mps({ head: '*SENSE:Maximize\n' }))).toMatchObject({
      maximize: true,
      warnings: [expect.stringMatching(/^Line 1: the objective is maximised/)],
    });
  });

  it.each([
    ['*SENSE:Maximize\nOBJSENSE MIN\n', /^Line 1: this comment says MAX, but OBJSENSE says MIN/],
    ['OBJSENSE\n MAX\n*SENSE:Minimize\n', /^Line 3: this comment says MIN, but OBJSENSE says MAX/],
    ['*SENSE:Maximize\n*SENSE:Minimize\n', /^Line 2: .*both/],
  ])('may not be contradicted, as in %j', (head, message) => {
    expectRefusal(() => parseProblemFile(mps({ head })), 'parse-error', message);
  });
});

it.each([
  ['a sense in free words', mps({ head: '*SENSE: max, negated below\n' }), /Line 1: .*Add an OBJSENSE/],
  ['a negative UP', mps({ bounds: ' UP B x -1\n' }), /Line 10: .*MI or LO/],
  ['a second RHS set', mps({ rhs: 'RHS\n b f 0\n c cap 5\n' }), /Line 9: the RHS set "c".*one name/],
  ['a second RANGES set', mps({ rhs: 'RANGES\n r cap 1\n s cap 2\n' }), /Line 9: the RANGES set "s"/],
  ['a second BOUNDS set', mps({ bounds: ' UP B x 4\n LO C x 1\n' }), /Line 11: the BOUNDS set "C"/],
  ['a repeated entry', mps({ columns: ' x cap 1\n' }), /Line 7: .*Write one entry/],
  ['a repeated bound', mps({ bounds: ' LO B x 2\n LO B x 1\n' }), /Line 11: .*Remove one/],
  ['a lost RHS line', mps({ rhs: ' RHS cap 5\n' }), /Line 7: .*Add the line RHS/],
  ['a bound after ENDATA', mps({ tail: ' LO B x 1\n' }), /Line 11: .*above ENDATA/],
  ['a doubt after a plain warning', mps({ rows: ' N g\n', bounds: ' UP B x -1\n' }), /Line 11: .*MI or LO/],
  ['a negative upper bound in LP', lp('x', '', 'x <= -1'), /Line 6: .*-inf/],
  ['a mistyped name in the bounds', lp('x', '', 'X >= 1'), /Line 6: "X".*Correct the name/],
  ['a hyphen', lp('x-y', 'x <= 1'), /Line 2: the hyphen.*Put spaces/],
  ['a slash', lp('q/1', '', 'q/1 <= 3'), /Line 2: the slash.*rename/],
  ['a row after End', `${lp('x')}x>=1\n`, /Line 8: .*above End/],
])('%s is refused by parseProblem, and a warning of parseProblemFile', (_, text, message) => {
  expectRefusal(() => parseProblem(text), 'parse-error', new RegExp(`${message.source}.*parseProblemFile`));
  expect(parseProblemFile(text).warnings).toContainEqual(expect.stringMatching(message));
});

it.each([
  ['a second N row', mps({ rows: ' N g\n', columns: ' x g -9\n' }), [0]],
  ['a bound on a variable that was made free', mps({ bounds: ' FR B x\n LO B x -2\n' }), [-2]],
  ['a column called RHS, above that section', mps({ columns: ' RHS f -1 cap 1\n' }), [0, 5]],
  ['prose after ENDATA', mps({ tail: 'Written on Monday\n' }), [0]],
  ['a variable twice in a sum', lp('x', 'x + 2 x >= 6'), [2]],
  ['a constant in a row', lp('x', 'x + 1 >= 3'), [2]],
  ["an unused variable in a program's file", `\\ File written by HiGHS\n${lp('x', '', 'y = 3')}`, [0, 3]],
  ['the keys of OSQP', '{"P": [[1]], "q": [2]}', [-2]],
])('%s has one meaning, and is read', (_, text, x) => expectAnswer(text, x));
