import { closeSync, existsSync, linkSync, openSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseTrace } from '../../index.js';
import { expectBadInput, workspace } from './support.js';

function opened(path, flags) {
  const descriptor = openSync(path, flags);
  onTestFinished(() => closeSync(descriptor));
  return descriptor;
}

// Standard input stays open and empty, so a command that began to read would never end.
it.each([
  ['solve - --trace missing/t.csv', /Cannot write to missing\/t\.csv: no such file or folder/],
  ['solve - --trace box.json/t.csv', /not a folder|no such file/],
  ['solve - --trace t.tsv', /OUT\.jsonl or OUT\.csv/],
  ['watch box.json --trace .', /it is a folder/],
  ['report - -o missing/r.html', /Cannot write to missing\/r\.html/],
  ['report - -o r.png', /OUT\.html or OUT\.svg/],
])('refuses "%s" before it reads', async (line, message) => {
  expectBadInput(await workspace().start(line).ended, message);
});

describe('leaves a file as it was', () => {
  it.each([
    ['solve box.json --trace ./box.json', /Will not overwrite/],
    ['solve box.json --trace link.jsonl', /Will not overwrite/],
    ['watch plan.qps --iterates box.json --trace box.json', /Will not overwrite/],
    ['report box.json -o box.json --format svg', /Will not overwrite/],
    ['solve concave.json --trace box.json', /concave\.json: /],
    ['watch plan.qps --iterates . --trace box.json', /it is a folder/],
  ])('%s', (line, message) => {
    const { run, read, path } = workspace({ 'concave.json': '{"H": [[-1]], "v": [1]}' });
    linkSync(path('box.json'), path('link.jsonl'));
    const before = read('box.json');
    expectBadInput(run(line), message);
    expect(read('box.json')).toBe(before);
  });

  it('that is its standard input', () => {
    const { run, read, path } = workspace();
    const before = read('box.json');
    expectBadInput(run('solve - --trace box.json', { stdio: [opened(path('box.json'), 'r')] }), /Will not overwrite/);
    expect(read('box.json')).toBe(before);
  });
});

it('does not write the trace and the answer over each other', () => {
  const { run, path } = workspace();
  const stdio = ['pipe', opened(path('t.jsonl'), 'w'), 'pipe'];
  expectBadInput(run('solve box.json --trace t.jsonl', { stdio }), /Standard output goes to t\.jsonl too/);
});

it('takes a closed pipe for no error', async () => {
  const { start, read } = workspace();
  const { child, ended } = start('solve - --json');
  child.stdout.on('close', () => child.stdin.end(read('box.json'))).destroy();
  expect(await ended).toEqual({ status: 0, signal: null, stderr: '' });
});

if (existsSync('/dev/full')) {
  it('says that the disk is full', () => {
    const stdio = ['pipe', opened('/dev/full', 'w'), 'pipe'];
    expectBadInput(workspace().run('solve box.json --json', { stdio }), /standard output: the disk is full/);
  });
} else it.skip('a full disk (skipped: there is no /dev/full)', () => {});

/** Second differences with x ≥ 0, on which projected gradient needs very many steps. */
function slowProblem(n) {
  const each = (entry) => Array.from({ length: n }, (_, i) => entry(i));
  const entries = each((j) => [j - 1, j, j + 1].filter((i) => i >= 0 && i < n).map((i) => [i, j])).flat();
  const [row, col] = [0, 1].map((part) => entries.map((entry) => entry[part]));
  const H = { shape: [n, n], row, col, data: entries.map(([i, j]) => (i === j ? 2 : -1)) };
  return JSON.stringify({ H, v: each((i) => 1 + 2 * Math.sin(i / 3)) });
}

it.each(['t.jsonl', 't.csv'])('leaves %s readable after Ctrl-C', async (name) => {
  const { start, read } = workspace({ 'slow.json': slowProblem(5000) });
  const options = '--method projected-gradient --no-shortcut --eps 1e-9 --max-iterations 100000000';
  const { child, ended } = start(`solve slow.json ${options} --trace ${name}`);
  await vi.waitFor(() => expect(read(name).split('\n').length).toBeGreaterThan(10), { timeout: 100_000 });
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ signal: 'SIGINT', stderr: '' });
  const { trace, warnings } = parseTrace(read(name));
  expect(trace.at(-1)).toMatchObject({ iteration: trace.length, status: 'running' });
  expect(warnings).toEqual([]);
});
