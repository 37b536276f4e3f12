// What a user sees of problems that are convex and no more, and of the endings that name a cause.
import { describe, expect, it } from 'vitest';
import { certify, createCriterion, prepare, run, solve } from '../../index.js';
import { gram } from '../support/convex.js';
import { toCsc } from '../support/problems.js';
import { createRandom, fill } from '../support/random.js';
import { expectRefusal, offBy, sample } from './sample.js';

/** Every point of the segment x₀ + x₁ = 1/3, x ≥ 0 is a minimiser. */
const segment = () => ({ F: [[3, 3]], g: [1], lower: 0 });

describe('a problem', () => {
  it('may be a linear programme with no H', () => {
    const result = solve({ v: [-1, -2], C: [[1, 1]], cUpper: 4, upper: 3 }, { epsilon: 1e-12 });
    expect(result).toMatchObject({ status: 'converged', guarantee: 'proved', x: [1, 3] });
    expect(result.mayBeMany).toBeUndefined();
  });

  it('keeps F and takes a new g', () => {
    const prepared = prepare({ F: { diagonal: [2, 4] }, constant: 1, lower: 0 });
    expect(solve(prepared.with({ g: [2, -4] }))).toMatchObject({ x: [1, 0], objective: 9 });
    expectRefusal(() => prepared.with({ F: [[1, 1]] }), 'invalid-problem', 'The new F has 1 row in place of');
  });

  it('is bounded by the distance from the nearest of its minimisers', () => {
    const certificate = certify(segment(), { x: [1, 1] });
    expect(certificate).toMatchObject({ guarantee: 'proved', mayBeMany: true });
    expect(certificate.nearby).toBeUndefined();
    expect(certificate.bound).toBeCloseTo((5 / 6) * Math.SQRT2, 12);
  });

  it('with an unused variable stays "proved"', () => {
    expect(certify({ H: { diagonal: [2, 0] }, v: [-2, 0] }, { x: [1.5, 7] })).toMatchObject({
      guarantee: 'proved',
      mayBeMany: true,
    });
  });

  it('takes an H that was assembled in single precision as its symmetric part', () => {
    const H = [
      [1, 0.4533093],
      [0.45330927, 1],
    ];
    expect(solve({ H, v: [-1, -1] }, { epsilon: 1e-12 }).x[0]).toBeCloseTo(1 / (1 + 0.453309285), 12);
  });

  it("needs the paper's hypothesis for the paper's route, and for multipliers alone", () => {
    expectRefusal(() => createCriterion(segment(), { refine: false }), 'not-strictly-convex', "paper's route");
    expectRefusal(() => createCriterion(segment()).check({ u: [0, 0] }), 'invalid-iterate', 'needs x');
  });
});

describe('lambda', () => {
  it('is for the equalities as given, whatever presolve fixes', () => {
    const { lambda } = prepare({ H: { diagonal: [1, 2 ** -10, 2 ** -10] }, A: [[0, 1, 1]], b: [0] });
    expect(lambda).toBeGreaterThanOrEqual(1024);
    expect(lambda).toBeLessThan(1025);
  });

  it('is Infinity where H is singular', () => {
    expect(prepare(segment()).lambda).toBe(Infinity);
  });
});

describe('a message', () => {
  it('gives negative curvature its size and its variables', () => {
    const refusal = /curvature is -2\.5e-1 along a direction in x\[1\],/;
    expectRefusal(() => prepare({ H: { diagonal: [1, -0.25, 3] } }), 'not-strictly-convex', refusal);
  });

  it.each([
    ['only 4 decimals', (entry) => Number(entry.toFixed(4)), prepare],
    ['single precision', Math.fround, (problem) => solve(problem, { strict: true })],
  ])('blames a covariance on %s', (cause, round, use) => {
    const random = createRandom(1);
    const H = gram(
      fill(3, () => fill(8, () => random.real(-0.3, 0.3))),
      8,
    ).map((row) => row.map(round));
    expectRefusal(() => use({ H }), 'not-strictly-convex', cause);
  });

  it('names the variables of a ray', () => {
    const { status, message } = solve({ H: { diagonal: [1, 0, 0] }, v: [-1, -1, 0], A: [[0, 1, -1]], b: [2] });
    expect([status, message]).toEqual(['unbounded', expect.stringContaining('x[1] and x[2]')]);
  });

  it('names both rows of a contradiction', () => {
    const { message } = solve({ v: [1], C: [[1], [2]], cLower: [3, null], cUpper: [null, 1], lower: null });
    expect(message).toMatch(/row 0 of C and row 1 of C/);
  });

  it('suggests an absolute target where x* is 0', () => {
    const { status, message } = solve({ ...sample(), v: [0, 0, 0, 0], b: [0], lower: -1 }, { relativeEpsilon: 1e-6 });
    expect([status, message]).toEqual(['precision-limit', expect.stringContaining('absolute `epsilon`')]);
  });

  it('is not needed where strict proves one of many minimisers', () => {
    const result = solve(segment(), { strict: true });
    expect(result).toMatchObject({ status: 'converged', guarantee: 'proved', mayBeMany: true });
    expect(result.message).toBeUndefined();
  });
});

describe('patience', () => {
  function* frozen(x) {
    for (;;) yield { x };
  }

  it('ends a solver that is frozen in single precision, with the bound reached', () => {
    const result = run({ H: [[3]], v: [-1000] }, frozen(Float32Array.of(1000 / 3)), { patience: 20 });
    expect(result).toMatchObject({ status: 'stalled', iterations: 21 });
    expect(result.message).toMatch(/1\.0e-5.*single precision/);
  });

  it('names no precision for doubles, and starts again with each better bound', () => {
    const criterion = createCriterion(sample(), { patience: 2 });
    const checks = [0.3, 0.3, 0.1, 0.3, 0.1, 0.01].map((error) => criterion.check(offBy(error)));
    expect(checks.map(({ status }) => status === 'stalled')).toEqual([false, false, false, false, true, false]);
    expect(checks[4].message).not.toMatch(/single/);
  });
});

describe('assume', () => {
  /** Second differences, whose least eigenvalue is 2 − 2cos(π/(n + 1)). */
  const chain = (n) => ({
    H: toCsc(
      n,
      n,
      fill(n, (j) => [-1, 2, -1].map((entry, k) => [j + k - 1, j, entry]))
        .flat()
        .filter(([i]) => i >= 0 && i < n),
    ),
    v: fill(n, () => -1),
  });
  const least = 2 - 2 * Math.cos(Math.PI / 21);

  it('gives the guarantee "assumed", through prepare too', () => {
    const prepared = prepare(chain(20), { assume: { leastEigenvalue: least } });
    expect(solve(prepared.with({ upper: 9 }))).toMatchObject({ status: 'converged', guarantee: 'assumed' });
    expect(solve(chain(20)).guarantee).toBe('proved');
  });

  it.each([2.5, 1.1 * least])('is an error where a product refutes %d', (leastEigenvalue) => {
    expectRefusal(() => solve(chain(20), { assume: { leastEigenvalue } }), 'invalid-option', 'has the curvature');
  });

  it('cannot go with strict, and needs a number', () => {
    expectRefusal(() => solve(chain(20), { assume: { leastEigenvalue: 0 }, strict: true }), 'invalid-option', 'strict');
    expectRefusal(() => solve(chain(20), { assume: { leastEigenvalue: -1 } }), 'invalid-option', '0 or more');
  });
});

it.each([
  ['norm', '"distance"'],
  [{ variables: [4] }, 'from 0 to 3'],
  [{ variables: [] }, 'empty'],
  [{ map: [[1, 2]] }, 'measure.map[0]'],
  [{ variable: [0] }, 'Did you mean "variables"?'],
])('the measure %j is refused', (measure, cause) => {
  expectRefusal(() => createCriterion(sample(), { measure }), 'invalid-option', cause);
});

it('"energy" is refused where H is convex only on the equalities', () => {
  const problem = { H: { diagonal: [1, -0.5] }, A: [[1, -1]], b: [0] };
  expectRefusal(() => createCriterion(problem, { measure: 'energy' }), 'invalid-option', 'semidefinite');
});

it('holds the optimal value from a wide enclosure of a steep objective', () => {
  const options = { refine: false, measure: 'objective', epsilon: 1 };
  const result = run({ H: [[2 ** 20]], v: [2 ** 20] }, [{ x: [0.5], u: [1.5 * 2 ** 20] }], options);
  expect(result.objectiveBounds[0]).toBeLessThanOrEqual(0);
  expect(result.objectiveBounds[1]).toBeGreaterThanOrEqual(0);
  expect(result.bound).toBeGreaterThanOrEqual(655_360);
});

it('does not take the energy for the same at all minimisers where H is not quite semidefinite', () => {
  const [tilt, off] = [2 ** -26, 2 ** -10];
  const H = [
    [0, tilt],
    [tilt, 1],
  ];
  const problem = { H, v: [-tilt, 0], lower: [-(2 ** 21), 1], upper: [2 ** 21, 1] };
  const criterion = createCriterion(problem, { measure: 'energy' });
  // Each x is `off` away from the minimiser straight below it.
  for (const first of [0, 2 ** 20, -(2 ** 20)]) {
    const { lowerBound, bound } = criterion.check({ x: [first, 1 + off] });
    expect(lowerBound).toBeLessThanOrEqual(off);
    expect(bound).toBeGreaterThanOrEqual(off);
  }
});

it('gives no bounds on the objective of a nearby problem without saying that it is one', () => {
  const certificate = certify({ H: [[1]], A: [[1], [3]], b: [0.1, 0.3] }, { x: [NaN] });
  expect(certificate).toMatchObject({ guarantee: 'none', objectiveBounds: [-Infinity, Infinity] });
});

it('has a sharp λ where the equalities leave no freedom, and contradict each other by rounding', () => {
  const H = [
    [3.890625, 2.546875],
    [2.546875, 2.28125],
  ];
  const A = [2, 1.5, -1.125, -0.625, 0.25].map((first, i) => [first, [1.75, -0.75, 0.25, -1.5, 2][i]]);
  const b = [-3.375, 0.5625, 0.046875, 2.484375, -3.093749999999999];
  const { status, x } = solve({ H, v: [6.279296875, 5.251953125], A, b, lower: null }, { epsilon: 1e-11 });
  expect([status, x]).toEqual(['nearby', [expect.closeTo(-0.375, 12), expect.closeTo(-1.5, 12)]]);
});
