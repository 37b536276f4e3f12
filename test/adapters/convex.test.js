// The external solvers on least squares, singular H and linear programs, through the criterion.
import { describe, expect, it } from 'vitest';
import { highs } from '../../adapters/highs.js';
import { stripped, withoutF } from '../../adapters/lifted.js';
import { quadprog } from '../../adapters/quadprog.js';
import { scs } from '../../adapters/scs.js';
import { prepare, runAsync } from '../../index.js';
import { toModel } from '../../src/problem/validate.js';
import { distance } from '../paper/problems.js';

// At x = (1, 2, 0, 3) the misfit is 1, so the gradient is (3, 4, 3, 4) + v = A'y + C'w + u.
const wide = {
  H: { diagonal: [2, 1, 1, 1] },
  F: [[1, 2, 3, 1]],
  g: [7],
  lower: 0,
  v: [-1, -3, 4, -2],
  A: [[1, 1, 0, 1]],
  b: [6],
  C: [[0, 1, 0, 0]],
  cUpper: 2,
};
const optimum = { x: [1, 2, 0, 3], y: [2], w: [-1], u: [0, 0, 7, 0] };
// prettier-ignore
const tall = { F: [[1, 0], [1, 1], [0, 4]], g: [1, 3, 8], lower: 0 };
const definite = [
  ['a tall F', tall, [1, 2]],
  ['a wide F beside a diagonal', wide, optimum.x],
  ['a diagonal F', { F: { diagonal: [8, 2] }, g: [8, -2], lower: 0 }, [1, 0]],
  ['a new g', prepare(tall).with({ g: [2, 3, 4] }), [2, 1]],
];
// prettier-ignore
const singular = [
  ['a wide F alone', { F: [[1, 1]], g: [3], v: [1, 2], lower: 0 }, [2, 0]],
  ['a singular H', { H: [[1, 1], [1, 1]], v: [-2, -1] }, [2, 0]],
  ['a linear program', { v: [-1, -2], C: [[1, 1], [1, 3]], cUpper: [4, 6] }, [3, 1]],
];
const unbounded = [{ v: [1, -1] }, { F: [[1, -1]], v: [-1, 0] }, { H: { diagonal: [1, 0] }, v: [-1, -1] }];

describe.each([
  ['quadprog', quadprog, definite],
  ['highs', highs, [...definite, ...singular]],
  ['scs', scs, [...definite, ...singular]],
])('%s', (_, solver, cases) => {
  it.each(cases)('converges on %s', async (_, problem, x) => {
    const result = await runAsync(problem, solver(problem), { epsilon: 1e-7 });
    expect(result).toMatchObject({ status: 'converged', guarantee: 'proved' });
    expect(distance(result.x, x)).toBeLessThanOrEqual(result.bound);
  });

  it('gives the multipliers of the problem as it was posed', async () => {
    let last;
    for await (last of solver(wide));
    for (const [part, entries] of Object.entries(optimum)) {
      expect(Array.from(last[part])).toEqual(entries.map((entry) => expect.closeTo(entry, 6)));
    }
  });
});

describe.each([
  ['highs', highs],
  ['scs', scs],
])('%s', (_, solver) => {
  it('converges on one of many minimisers', async () => {
    const problem = { F: [[1, 1, 1]], g: [3], lower: 0 };
    const { status, x, bound } = await runAsync(problem, solver(problem), { epsilon: 1e-7 });
    expect(status).toBe('converged');
    expect(Math.abs(x[0] + x[1] + x[2] - 3) / Math.sqrt(3)).toBeLessThanOrEqual(bound + 1e-15);
  });

  it.each(unbounded)('ends on an unbounded problem with a proof (%#)', async (problem) => {
    expect((await runAsync(problem, solver(problem))).status).toBe('unbounded');
  });
});

it.each([...singular.map(([, problem]) => problem), ...unbounded])('quadprog says what it needs (%#)', (problem) =>
  expect(runAsync(problem, quadprog(problem))).rejects.toThrow('positive definite everywhere'),
);

it("F'F is formed only where it is no larger than F", () => {
  const sizeOf = (problem) => withoutF(toModel(problem)).n;
  expect([sizeOf(tall), sizeOf({ F: { diagonal: [1, 2, 3] } }), sizeOf(wide)]).toEqual([2, 3, 5]);
  const F = [0, 1, 2].map((i) => Array.from({ length: 5000 }, (_, j) => 1 + ((i + j) % 7)));
  const { H, A } = withoutF(toModel({ F }));
  expect([H.values.length, A.values.length]).toEqual([3, 15_003]);
});

it('closing the stripped iterates closes the solver', async () => {
  let isClosed = false;
  async function* solver() {
    try {
      for (;;) yield optimum;
    } finally {
      isClosed = true;
    }
  }
  await runAsync(wide, stripped(toModel(wide), solver()), { maxIterations: 1 });
  expect(isClosed).toBe(true);
});
