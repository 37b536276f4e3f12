import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { parseMatrix, parseProblem, parseProblemFile, parseVector } from '../../index.js';
import { toRows } from '../../src/linalg/csc.js';
import { MATRIX_MARKET } from './samples.js';
import { dense, expectRefusal, savedForms } from './support.js';

const file = (banner, lines) => `%%MatrixMarket ${banner}\n${lines.replaceAll('|', '\n')}\n`;
const array = (lines) => file('matrix array real general', lines);
const sparse = (lines, symmetry = 'general') => file(`matrix coordinate real ${symmetry}`, lines);

describe.each(MATRIX_MARKET)('the matrix %j', (text, rows) => {
  it.each([['as written', text], ...savedForms(text)])('is read %s', (_, input) => {
    expect(toRows(parseMatrix(input))).toEqual(rows);
  });
});

it('keeps repeated entries of a matrix apart, since their sum may be rounded', () => {
  expect(parseMatrix(sparse('1 1 2|1 1 1|1 1 1e-20')).values).toEqual([1, 1e-20]);
});

it.each([
  array('3 1|1.5|0|-2E0'),
  array('1 3|1.5|0|-2'),
  sparse('3 1 2|3 1 -2|1 1 1.5'),
  sparse('1 3 3|1 1 1|1 3 -2|1 1 .5'),
  file('vector array real general', '3|1.5|0|-2'),
  file('vector coordinate real general', '3 2|1 1.5|3 -2'),
])('reads the vector %j', (text) => expect(parseVector(text, { n: 3 }).x).toEqual([1.5, 0, -2]));

it.each([
  [array('2 2|1|2|3|4'), 'parse-error', /one row or one column, but the matrix is 2 × 2/],
  [array('3 1|1|2|3'), 'invalid-iterate', /3 values, but the problem has 4/],
  [sparse('4 1 2|1 1 1|1 1 1e-20'), 'parse-error', /^Line 4: entry 1 is given again/],
])('refuses the vector %j', (text, code, message) => expectRefusal(() => parseVector(text, { n: 4 }), code, message));

it.each([
  ['2 1\n1\n2\n', /must begin with "%%MatrixMarket/],
  [file('matrix array complex general', '1 1|1 0'), /^Line 1: .*complex/],
  [file('matrix dense real general', '1 1|1'), /^Line 1: .*"dense"/],
  [array(''), /ends before its sizes/],
  [array('2 1 2|1|2'), /^Line 2: expected the numbers of rows, columns/],
  [array('2 1|1'), /1 of its 2 entries/],
  [array('2 1|1|2|3'), /^Line 5: .*more entries than the 2/],
  [array('2 2|1 2|3 4'), /^Line 3: expected a value/],
  [array('1 1|1,5'), /^Line 3: .*decimal point/],
  [array('1 1|nan'), /^Line 3: .*finite/],
  [sparse('2 2 1|0 1 5'), /^Line 3: expected an index from 1 to 2/],
  [sparse('2 2 1|1 3 5'), /^Line 3: expected an index from 1 to 2/],
  [sparse('2 2 2|2 1 5|1 2 5', 'symmetric'), /^Line 4: .*one triangle/],
  [sparse('2 3 0', 'symmetric'), /^Line 2: .*square/],
  [sparse('2 2 1|1 1 5', 'skew-symmetric'), /^Line 3: .*diagonal/],
])('refuses %j', (text, message) => expectRefusal(() => parseMatrix(text), 'parse-error', message));

it.each([sparse('9000000 1 0'), sparse('9 9 99999999999'), array('5000 5000')])('refuses the size of %j', (text) => {
  expectRefusal(() => parseMatrix(text), 'too-large', /limit/);
});

describe('a JSON problem that names its files', () => {
  const files = {
    'H.mtx': sparse('2 2 3|1 1 2|2 1 1|2 2 2', 'symmetric'),
    'v.mtx.gz': gzipSync(array('2 1|-4|-5')),
    'upper.mtx': array('2 1|Infinity|7'),
    'bad.mtx': array('2 1|1|two'),
  };
  const read = (keys) => dense(parseProblemFile(JSON.stringify(keys), { readFile: (name) => files[name] }).problem);
  // prettier-ignore
  const expected = { H: [[2, 1], [1, 2]], v: [-4, -5], upper: [Infinity, 7] };

  it('is read with our keys or those of qpsolvers', () => {
    expect(read({ H: 'H.mtx', v: 'v.mtx.gz', upper: 'upper.mtx', name: 'H.mtx' })).toEqual({
      ...expected,
      name: 'H.mtx',
    });
    expect(read({ P: 'H.mtx', q: 'v.mtx.gz', ub: 'upper.mtx' })).toEqual({ ...expected, lower: null });
  });

  it('says what is wrong, and in which file', () => {
    expectRefusal(() => read({ v: 'bad.mtx' }), 'parse-error', /^"bad.mtx": Line 4: "two"/);
    expectRefusal(() => parseProblem('{"H": "H.mtx"}'), 'parse-error', /option readFile/);
    expectRefusal(() => parseProblem(files['H.mtx']), 'parse-error', /one matrix, not a problem/);
    expectRefusal(() => parseProblemFile('{"v": [1]}', { readFile: 'H.mtx' }), 'invalid-option', /must be a function/);
  });

  describe('through the command', () => {
    const folder = fs.mkdtempSync(join(tmpdir(), 'qpbound-market-'));
    afterAll(() => fs.rmSync(folder, { recursive: true }));
    for (const [name, content] of Object.entries(files)) fs.writeFileSync(join(folder, name), content);
    fs.mkdirSync(join(folder, 'folder.mtx'));
    const check = (keys) => {
      fs.writeFileSync(join(folder, 'problem.json'), JSON.stringify(keys));
      const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
      const args = [main, 'check', join(folder, 'problem.json'), '--x', '-', '--json'];
      return spawnSync(process.execPath, args, { input: array('2 1|1|2.5'), encoding: 'utf8' });
    };

    it('finds them beside the problem', () => {
      expect(JSON.parse(check({ H: 'H.mtx', v: 'v.mtx.gz' }).stdout).bound).toBeCloseTo(0.5, 6);
    });

    it.each([
      ['absent.mtx', /Cannot read "absent.mtx": no such file/],
      ['folder.mtx', /not a regular file/],
    ])('refuses %s', (H, message) => expect(JSON.parse(check({ H }).stdout).error.message).toMatch(message));
  });
});
