import { describe, expect, it } from 'vitest';
import { certify, createCriterion, projectedGradient, run, solve } from '../../index.js';
import { expectEncloses, expectRefusal, offBy, optimum, sample } from './sample.js';

describe('the target', () => {
  const norm = Math.hypot(...optimum.x);

  it.each([
    [undefined, 1e-6],
    [{ epsilon: undefined }, 1e-6],
    [{ epsilon: 1e-3 }, 1e-3],
    [{ relativeEpsilon: 1e-9 }, 1e-9 * norm],
    [{ epsilon: 3e-5, relativeEpsilon: 1e-5 }, 3e-5 + 1e-5 * norm],
  ])('of the options %j is %d', (options, target) => {
    const criterion = createCriterion(sample(), options);
    expect([1.01, 0.99].map((share) => criterion.check(offBy(share * target)).done)).toEqual([false, true]);
  });

  it('is the one given at the start, whatever becomes of the options', () => {
    const options = { epsilon: 1e-9 };
    const criterion = createCriterion(sample(), options);
    options.epsilon = 1;
    expect(criterion.check(offBy(1e-3)).done).toBe(false);
  });
});

it('refine: false gives the paper’s looser bound', () => {
  const iterate = { ...optimum, ...offBy(1e-4), u: [0, 0, 4.001, 0] };
  const [plain, refined] = [false, true].map((refine) => createCriterion(sample(), { refine }).check(iterate));
  expectEncloses(plain, iterate.x);
  expect(refined.bound).toBeLessThan(1.01e-4);
  expect(plain.bound).toBeGreaterThan(2 * refined.bound);
});

it('interiorPoint is the x̂ of θ', () => {
  const problem = { H: [[1]], v: [1] };
  // Pu + c is −1, so θ is x̂ / (x̂ + 1).
  const thetaFor = (xHat) => createCriterion(problem, { interiorPoint: [xHat], details: true }).check({ u: [0] }).theta;
  expect([thetaFor(1), thetaFor(3)]).toEqual([expect.closeTo(0.5, 9), expect.closeTo(0.75, 9)]);
});

it('strict refuses a problem that is feasible only within rounding', () => {
  const problem = { H: [[1]], v: [-1], C: [[0], [1]], cUpper: [-7e-18, 2] };
  const check = createCriterion(problem).check({ x: [1] });
  expect(check).toMatchObject({ done: false, status: 'nearby', guarantee: 'none', bound: Infinity });
  expect(check.nearby.perturbation).toBeGreaterThanOrEqual(7e-18);
  expect(check.nearby.perturbation).toBeLessThan(1e-15);
  expect(createCriterion(problem, { strict: true }).check({ x: [1] })).toMatchObject({
    done: false,
    bound: Infinity,
    guarantee: 'none',
    status: 'infeasible',
  });
});

describe('a wrong option is refused by name', () => {
  it.each([
    ['epsilon', [-1, NaN, Infinity, '1e-6', null]],
    ['relativeEpsilon', [-1e-9, NaN]],
    ['refine', [0, 'false']],
    ['strict', [1]],
    ['details', ['yes']],
    ['keepIterates', [10]],
    ['traceLimit', [-1, 2.5, false]],
    ['onCheck', [true]],
    ['interiorPoint', [1, [1, 2], [1, 2, NaN, 2]]],
  ])('%s', (key, values) => {
    for (const value of values) {
      expectRefusal(() => createCriterion(sample(), { [key]: value }), 'invalid-option', new RegExp(`^${key}`));
    }
  });

  it.each([
    ['maxIterations', [0, 1.5, NaN]],
    ['timeLimit', [-1, NaN, '1']],
    ['shortcut', [1]],
    ['method', ['simplex']],
  ])('%s', (key, values) => {
    for (const value of values)
      expectRefusal(() => solve(sample(), { [key]: value }), 'invalid-option', `${key} must be`);
  });

  it.each([[1e-6], [null], [[]]])('%j in place of the options', (options) => {
    expectRefusal(() => createCriterion(sample(), options), 'invalid-option', 'must be an object');
  });

  it.each([
    ['tol', 'epsilon'],
    ['epsilom', 'epsilon'],
    ['max_iterations', 'maxIterations'],
  ])('%s, with the advice %s', (key, meant) => {
    expectRefusal(() => solve(sample(), { [key]: 1 }), 'invalid-option', `Did you mean "${meant}"?`);
  });

  it.each([
    ['maxIterations', () => createCriterion(sample(), { maxIterations: 5 })],
    ['epsilon', () => certify(sample(), optimum, { epsilon: 1 })],
    ['method', () => run(sample(), [], { method: 'barrier' })],
    ['signal', () => run(sample(), [], { signal: AbortSignal.abort() })],
    ['epsilon', () => projectedGradient(sample(), { epsilon: 1 })],
  ])('%s, where it would have no effect', (key, action) => {
    expectRefusal(action, 'invalid-option', `Unknown key "${key}"`);
  });
});
