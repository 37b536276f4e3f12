// Semidefinite problems against exact truth. The kernel is watched, so that each "nearby" claim is checked as it is made.
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { barrier, certify, createCriterion, projectedGradient, solve } from '../../index.js';
import { expectWithin, globalMinimisers, gram, nearestMinimiser, plantConvex, writeOut } from '../support/convex.js';
import { expectBallOnMovedProblem, expectTieOnMovedProblem } from '../support/moved.js';
import { plainDot } from '../support/problems.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { squaredDistance, toNumber } from '../support/rational.js';
import { expectCoherent, hasArrived, insist, nudge, take } from '../support/truth.js';

const claims = vi.hoisted(() => []);
vi.mock('../../src/proof/index.js', async (original) => {
  const kernel = await original();
  const watched =
    (name) =>
    (gap, ...rest) => {
      const enclosure = kernel[name](gap, ...rest);
      if (enclosure) claims.push({ gap, enclosure, convexity: rest[0] });
      return enclosure;
    };
  const names = ['enclose', 'encloseOnActiveSet', 'encloseNonUnique'];
  return { ...kernel, ...Object.fromEntries(names.map((name) => [name, watched(name)])) };
});

let checked;
beforeEach(() => void (checked = 0));

/** Balls are checked only where the feasible set is bounded. */
function checkClaims(isBoxed) {
  for (const { gap, enclosure, convexity } of claims.splice(0)) {
    if (enclosure.nonUnique) expectTieOnMovedProblem(gap, enclosure, convexity);
    else if (isBoxed && gap.move > 0) expectBallOnMovedProblem(gap, enclosure);
    else continue;
    checked++;
  }
}

function forCases(count, isBoxed, body) {
  forSeeds(count, (random) => {
    claims.length = 0;
    body(random);
    checkClaims(isBoxed);
  });
}

function solved(problem, epsilon = 1e-9) {
  const result = solve(problem, { epsilon });
  insist(hasArrived(result), 'not converged', { problem, ...result });
  return result;
}

/** Whatever the status, the bounds hold for the global minimisers of the problem as given. */
function expectGlobal(problem, x, verdict) {
  expectCoherent(verdict, { problem, x });
  if (verdict.bound === Infinity) return 0;
  const minimisers = globalMinimisers(writeOut(problem));
  insist(minimisers.length > 0, 'FALSE: "proved" on an infeasible problem', { problem });
  // Only the vertices of the set of minimisers are known, and the nearest point of it may be none of them.
  const { bound, lowerBound } = verdict;
  const range = { bound: verdict.mayBeMany && minimisers.length > 1 ? Infinity : bound, lowerBound };
  for (const minimiser of minimisers) expectWithin(squaredDistance(x, minimiser), range, { problem, x });
  return 1;
}

describe.each([
  ['a singular H', { hold: 0.9 }],
  ['a linear programme', { rank: 0, hold: 0.8 }],
  ['few multipliers', { hold: 0.3 }],
])('with %s', (_, kind) => {
  const expectTrue = (planted, x, verdict) =>
    expectWithin(squaredDistance(x, nearestMinimiser(planted, x)), verdict, { problem: planted.problem, x });

  it('solve reaches a minimiser', () => {
    forCases(60, false, (random) => {
      const planted = plantConvex(random, kind);
      const result = solved(planted.problem);
      expectTrue(planted, result.x, result);
    });
    overAllSeeds(() => expect(checked).toBeGreaterThan(0));
  });

  it('certify is within 10% of the exact projection', () => {
    forCases(60, false, (random) => {
      const planted = plantConvex(random, kind);
      const x = nudge(random, planted.x, random.pick([1, 1e-2, 1e-5, 1e-8]));
      const certificate = certify(planted.problem, { x });
      const error = expectTrue(planted, x, certificate);
      insist(certificate.bound <= 1.1 * error + 1e-11, 'the bound is loose', { ...planted, x, ...certificate, error });
    });
  });

  it.each([
    ['the barrier method', barrier, 60],
    ['projected gradient', (problem) => projectedGradient(problem, { accelerated: true }), 120],
  ])('a loop on %s stops on time', (_, method, steps) => {
    let stops = 0;
    forCases(10, false, (random) => {
      const planted = plantConvex(random, kind);
      const criterion = createCriterion(planted.problem, { epsilon: 1e-5 });
      let needed = Infinity;
      for (const { x } of take(method(planted.problem), steps)) {
        const check = criterion.check({ x });
        if (expectTrue(planted, x, check) <= 0.99e-5) needed = Math.min(needed, check.iteration);
        if (check.done) return stops++;
        insist(check.iteration < 1.05 * needed + 2, 'late', { ...planted, ...check, needed });
      }
    });
    overAllSeeds(() => expect(stops).toBeGreaterThan(0));
  });
});

it('an H that rounding has made indefinite is held against the global minimiser', () => {
  let proved = 0;
  forCases(80, true, (random) => {
    const { problem, x } = plantConvex(random, {
      data: 'real',
      boxed: true,
      hold: 0.9,
      rows: 1,
      n: random.integer(2, 4),
    });
    const result = solved(problem);
    const near = nudge(random, x, 1e-6);
    proved += expectGlobal(problem, result.x, result) + expectGlobal(problem, near, certify(problem, { x: near }));
  });
  overAllSeeds(() => expect(Math.min(proved, checked)).toBeGreaterThan(0));
});

it.each([20, 30, 40, 46, 50, 53])('a slope of 2^-%d among many minimisers is followed, or moved away', (power) => {
  let proved = 0;
  forCases(25, true, (random) => {
    const { problem } = plantConvex(random, { boxed: true, hold: 0.3, rows: 1, n: random.integer(2, 4) });
    problem.v = problem.v.map((entry) => entry + random.integer(-3, 3) * 2 ** -power);
    const result = solved(problem);
    proved += expectGlobal(problem, result.x, result);
    if (power <= 40)
      insist(!(result.nearby?.vPerturbation > 2 ** -46), 'a real slope is taken for none', { problem, ...result });
  });
  overAllSeeds(() => expect(proved).toBeGreaterThan(0));
});

describe('a ray', () => {
  /** d is flat and stays feasible, and the objective changes along it by `slope`. */
  function plantRay(random, slope) {
    const n = random.integer(2, 5);
    const number = () => random.integer(-16, 16) / 8;
    const d = fill(n, (j) => (j === 0 ? 1 : random.integer(-2, 2)));
    const withRate = (rate) => {
      const row = fill(n, (j) => (j === 0 ? 0 : number()));
      return row.with(0, rate - plainDot(row, d));
    };
    const x = fill(n, number);
    const [B, A] = [n - 1, n - 2].map((most) => fill(random.integer(0, Math.min(2, most)), () => withRate(0)));
    const C = fill(random.integer(1, 3), () => withRate(random.integer(0, 1)));
    return {
      ...(B.length > 0 && random.chance(0.5) ? { F: B } : { H: gram(B, n) }),
      v: withRate(slope),
      ...(A.length > 0 && { A, b: A.map((row) => plainDot(row, x)) }),
      ...{ C, cLower: C.map((row) => plainDot(row, x) - 1) },
      lower: x.map((entry, j) => (d[j] >= 0 ? entry - 1 : null)),
      upper: x.map((entry, j) => (d[j] <= 0 ? entry + 1 : null)),
    };
  }

  it.each([1, 2 ** -10, 2 ** -20])('that falls by %d is found', (fall) => {
    forCases(40, false, (random) => {
      const problem = plantRay(random, -fall);
      const result = solve(problem);
      insist(result.status === 'unbounded', 'not found', { problem, ...result });
      expect(result).toMatchObject({ bound: Infinity, objectiveBounds: [-Infinity, -Infinity] });
    });
  });

  it('is never claimed for a problem that has a minimiser, or no feasible point', () => {
    forCases(40, false, (random) => {
      const problem = plantRay(random, -1);
      const row = fill(problem.v.length, (j) => Number(j === 0));
      const far = 2 ** random.integer(4, 30);
      const capped = {
        ...problem,
        upper: problem.upper.map((side) => side ?? far),
        lower: problem.lower.map((side) => side ?? -far),
      };
      const both = { C: [...problem.C, row, row.map((entry) => -entry)], cLower: [...problem.cLower, 5, -4] };
      expect(solve(capped, { relativeEpsilon: 1e-9, epsilon: 1e-9 }).status, JSON.stringify(capped)).toBe('converged');
      expect(solve({ ...problem, ...both }).status).toBe('infeasible');
    });
  });
});

it('a unique minimiser with strict complementarity is "proved"', () => {
  forCases(40, true, (random) => {
    const { problem } = plantConvex(random, { data: 'decimal', boxed: true, rows: 0, n: random.integer(2, 4) });
    problem.v = problem.v.map((entry) => entry + random.real());
    const result = solved(problem);
    const [minimiser] = globalMinimisers(writeOut(problem));
    const isProved = expectGlobal(problem, result.x, result) === 1 && result.status === 'converged';
    insist(isProved && !result.mayBeMany, 'not proved', { problem, ...result });
    // It lies exactly on each bound that the true minimiser is on.
    const isOn = (x, j) => x === problem.lower[j] || x === problem.upper[j];
    expect(result.x.map(isOn)).toEqual(minimiser.map((entry, j) => isOn(toNumber(entry), j)));
  });
});
