import { closeSync, existsSync, linkSync, openSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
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
    ['solve box.json --trace ./box.json', /is an input/],
    ['solve box.json --trace link.jsonl', /is an input/],
    ['solve box.json --trace symlink.jsonl', /is an input/],
    ['watch plan.qps --iterates box.json --trace box.json', /is an input/],
    ['report box.json -o box.json --format svg', /is an input/],
    ['solve --trace box.json plan.qps', /Will not overwrite box\.json, which is not a qpbound trace/],
    ['watch plan.qps --trace symlink.jsonl', /not a qpbound trace/],
  ])('%s', (line, message) => {
    const { run, read, path } = workspace();
    symlinkSync('box.json', path('symlink.jsonl'));
    linkSync(path('box.json'), path('link.jsonl'));
    const before = read('box.json');
    expectBadInput(run(line), message);
    expect(read('box.json')).toBe(before);
  });

  it('that the problem names as a matrix', () => {
    const matrix = '%%MatrixMarket matrix coordinate real symmetric\n1 1 1\n1 1 2\n';
    const { run, read } = workspace({ 'H.mtx': matrix, 'p.json': '{"H": "H.mtx", "v": [-4]}' });
    expectBadInput(run('solve p.json --trace H.mtx'), /Will not overwrite H\.mtx/);
    expect(read('H.mtx')).toBe(matrix);
  });

  it.each([
    ['an answer', '{"x":[1],"bound":0,"lowerBound":0,"guarantee":"proved","status":"converged","iterations":3}\n'],
    ['a certificate', '{"done":true,"bound":0,"lowerBound":0,"guarantee":"proved"}\n'],
    ['a vector', '[1, 2]'],
    ['a table', 'iteration,residual\n1,0.5\n'],
    ['a log', '{"error":"no licence"}\n'],
    ['notes', '\n# To do\n'],
  ])('that holds %s, and no trace', (_, text) => {
    const { run, read } = workspace({ 'old.csv': text });
    expectBadInput(run('solve box.json --trace old.csv'), /not a qpbound trace/);
    expect(read('old.csv')).toBe(text);
  });

  it('that is no report, though it has a plot of ours in it', () => {
    const { run, read, path } = workspace();
    run('solve box.json --trace t.csv');
    const page = `<!doctype html>\n<h1>My thesis</h1>\n${run('report t.csv -o - --format svg').stdout}`;
    writeFileSync(path('mine.html'), page);
    expectBadInput(run('report t.csv -o mine.html'), /Will not overwrite mine\.html, which is not a qpbound report/);
    expect(read('mine.html')).toBe(page);
  });

  it.each([
    ['watch box.json', '', /no trace was written to old\.jsonl/],
    ['watch box.json', 'no numbers\n', /no trace was written/],
    ['watch box.json --iterates .', '', /it is a folder/],
    ['solve -', '{"H": [[-1]], "v": [1]}', /standard input: /],
    ['solve - --no-refine', '{"v": [1]}', /--no-refine/],
  ])('that is an old trace, where "%s" on %j has no iterates', (line, input, message) => {
    const { run, read } = workspace();
    run('solve plan.qps --trace old.jsonl');
    const before = read('old.jsonl');
    expect(run(`${line} --trace old.jsonl`, { input }).stderr).toMatch(message);
    expect(read('old.jsonl')).toBe(before);
  });

  it('that is its standard input', () => {
    const { run, read, path } = workspace();
    const before = read('box.json');
    expectBadInput(run('solve - --trace box.json', { stdio: [opened(path('box.json'), 'r')] }), /Will not overwrite/);
    expect(read('box.json')).toBe(before);
  });
});

it.each(['t.jsonl', 't.csv'])('replaces an empty %s, and then its own trace', (name) => {
  const { run, read } = workspace({ [name]: '' });
  for (const epsilon of [0.5, 0.25]) {
    run(`solve box.json --eps ${epsilon} --trace ${name}`);
    expect(parseTrace(read(name)).header.options.epsilon).toBe(epsilon);
  }
});

it.each(['r.html', 'r.svg'])('replaces its own report %s', (name) => {
  const { run, read } = workspace();
  run('solve box.json --trace t.csv');
  for (const title of ['Before', 'After']) {
    run(`report t.csv -o ${name} --title ${title}`);
    expect(read(name)).toContain(`<title>${title}</title>`);
  }
});

it('writes to devices', () => {
  const { run, read, path } = workspace();
  expect(run('solve box.json --trace /dev/null')).toMatchObject({ status: 0, stderr: '' });
  run('solve box.json --trace t.csv');
  run('report t.csv -o /dev/stdout --format svg', { stdio: ['pipe', opened(path('r.svg'), 'w'), 'pipe'] });
  expect(read('r.svg')).toMatch(/^<svg/);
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

it.each(['SIGINT', 'SIGTERM'])('keeps the answer, and no draft, after %s while it adds hindsight', (signal) => {
  const interrupt = `require('node:fs')
    .watch('.', (_, name) => name.endsWith('.tmp') && process.kill(process.pid, '${signal}'))
    .unref();`;
  const { run, read, path } = workspace({ 'interrupt.cjs': interrupt });
  const env = { ...process.env, NODE_OPTIONS: '--require ./interrupt.cjs' };
  const { status, stdout } = run('solve box.json --trace t.jsonl --json', { env });
  expect(status).toBeNull();
  expect(readdirSync(path('.')).sort()).toEqual(['box.json', 'interrupt.cjs', 'plan.qps', 't.jsonl']);
  expect(parseTrace(read('t.jsonl')).trace).toHaveLength(JSON.parse(stdout).iterations);
});
