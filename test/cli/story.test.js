// Hindsight, diagnoses and notes, as the command gives them.
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseTrace } from '../../index.js';
import { descent, planted } from '../criterion/loops.js';
import { take } from '../support/truth.js';
import { distance, jsonLines, workspace } from './support.js';

it.each(['t.csv', 't.jsonl'])('watch and solve write hindsight to %s, though they end early', (name) => {
  const { problem, star } = planted(400, { rows: 200 });
  const iterates = take(descent(problem), 20).map((iterate, k) => ({ ...iterate, log: { '=r': k } }));
  const { run, read, path } = workspace({ 'p.json': JSON.stringify(problem) });
  const input = iterates.map((iterate) => JSON.stringify(iterate)).join('\n');
  expect(run(`watch p.json --trace ${name}`, { input })).toMatchObject({ status: 1, stderr: '' });
  expect(parseTrace(read(name)).trace).toMatchObject(
    iterates.map(({ x, log }) => ({ bound: Infinity, hindsightBound: expect.closeTo(distance(x, star), 6), log })),
  );
  if (name.endsWith('csv')) expect(read(name)).toMatch(/^.*,hindsightBound,.*,"log\.=r",header,status\n/);

  run(`solve p.json --no-shortcut --max-iterations 3 --trace ${name}`);
  const { trace, header } = parseTrace(read(name));
  expect(trace.map((row) => row.hindsightBound < 1.01 * row.hindsightLowerBound)).toEqual([true, true, true]);
  expect(header.options.maxIterations).toBe(3);
  expect(readdirSync(path('.')).filter((file) => file.endsWith('.tmp'))).toEqual([]);
});

it('watch stalls with a diagnosis, in the names of the file, and keeps every row of a long trace', () => {
  const { run, read } = workspace();
  const input = '[1.25, 1]\n'.repeat(20_000);
  const lines = jsonLines(run('watch plan.qps --trace t.jsonl', { input, maxBuffer: 2 ** 26 }).stdout);
  expect(lines[200]).toMatchObject({
    status: 'running',
    message: expect.stringContaining('"BARLEY" is 1 instead of 1.75'),
  });
  expect(lines[9999]).toMatchObject({ status: 'stalled', worst: [{ variable: 1, name: 'BARLEY' }] });
  expect(read('t.jsonl').length).toBeGreaterThan(2 ** 22);
  expect(parseTrace(read('t.jsonl')).trace.map((row) => row.bound)).toEqual(lines.map((line) => line.bound));
});

it('check and solve name the worst variables', () => {
  const { run } = workspace({ 'x.txt': '1.25 1' });
  expect(run('check plan.qps --x x.txt').stdout).toMatch(/^worst +BARLEY is 1, and its optimum 1\.75$/m);
  expect(JSON.parse(run('check plan.qps --x x.txt --json').stdout).worst).toEqual([
    { variable: 1, value: 1, optimum: 1.75, name: 'BARLEY' },
  ]);
  expect(run('solve plan.qps --no-shortcut --max-iterations 1').stdout).toMatch(/^worst +(WHEAT|BARLEY) is /m);
  expect(run('solve plan.qps').stdout).not.toContain('worst');
});

const F = [1, 2, 3].map((t) => [1, t]);

it('check gives the diagnosis', () => {
  const { run } = workspace({ 'p.json': JSON.stringify({ F, g: [1, 3, 5] }), 'x.txt': '-1 2' });
  expect(run('check p.json --x x.txt').stdout).toContain('x is the minimiser without the bound x ≥ 0');
});

it('warns of a fit that does not state `lower`', () => {
  const { run } = workspace({ 'p.json': JSON.stringify({ F, g: [1, 3, 5] }) });
  expect(run('solve p.json').stderr).toContain('has "g" and no "lower", so it is read with x ≥ 0');
});
