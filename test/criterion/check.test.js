import { describe, expect, it } from 'vitest';
import { createCriterion } from '../../index.js';
import { divide } from '../support/rational.js';
import { expectEncloses, expectRefusal, infeasible, offBy, oneThird, optimum, sample } from './sample.js';

const NO_BOUND = { done: false, bound: Infinity, lowerBound: 0, guarantee: 'none' };

describe('a check', () => {
  it('holds six fields, and counts from 1', () => {
    const criterion = createCriterion(sample());
    const near = expect.closeTo(0.5, 7);
    expect(criterion.check(offBy(0.5))).toStrictEqual({
      iteration: 1,
      done: false,
      status: 'running',
      bound: near,
      lowerBound: near,
      guarantee: 'proved',
    });
    expect(criterion.check(offBy(0))).toMatchObject({ iteration: 2, done: true, status: 'converged', lowerBound: 0 });
  });

  it('is about its own iterate, even after an earlier one was done', () => {
    const { check } = createCriterion(sample());
    expect([0, 1, 0].map((error) => check(offBy(error)).status)).toEqual(['converged', 'running', 'converged']);
  });

  it('names the cause where the problem is infeasible', () => {
    const criterion = createCriterion(infeasible());
    expect(criterion.check({ x: [1, 1, 1] })).toMatchObject({
      ...NO_BOUND,
      status: 'infeasible',
      message: expect.any(String),
    });
    expect(criterion.check({ w: [1, 1, -1] })).toMatchObject({ ...NO_BOUND, status: 'infeasible' });
    expect(criterion.best).toBeUndefined();
  });

  it('says when no double can meet the target, and still gives its bound', () => {
    const check = createCriterion(oneThird(), { epsilon: 1e-20 }).check({ x: [1 / 3] });
    expect(check).toMatchObject({ done: false, status: 'precision-limit', message: expect.stringContaining('finer') });
    expect(check.bound).toBeLessThan(1e-15);
    expectEncloses(check, [1 / 3], [divide(1, 3)]);
  });
});

describe.each([true, false])('an iterate, with refine: %s,', (refine) => {
  const options = { refine, epsilon: 1e-5 };

  it('may hold multipliers alone, and then stands for Pu + c', () => {
    const { u, y, w } = optimum;
    expect(createCriterion(sample(), options).check({ u, y, w }).done).toBe(true);
    // With u = 3, Pu + c is 2, and the optimum is 0.
    expectEncloses(createCriterion({ H: [[1]], v: [1] }, options).check({ u: [3] }), [2], [0]);
  });

  it('may hold typed arrays, null for a part, and fields of the solver’s own', () => {
    const checkOf = (iterate) => createCriterion(sample(), options).check(iterate);
    const { x } = offBy(0.5);
    expect(checkOf({ x: Float32Array.from(x), u: null, step: 0.1 })).toEqual(checkOf({ x }));
  });

  it.each([Array, Float64Array])('may reuse its arrays (%#)', (List) => {
    const [reusing, copying] = [0, 1].map(() => createCriterion(sample(), { ...options, keepIterates: true }));
    const shared = { x: List.from(optimum.x), u: List.from(optimum.u), w: optimum.w };
    for (const error of [1, 1e-2, 1e-9, 1e-4]) {
      [shared.x[0], shared.u[2]] = [1 + error, 4 + error];
      expect(reusing.check(shared)).toEqual(copying.check(structuredClone(shared)));
    }
    shared.x.fill(NaN);
    expect([reusing.trace, reusing.best]).toEqual([copying.trace, copying.best]);
  });

  it.each(['x', 'u', 'y', 'w'])('has no bound where %s has diverged, and does no lasting harm', (part) => {
    const criterion = createCriterion(sample(), { ...options, details: true, keepIterates: true });
    for (const bad of [NaN, Infinity, -Infinity]) {
      const diverged = structuredClone(optimum);
      diverged[part][0] = bad;
      expect(criterion.check(diverged)).toMatchObject({ ...NO_BOUND, status: 'running' });
      expect(criterion.check(optimum).done).toBe(true);
    }
    expect(criterion.trace.map((row) => row.bound === Infinity)).toEqual([true, false, true, false, true, false]);
  });

  it.each([1e150, 1e200, Number.MAX_VALUE])(
    'of size %d gets a true bound or none, and does no lasting harm',
    (size) => {
      const criterion = createCriterion(sample(), { ...options, relativeEpsilon: 1e-9 });
      const check = criterion.check({ x: [size, -size, 0, 0] });
      expect(check).toMatchObject({ done: false, status: 'running' });
      expect(check.bound).toBeGreaterThan(size);
      expect(criterion.check(optimum).done).toBe(true);
    },
  );
});

it.each([
  [undefined, 'must be an object'],
  [[1, 2, 0, 3], 'write { x }'],
  [{ X: optimum.x }, 'needs x'],
  [{ x: 1 }, 'x must be an array'],
  [{ x: new Float64Array(3) }, /^x has length 3.* 4 variables/],
  [{ x: [1, '2', 0, 3] }, 'x[1] must be a number'],
  [{ x: [1, 2, null, 3] }, 'x[2] must be a number'],
  [{ ...optimum, u: [0] }, 'u has length 1'],
  [{ ...optimum, y: [0, 0] }, /^y has length 2.* A has 1 row/],
  [{ ...optimum, w: [0] }, /^w has length 1.* C has 2 rows/],
])('the iterate %j is refused, and is not counted', (iterate, message) => {
  const criterion = createCriterion(sample());
  expectRefusal(() => criterion.check(iterate), 'invalid-iterate', message);
  expect(criterion.check(optimum)).toMatchObject({ iteration: 1, done: true });
});

describe('best', () => {
  it('is absent at first, and then better than any iterate seen', () => {
    const criterion = createCriterion(sample());
    expect(criterion.best).toBeUndefined();
    criterion.check(offBy(0.5));
    expect(criterion.best.bound).toBeLessThan(1e-8);
    expectEncloses(criterion.best, criterion.best.x);
  });

  it('is not spoilt by a worse iterate, nor by the caller', () => {
    const criterion = createCriterion(sample(), { refine: false });
    criterion.check(optimum);
    const best = structuredClone(criterion.best);
    criterion.best.x.fill(9);
    criterion.check({ x: [5, 5, 5, 5], u: [1, 1, 1, 1] });
    expect(criterion.best).toEqual(best);
  });
});

describe('details', () => {
  it('give the paper’s quantities for an iterate with multipliers', () => {
    // Pu + c = 2 is feasible, so θ = 1 and the gap is u·x.
    const check = createCriterion({ H: [[1]], v: [1] }, { details: true }).check({ u: [3] });
    expect(check).toMatchObject({ theta: expect.closeTo(1, 9), gap: expect.closeTo(6, 9), violation: 0 });
    expect(check.theorem33).toBeGreaterThanOrEqual(check.bound);
    expect(check.time).toBeGreaterThanOrEqual(0);
  });

  it.each([
    ['a bound', [1, 4, -2, 3], 2],
    ['an equality', [1, 2.25, 0, 3], 0.25],
    ['a row', [1.5, 1.5, 0, 3], 0.5],
  ])('give the violation of %s, and no more for x alone', (_, x, violation) => {
    const check = createCriterion(sample(), { details: true }).check({ x });
    expect(check.violation).toBe(violation);
    expect(check).not.toHaveProperty('theorem33');
  });

  it('do not change the verdict', () => {
    const checkOf = (details) => createCriterion(sample(), { details }).check({ ...optimum, ...offBy(0.1) });
    expect(checkOf(true)).toMatchObject(checkOf(false));
  });
});
