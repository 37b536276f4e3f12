import { describe, expect, it } from 'vitest';
import { barrier, createCriterion, prepare, projectedGradient, run, solve } from '../../index.js';
import { toForm } from '../../src/problem/form.js';
import { fullLayout } from '../../src/problem/kkt-layout.js';
import { toModel } from '../../src/problem/validate.js';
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
    { H: sample().H.map((row, i) => row.map((entry, j) => 48 * entry + (i === j ? i : 0))) },
    { H: { diagonal: [1, 2, 3, 4] } },
    { A: sample().A.map((row) => row.map((entry, j) => entry * (1 + j / 8))) },
    { C: sample().C.map((row) => row.with(0, 0).with(3, 0.5)) },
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

  it('takes a new H or F beside the old other, whatever their scales', () => {
    const problem = { H: { diagonal: [1, 1] }, F: [[1, 0]], g: [1], v: [-1, 2], lower: null };
    const prepared = prepare(problem);
    for (const changes of [{ H: { diagonal: [300, 70] } }, { F: [[50, 9]] }, { F: [[1e-3, 0]] }, {}]) {
      expectSameAnswer(prepared.with(changes), { ...problem, ...changes });
      expectSameAnswer(prepared.with(changes).with({ H: problem.H }), { ...problem, ...changes, H: problem.H });
    }
  });

  it('proves a new H convex, whatever was proved or assumed of the old one', () => {
    const prepared = prepare({ H: { diagonal: [1, 1] }, v: [1, 1] }, { assume: { leastEigenvalue: 1 } });
    expectRefusal(() => prepared.with({ H: { diagonal: [1, -1] } }), 'not-strictly-convex', 'not positive');
    expect(solve(prepared.with({ H: { diagonal: [0.1, 1] } })).guarantee).toBe('proved');
    expect(solve(prepared.with({ v: [-1, 1] })).guarantee).toBe('assumed');
  });

  it('keeps the analysis of a pattern, and only of the same one', () => {
    const analysisOf = (prepared) => fullLayout(toForm(toModel(prepared)).structure).matrix.symbolic;
    const prepared = prepare(sample());
    const doubled = prepared.with({ H: sample().H.map((row) => row.map((entry) => 3 * entry)) });
    expect(analysisOf(doubled)).toBe(analysisOf(prepared));
    expect(analysisOf(doubled.with({ H: { diagonal: [1, 1, 1, 1] } }))).not.toBe(analysisOf(prepared));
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
    [{ H: sample().H.slice(1) }, 'in place of'],
    [{ uper: 1 }, 'Did you mean "upper"?'],
    [{ v: [1] }, 'v has length 1'],
    [{ b: [NaN] }, 'b[0]'],
    [undefined, 'must be an object'],
  ])('refuses %j', (changes, message) => {
    expectRefusal(() => prepare(sample()).with(changes), 'invalid-problem', message);
  });
});
