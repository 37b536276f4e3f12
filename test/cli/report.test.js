import { existsSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { formatTrace, parseTrace, solve, traceHeader } from '../../index.js';
import { expectBadInput, workspace } from './support.js';

const problem = { name: 'small', H: [[3]], v: [-1] };
const { trace } = solve(problem, { shortcut: false });
const saved = (format) => formatTrace(trace, format, traceHeader(problem));

it('draws several traces on one page, and sums each up', () => {
  const { run, read } = workspace({ 'first.jsonl': saved('jsonl'), 'second.csv.gz': gzipSync(saved('csv')) });
  const { status, stdout } = run('report first.jsonl second.csv.gz -o r.html');
  expect(stdout).toMatch(/^first +converged.*\nsecond +converged.*\nwrote r\.html\n$/);
  expect(read('r.html')).toMatch(/^<!doctype html>[^]*first[^]*second/i);
  expect(status).toBe(0);
});

it('writes SVG, and the summary as JSON', () => {
  const { run, read } = workspace({ 't.csv': saved('csv') });
  expect(JSON.parse(run('report t.csv -o r.svg --json').stdout)).toMatchObject({
    output: 'r.svg',
    traces: [{ label: 't', iterations: trace.length, bound: trace.at(-1).bound }],
  });
  expect(read('r.svg')).toMatch(/^(<\?xml.*\s*)?<svg[^]*<\/svg>\s*$/);
});

it('goes from standard input to standard output', () => {
  expect(workspace().run('report - -o - --format svg', { input: saved('jsonl') }).stdout).toMatch(/<\/svg>\s*$/);
});

it('writes nothing where a trace is bad', () => {
  const { run, path } = workspace();
  expectBadInput(run('report plan.qps -o r.html'), /plan\.qps: This is not a trace/);
  expect(existsSync(path('r.html'))).toBe(false);
});

it('keeps a name with a formula and markup as text, in CSV and in the report', () => {
  const name = '=1+1,=2+2;=3+3\n=4<script>alert(1)</script>';
  const { run, read } = workspace({ 'p.json': JSON.stringify({ ...problem, name }) });
  run('solve p.json --trace t.csv');
  expect(parseTrace(read('t.csv')).header.problem.name).toBe(name);
  const cells = read('t.csv').match(/"(?:[^"]|"")*"|[^,\n]+/g);
  expect(cells.filter((cell) => /^"?[=+@]/.test(cell))).toEqual([]);
  for (const out of ['r.html', 'r.svg']) {
    run(`report t.csv -o ${out}`);
    expect(read(out)).toMatch(/&(lt|#60|#x3c);script/i);
    expect(read(out)).not.toContain('<script>alert');
  }
});
