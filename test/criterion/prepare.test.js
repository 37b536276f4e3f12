import { describe, expect, it } from 'vitest';
import { barrier, createCriterion, prepare, projectedGradient, run, solve } from '../../index.js';
import { forSeeds } from '../support/random.js';
import { expectRefusal, expectSolved, optimum, sample } from './sample.js';

it('a prepared problem is accepted wherever a problem is, as often as wanted', () => {
  const prepared = prepare(sample());
  expect(prepared.n).toBe(4);
  expect(createCriterion(prepared).check(optimum).done).toBe(true);
  for (const method of [barrier, projectedGradient]) expectSolved(run(prepared, method(prepared)));
  expectSolved(solve(prepare(prepared)));
});

it.each([
  ['without equalities', {}, 4],
  ['on the null space of A', { A: [[1, 0]], b: [1] }, 1 / 8],
])('lambda is just above 1 / λ_min %s', (_, equalities, lambda) => {
  const prepared = prepare({
    H: [
      [0.25, 0],
      [0, 8],
    ],
    v: [0, 0],
    ...equalities,
  });
  expect(prepared.lambda).toBeGreaterThanOrEqual(lambda);
  expect(prepared.lambda).toBeLessThan(1.1 * lambda);
});

describe('with()', () => {
  function expectSameAnswer(prepared, problem) {
    const [changed, fresh] = [prepared, problem].map((input) => solve(input, { epsilon: 1e-10 }));
    expect(changed.status).toBe(fresh.status);
    if (fresh.status === 'infeasible') return;
    expect(fresh.status).toBe('converged');
    expect(Math.hypot(...fresh.x.map((entry, i) => entry - changed.x[i]))).toBeLessThanOrEqual(2e-10);
    expect(changed.objective).toBeCloseTo(fresh.objective, 7);
  }

  const CHANGES = [
    { v: [1, -2, 3, -4] },
    { v: [1e6, 0, 0, 0], constant: 5 },
    { b: [2] },
    { b: [0] },
    { b: [6] },
    { cUpper: [1, 10] },
    { cLower: [4, 1], cUpper: [4, 1] },
    { cLower: null, cUpper: null },
    { lower: null },
    { lower: 0, upper: 1.75 },
    { lower: [0, 1, 0, 0], upper: [9, 1, 9, 9] },
    { upper: 1 },
    { upper: null },
  ];

  it.each(CHANGES)('%j gives the answer of a fresh problem, and leaves the old one alone', (changes) => {
    const prepared = prepare(sample());
    expectSolved(solve(prepared));
    expectSameAnswer(prepared.with(changes), { ...sample(), ...changes });
    expectSolved(solve(prepared));
  });

  it('adds up along a chain, as constraints turn into equalities and back', () => {
    forSeeds(15, (random) => {
      const problem = sample();
      let prepared = prepare(problem);
      for (let step = 0; step < 8; step++) {
        const changes = random.pick(CHANGES);
        prepared = prepared.with(changes);
        expectSameAnswer(prepared, Object.assign(problem, changes));
      }
    });
  });

  it('keeps a part that is undefined', () => {
    expectSolved(solve(prepare(sample()).with({ v: undefined, cUpper: undefined })));
  });

  it('proves convexity anew when a fixed variable is set free', () => {
    const prepared = prepare({
      H: [
        [1, 0],
        [0, -1],
      ],
      v: [0, 0],
      upper: [1, 0],
    });
    expectRefusal(() => prepared.with({ upper: 1 }), 'not-strictly-convex', 'not positive definite');
  });

  it.each([
    [{ H: sample().H }, 'Only vectors can change'],
    [{ uper: 1 }, 'Did you mean "upper"?'],
    [{ v: [1] }, 'v has length 1'],
    [{ b: [NaN] }, 'b[0]'],
    [undefined, 'must be an object'],
  ])('refuses %j', (changes, message) => {
    expectRefusal(() => prepare(sample()).with(changes), 'invalid-problem', message);
  });
});
