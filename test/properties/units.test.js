// A problem is as easy in one set of units as in another, and all that is reported is in the user's.
import { describe, expect, it } from 'vitest';
import { certify, createCriterion, prepare, solve } from '../../index.js';
import { energyOf, expectWithin, objectiveOf, plantConvex, violationOf } from '../support/convex.js';
import { truthAbout, truthOfDefinite } from '../support/lemke.js';
import { isConvex } from '../support/oracle.js';
import { plainDot, plant } from '../support/problems.js';
import { createRandom, fill, forSeeds, overAllSeeds } from '../support/random.js';
import { compare, dot, exact, square, subtract, sum, toNumber } from '../support/rational.js';
import { hasArrived, insist, norm, nudge } from '../support/truth.js';
import { inUnits, randomUnits } from '../support/units.js';
import { expectEnding, expectProved, expectSmallMoves, MODES } from '../support/verdicts.js';

/** `near` gives a point at a distance that is measured in the old units. */
function plantInUnits(random, base = random.pick([2, 10])) {
  const original = plant(random, 'regular', base === 2 ? 'dyadic' : 'real').problem;
  const unit = randomUnits(random, original.v.length, base);
  const truth = truthOfDefinite(inUnits(original, unit));
  const old = truth.xStar.map((entry, j) => toNumber(entry) / unit[j]);
  const near = (distance) => nudge(random, old, distance).map((entry, j) => entry * unit[j]);
  return { ...truth, original, unit, near, target: { epsilon: 1e-10 * Math.max(...unit) } };
}

const largestOf = (values) => values.reduce((most, value) => (compare(value, most) > 0 ? value : most));

/** Each gives the option, and the square of the error of x, with d = x − x*. */
const MEASURES = {
  distance: () => ['distance', (d) => dot(d, d)],
  max: () => ['max', (d) => largestOf(d.map(square))],
  variables(random, { unit }) {
    const variables = [...unit.keys()].filter((j) => j === 0 || random.chance(0.3));
    return [{ variables }, (d) => sum(variables.map((j) => square(d[j])))];
  },
  map(random, { unit }) {
    const map = fill(2, () => unit.map((size) => random.real() / size));
    return [{ map }, (d) => sum(map.map((row) => square(dot(row, d))))];
  },
  energy: (_, { data }) => ['energy', (d) => energyOf(data, d)],
  objective: (_, { data, value }) => [
    'objective',
    (_, x) => largestOf([square(subtract(objectiveOf(data, x), value)), square(violationOf(data, x))]),
  ],
};

describe.each(MODES)('in random units, with %o', (mode) => {
  it('solve proves the minimiser and its value, and gives multipliers that fit', () => {
    forSeeds(15, (random) => {
      const truth = plantInUnits(random);
      const { problem, unit } = truth;
      const result = solve(problem, { ...truth.target, ...mode });
      expectEnding(truth, result);
      const { x, y, w, u, objectiveBounds } = result;
      insist(objectiveBounds[1] - objectiveBounds[0] < 1e-7, 'objectiveBounds are wide', { problem, ...result });
      expect(result.objective).toBeCloseTo(toNumber(truth.value), 7);
      const rows = [...(problem.A ?? []), ...(problem.C ?? [])];
      const residuals = unit.map((size, j) => {
        const ofRows = plainDot(
          rows.map((row) => row[j]),
          [...y, ...w],
        );
        return size * (plainDot(problem.H[j], x) + problem.v[j] - ofRows - u[j]);
      });
      insist(norm(residuals) < 1e-6, 'the multipliers do not fit', { problem, ...result, residuals });
    });
  });

  it.each(Object.keys(MEASURES))('the measure %s is true, and within 10%', (name) => {
    forSeeds(7, (random) => {
      const truth = plantInUnits(random);
      const [measure, squaredError] = MEASURES[name](random, truth);
      const distance = random.pick([1, 1e-3, 1e-3, 1e-9, 0]);
      const x = truth.near(distance);
      const certificate = certify(truth.problem, { x }, { measure, ...mode });
      const context = { problem: truth.problem, x, measure, ...certificate };
      insist(certificate.guarantee === 'proved', 'not proved', context);
      const d = x.map((entry, j) => subtract(entry, truth.xStar[j]));
      const error = expectWithin(squaredError(d, x), certificate, context);
      const isSharp = certificate.bound <= 1.1 * error && certificate.lowerBound >= 0.9 * error;
      insist(isSharp || distance < 1e-6, `loose for ${error}`, context);
    });
  });

  it('a problem made by `with` is solved as well, and leaves the first as it was', () => {
    forSeeds(7, (random) => {
      const truth = plantInUnits(random);
      const { problem, unit, target } = truth;
      const prepared = prepare(problem);
      const first = solve(prepared, { ...target, ...mode });
      // The least double cannot be scaled down without rounding.
      const v = unit.map((size) => (random.chance(0.1) ? Number.MIN_VALUE : random.real() / size));
      const changes = { v, upper: problem.upper.map((side, j) => (side === null ? null : side + unit[j])) };
      expectEnding(truthOfDefinite({ ...problem, ...changes }), solve(prepared.with(changes), { ...target, ...mode }));
      expect(solve(prepared, { ...target, ...mode }).x).toEqual(first.x);
    });
  });

  it("the nearest of many minimisers is the nearest in the user's norm", () => {
    forSeeds(15, (random) => {
      const planted = plantConvex(random, { hold: 0.3, n: random.integer(2, 4) });
      const unit = planted.x.map(() => 2 ** random.integer(-10, 10));
      const scaled = (x) => x.map((entry, j) => entry * unit[j]);
      const truth = truthAbout(inUnits(planted.problem, unit), scaled(planted.x).map(exact));
      const x = scaled(nudge(random, planted.x, random.pick([1, 1e-3])));
      const certificate = certify(truth.problem, { x }, mode);
      const error = expectProved(truth, x, certificate);
      const context = { problem: truth.problem, x, ...certificate };
      insist(certificate.bound <= 1.1 * error + 1e-12 * Math.max(...unit), `loose for ${error}`, context);
    });
  });

  it("a criterion's bounds are true at every check, and it stops on time", () => {
    forSeeds(4, (random) => {
      const truth = plantInUnits(random);
      const epsilon = 1e-6 * Math.max(...truth.unit);
      const criterion = createCriterion(truth.problem, { epsilon, ...mode });
      const [start, end] = [truth.near(1), truth.xStar.map(toNumber)];
      for (let k = 0, late = 0; ; k++) {
        const x = start.map((entry, j) => end[j] + 0.7 ** k * (entry - end[j]));
        const check = criterion.check({ x });
        if (check.bound < Infinity) expectProved(truth, x, check);
        if (check.done) return expect(check.bound).toBeLessThanOrEqual(epsilon);
        if (norm(x.map((entry, j) => entry - end[j])) < 0.99 * epsilon) late++;
        insist(late <= 2 + 0.05 * k, 'late', { problem: truth.problem, start, ...check });
      }
    });
  });
});

it("lambda is true in the user's units", () => {
  forSeeds(15, (random) => {
    const { problem } = plantInUnits(random);
    const { lambda } = prepare(problem);
    insist(lambda < Infinity, 'no lambda', { problem });
    insist(lambda === 0 || isConvex(problem, (1 - 2 ** -50) / lambda), 'FALSE: lambda', { problem, lambda });
  });
});

function plantRounded(random) {
  const planted = plantConvex(random, { hold: 0.5, boxed: true, n: random.integer(2, 4) });
  const unit = randomUnits(random, planted.x.length, 10);
  return { planted, unit, problem: inUnits(planted.problem, unit) };
}

it("data with many minimisers, rounded by a change of units, move by their last digits, in the user's units", () => {
  let nearby = 0;
  forSeeds(20, (random) => {
    const { planted, unit, problem } = plantRounded(random);
    const result = solve(problem, { epsilon: 1e-9 * Math.max(...unit) });
    insist(hasArrived(result), 'not converged', { problem, ...result });
    expectSmallMoves(problem, result, result.x);
    if (result.status === 'nearby') nearby++;
    // In the old units the point is a minimiser of the old problem, up to rounding.
    const { data, value } = truthAbout(planted.problem, planted.x);
    const old = result.x.map((entry, j) => entry / unit[j]);
    const miss = Math.abs(toNumber(subtract(objectiveOf(data, old), value))) + toNumber(violationOf(data, old));
    insist(miss < 1e-6, `misses the old problem by ${miss}`, { problem, unit, ...result });
  });
  overAllSeeds(() => expect(nearby).toBeGreaterThan(0));
});

it('a small problem that a change of units has made indefinite ends at a minimiser of the old one', () => {
  // Its minimiser is a degenerate vertex, where floating point alone finds no active set that it can prove.
  const { planted, unit, problem } = plantRounded(createRandom(339));
  expect(isConvex(problem)).toBe(false);
  const result = solve(problem, { epsilon: 1e-9 * Math.max(...unit) });
  expect(result).toMatchObject({ status: 'nearby' });
  expectSmallMoves(problem, result, result.x);
  const { data, value } = truthAbout(planted.problem, planted.x);
  const old = result.x.map((entry, j) => entry / unit[j]);
  expect(toNumber(objectiveOf(data, old))).toBeCloseTo(toNumber(value), 9);
  expect(toNumber(violationOf(data, old))).toBeLessThan(1e-9);
});
