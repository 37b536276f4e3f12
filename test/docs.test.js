// Runs every code sample in the docs, and the examples, against the built package. python/tests runs those in Python.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { parseTrace } from '../index.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...fs.readdirSync(join(root, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const read = (page) => fs.readFileSync(join(root, page), 'utf8');
const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, '')
      .replaceAll(' ', '-'),
  );

const scratch = fs.mkdtempSync(join(tmpdir(), 'qpbound-docs-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));
const bin = join(scratch, 'node_modules', '.bin');
fs.mkdirSync(bin, { recursive: true });
fs.symlinkSync(root, join(scratch, 'node_modules', 'qpbound'));
fs.symlinkSync(join(root, 'node_modules', 'quadprog'), join(scratch, 'node_modules', 'quadprog'));
fs.writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
fs.writeFileSync(join(bin, 'qpbound'), `#!/bin/sh\nexec node "${root}dist/cli/main.js" "$@"\n`, { mode: 0o755 });

/** Gives a function that runs a program in a new folder with a copy of the examples, and throws if it fails. */
function createFolder() {
  const cwd = fs.mkdtempSync(join(scratch, 'page-'));
  fs.cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
  // npx must find the command here, and never fetch one.
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, npm_config_offline: 'true' };
  return {
    cwd,
    execute: (program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }),
  };
}

const RUNNERS = { js: ['node', '--input-type=module', '-e'], sh: ['bash', '-e', '-c'] };

/** The comments beside and right under each `console.log`, as whole lines of output in order. "…" stands for digits. */
function shownIn(code) {
  const comments =
    code.match(/console\.log\(.*(\n\/\/ .*)*/g)?.flatMap((lines) => lines.match(/(?<=\/\/ ).*/g) ?? []) ?? [];
  const escaped = (text) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const lines = comments.map((text) => `^${escaped(text).replaceAll('…', '\\d*').replaceAll(' ', '\\s+')}$`);
  return new RegExp(lines.join('[^]*'), 'm');
}

describe.each(pages)('%s', (page) => {
  const blocks = [...read(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code }));
  const { execute } = createFolder();

  it('marks each block as code to run or as data', () => {
    expect(blocks.filter(({ language }) => !['js', 'sh', 'python', 'json', 'text'].includes(language))).toEqual([]);
  });

  it('links only to files and headings that exist', () => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !fs.existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  for (const [i, { language, code }] of blocks.entries()) {
    if (!RUNNERS[language]) continue;
    it(`runs block ${i + 1}, and it prints what its comments show`, () => {
      expect(execute(...RUNNERS[language], code).replace(/[^\S\n]+/g, ' ')).toMatch(shownIn(code));
    });
  }
});

describe('the examples', () => {
  const { cwd, execute } = createFolder();

  it('portfolio.js brings the bound below ε and writes its trace', () => {
    expect(execute('node', 'examples/portfolio.js')).toMatch(/converged after \d+ iterations.*proved/);
    const { trace } = parseTrace(fs.readFileSync(join(cwd, 'portfolio.jsonl')));
    expect(trace[0].bound).toBeGreaterThan(0.1);
    expect(trace.at(-1).bound).toBeLessThanOrEqual(1e-8);
  });

  it('loop.js stops within 1e-8 of its known answer', () => {
    const x = JSON.parse(execute('node', 'examples/loop.js').match(/\[.*?\]/s)[0]);
    expect(Math.hypot(x[0] - 1, x[1], x[2] - 2)).toBeLessThanOrEqual(1e-8);
  });

  it('residual.js has a residual that meets the target long before the error does', () => {
    const [early, factor, late] = execute('node', 'examples/residual.js')
      .match(/iteration (\d+)\.\n.*then (\d+) times.*\n.*iteration (\d+)/)
      .slice(1)
      .map(Number);
    expect(factor).toBeGreaterThan(600);
    expect(late).toBeGreaterThan(1.5 * early);
  });

  it('compare.js stops with the true error, and before the paper', () => {
    const [paper, ours, truth] = execute('node', 'examples/compare.js')
      .match(/1e-6:\s+(\d+)\s+(\d+)\s+(\d+)/)
      .slice(1)
      .map(Number);
    expect(ours).toBe(truth);
    expect(paper).toBeGreaterThan(1.5 * ours);
  });
});
