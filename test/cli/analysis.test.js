import { expect, it } from 'vitest';
import { workspace } from './support.js';

// At the optimum (2, 6), one more hour of the second or third plant earns 1.5 or 1.
const PROFIT = `Maximize
 profit: 3 doors + 5 windows - x[0]
Subject To
 first: doors <= 4
 second: 2 windows <= 12
 third: 3 doors + 2 windows + x[0] <= 18
End
`;

const cellsOf = (stdout) =>
  Object.fromEntries(stdout.split('\n').map((line) => [line.split(' ')[0], line.split(/ {2,}/)]));

it.each(['solve profit.lp', 'check profit.lp --x x.txt'])(
  '%s --analyze gives prices by name, with the file’s sign',
  (line) => {
    const { run } = workspace({ 'profit.lp': PROFIT, 'x.txt': '1 1 1' });
    const cells = cellsOf(run(`${line} --analyze`).stdout);
    expect(['first', 'second', 'third', 'doors', 'x[0]'].map((name) => cells[name].slice(1, 3))).toEqual([
      ['free', '0'],
      ['upper', '1.5'],
      ['upper', '1'],
      ['free', '0'],
      ['lower', '-2'],
    ]);
    expect(Number(cells.second[3])).toBeLessThan(1e-14);
    const { analysis } = JSON.parse(run(`${line} --analyze --json`).stdout);
    expect(analysis).toMatchObject({ guarantee: 'proved', names: { rows: ['first', 'second', 'third'] } });
    expect([analysis.w.low[1] <= 1.5, analysis.w.high[1] >= 1.5, analysis.w.high[1] < 1.5001]).toEqual([
      true,
      true,
      true,
    ]);
    expect(JSON.parse(run(`${line} --json`).stdout)).not.toHaveProperty('analysis');
  },
);

it('shows a price that is not unique as its range', () => {
  const problem = { v: [11, 30], upper: 100, A: [[1, 1]], b: [100], names: { equalities: ['load'] } };
  const { run } = workspace({ 'p.json': JSON.stringify(problem) });
  const cells = cellsOf(run('solve p.json --analyze').stdout);
  expect([cells.load[2], cells['x[0]'][1], cells['x[1]'][1]]).toEqual(['11 to 30', 'upper', 'lower']);
});

it('says why a nearby problem has no analysis', () => {
  const { run } = workspace({ 'p.json': '{"H": [[1, 0], [0, 1]], "A": [[1, 1]], "b": [0.3], "lower": [0.1, 0.2]}' });
  expect(run('solve p.json --analyze').stdout).toMatch(/^No analysis\. .*infeasible by rounding/m);
});

it('names a conflict by the file’s names, even one that looks like an index', () => {
  const { run } = workspace({ 'p.lp': PROFIT.replace('<= 18', '<= -18') });
  const { conflict, message } = JSON.parse(run('solve p.lp --analyze --json').stdout);
  expect(conflict).toEqual({ equalities: [], rows: [2], variables: [0, 1, 2] });
  expect(message).toBe(
    'row "third", the limits on "doors", the limits on "windows" and the limits on "x[0]" cannot hold together',
  );
});
