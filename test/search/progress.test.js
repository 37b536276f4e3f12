import { afterEach, expect, it, vi } from 'vitest';
import { certify, createCriterion, solve } from '../../index.js';
import { meter } from '../../src/linalg/work.js';
import { workspace } from '../cli/support.js';
import { watchSteps } from '../support/progress.js';
import { fill } from '../support/random.js';

afterEach(() => vi.restoreAllMocks());

const definite = { H: { diagonal: [1, 2] }, v: [-1, 1] };
const duplicate = {
  F: [
    [1, 1],
    [2, 2],
    [3, 3],
  ],
  g: [1, 1, 2],
  lower: null,
};
const powers = { F: fill(30, (i) => fill(4, (j) => (2000 + i) ** j)), g: fill(30, Math.sin), lower: null };
const celsius = { F: [12.1, 15.7, 19.3, 22.9].map((t) => [1, t, 1.8 * t + 32]), g: [1, 3, 2, 5], lower: null };

it.each([
  ['a definite problem', definite, 'proved', 'barrier'],
  ['a duplicate column', duplicate, 'proved', 'dependencies'],
  ['a cubic in years', powers, 'proved', 'double-double'],
  ['°C beside °F', celsius, 'proved', 'rationals'],
  [
    'contradicting rows',
    {
      v: [1, 1],
      C: [
        [1, 2],
        [2, 1],
        [1, 1],
      ],
      cLower: [3, 3, null],
      cUpper: [null, null, 1],
      lower: null,
    },
    'infeasible',
    'barrier',
  ],
])('names the step that settles %s', (_, problem, found, step) => {
  const watch = watchSteps();
  solve(problem, { relativeEpsilon: 1e-9, ...watch.options });
  expect(watch.finder(found)).toBe(step);
});

it('certify and a criterion report too, with a start before each end, and nothing after the proof', () => {
  for (const use of [
    (options) => certify(definite, { x: [1, 0] }, options),
    (options) => createCriterion(definite, options).check({ x: [1, 0] }),
  ]) {
    const events = [];
    const { bound } = use({ onProgress: (event) => events.push(event) });
    expect(events.map(({ step, phase }) => `${step} ${phase}`)).toEqual(['iterate start', 'iterate end']);
    expect(events[1]).toMatchObject({ found: 'proved', factorisations: 1 });
    expect(events[1].radius).toBeLessThanOrEqual(bound);
  }
});

it('a long step reports that it is running, and the work of the barrier method in solve counts', () => {
  // Each factorisation takes a second.
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * meter.factorisations);
  const C = fill(38, (i) => fill(40, (j) => [1, -2, 1][j - i] ?? 0));
  const problem = {
    H: { diagonal: fill(40, () => 1) },
    v: fill(40, (j) => -Math.sin(j / 5)),
    C,
    cLower: 0,
    lower: null,
  };
  const events = [];
  const { iterations } = solve(problem, { onProgress: (event) => events.push(event) });
  expect(events.filter(({ phase }) => phase === 'running').length).toBeGreaterThanOrEqual(iterations - 1);
  expect(events.at(-1).factorisations).toBeGreaterThanOrEqual(iterations);
});

it.each(['solve p.json', 'check p.json --x x.json', 'watch p.json --iterates x.json'])(
  '%s --verbose reports on standard error',
  (words) => {
    const { run } = workspace({ 'p.json': JSON.stringify(duplicate), 'x.json': '[0.3, 0.3]\n' });
    expect(run(`${words} --json`).stderr).toBe('');
    const { stdout, stderr } = run(`${words} --json --verbose`);
    expect(stderr).toMatch(/^ +[\d.]+ s {2}dependencies +found a proof, radius \S+; work \S+, \d+ factorisations?$/m);
    expect(JSON.parse(stdout).guarantee).toBe('proved');
  },
);
