import { describe, expect, it } from 'vitest';
import { certify, createCriterion, run, solve } from '../../index.js';
import { isFeasible } from '../support/oracle.js';
import { DATA, KINDS, plainDot, plant, rescale } from '../support/problems.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { createTruth, hasArrived, insist, nudge, plantTruth, sharpest } from '../support/truth.js';

const METHODS = ['barrier', 'projected-gradient'];
const anyKind = (random) => random.pick(Object.keys(KINDS));

/** A problem with further rows through its solution that add up to 0, each then moved inward by `gap`. */
function contradict(random, gap, asEqualities) {
  const { problem, x } = plant(random, anyKind(random), 'dyadic');
  const rows = fill(random.integer(1, 3), () => x.map(() => DATA.dyadic(random) || 1));
  rows.push(x.map((_, j) => -rows.reduce((sum, row) => sum + row[j], 0)));
  const sides = rows.map((row) => plainDot(row, x) + gap);
  const { A = [], b = [], C = [], cLower = [], cUpper = [] } = problem;
  if (asEqualities) return { ...problem, A: [...A, ...rows], b: [...b, ...sides] };
  return {
    ...problem,
    C: [...C, ...rows],
    cLower: [...cLower, ...sides],
    cUpper: [...cUpper, ...rows.map(() => null)],
  };
}

function expectInfeasible(problem, outcome) {
  const { status, message, bound, guarantee } = outcome;
  const isNamed = /row \d+ of [AC]|x\[\d+\]/.test(message);
  insist(status === 'infeasible' && isNamed && bound === Infinity && guarantee === 'none', 'not refused', {
    problem,
    ...outcome,
  });
}

describe.each([
  ['inequalities', false],
  ['equalities', true],
])('%s that contradict each other', (_, asEqualities) => {
  it.each([1, 2 ** -16, 2 ** -36])('by %s are infeasible', (gap) => {
    forSeeds(12, (random) => {
      const power = () => 2 ** random.pick([0, 0, 40, -40]);
      const problem = rescale(contradict(random, gap, asEqualities), { objective: power(), x: power(), row: power });
      expect(isFeasible(problem)).toBe(false);
      const result = solve(problem, { epsilon: 0, maxIterations: 100 });
      expectInfeasible(problem, result);
      expectInfeasible(problem, certify(problem, { x: result.x.map(() => 0) }));
    });
  });

  it('end a run of projected gradient promptly', () => {
    forSeeds(10, (random) => {
      const problem = contradict(random, 0.25, asEqualities);
      expectInfeasible(problem, solve(problem, { method: 'projected-gradient', maxIterations: 2000 }));
    });
  });

  it('by an ulp are "nearby", and never "proved"', () => {
    forSeeds(20, (random) => {
      const problem = contradict(random, 0, asEqualities);
      const sides = asEqualities ? problem.b : problem.cLower;
      sides[sides.length - 1] += 2 ** -52 * Math.abs(sides.at(-1));
      const { feasible, scale, expectTrueWithBest } = createTruth(problem);
      const result = solve(problem, { epsilon: 1e-9 * scale });
      expectTrueWithBest(result.x, result);
      insist(feasible ? hasArrived(result) : result.status === 'nearby', 'not arrived', { problem, ...result });
      const strict = solve(problem, { strict: true });
      insist(feasible || (strict.bound === Infinity && strict.status !== 'converged'), 'FALSE under strict', {
        problem,
      });
    });
  });
});

it('a contradiction by rounding is "nearby" where H is convex only on the equalities', () => {
  const problem = {
    H: [
      [-255.734375, -127.890625],
      [-127.890625, -62.421875],
    ],
    v: [-673.837890625, -335.177734375],
    A: [[2, 1]],
    b: [-5.25],
    C: [
      [-0.125, 0.875],
      [-1.625, -1.75],
      [1.25, -0.125],
      [0.375, 1.875],
    ],
    cLower: [-1.828125, 5.671875, -2.15625, -3.515625 + 2 ** -50],
    cUpper: [-0.078125, null, null, null],
    lower: [null, -1.875],
    upper: [-0.75, -1.5],
  };
  const { status, guarantee, bound, x } = solve(problem, { epsilon: 1e-9 });
  expect([status, guarantee, bound]).toEqual(['nearby', 'none', Infinity]);
  expect(Math.hypot(x[0] + 1.875, x[1] + 1.5)).toBeLessThan(1e-9);
});

describe('random constraints', () => {
  it.each(Object.keys(DATA))('with %s data are solved or refused, as exact arithmetic says', (data) => {
    const seen = new Set();
    forSeeds(40, (random) => {
      const [n, m] = [random.integer(2, 4), random.integer(3, 8)];
      const numbers = (length) => fill(length, () => DATA[data](random));
      const H = fill(n, (i) => fill(n, (j) => (i === j ? 2 : 0.5)));
      const problem = {
        H,
        v: numbers(n),
        C: fill(m, () => numbers(n)),
        cLower: numbers(m),
        lower: random.pick([null, 0]),
      };
      const result = solve(problem, { epsilon: 1e-9, relativeEpsilon: 1e-9 });
      seen.add(result.status);
      if (!isFeasible(problem, 1e-12)) return expectInfeasible(problem, result);
      createTruth(problem).expectTrueWithBest(result.x, result);
      insist(result.status === 'converged', 'not converged', { problem, ...result });
    });
    overAllSeeds(() => expect([...seen].sort()).toEqual(['converged', 'infeasible']));
  });
});

describe('a target finer than doubles can hold', () => {
  it.each(METHODS)('ends %s with "precision-limit" and the best bound reached', (method) => {
    forSeeds(20, (random) => {
      const { problem, scale, expectTrueWithBest } = plantTruth(random, anyKind(random), 'real');
      const result = solve(problem, { epsilon: 1e-200, method, maxIterations: 2000 });
      expectTrueWithBest(result.x, result);
      const isHonest = result.status === 'precision-limit' || (result.status === 'converged' && result.bound <= 1e-200);
      insist(isHonest && sharpest(result).bound <= 1e-9 * scale, 'no prompt and tight ending', { problem, ...result });
    });
  });
});

describe('a diverging solver', () => {
  it.each([true, false])('never gets done, with refine %s', (refine) => {
    forSeeds(12, (random) => {
      const { problem, xStar, expectTrue } = plantTruth(random, anyKind(random), 'decimal');
      const criterion = createCriterion(problem, { epsilon: 1e-6, relativeEpsilon: random.pick([0, 1e-3]), refine });
      expectTrue(xStar, criterion.check({ x: xStar }));
      const far = [1, 1e10, 1e100, 1e154, 1e155, 1e300].map((distance) => nudge(random, xStar, distance));
      const broken = [Number.MAX_VALUE, Infinity, -Infinity, NaN].map((entry) => [entry, ...xStar.slice(1)]);
      for (const x of [...far, ...broken]) {
        const check = criterion.check(random.chance(0.5) ? { x } : { x, u: x });
        expectTrue(x, check);
        insist(!check.done, 'FALSE: done far from x*', { problem, x, ...check });
      }
      const result = run(
        problem,
        [...far, ...broken].map((x) => ({ x })),
        { refine },
      );
      expectTrue(result.x, result);
      expect(result.status).not.toBe('converged');
    });
  });
});
