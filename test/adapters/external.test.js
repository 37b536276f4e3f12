import { describe, expect, it } from 'vitest';
import { highs } from '../../adapters/highs.js';
import { quadprog } from '../../adapters/quadprog.js';
import { scs } from '../../adapters/scs.js';
import { prepare, runAsync } from '../../index.js';
import { distance, dot, forAllAsync, paperProblems } from '../paper/problems.js';

// An equality, both sides of C, both bounds and a fixed variable are active, each with its own multiplier.
const optimum = { x: [1, 2, 3, -1, 4, 0.5, 2], y: [-2], w: [-3, 1.5, 0], u: [0, 0, 5, -4, 0, -1, 0] };
const general = {
  H: optimum.x.map((_, i, x) => x.map((_, j) => [4, 1][Math.abs(i - j)] ?? 0)),
  A: [[1, 1, 1, 0, 0, 0, 1]],
  b: [8],
  C: [
    [1, -1, 0, 0, 0, 0, 0],
    [0, 1, 0, 0, 1, 0, 0],
    [1, 0, 0, 1, 0, 0, 0],
  ],
  cLower: [-9, 6, null],
  cUpper: [-1, null, null],
  lower: [null, 0, 3, -5, null, 0.5, null],
  upper: [null, null, 9, -1, null, 0.5, null],
};
general.v = general.H.map((row, j) => {
  const column = [...general.A, ...general.C].map((constraint) => constraint[j]);
  return dot(column, [...optimum.y, ...optimum.w]) + optimum.u[j] - dot(row, optimum.x);
});

/** Second differences: slow for SCS, and one bound at a time for HiGHS. */
const slow = {
  H: Array.from({ length: 60 }, (_, i) => Array.from({ length: 60 }, (_, j) => [2, -1][Math.abs(i - j)] ?? 0)),
  v: Array.from({ length: 60 }, (_, i) => -Math.sin(i / 5) / 1000 - 0.001),
  upper: 0.3,
};

async function collect(run) {
  const iterates = [];
  for (;;) {
    const { done, value } = await run.next();
    if (done) return { iterates, status: value };
    iterates.push(value);
  }
}

describe.each([
  ['quadprog', quadprog],
  ['highs', highs],
  ['scs', scs],
])('%s', (_, solver) => {
  it('ends at the optimum, with multipliers in our signs', async () => {
    for (const problem of [general, prepare(general)]) {
      const last = (await collect(solver(problem))).iterates.at(-1);
      for (const [part, entries] of Object.entries(optimum)) {
        expect(Array.from(last[part])).toEqual(entries.map((entry) => expect.closeTo(entry, 6)));
      }
    }
  });

  it('converges on problems with known solutions, under a true bound', () =>
    forAllAsync(paperProblems(), async ({ problem, x }) => {
      const result = await runAsync(problem, solver(problem), { epsilon: 1e-6 });
      expect(result.status).toBe('converged');
      expect(distance(result.x, x)).toBeLessThanOrEqual(result.bound);
    }));

  it('takes a problem without constraints', async () => {
    const { iterates } = await collect(solver({ H: [[2]], v: [4], lower: null }));
    expect(iterates.at(-1).x[0]).toBeCloseTo(-2, 9);
  });

  it('leaves a prepared problem as it was', async () => {
    const prepared = prepare(general);
    expect(await collect(solver(prepared))).toEqual(await collect(solver(prepared)));
  });

  it('ends on an infeasible problem, and says why', async () => {
    const problem = { ...general, cUpper: [-1, 7, null], lower: [0, 0, 0, 0, 6.5, 0, 0], upper: null };
    expect((await collect(solver(problem))).status).toMatch(/infeasible|inconsistent/i);
  });

  it('gives one answer with `once`', async () => {
    const { iterates, status } = await collect(solver(slow, { once: true }));
    expect(iterates).toHaveLength(1);
    expect(status).toMatch(/^(solved|optimal)$/i);
  });

  it.each([{ onse: true }, { once: 1 }, { settings: 1 }, { settings: { tolerance: 1 } }])('refuses %j', (options) =>
    expect(collect(solver(general, options))).rejects.toMatchObject({ code: 'invalid-option' }),
  );
});

describe.each([
  ['highs', highs, { qp_iteration_limit: 15 }, { qp_regularization_value: 0 }],
  ['scs', scs, { maxIters: 120, epsAbs: 0, epsRel: 0 }, { epsAbs: 1e-10, epsRel: 1e-10 }],
])('slices of %s', (_, solver, limit, accurate) => {
  it('go on from one another', async () => {
    const { iterates } = await collect(solver(slow));
    const [answer] = (await collect(quadprog(slow))).iterates;
    expect(iterates.length).toBeGreaterThan(2);
    expect(distance(iterates.at(-1).x, answer.x)).toBeLessThan(1e-8);
  });

  it('share the iteration limit in `settings`', async () => {
    const { iterates, status } = await collect(solver(slow, { settings: limit }));
    expect(iterates).toHaveLength(2);
    expect(status).toMatch(/iteration limit|INACCURATE/);
  });

  it('give way to one run with the settings given', async () => {
    const error = async (settings) =>
      distance((await collect(solver(general, { once: true, settings }))).iterates[0].x, optimum.x);
    expect(await error(accurate)).toBeLessThan((await error({})) / 100);
  });
});

// prettier-ignore
describe.each([['highs', highs], ['scs', scs]])('%s beyond a definite H', (_, solver) => {
  const [ones, zeros, corner] = [[[1, 1], [1, 1]], [[0, 0], [0, 0]], [[1, 0], [0, 0]]];

  it.each([
    ['a linear program', { H: zeros, v: [-1, -2], C: [[1, 1], [1, 3]], cUpper: [4, 6] }, [3, 1]],
    ['a variable that is linear', { H: corner, v: [-1, -1], upper: [null, 3] }, [1, 3]],
    ['a singular H with one minimiser', { H: ones, v: [-2, -1] }, [2, 0]],
    ['a minimiser so far off that it seems unbounded', { H: [[0.001, 0], [0, 0.5]], v: [-3000, -800], C: [[25, 6]], cLower: 1900 }, [3e6, 1600]],
  ])('solves %s', async (_, problem, x) => {
    const { iterates } = await collect(solver(problem));
    expect(distance(iterates.at(-1).x, x)).toBeLessThan(1e-10 * Math.hypot(...x));
  });

  it.each([0, null])('finds one of many minimisers, with the lower bound %s', async (lower) => {
    const { x } = (await collect(solver({ H: ones, v: [-2, -2], lower }))).iterates.at(-1);
    expect(x[0] + x[1]).toBeCloseTo(2, 10);
  });

  it.each([
    { H: zeros, v: [1, -1] },
    { H: corner, v: [-1, -1] },
    { H: ones, v: [-1, 1], lower: null },
  ])('ends on an unbounded problem, and says why (%#)', async (problem) => {
    const { iterates, status } = await collect(solver(problem));
    expect(status).toMatch(/^(unbounded|stalled)$/i);
    expect(iterates.filter(({ x }) => !x.every(Number.isFinite))).toEqual([]);
  });
});

// prettier-ignore
it.each([
  ['an H that is definite only on the null space', { H: [[3, 0], [0, -1]], v: [-4, 0], A: [[1, -1]], b: [1] }, 'solve error'],
  ['an entry over 1e15', { H: [[1e16]], v: [-1e16] }, 'model error'],
])('the iterates of highs just end on %s', async (_, problem, status) => {
  for (const once of [false, true]) expect(await collect(highs(problem, { once }))).toEqual({ iterates: [], status });
});

it('quadprog says that it cannot take a singular H', async () => {
  const problem = { H: [[0]], v: [1], A: [[1]], b: [1] };
  await expect(collect(quadprog(problem))).rejects.toThrow('positive definite everywhere');
});

it.each([highs, scs, quadprog].map((solver) => [solver.name, solver]))('%s logs its residuals', async (_, solver) => {
  const { trace } = await runAsync(slow, solver(slow));
  const sizes = trace.map(({ log }) => Math.max(log['primal residual'], log['dual residual']));
  expect(sizes.at(-1)).toBeLessThan(1e-7);
  if (sizes.length > 1) expect(sizes[0]).toBeGreaterThan(sizes.at(-1));
});
