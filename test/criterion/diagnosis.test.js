import { describe, expect, it } from 'vitest';
import { certify, createCriterion, run, solve } from '../../index.js';
import { createRandom, fill } from '../support/random.js';
import { nudge } from '../support/truth.js';
import { descent, planted } from './loops.js';
import { offBy, sample } from './sample.js';

const times = (factor, values) => values.map((entry) => (Array.isArray(entry) ? times(factor, entry) : factor * entry));
const NAMED = /is the minimiser/;

/** Each gives the problem that was solved in place of the one posed, and what must be said of its minimiser. */
const MISTAKES = {
  'lower: null forgotten': [() => ({ lower: null }), /minimiser without the bound x ≥ 0\. .*`lower: null`/],
  'the sign of v': [({ v }) => ({ v: times(-1, v) }), /minimiser with the other sign of v\./],
  'the ½ dropped': [({ H }) => ({ H: times(2, H) }), /minimiser with v divided by 2, or H off by that factor\./],
  'v doubled': [({ v }) => ({ v: times(2, v) }), /minimiser with v multiplied by 2,/],
  'a sum for a mean': [({ H }) => ({ H: times(252, H) }), /minimiser with v divided by 252,/],
  'three at once': [
    ({ v }) => ({ v: times(-2, v), lower: null }),
    /without the bound x ≥ 0 and with the other sign of v and with v multiplied by 2/,
  ],
};

function withRows({ problem, star }) {
  const n = star.length;
  const C = fill(Math.ceil(n / 4), (i) => fill(n, (j) => Number(j === i) - Number(j === i + 2) / 2));
  return { ...problem, A: [fill(n, (j) => (j % 2 ? 1 : -1))], b: [0], C, cUpper: 1 };
}

function stalledAt(problem, x, options) {
  const criterion = createCriterion(problem, { traceLimit: 0, ...options });
  for (let k = 0; k < 30_000; k++) {
    const check = criterion.check({ x });
    if (check.status !== 'running') return check;
  }
}

describe.each(Object.keys(MISTAKES))('%s', (name) => {
  const [change, words] = MISTAKES[name];

  it.each([2, 12, 150])('is named by certify and by a stalled check, with %i variables', (n) => {
    const { problem } = planted(n);
    // The second variable must want to be negative.
    problem.v[1] = 8;
    problem.v[0] = -7;
    const { x } = solve({ ...problem, ...change(problem) });
    const { message } = certify(problem, { x });
    expect(message).toMatch(words);
    expect(stalledAt(problem, x)).toMatchObject({ status: 'stalled', message: expect.stringContaining(message) });
  });

  it.each([12, 150])('is named with rows of constraints, from six digits of %i variables', (n) => {
    const problem = withRows(planted(n));
    [problem.v[1], problem.v[3]] = [20, -20];
    const { x } = solve({ ...problem, ...change(problem) });
    expect(certify(problem, { x: x.map((entry) => Number(entry.toPrecision(6))) }).message).toMatch(words);
  });

  it('is not named for an x that only comes near to fitting it', () => {
    const { problem } = planted(12);
    const { x } = solve({ ...problem, ...change(problem) });
    const near = x.map((entry, j) => entry * (j % 3 === 0 ? 1.01 : 1));
    expect(certify(problem, { x: near }).message).not.toMatch(NAMED);
  });
});

describe('other forms', () => {
  const fit = { F: [1, 2, 3, 4].map((t) => [1, t]), g: [1, 3.5, 5, 8], lower: 0 };

  it('least squares', () => {
    const free = solve({ ...fit, lower: null }).x;
    expect(certify(fit, { x: free }).message).toMatch(/without the bound x ≥ 0\./);
    expect(certify({ ...fit, lower: null }, { x: times(-1, free) }).message).toMatch(/other sign of g\. .*Fx − g/);
  });

  it('a linear program that was maximised', () => {
    const problem = { v: [3, 2], C: [[1, 1]], cLower: 1, cUpper: 4, upper: 3 };
    expect(certify(problem, { x: [3, 1] }).message).toMatch(/other sign of v/);
    expect(certify(problem, { x: [3, 0] }).message).not.toMatch(NAMED);
  });

  it('a `lower` other than the default is not blamed', () => {
    const { message } = certify({ ...fit, lower: -0.5 }, { x: solve({ ...fit, lower: null }).x });
    expect(message).toMatch(/^x breaks a bound of x\[0\] by /);
  });

  it('no mistake is named for a minimiser, for one of many, or for a factor that is not round', () => {
    expect(certify(sample(), offBy(0)).message).toBeUndefined();
    for (const measure of ['distance', 'energy'])
      expect(certify({ F: [[1, 1]], g: [1], lower: 0 }, { x: [0.875, 0.125] }, { measure }).message).toBeUndefined();
    expect(certify({ H: [[1]], v: [-1] }, { x: [0.7] }).message).toBe('Furthest off: x[0] is 0.7 instead of 1.');
  });
});

describe('where no mistake fits', () => {
  it.each([4, 12, 150])('the broken constraints and the worst variables are named, among %i', (n) => {
    const problem = withRows(planted(n));
    const { x } = solve(problem);
    const wrong = x.map((entry, j) => entry + (j === 0 ? 5 : j === 3 ? 3 : 0));
    const { message, worst } = certify(problem, { x: wrong });
    expect(message).toMatch(
      /^x breaks row 0 of C by .*row 0 of A by 2\.0e\+0.* Furthest off: x\[0\] is .*, x\[3\] is /,
    );
    expect(worst).toEqual([0, 3].map((j) => ({ variable: j, value: wrong[j], optimum: expect.closeTo(x[j], 9) })));
    expect(stalledAt(problem, wrong)).toMatchObject({ message: expect.stringContaining(message), worst });
  });

  it('a feasible x is said to break nothing', () => {
    const { problem, star } = planted(12);
    expect(certify(problem, { x: star.map((entry, j) => entry + j) }).message).toMatch(/^Furthest off: x\[11\]/);
  });

  it.each([2, 150])('NaN among %i variables is a solver that has diverged', (n) => {
    const { problem, star } = planted(n);
    const x = star.with(1, NaN);
    expect(certify(problem, { x })).toMatchObject({
      message: expect.stringMatching(/diverged/),
      worst: [{ variable: 1, value: NaN }],
    });
    expect(stalledAt(problem, x)).toMatchObject({ iteration: 10_000, message: expect.stringMatching(/diverged/) });
    expect(certify(problem, { x: star.with(1, 1e100) }).message).not.toMatch(/diverged/);
  });
});

describe('worst', () => {
  const { problem, star } = planted(40);

  it('has at most five variables, largest first, on a certificate and a result', () => {
    const x = nudge(createRandom(1), star, 1);
    const order = fill(40, (j) => j).sort((a, b) => Math.abs(x[b] - star[b]) - Math.abs(x[a] - star[a]));
    for (const { worst } of [certify(problem, { x }), run(problem, [{ x }])])
      expect(worst).toEqual(order.slice(0, 5).map((j) => ({ variable: j, value: x[j], optimum: star[j] })));
  });

  it('keeps to the variables that are measured, and is empty at the minimiser', () => {
    const x = star.with(0, 50).with(7, 1);
    expect(certify(problem, { x }, { measure: { variables: [6, 7] } }).worst).toMatchObject([{ variable: 7 }]);
    expect(solve(problem).worst).toEqual([]);
  });
});

describe('"stalled" by default', () => {
  const { problem, star } = planted(12);
  function* phases(...parts) {
    for (const [count, point] of parts) for (let k = 0; k < count; k++) yield { x: point(k) };
  }
  const wrong = () => star.with(0, 9);
  const moving = (k) => star.with(0, 10 + (k % 1001) + k / 1e3);

  it('ends a real loop on a problem that was posed wrongly, as soon as the mistake is named', () => {
    const { status, iterations, message, trace } = run(problem, descent({ ...problem, v: times(-1, problem.v) }));
    expect([status, iterations > 100, iterations <= 300]).toEqual(['stalled', true, true]);
    expect(message).toMatch(/at rest since check \d+.*other sign of v/);
    expect(trace.filter((row) => row.message)).toEqual([trace.at(-1)]);
    expect(summaryOf(trace)).toEqual(['running', 'stalled']);
  });

  it('says that x is at rest long before it ends a loop that no mistake explains', () => {
    const { status, iterations, message, trace } = run(problem, phases([1e6, wrong]));
    expect([status, iterations]).toEqual(['stalled', 10_000]);
    expect(trace[300]).toMatchObject({ status: 'running', message });
    expect(trace.find((row) => row.message).message).toBe(message);
    expect(trace[50].message).toBeUndefined();
  });
  const summaryOf = (trace) => [...new Set(trace.map((row) => row.status))];

  it('waits for half the run', () => {
    const { status, iterations } = run(problem, phases([15_000, moving], [1e6, wrong]));
    expect(status).toBe('stalled');
    expect(iterations).toBeGreaterThanOrEqual(30_000);
    expect(iterations).toBeLessThan(32_000);
  });

  it('lets a solver stand still for thousands of steps and move on', () => {
    const other = () => star.with(0, 8);
    const { status, trace } = run(problem, phases([9000, wrong], [9000, other], [1, () => star]));
    expect([status, trace.length]).toEqual(['converged', 18_001]);
    expect([trace[8999].message, trace[9000].message]).toEqual([expect.stringMatching(/at rest/), undefined]);
  });

  it('takes no slow solver, and none that has met the target, for stalled', () => {
    const { status, trace } = run(problem, phases([25_000, (k) => star.with(0, 9 - 1e-6 * k)]));
    expect([status, trace.some((row) => row.message)]).toEqual(['solver-stopped', false]);
    const criterion = createCriterion(problem);
    for (let k = 0; k < 11_000; k++) criterion.check({ x: star });
    expect(summaryOf(criterion.trace)).toEqual(['converged']);
  });

  it('sees rest through rounding', () => {
    const jitter = (k) => wrong().map((entry) => entry + (k % 3) * 1e-15);
    expect(run(problem, phases([11_000, jitter])).status).toBe('stalled');
  });

  it('leaves `patience` its meaning, and is off with Infinity', () => {
    expect(stalledAt(problem, wrong(), { patience: 5 })).toMatchObject({
      iteration: 6,
      message: expect.stringMatching(/in the last 5\..*Furthest off: x\[0\]/),
      worst: [{ variable: 0 }],
    });
    expect(stalledAt(problem, wrong(), { patience: 12_000 }).iteration).toBe(12_001);
    const { status, trace } = run(problem, phases([11_000, wrong]), { patience: Infinity });
    expect([status, trace.some((row) => row.message)]).toEqual(['solver-stopped', false]);
  });
});
