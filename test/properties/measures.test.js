// Each measure, and the bounds on the objective, against exact truth.
import { describe, expect, it } from 'vitest';
import { certify, createCriterion, projectedGradient, run, solve } from '../../index.js';
import { energyOf, expectWithin, NEARBY_SLACK, nearestMinimiser, objectiveOf, plantConvex } from '../support/convex.js';
import { violationOf, writeOut } from '../support/convex.js';
import { solveExactly } from '../support/oracle.js';
import { plant, rescale } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';
import { compare, dot, square, subtract, sum, toNumber } from '../support/rational.js';
import { insist, nudge, sharpest, take } from '../support/truth.js';

const largestOf = (values) => values.reduce((most, value) => (compare(value, most) > 0 ? value : most));

/** Each gives the option, and the square of the error of x from a minimiser, with d their difference. */
const MEASURES = {
  max: () => ['max', ({ d }) => largestOf(d.map(square))],
  variables(random, n) {
    const variables = fill(n, (j) => j).filter((j) => j === 0 || random.chance(0.5));
    return [{ variables }, ({ d }) => sum(variables.map((j) => square(d[j])))];
  },
  map(random, n) {
    const map = fill(random.integer(1, n + 1), () => fill(n, () => random.double(-6, 3)));
    return [{ map }, ({ d }) => sum(map.map((row) => square(dot(row, d))))];
  },
  energy: () => ['energy', ({ data, d }) => energyOf(data, d)],
  objective: () => [
    'objective',
    ({ data, x, minimiser }) =>
      largestOf([square(subtract(objectiveOf(data, x), objectiveOf(data, minimiser))), square(violationOf(data, x))]),
  ],
};

function errorIn(squaredError, problem, x, minimiser) {
  return squaredError({ data: writeOut(problem), x, minimiser, d: x.map((entry, j) => subtract(entry, minimiser[j])) });
}

function expectObjective(verdict, problem, minimiser, size = 1, width = 1e-9) {
  const value = objectiveOf(writeOut(problem), minimiser);
  const context = { problem, ...verdict, value: toNumber(value) };
  const holds = ({ objectiveBounds: [low, high] }, slack) =>
    compare(low - slack, value) <= 0 && compare(high + slack, value) >= 0;
  insist(holds(verdict, 0) && holds(sharpest(verdict), NEARBY_SLACK * size), 'FALSE: objectiveBounds', context);
  const [low, high] = sharpest(verdict).objectiveBounds;
  insist(high - low <= width * size, 'objectiveBounds are wide', context);
}

describe.each(Object.keys(MEASURES))('the measure %s', (name) => {
  it('holds the error of one minimiser from above and below, within 10%', () => {
    forSeeds(50, (random) => {
      const planted = plant(random, random.pick(['regular', 'fixed variables', 'zero multipliers']), 'real');
      const objective = 2 ** random.integer(-20, 20);
      const problem = {
        ...rescale(planted.problem, { objective, row: () => 2 ** random.integer(-5, 5) }),
        constant: objective / 3,
      };
      const minimiser = solveExactly(problem);
      if (!minimiser) return;
      const [measure, squaredError] = MEASURES[name](random, minimiser.length);
      const distance = random.pick([1, 1e-4, 1e-8, 0]);
      const x = nudge(random, minimiser.map(toNumber), distance);
      const certificate = certify(problem, { x }, { measure, strict: true });
      if (certificate.guarantee === 'none') return;
      const error = expectWithin(errorIn(squaredError, problem, x, minimiser), certificate, { problem, x, measure });
      expectObjective(certificate, problem, minimiser, objective);
      const isTight = certificate.bound <= 1.1 * error && certificate.lowerBound >= 0.9 * error;
      insist(isTight || distance < 1e-6, 'loose', { problem, x, measure, ...certificate, error });
      expect(certificate.measure).toBe(name);
    });
  });

  it("holds on the wide enclosures of the paper's route", () => {
    forSeeds(30, (random) => {
      const objective = 2 ** random.integer(-20, 20);
      const problem = rescale(plant(random, 'regular', 'dyadic').problem, { objective });
      const minimiser = solveExactly(problem);
      const [measure, squaredError] = MEASURES[name](random, minimiser.length);
      const result = run(problem, take(projectedGradient(problem), random.integer(1, 30)), {
        measure,
        refine: false,
        epsilon: 0,
      });
      expectWithin(errorIn(squaredError, problem, result.x, minimiser), result, { problem, measure });
      expectObjective(result, problem, minimiser, objective, Infinity);
    });
  });

  it('holds the error from the nearest of many minimisers', () => {
    forSeeds(40, (random) => {
      const planted = plantConvex(random, { hold: 0.4 });
      const { problem } = planted;
      const [measure, squaredError] = MEASURES[name](random, planted.x.length);
      const x = nudge(random, planted.x, random.pick([1, 1e-4]));
      const certificate = certify(problem, { x }, { measure });
      // Any minimiser bounds the least error from above. The one that the bound is about lies next to `best`.
      const [nearest, meant] = [x, certificate.best.x].map((point) => nearestMinimiser(planted, point));
      const context = { problem, x, measure };
      expectWithin(errorIn(squaredError, problem, x, nearest), { ...certificate, bound: Infinity }, context);
      const error = expectWithin(
        errorIn(squaredError, problem, x, meant),
        { ...certificate, bound: certificate.bound + 2 * certificate.best.bound },
        context,
      );
      expectObjective(certificate, problem, nearest);
      const isShared = name === 'energy' || name === 'objective';
      insist(!isShared || certificate.lowerBound >= 0.9 * error - 1e-9, 'loose', { ...context, ...certificate, error });
    });
  });

  it('is what solve and relativeEpsilon go by', () => {
    forSeeds(15, (random) => {
      const { problem } = plant(random, 'regular', 'dyadic');
      const minimiser = solveExactly(problem);
      const [measure, squaredError] = MEASURES[name](random, minimiser.length);
      const result = solve(problem, { measure, epsilon: 1e-9 });
      expect(result.status).toBe('converged');
      expect(expectWithin(errorIn(squaredError, problem, result.x, minimiser), result, { problem })).toBeLessThan(1e-9);

      const x = nudge(random, result.x, 1e-3);
      const origin = x.map(() => 0);
      const squaredSize =
        name === 'objective' ? square(objectiveOf(writeOut(problem), x)) : errorIn(squaredError, problem, x, origin);
      const ratio = Math.sqrt(toNumber(errorIn(squaredError, problem, x, minimiser)) / toNumber(squaredSize));
      const isDone = (share) => createCriterion(problem, { measure, relativeEpsilon: share * ratio }).check({ x }).done;
      expect([isDone(0.99), isDone(1.01)]).toEqual([false, true]);
    });
  });
});
