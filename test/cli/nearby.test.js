// A bound for a nearby problem must never pass for one on the problem as given.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { frame } from '../formats/frames.js';
import { inProject, jsonLines, workspace } from './support.js';

const FILES = {
  // As doubles, 0.1 + 0.2 > 0.3, so only a nearby problem has a minimiser.
  'tight.json': '{"H": {"diagonal": [1, 1]}, "A": [[1, 1]], "b": [0.3], "lower": [0.1, 0.2]}',
  'near.txt': '0.1 0.2',
  'far.txt': '1 1',
  // The columns are dependent but for their last digits, which put the minimiser 6.8e16 away.
  'fit.json': '{"F": [[0.1, 0.3], [1, 3]], "g": [0.7, 1], "lower": null}',
};

it.each(['solve tight.json', 'check tight.json --x near.txt --eps 1e-9'])('%s exits with 4, and says why', (line) => {
  const { run } = workspace(FILES);
  const { status, stdout } = run(line);
  expect(stdout).toMatch(/^error +no bound was proved for the problem as given$/m);
  expect(stdout).toMatch(/^nearby problem +not the one given: right-hand sides and bounds move by at most \d/m);
  expect(stdout).toMatch(/^nearby error +‖x − x\*‖ ≤ \S+ for that problem only$/m);
  expect(stdout).toMatch(/^cause +.*infeasible by rounding/m);
  expect(stdout).not.toMatch(/^(guarantee|optimum)/m);
  const json = run(`${line} --json`);
  const answer = JSON.parse(json.stdout);
  expect(answer).toMatchObject({ bound: null, guarantee: 'none', nearby: { vPerturbation: 0, hPerturbation: 0 } });
  expect(answer.nearby.bound).toBeLessThan(1e-9);
  expect([status, json.status]).toEqual([4, 4]);
});

it('gives both errors where the problem as given has a minimiser far away', () => {
  const { status, stdout } = workspace(FILES).run('solve fit.json');
  expect(stdout).toMatch(/^status +nearby after/m);
  expect(stdout).toMatch(/^error +6\.83e\+16 ≤ ‖x − x\*‖ ≤ 6\.84e\+16 for the problem as given$/m);
  expect(stdout).toMatch(/^nearby problem +.*linear costs move by at most \d/m);
  expect(status).toBe(4);
});

it('does not blame the digits of x for a tie in the costs', () => {
  const { run } = workspace({ 'tie.json': JSON.stringify({ v: [0.1 + 0.2, 0.3], A: [[1, 1]], b: [1] }) });
  const { status, stdout } = run('check tie.json --x - --eps 1e-9 --json', { input: '1 0' });
  expect([status, JSON.parse(stdout).warnings]).toEqual([4, []]);
});

it.each([
  ['near.txt --eps 1e-9', 4, /^target +1e-9, not met.*; it is met only for the nearby problem$/m],
  ['far.txt --eps 1e-9', 1, /^nearby worst +x\[0\] is 1, and its nearby optimum 0\.1$/m],
  ['near.txt', 0, /^nearby error/m],
  ['near.txt --eps 1e-9 --strict', 1, /^status +infeasible/m],
])('check --x %s exits with %i', (rest, status, line) => {
  const outcome = workspace(FILES).run(`check tight.json --x ${rest}`);
  expect(outcome).toMatchObject({ status, stdout: expect.stringMatching(line) });
});

it.each([
  ['', '0.1 0.2\n'],
  ['--binary', frame([0.1, 0.2])],
])('watch %s ends "nearby", and so does the report of its trace', (flag, input) => {
  const { run } = workspace(FILES);
  const { status, stdout } = run(`watch tight.json ${flag} --trace t.csv`, { input });
  const nearby = { bound: expect.closeTo(0, 9) };
  expect(jsonLines(stdout)).toMatchObject([{ status: 'nearby', done: false, bound: null, nearby }]);
  expect(status).toBe(4);
  expect(run('report t.csv -o r.svg').stdout).toMatch(/nearby after 1 check, no bound; for a nearby problem, not the/);
});

it('gives the nearby optimum in the sign of the file', () => {
  const input = 'Maximize\n a + b\nst\n a + b = 0.3\nBounds\n a >= 0.1\n b >= 0.2\nEnd\n';
  const { nearby } = JSON.parse(workspace().run('solve - --json', { input }).stdout);
  expect(nearby.objectiveBounds).toEqual([expect.closeTo(0.3, 9), expect.closeTo(0.3, 9)]);
});

it('takes x, and not the verdict, from a stored answer with the guarantee "nearby"', () => {
  const input = readFileSync(inProject('test/cli/fixtures/answer-0.1.0.jsonl'));
  const { status, stdout } = workspace(FILES).run('check tight.json --x - --eps 1e-9 --json', { input });
  expect([status, JSON.parse(stdout).guarantee]).toEqual([4, 'none']);
});
