// The kernel, given proposals that no sound search would make. Each must come to nothing, or to a true claim.
import { expect, it } from 'vitest';
import { precise } from '../../src/linalg/double-double.js';
import { dyadic } from '../../src/linalg/rational-dyadic.js';
import { complete } from '../../src/linalg/steps.js';
import { marksWhere } from '../../src/linalg/marks.js';
import { toForm } from '../../src/problem/form.js';
import { layOut } from '../../src/problem/kkt-layout.js';
import { toModel } from '../../src/problem/validate.js';
import * as kernel from '../../src/proof/index.js';
import { globalMinimisers, plantConvex, writeOut } from '../support/convex.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { compare, square, squaredDistance } from '../support/rational.js';
import { insist } from '../support/truth.js';

const formOf = (problem) => toForm(toModel(problem));
const pointOf = (x, z) => ({ x: precise(Float64Array.from(x)), z: precise(Float64Array.from(z)) });

it('takes no row that the problem does not have', () => {
  expect(kernel.proveInfeasible(formOf({ H: [[1]], lower: 1 }), [-1], [dyadic(1)])).toBeUndefined();
});

it('gives a dense gradient again only for the same point, whatever is done to the one that it gave', () => {
  const n = 20;
  const form = formOf({ H: fill(n, (i) => fill(n, (j) => (i === j ? 1.5 : 1))), lower: null });
  expect(form.structure.H.isFull).toBe(true);
  const point = pointOf(
    fill(n, () => 1),
    fill(n, () => 0),
  );
  const firstEntry = () => {
    const { high, low } = kernel.examine(form, point, true).gradient;
    return [high[0], low[0]];
  };
  kernel.evaluate(form, point, true).gradient.high.fill(0);
  expect(firstEntry()).toEqual([20.5, 0]);
  point.x.low[1] = 2 ** -70;
  expect(firstEntry()).toEqual([20.5, 2 ** -70]);
  point.x.high[1] = 2;
  expect(firstEntry()).toEqual([21.5, 2 ** -70]);
});

it('takes no multiplier without a bound, and no curvature bound of another problem', () => {
  const [form, other] = [1, 1000].map((entry) => formOf({ H: { diagonal: [entry, 1] }, v: [1, 1] }));
  expect(kernel.examine(form, pointOf([0, 0], [-1, 1]), false)).toBeUndefined();
  const gap = complete(kernel.proveFeasibleExactly(kernel.examine(form, pointOf([0, 0], [1, 1]), false)));
  const [own, foreign] = [form, other].map(({ structure }) => kernel.gershgorinBound(structure, Int32Array.of(0, 1)));
  expect(kernel.enclose(gap, own).radius).toBeLessThan(1e-12);
  expect(kernel.enclose(gap, foreign)).toBeUndefined();
});

it('holds every global minimiser in whatever ball it gives for a wild point, active set and shift', () => {
  let balls = 0;
  forSeeds(150, (random) => {
    const { problem, x } = plantConvex(random, { boxed: true, hold: 0.9, rows: 0, n: random.integer(2, 3) });
    const n = x.length;
    // Curvature well below 0, so that δ and the diameter matter.
    const dip = random.pick([0, 2 ** -30, 2 ** -12, 2 ** -6]);
    problem.H = (problem.H ?? fill(n, () => fill(n, () => 0))).map((row, i) => row.with(i, row[i] - dip));
    const form = formOf(problem);
    const { structure } = form;
    const noise = random.pick([0, 1e-9, 1e-4, 0.1]);
    const near = x.map((entry, j) =>
      Math.min(Math.max(entry + noise * random.real(), problem.lower[j]), problem.upper[j]),
    );
    const { gradient } = kernel.evaluate(
      form,
      pointOf(
        x,
        fill(n, () => 0),
      ),
      false,
    );
    const z = fill(n, (j) => (gradient.high[j] + gradient.low[j]) * (1 + noise * random.real()));
    const gap = complete(kernel.proveFeasibleExactly(kernel.examine(form, pointOf(near, z), false)));
    const floorOn = (isIn, shift) => {
      const layout = layOut(structure, marksWhere(structure.size, isIn));
      const taken = Float64Array.from(layout.members, (k) => (k < n ? shift : 2 ** -20));
      return complete(kernel.boundsByInertia(layout)(taken)).curvature;
    };
    const convexity = floorOn(() => true, -1.01 * dip * structure.objectiveScale - 1e-14);
    const isFree = z.map((entry) => Math.abs(entry) < 0.01 !== random.chance(0.1));
    const active = floorOn((j) => isFree[j], 2 ** -random.integer(1, 10));
    const ball = convexity && active && kernel.encloseOnActiveSet(gap, convexity, active);
    if (!ball) return;
    balls++;
    for (const minimiser of globalMinimisers(writeOut(problem))) {
      insist(compare(squaredDistance(minimiser, ball.centre), square(ball.radius)) <= 0, 'FALSE', { problem, near, z });
    }
  });
  overAllSeeds(() => expect(balls).toBeGreaterThan(0));
});

it('lets no row move near its right-hand side of 0 because its other one is huge', () => {
  const form = formOf({ v: [1, 1], C: [[1, -1]], cLower: [0], cUpper: [1e9], lower: [-1, null] });
  expect(kernel.allowedMoves(form, Float64Array.of(1e18, 1e18))[2]).toBeLessThan(1e-3);
});
