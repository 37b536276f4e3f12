import { expect, it } from 'vitest';
import { npy, npz } from '../formats/samples.js';
import { distance, expectBadInput, OPTIMUM, workspace } from './support.js';

it('encloses the true error of an answer given by name', () => {
  const { run } = workspace({ 'x.csv': 'name;value\r\nBARLEY;1,7\r\nWHEAT;1,125\r\n' });
  const { status, stdout } = run('check plan.qps --x x.csv --json');
  const { bound, lowerBound, guarantee } = JSON.parse(stdout);
  const error = distance([1.125, 1.7], OPTIMUM.plan);
  expect(lowerBound).toBeLessThanOrEqual(error);
  expect(bound).toBeGreaterThanOrEqual(error);
  expect(bound).toBeLessThan(1.1 * error);
  expect([status, guarantee]).toEqual([0, 'proved']);
});

it.each([
  ['0.02', 0, /target +2e-2, met/],
  ['0.005', 1, /target +5e-3, not met/],
])('holds an error of 0.01 against --eps %s', (epsilon, status, line) => {
  expect(workspace().run(`check box.json --x - --eps ${epsilon}`, { input: '0.75 0 0.79' })).toMatchObject({
    status,
    stdout: expect.stringMatching(line),
  });
});

it('takes the output of solve --json', () => {
  const { run } = workspace();
  const { stdout } = run('check plan.qps --x - --eps 1e-6 --json', { input: run('solve plan.qps --json').stdout });
  expect(JSON.parse(stdout)).toMatchObject({ done: true, warnings: [] });
});

it('blames few digits only where they can be the cause', () => {
  const { run } = workspace({ 'third.json': '{"H": [[3]], "v": [-1]}' });
  expect(run('check third.json --x -', { input: '0.3333' }).stdout).toMatch(/only 4 significant digits/);
  expect(run('check third.json --x -', { input: '0.9876' }).stdout).not.toMatch(/digits/);
});

it('gives no bound for NaN, and says where it is', () => {
  const { status, stdout } = workspace().run('check box.json --x - --eps 1 --json', { input: '0 nan 0' });
  expect(JSON.parse(stdout)).toMatchObject({ done: false, bound: null, warnings: [expect.stringMatching(/x\[1\]/)] });
  expect(status).toBe(1);
});

it('names the file and the line of a bad value', () => {
  expectBadInput(workspace({ 'x.txt': '1\nn/a\n3\n' }).run('check box.json --x x.txt'), /x\.txt: Line 2: "n\/a"/);
});

it('takes an LP file with a solution file that leaves zeros out', () => {
  const { run } = workspace({
    'p.lp': 'Maximize\n 4 a - b - [ 2 b^2 + 4 a^2 ] / 2\nEnd\n',
    'p.sol': 'objective value: 2\na 1.25 (obj:4)\n',
  });
  const { bound, lowerBound, warnings } = JSON.parse(run('check p.lp --x p.sol --json').stdout);
  expect([bound, lowerBound]).toEqual([expect.closeTo(0.25, 6), expect.closeTo(0.25, 6)]);
  expect(warnings).toEqual([expect.stringMatching(/SCIP leaves zeros out/)]);
});

it('takes NumPy files, and says whose keys it saw', () => {
  const { run } = workspace({ 'p.npz': npz({ P: npy([2], [1, 1]), q: npy([6]), ub: npy([9]) }), 'x.npy': npy([-3]) });
  const { status, stderr } = run('check p.npz --x x.npy --eps 1e-12');
  expect(stderr).toMatch(/p\.npz: .*qpsolvers.*free/);
  expect(status).toBe(0);
});

it('proves nothing where a lower bound is +∞', () => {
  const qps = 'ROWS\n N o\nCOLUMNS\n a o 1\nBOUNDS\n LO b a 1e30\nQUADOBJ\n a a 1\nENDATA\n';
  const result = workspace({ 'p.qps': qps }).run('check p.qps --x -', { input: '-1' });
  expectBadInput(result, /Line 6: "a": a lower bound of 1e\+30/);
});
