// When a loop that will never meet its target is ended, and when it is left to run.
import { describe, expect, it } from 'vitest';
import { createCriterion } from '../../index.js';
import { gram } from '../support/convex.js';
import { createRandom } from '../support/random.js';

/** The first check that is not "running", or else the last, with its x. */
function endOf(problem, pointAt, options, most = 3000) {
  const criterion = createCriterion(problem, options);
  for (let k = 1; ; k++) {
    const x = pointAt(k);
    const check = criterion.check({ x });
    if (check.status !== 'running' || k === most) return { ...check, x };
  }
}

describe('a target that is out of reach', () => {
  // Doubles near x* are 6e-5 apart, and the target is 1e-6.
  const problem = { H: { diagonal: [3, 7] }, v: [-1e12, -2e12], lower: null };
  const star = [1e12 / 3, 2e12 / 7];
  const off = (error) => [star[0] + error, star[1]];
  const LIMIT = { status: 'precision-limit', done: false, message: expect.stringMatching(/finer than doubles/) };

  it.each([0.5, 0.99])('lets x close in by %d a step, until it is as near as can be shown', (rate) => {
    const check = endOf(problem, (k) => off(1e11 * rate ** k), {}, 5000);
    expect(check).toMatchObject(LIMIT);
    expect(check.bound).toBeLessThan(1e-3);
    expect(check.iteration).toBeLessThanOrEqual(Math.log(1e-16) / Math.log(rate) + 2);
  });

  it('does not end a loop that wanders far off', () => {
    expect(endOf(problem, (k) => off(1e11 * (2 + Math.sin(k)))).status).toBe('running');
  });

  it('ends a loop that has rested for 100 checks', () => {
    const check = endOf(problem, () => off(5e10));
    expect(check).toMatchObject({ ...LIMIT, bound: expect.closeTo(5e10, 2) });
    expect(check.message).toMatch(/at rest since check 1\b/);
    expect(check.iteration).toBeGreaterThanOrEqual(100);
    expect(check.iteration).toBeLessThan(150);
  });

  it('ends a loop that noise keeps from resting, once it gets no nearer', () => {
    const random = createRandom(1);
    const check = endOf(problem, (k) => off(1e11 * 0.5 ** k + (k === 60 ? 1 : random.real(2, 9))));
    expect(check).toMatchObject(LIMIT);
    expect(check.iteration).toBeGreaterThanOrEqual(160);
    expect(check.iteration).toBeLessThan(200);
  });

  it('lets a solver wait at 0 for 500 checks', () => {
    const check = endOf(problem, (k) => star.map((entry) => entry * (1 - 0.5 ** Math.max(0, k - 500))));
    expect(check).toMatchObject(LIMIT);
    expect(check.bound).toBeLessThan(1e-3);
  });
});

describe('where there will be no bound at all', () => {
  // Rounding has made H indefinite, which `strict` does not forgive.
  const b = [0.3, 1.7, -0.9, 1.1, 0.7];
  const problem = { H: gram([b], 5), v: b.map((entry) => -entry), lower: null };
  const pointAt = (k) => b.map((entry) => (entry / 5.49) * (1 - 0.9 ** k));

  it('a loop runs until x is at rest, and then says why', () => {
    const check = endOf(problem, pointAt, { strict: true });
    expect(check).toMatchObject({ status: 'precision-limit', bound: Infinity, guarantee: 'none' });
    expect(check.message).toMatch(/convex only .*rounding.*no bound/);
    expect(check.iteration).toBeGreaterThan(200);
    expect(check.iteration).toBeLessThan(1000);
  });

  it('a loop that keeps moving is left alone', () => {
    expect(endOf(problem, (k) => pointAt(1 + (k % 7)), { strict: true }).status).toBe('running');
  });
});

describe('a named mistake', () => {
  // Without bounds the minimiser is (2, −1), and with x ≥ 0 it is (1.75, 0).
  const H = [
    [4, 1],
    [1, 3],
  ];
  const problem = { H, v: [-7, 1] };

  it.each([
    [/`lower: null`/, problem, [2, -1]],
    [/other sign of v/, { ...problem, lower: null }, [-2, 1]],
    [/v divided by 2/, { ...problem, lower: null }, [1, -0.5]],
  ])('ends a loop after 100 checks at rest: %s', (words, posed, x) => {
    const { status, message, iteration } = endOf(posed, () => x);
    expect([status, message]).toEqual(['stalled', expect.stringMatching(words)]);
    expect(iteration).toBeGreaterThanOrEqual(100);
    expect(iteration).toBeLessThan(150);
  });

  it('leaves the ending to `patience`', () => {
    expect(endOf(problem, () => [2, -1], { patience: 700 })).toMatchObject({ status: 'stalled', iteration: 701 });
  });

  // Each solver waits at the minimiser for the other sign of v.
  it.each([
    ['at 0', { H, v: [-5, -4] }, [0, 0], [1, 1]],
    ['on its bounds', { H, v: [-5, -4], lower: 0.5 }, [0.5, 0.5], [1, 1]],
    ['at a vertex', { v: [1, 1], C: H, cLower: [5, 4], cUpper: [10, 8], lower: null }, [2, 2], [1, 1]],
  ])('that could be chance lets a solver wait %s for 500 checks, and converge', (_, posed, start, star) => {
    const pointAt = (k) => star.map((entry, j) => entry + (start[j] - entry) * 0.5 ** Math.max(0, k - 500));
    expect(endOf(posed, pointAt, {}, 500)).toMatchObject({
      status: 'running',
      message: expect.stringMatching(/other sign of v/),
    });
    const { status, iteration } = endOf(posed, pointAt);
    expect([status, iteration >= 520, iteration <= 550]).toEqual(['converged', true, true]);
  });
});

describe('at rest, away from many minimisers', () => {
  // The minimisers are (1, s, t) with s, t ≥ 0.
  const problem = { H: { diagonal: [1, 0, 0] }, v: [-1, 0, 0] };

  function watched(pointAt, most) {
    let projections = 0;
    const onProgress = ({ step, phase }) => (projections += step === 'nearest' && phase === 'start');
    return { ...endOf(problem, pointAt, { onProgress, patience: Infinity }, most), projections };
  }

  it('x is not projected again and again', () => {
    const [short, long] = [20, 3000].map((most) => watched(() => [1, -1, 3], most));
    expect(long.bound).toBeCloseTo(1, 9);
    expect(short.projections).toBeGreaterThan(0);
    expect(long.projections).toBe(short.projections);
  });

  it('x is followed once it moves on', () => {
    const { status, iteration } = watched((k) => (k < 500 ? [1, -1, 3] : [1, 2, 7]), 3000);
    expect(status).toBe('converged');
    expect(iteration).toBeLessThan(525);
  });

  it('x is followed when only entries outside the measure move', () => {
    // The minimisers are (1, s, 1 − s) with s from 0 to 1, and x ends as one of them.
    const onLine = { ...problem, C: [[0, 1, 1]], cLower: [1], cUpper: [1] };
    const pointAt = (k) => [1, 0.25, k < 50 ? 5 : 0.75];
    const { status, iteration } = endOf(onLine, pointAt, { measure: { variables: [1] } });
    expect(status).toBe('converged');
    expect(iteration).toBeLessThan(55);
  });
});
