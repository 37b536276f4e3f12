// Runs the built command, each test in a folder of its own that holds the example problems.
import { spawn, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const MAIN = inProject('dist/cli/main.js');

/** The minimisers of the examples, from their KKT conditions. */
export const OPTIMUM = { box: [0.75, 0, 0.8], plan: [1.25, 1.75] };

export const distance = (x, y) => Math.hypot(...x.map((entry, j) => entry - y[j]));

export const jsonLines = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export function workspace(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'qpbound-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const path = (name) => join(cwd, name);
  for (const name of ['box.json', 'plan.qps']) copyFileSync(inProject(`examples/${name}`), path(name));
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
  const argv = (line) => [MAIN, ...line.split(' ').filter(Boolean)];

  /** Runs to the end. */
  function run(line, options) {
    const { status, stdout, stderr } = spawnSync(process.execPath, argv(line), { cwd, encoding: 'utf8', ...options });
    expect(stderr).not.toMatch(/^\s+at |Internal error/m);
    return { status, stdout, stderr };
  }

  /** Leaves it running, with standard input open. */
  function start(line) {
    const child = spawn(process.execPath, argv(line), { cwd });
    onTestFinished(() => void child.kill('SIGKILL'));
    // The command may end before it has read all that was sent.
    child.stdin.on('error', () => {});
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    return {
      child,
      ended: new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, stderr }))),
      async ask(text) {
        child.stdin.write(`${text}\n`);
        return JSON.parse((await lines.next()).value);
      },
    };
  }

  return { path, run, start, read: (name) => readFileSync(path(name), 'utf8') };
}

export function expectBadInput({ status, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
}
