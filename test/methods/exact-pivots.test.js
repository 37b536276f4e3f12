// The exact pivots on their own, from starts that floating point would never give.
import { describe, expect, it } from 'vitest';
import { pivotExactly } from '../../src/methods/exact-pivots.js';
import { toPoint, withProducts } from '../../src/methods/point.js';
import { toPlainForm } from '../../src/problem/form.js';
import { toModel } from '../../src/problem/validate.js';
import { objectiveOf, violationOf, writeOut } from '../support/convex.js';
import { DEGENERATE, plantVertex } from '../support/degenerate.js';
import { forSeeds, overAllSeeds } from '../support/random.js';
import { compare, sign, squaredDistance } from '../support/rational.js';
import { insist } from '../support/truth.js';
import { finish, fractionOf } from '../support/work.js';

function startAt(form, entry, side) {
  const { n, size } = form.structure;
  const [x, z] = [n, size].map((length) => Float64Array.from({ length }, entry));
  return { point: withProducts(form, toPoint(x, z), false), active: Int8Array.from(z, (_, k) => side(k)) };
}

const STARTS = {
  cold: (form) =>
    startAt(
      form,
      () => 0,
      () => 0,
    ),
  wrong: (form, random) =>
    startAt(
      form,
      () => random.real(-5, 5),
      (k) => random.pick([0, Number(form.lower[k] > -Infinity), -Number(form.upper[k] < Infinity)]),
    ),
};

const variablesOf = ({ structure }, { numerators, denominator }) =>
  numerators.slice(0, structure.n).map((entry) => fractionOf(entry, denominator));

describe.each(Object.entries(STARTS))('from a %s start', (_, startOf) => {
  it.each(Object.entries(DEGENERATE))('the pivots end rightly with %s', (_, make) => {
    let count = 0;
    forSeeds(8, (random) => {
      const truth = make(random);
      const { problem } = truth;
      const form = toPlainForm(toModel(problem));
      // Presolve has settled it, or has moved a bound.
      if (form.contradiction || form.perturbation > 0) return;
      count++;
      const start = startOf(form, random);
      const must = (holds, claim) => insist(holds, claim, { problem, active: start.active, x: start.point.x.high });
      let outcome = finish(pivotExactly(form, start));
      if (outcome?.status === 'unbounded') {
        // A ray says nothing of feasibility, which the second run decides.
        must(truth.status !== 'converged', 'a ray, though there is a minimiser');
        outcome = finish(pivotExactly(form, start, true));
      } else must(truth.status !== 'unbounded', `${outcome?.status}, though there is a ray`);
      must(outcome?.status === (truth.status === 'infeasible' ? 'infeasible' : 'solved'), `ends ${outcome?.status}`);
      if (outcome.status !== 'solved') return;
      const x = variablesOf(form, outcome.point);
      must(sign(violationOf(writeOut(problem), x)) === 0, 'not feasible');
      if (truth.status === 'converged') must(compare(objectiveOf(truth.data, x), truth.value) === 0, 'not optimal');
    });
    overAllSeeds(() => expect(count).toBeGreaterThan(0));
  });

  it('they reach a degenerate vertex in 20 variables', () => {
    forSeeds(1, (random) => {
      const { problem, x } = plantVertex(random, 20, random.pick([0, 5]));
      const form = toPlainForm(toModel(problem));
      const { status, point } = finish(pivotExactly(form, startOf(form, random)), 1e10);
      expect([status, sign(squaredDistance(variablesOf(form, point), x))]).toEqual(['solved', 0]);
    });
  });
});

// Random seeds seldom reach these. H is indefinite on any basis that lets an equality go.
it.each([
  {
    H: [
      [0, 1, 1],
      [1, 0, -2],
      [1, -2, -4],
    ],
    v: [0, 5, 5],
    A: [[1, 0, -2]],
    b: [-3],
    lower: [-2, null, 1],
    upper: [1, 0, null],
    C: [[-1, 2, 3]],
    cUpper: [3],
    status: 'unbounded',
  },
  {
    H: [
      [5, 2, 1, -3],
      [2, 4, 2, -2],
      [1, 2, -3, 1],
      [-3, -2, 1, 1],
    ],
    v: [-1, -3, 1, 1],
    A: [
      [2, 0, 2, -2],
      [-1, -3, 3, 1],
    ],
    b: [0, -10],
    lower: [-2, 0, -3, -1],
    upper: [0, 4, 0, 1],
    status: 'solved',
  },
])('a cold start ends $status where H is convex only on the equalities', ({ status, ...problem }) => {
  const form = toPlainForm(toModel(problem));
  const endingWith = (keepsGradient) => finish(pivotExactly(form, STARTS.cold(form), keepsGradient))?.status;
  expect([false, true].map(endingWith)).toEqual([status, 'solved']);
});

it('takes more bits where the first are too few to see a violation', () => {
  const form = toPlainForm(toModel({ v: [1, 2], C: [[1, 1]], cLower: [2 ** -700] }));
  const start = startAt(
    form,
    () => 0,
    (k) => Number(k < 2),
  );
  const { status, point } = finish(pivotExactly(form, start));
  const minimiser = [1n, 0n].map((n) => ({ n, d: 1n << 700n }));
  expect([status, sign(squaredDistance(variablesOf(form, point), minimiser))]).toEqual(['solved', 0]);
});
