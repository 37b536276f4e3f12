import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { expectBadInput, inProject, workspace } from './support.js';

it('prints the version of the package', () => {
  const { version } = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));
  expect(workspace().run('--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

it('lists the commands', () => {
  const { status, stdout } = workspace().run('--help');
  expect(stdout).toMatch(/^ {2}solve[^]*^ {2}check[^]*^ {2}watch[^]*^ {2}report/m);
  expect(status).toBe(0);
});

it.each(['solve', 'check', 'watch', 'report'])('lists the options of %s, and the manual has them all', (command) => {
  const { status, stdout } = workspace().run(`${command} --help`);
  expect(status).toBe(0);
  expect(stdout).toContain(`Usage: qpbound ${command}`);
  const manual = readFileSync(inProject('docs/command.md'), 'utf8');
  for (const flag of stdout.match(/--[a-z-]+/g)) expect(manual).toContain(flag);
});

it.each([
  ['', /No command is given/],
  ['box.json', /unknown command 'box.json'/],
  ['solve', /missing required argument 'FILE'/],
  ['solve box.json plan.qps', /too many arguments/],
  ['solve box.json -eps 1e-3', /unknown option '-eps'/],
  ['solve box.json --epsilon 1e-3', /unknown option '--epsilon'\nAdd --help/],
  ['solve box.json --esp 1e-3', /Did you mean --eps\?/],
  ['solve box.json --trace --details', /--trace.*must be the name of a file/],
  ['solve box.json --eps', /--eps.*argument missing/],
  ['solve box.json --eps 0,5', /--eps.*must be a number/],
  ['solve box.json --method simplex', /barrier, projected-gradient/],
  ['solve missing.qps', /Cannot read missing.qps: no such file/],
  ['check box.json x.txt', /required option '-x, --x/],
  ['check - --x -', /Only one file can come from standard input/],
  ['report t.jsonl', /required option '-o, --output/],
])('refuses "%s" on standard error alone', (line, message) => {
  const outcome = workspace().run(line);
  expectBadInput(outcome, message);
  expect(outcome.stdout).toBe('');
});

it.each([
  ['solve box.json --json --eps', '', 'invalid-option'],
  ['solve - --json', 'NAME\nROWS\n', 'parse-error'],
  ['solve - --json', '{"H": [[1]], "v": [NaN]}', 'invalid-problem'],
  ['solve - --json', '{"H": [[-1]], "v": [1]}', 'not-strictly-convex'],
  ['solve - --json', `{"H": ${'['.repeat(100)}`, 'too-large'],
  ['check box.json --x - --json', '1 2', 'invalid-iterate'],
  ['report - -o r.svg --json', 'no trace', 'parse-error'],
])('gives the error of "%s" as JSON: %#', (line, input, code) => {
  const { status, stdout, stderr } = workspace().run(line, { input });
  const answer = JSON.parse(stdout);
  expect(answer).toEqual({ error: { code, message: expect.any(String) } });
  expect(stderr).toContain(answer.error.message);
  expect(status).toBe(2);
});
