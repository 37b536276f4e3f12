import { describe, expect, it } from 'vitest';
import { createCriterion, finishTrace, projectedGradient, run, runAsync, solve, summarizeTrace } from '../../index.js';
import { energyOf, expectWithin, nearestMinimiser, objectiveOf, plantConvex } from '../support/convex.js';
import { violationOf, writeOut } from '../support/convex.js';
import { plant } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';
import { compare, dot, square, squaredDistance, subtract, sum } from '../support/rational.js';
import { nudge, plantTruth, take } from '../support/truth.js';
import { descent, planted } from './loops.js';
import { expectRefusal, offBy, sample } from './sample.js';

const sampled = (trace) => trace.filter((row) => (row.hindsightBound ?? row.nearby?.hindsightBound) !== undefined);
const verdictOf = ({ nearby, ...row }) => ({
  bound: row.hindsightBound ?? Infinity,
  lowerBound: row.hindsightLowerBound ?? 0,
  guarantee: row.hindsightGuarantee,
  ...(nearby?.hindsightBound !== undefined && {
    nearby: { ...nearby, bound: nearby.hindsightBound, lowerBound: nearby.hindsightLowerBound },
  }),
});
const largestOf = (values) => values.reduce((most, value) => (compare(value, most) > 0 ? value : most));

describe('against exact truth', () => {
  it.each([true, false])('holds the distance, with refine %s', (refine) => {
    let count = 0;
    forSeeds(40, (random) => {
      const kind = random.pick(['regular', 'fixed variables', 'zero multipliers']);
      const truth = plantTruth(random, kind, random.pick(['dyadic', 'real']));
      const iterates = take(projectedGradient(truth.problem), random.integer(1, 25));
      const result = run(truth.problem, iterates, { refine, epsilon: 1e-12, keepIterates: random.chance(0.3) });
      for (const row of sampled(result.trace).filter(({ refined }) => !refined)) {
        truth.expectTrue(iterates[row.iteration - 1].x, verdictOf(row));
        count++;
      }
    });
    expect(count).toBeGreaterThan(0);
  });

  /** Each gives the option, and the square of the error of x from a minimiser, with d their difference. */
  const MEASURES = {
    max: () => ['max', ({ d }) => largestOf(d.map(square))],
    variables: () => [{ variables: [0, 1] }, ({ d }) => sum(d.slice(0, 2).map(square))],
    map(random, n) {
      const map = fill(2, () => fill(n, () => random.double(-6, 3)));
      return [{ map }, ({ d }) => sum(map.map((row) => square(dot(row, d))))];
    },
    energy: () => ['energy', ({ data, d }) => energyOf(data, d)],
    objective: () => [
      'objective',
      ({ data, x, star }) =>
        largestOf([square(subtract(objectiveOf(data, x), objectiveOf(data, star))), square(violationOf(data, x))]),
    ],
  };

  /** Checks points that close in on `star`, and gives each sampled row with its point. */
  function approach(random, problem, star, options) {
    const criterion = createCriterion(problem, { epsilon: 1e-12, ...options });
    const points = fill(8, (k) => nudge(random, star, 4 ** -k));
    for (const x of points) criterion.check({ x });
    const rows = sampled(finishTrace(criterion));
    expect(rows).toHaveLength(points.length);
    return rows.map((row, k) => [verdictOf(row), points[k]]);
  }

  it.each(Object.keys(MEASURES))('holds the measure %s, with one minimiser or, where they share it, many', (name) => {
    forSeeds(15, (random) => {
      const isMany = (name === 'energy' || name === 'objective') && random.chance(0.5);
      const { problem, x: star } = isMany ? plantConvex(random, { hold: 0.4 }) : plant(random, 'regular', 'dyadic');
      const [measure, squaredError] = MEASURES[name](random, star.length);
      for (const [verdict, x] of approach(random, problem, star, { measure })) {
        const d = x.map((entry, j) => subtract(entry, star[j]));
        const error = expectWithin(squaredError({ data: writeOut(problem), x, star, d }), verdict, { problem, x });
        expect(verdict.bound).toBeLessThanOrEqual(1.1 * error + 1e-6);
      }
    });
  });

  it('holds the distance from the nearest of many minimisers', () => {
    forSeeds(30, (random) => {
      const given = plantConvex(random, { hold: 0.4 });
      for (const [verdict, x] of approach(random, given.problem, given.x)) {
        expectWithin(squaredDistance(x, nearestMinimiser(given, x)), verdict, { problem: given.problem, x });
      }
    });
  });
});

describe('the sample', () => {
  it.each([1, 16, 129, 1000, 4097, 30_000])('covers a run of %i checks, early steps included', (length) => {
    const criterion = createCriterion(sample(), { epsilon: 0 });
    for (let k = 1; k <= length; k++) {
      criterion.check(offBy(1 / k));
      // Reading the trace on the way must leave no row behind that is out of the sample.
      if (k % 100 === 0) void criterion.trace;
    }
    const kept = sampled(criterion.trace).map((row) => row.iteration);
    expect(kept.slice(0, 8)).toEqual(fill(Math.min(8, length), (k) => k + 1));
    expect(kept.length).toBeLessThanOrEqual(160);
    const gaps = kept.map((k, i) => (kept[i + 1] ?? length) - k);
    expect(Math.max(...gaps)).toBeLessThanOrEqual(Math.max(1, length / 64));
  });

  it('holds fewer iterates of a large problem', () => {
    const n = 70_000;
    const criterion = createCriterion({ H: { diagonal: fill(n, () => 1) }, lower: null });
    const x = new Float64Array(n);
    for (let k = 1; k <= 256; k++) criterion.check({ x: x.fill(1 / k) });
    const rows = sampled(finishTrace(criterion));
    expect(rows.length).toBeGreaterThan(16);
    expect(rows.length).toBeLessThanOrEqual(35);
    for (const row of rows) expect(row.hindsightBound * row.iteration).toBeCloseTo(Math.sqrt(n), 3);
  });

  it('goes to onHindsight where no trace is kept', () => {
    let rows;
    const { trace } = run(sample(), [1, 0.5, 0].map(offBy), { traceLimit: 0, onHindsight: (all) => (rows = all) });
    expect(trace).toEqual([]);
    expect(rows.map((row) => Number(row.hindsightBound.toFixed(9)))).toEqual([1, 0.5, 0]);
  });

  it('leaves a frozen check as it is', () => {
    const criterion = createCriterion(sample(), { onCheck: Object.freeze });
    const check = criterion.check(offBy(1));
    expect(criterion.trace).toEqual([check]);
  });
});

describe('a run that ends early', () => {
  // Least squares with more variables than rows gives no bound from the iterate.
  const { problem, star } = planted(400, { rows: 200 });
  const errorOf = (x) => Math.hypot(...star.map((entry, j) => x[j] - entry));
  const iterates = take(descent(problem), 40);

  function expectTrueError(trace) {
    expect(trace.slice(0, -1).map((row) => row.bound)).toEqual(fill(39, () => Infinity));
    expect(trace.map((row, k) => (row.hindsightBound / errorOf(iterates[k].x)).toFixed(6))).toEqual(
      fill(40, () => '1.000000'),
    );
  }

  it('gets its hindsight from run and runAsync, and the verdict that it would get without a trace', async () => {
    const result = run(problem, iterates, { maxIterations: 40 });
    expectTrueError(result.trace);
    expectTrueError((await runAsync(problem, iterates, { maxIterations: 40 })).trace);
    const { status, bound, x } = run(problem, iterates, { maxIterations: 40, traceLimit: 0 });
    expect(result).toMatchObject({ status, bound, x });
  });

  it('gets it from finishTrace, unless that has no time', () => {
    const criterion = createCriterion(problem);
    for (const iterate of iterates) criterion.check(iterate);
    expect(sampled(finishTrace(criterion, { timeLimit: 0 }))).toEqual([]);
    expect(summarizeTrace(criterion, { epsilon: 1e-6 })).not.toHaveProperty('estimatedIterationsLeft');
    expectTrueError(finishTrace(criterion));
  });

  it('gets it before its time is up', ({ onTestFinished }) => {
    let clock = 0;
    performance.now = () => clock;
    onTestFinished(() => delete performance.now);
    const { status, trace } = run(problem, descent(problem), { timeLimit: 0.032, onCheck: () => clock++ });
    expect([status, trace[0].bound, trace.length]).toEqual(['time-limit', Infinity, 32]);
    expect(sampled(trace)).toHaveLength(32);
  });

  it('gets it from solve too', () => {
    const { status, trace } = solve(problem, { maxIterations: 2, shortcut: false });
    expect([status, sampled(trace).length]).toEqual(['max-iterations', 2]);
  });

  it('has live bounds from the first check with details', () => {
    const { trace } = run(problem, iterates, { details: true });
    expect(trace.filter((row) => row.bound === Infinity)).toEqual([]);
  });

  it('finishTrace names bad arguments', () => {
    expectRefusal(() => finishTrace({ trace: [] }), 'invalid-option', /createCriterion/);
    expectRefusal(() => finishTrace(createCriterion(sample()), { timeLimit: -1 }), 'invalid-option', /timeLimit/);
  });
});
