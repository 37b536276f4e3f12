import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { parseTrace } from '../../index.js';
import { distance, expectBadInput, inProject, jsonLines, OPTIMUM, workspace } from './support.js';

const FAR = '{"x": [0.5, 0.25, 0.5]}';
const NEAR = JSON.stringify(OPTIMUM.box);

it('answers each line before the next is sent', async () => {
  const { child, ask, ended } = workspace().start('watch box.json --eps 1e-6');
  const first = await ask(FAR);
  expect(first).toMatchObject({ iteration: 1, done: false, status: 'running' });
  expect(first.bound ?? Infinity).toBeGreaterThanOrEqual(distance(JSON.parse(FAR).x, OPTIMUM.box));
  expect(await ask(NEAR)).toMatchObject({ iteration: 2, done: true, status: 'converged' });
  child.stdin.end();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

it('answers a bad line with its number, and goes on', () => {
  const input = [FAR, '{"x": [1,', '', '[1, 2]', '{"u": [1]}', '[NaN, 0, 0]', NEAR].join('\n');
  const { status, stdout } = workspace().run('watch box.json --eps 1e-6', { input });
  expect(jsonLines(stdout)).toMatchObject([
    { iteration: 1 },
    { line: 2, error: { code: 'parse-error' } },
    { line: 4, error: { code: 'invalid-iterate' } },
    { line: 5, error: { code: 'invalid-iterate', message: expect.stringMatching(/^Line 5: u has length 1/) } },
    { iteration: 2, bound: null, done: false },
    { iteration: 3, done: true },
  ]);
  expect(status).toBe(0);
});

it.each([
  [`${NEAR}\n${FAR}\n`, 1],
  ['no numbers\n', 2],
])('takes its exit status from the last iterate: %j', (input, status) => {
  expect(workspace().run('watch box.json --eps 1e-6', { input }).status).toBe(status);
});

it('says so where no iterate came', () => {
  const outcome = workspace().run('watch box.json --eps 1e-6', { input: '' });
  expect(outcome).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(/no iterates/) });
});

it('reads gzipped iterates from a file, and traces what it answers', () => {
  const { run, read } = workspace({ 'x.gz': gzipSync(`${FAR}\r\n${NEAR}\r\n`) });
  const { status, stdout } = run('watch - --iterates x.gz --eps 1e-6 --trace t.csv', { input: read('box.json') });
  const answers = parseTrace(stdout).trace;
  expect(answers).toHaveLength(2);
  expect(parseTrace(read('t.csv')).trace).toMatchObject(answers);
  expect(status).toBe(0);
});

it('ends with an error line where the gzip data is cut short', () => {
  const outcome = workspace().run('watch box.json', { input: gzipSync(`${FAR}\n`).subarray(0, -6) });
  expectBadInput(outcome, /cut short/);
  expect(jsonLines(outcome.stdout).at(-1)).toEqual({ error: { code: 'parse-error', message: expect.any(String) } });
});

it('ends quietly once nobody reads its answers', async () => {
  const { child, ask, ended } = workspace().start('watch box.json --eps 1e-6');
  await ask(FAR);
  child.stdout.on('close', () => child.stdin.write(`${FAR}\n`)).destroy();
  expect(await ended).toEqual({ status: 1, signal: null, stderr: '' });
});

if (spawnSync('python3', ['--version']).status === 0) {
  it('stops the loop of examples/watch.py within its target', () => {
    const { status, stdout } = spawnSync('python3', [inProject('examples/watch.py')], { encoding: 'utf8' });
    expect(stdout).toMatch(/^converged after/);
    expect(distance(JSON.parse(/^x = (.*)/m.exec(stdout)[1]), OPTIMUM.box)).toBeLessThanOrEqual(1e-8);
    expect(status).toBe(0);
  });
} else it.skip('examples/watch.py (skipped: there is no python3)', () => {});

it('names the rows of a contradiction as the file does', () => {
  const lp = 'min\n [ a^2 + b^2 ] / 2\nst\n floor: a + b >= 3\n ceiling: a + b <= 1\nend\n';
  const { stdout } = workspace({ 'p.lp': lp }).run('watch p.lp --eps 1e-6', { input: '1 1\n' });
  const { status, message } = JSON.parse(stdout);
  expect(status).toBe('infeasible');
  for (const name of ['floor', 'ceiling']) expect(message).toContain(`row "${name}"`);
});
