// Measures, guarantees and endings, as the command takes and words them.
import { expect, it } from 'vitest';
import { parseTrace } from '../../index.js';
import { expectBadInput, jsonLines, workspace } from './support.js';

// The minimiser is (1, 2, 3), where the objective is −21.5, and x is (0.3, 0.4, 1.2) from it.
const files = {
  'p.lp': 'Minimize\n - a - 12 f(1,2) - 6 c + [ a^2 + 6 f(1,2)^2 + 2 c^2 ] / 2\nEnd\n',
  'p.json': '{"H": {"diagonal": [1, 6, 2]}, "v": [-1, -12, -6]}',
  'x.txt': '1.3 2.4 4.2',
};

it.each([
  ['--measure distance', undefined, 1.3],
  ['--measure max', 'max', 1.2],
  ['--measure energy', 'energy', Math.sqrt(3.93)],
  ['--measure objective', 'objective', 1.965],
  ['--variables a,f(1,2)', 'variables', 0.5],
  ['--variables 0-1', 'variables', 0.5],
  ['--variables x[2],c', 'variables', 1.2],
])('check %s', (flags, measure, error) => {
  const answer = JSON.parse(workspace(files).run(`check p.lp --x x.txt ${flags} --json`).stdout);
  expect([answer.measure, answer.lowerBound, answer.bound]).toEqual([
    measure,
    expect.closeTo(error, 6),
    expect.closeTo(error, 6),
  ]);
  expect(answer.objectiveBounds).toEqual([expect.closeTo(-21.5, 6), expect.closeTo(-21.5, 6)]);
});

it.each([
  ['p.lp --measure most', /most.*distance, max, energy, objective, variables/],
  ['p.lp --measure energy --variables a', /not with --measure energy/],
  ['p.lp --measure variables', /needs their list/],
  ['p.lp --variables A', /"A" is not a variable.*Did you mean "a"/],
  ['p.lp --variables 1-3', /run from 0 to 2/],
  ['p.lp --variables 2-1', /backwards/],
  ['p.lp --variables ,', /one variable or more/],
  ['p.json --variables a', /no names/],
  ['p.lp --assume-eigenvalue 1.5', /--assume-eigenvalue is 1.5, .*direction in "a"/],
  ['p.lp --assume-eigenvalue 1 --strict', /--strict .* --assume-eigenvalue/],
])('refuses solve %s', (line, message) => expectBadInput(workspace(files).run(`solve ${line}`), message));

it('does not guess between a name and an index', () => {
  const { run } = workspace({
    'p.qps': 'ROWS\n N o\nCOLUMNS\n 1 o -1\n 2 o -2\nQUADOBJ\n 1 1 1\n 2 2 1\nENDATA\n',
    'x.json': '[0, 0]',
  });
  const errorIn = (list) => JSON.parse(run(`check p.qps --x x.json --variables ${list} --json`).stdout).bound;
  expect([errorIn('1'), errorIn('x[1]')]).toEqual([expect.closeTo(1), expect.closeTo(2)]);
  expectBadInput(run('solve p.qps --variables 0'), /write x\[0\]/);
});

it('labels the measure in the summary, the trace and the report, and does not mix two', () => {
  const { run, read } = workspace(files);
  expect(run('solve p.lp --variables c --trace c.csv').stdout).toMatch(/error .*over the chosen variables ≤/);
  expect(parseTrace(read('c.csv')).header).toMatchObject({ version: 3, measure: { of: 'x[2]' } });
  expect(run('report c.csv -o c.svg').stdout).toMatch(/over the chosen variables ≤/);
  run('solve p.lp --trace all.csv');
  expectBadInput(run('report c.csv all.csv -o both.svg'), /"c" bounds the error in x\[2\], but "all"/);
});

it('bounds the maximum of a linear program in the sign of the file', () => {
  const { run } = workspace({ 'p.lp': 'Maximize\n a + 2 b\nst\n a + b <= 4\n a + 3 b <= 6\nEnd\n' });
  const [low, high] = JSON.parse(run('solve p.lp --json').stdout).objectiveBounds;
  expect([low <= 5, high >= 5, high - low < 1e-5]).toEqual([true, true, true]);
  expect(run('solve p.lp').stdout).toContain(`between ${low} and ${high}`);
});

it('says that the minimiser may not be unique', () => {
  const { run } = workspace({ 'p.json': '{"F": [[1, 1]], "g": [1], "lower": null}' });
  expect(run('solve p.json').stdout).toMatch(/^minimiser +may not be unique/m);
  expect(run('solve box.json').stdout).not.toMatch(/unique/);
});

it('names the variables of a ray, and exits with 1', () => {
  const { run } = workspace({ 'p.lp': 'Maximize\n up - flat\nEnd\n', 'x.txt': '0 0' });
  for (const line of ['solve p.lp', 'check p.lp --x x.txt --eps 1']) {
    const { status, stdout } = run(line);
    expect(stdout).toMatch(/status +unbounded.*\ncause +The objective rises .* in "up"\n/);
    expect(status).toBe(1);
  }
});

it('says what an assumed bound rests on', () => {
  expect(workspace(files).run('solve p.lp --assume-eigenvalue 1').stdout).toMatch(/guarantee +assumed: holds if/);
});

it('watch ends as stalled, in lines that name their version', () => {
  const input = '1.3 2.4 4.2\n'.repeat(6);
  const { status, stdout } = workspace(files).run('watch p.lp --patience 3 --measure max --check-time-limit 9', {
    input,
  });
  expect(jsonLines(stdout).at(-1)).toMatchObject({ status: 'stalled', measure: 'max', version: 3 });
  expect(parseTrace(stdout).trace.map((row) => row.measure)).toEqual(Array(6).fill('max'));
  expect(status).toBe(1);
});
