// The exact checks of the kernel, given wrong proposals. Each must come to nothing, or to a true claim.
import { expect, it } from 'vitest';
import { dyadic } from '../../src/linalg/rational-dyadic.js';
import { pivotExactly } from '../../src/methods/exact-pivots.js';
import { toPoint, withProducts } from '../../src/methods/point.js';
import { toPlainForm } from '../../src/problem/form.js';
import { toModel } from '../../src/problem/validate.js';
import * as kernel from '../../src/proof/index.js';
import { gram } from '../support/convex.js';
import { DEGENERATE } from '../support/degenerate.js';
import { isConvex } from '../support/oracle.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { compare, square, squaredDistance } from '../support/rational.js';
import { insist, nudge } from '../support/truth.js';
import { finish } from '../support/work.js';

const formOf = (problem) => toPlainForm(toModel(problem));
const pointOf = (numbers, denominator = 1n) => ({ numerators: numbers.map(dyadic), denominator });
const convexityOf = ({ structure }) => finish(kernel.proveSemidefiniteOnEqualities(structure));
const enclose = (form, point, convexity = convexityOf(form)) => finish(kernel.encloseExactly(form, point, convexity));

function pivotFromOrigin(form, keepsGradient) {
  const { n, size } = form.structure;
  const point = withProducts(form, toPoint(new Float64Array(n), new Float64Array(size)), false);
  return finish(pivotExactly(form, { point, active: new Int8Array(size) }, keepsGradient));
}

it('takes a minimiser, but no other point, length or sign of the denominator', () => {
  const form = formOf({ H: [[3]], v: [-1], lower: -1, upper: 1 });
  expect(enclose(form, pointOf([1], 3n))).toMatchObject({ centre: Float64Array.of(1 / 3) });
  expect(enclose(form, pointOf([1], 3n)).radius).toBeGreaterThanOrEqual(2 ** -54 / 3);
  const wrong = [
    pointOf([1 / 3]),
    pointOf([1]),
    pointOf([-1]),
    pointOf([-1], -3n),
    pointOf([0], 0n),
    pointOf([1, 0], 3n),
  ];
  for (const point of [...wrong, pointOf([])]) expect(enclose(form, point)).toBeUndefined();
});

it('takes no stationary point that is infeasible, and no multiplier of the wrong sign', () => {
  const form = formOf({ H: { diagonal: [1, 1] }, C: [[1, 1]], cLower: 2, cUpper: 4, lower: null });
  const multiplierFor = (x) => (x * form.structure.objectiveScale) / form.structure.scale[2];
  const at = (x) => enclose(form, pointOf([x, x, multiplierFor(x)]))?.centre[0];
  expect([0, 1, 1.5, 2].map(at)).toEqual([undefined, 1, undefined, undefined]);
});

it('takes no saddle point, with the curvature of another problem or of some variables', () => {
  const [saddle, bowl] = [-1, 1].map((entry) => formOf({ H: { diagonal: [1, entry] }, lower: -1, upper: 1 }));
  const ofFirst = finish(kernel.proveSemidefinite(saddle.structure, Int32Array.of(0)));
  expect(convexityOf(saddle)).toBeUndefined();
  expect(enclose(bowl, pointOf([0, 0])).centre).toEqual(new Float64Array(2));
  for (const convexity of [convexityOf(bowl), ofFirst])
    expect(enclose(saddle, pointOf([0, 0]), convexity)).toBeUndefined();
});

it('proves convexity on the equalities just where it holds', () => {
  const outcomes = new Set();
  forSeeds(100, (random) => {
    const n = random.integer(2, 5);
    const rows = (count) => fill(count, () => fill(n, () => random.pick([0, random.integer(-3, 3)])));
    const [A, [dip]] = [rows(random.integer(0, 3)), rows(1)];
    if (A.length === 3) A[2] = A[0].map((entry, j) => entry + A[1][j]);
    const depth = random.pick([0, 1, 2 ** -40]);
    const H = gram(rows(random.integer(0, n)), n).map((row, i) =>
      row.map((entry, j) => entry - depth * dip[i] * dip[j]),
    );
    const problem = {
      H,
      v: fill(n, () => 0),
      lower: fill(n, () => null),
      ...(A.length > 0 && { A, b: A.map(() => 0) }),
    };
    const isProved = convexityOf(formOf(problem)) !== undefined;
    outcomes.add(isProved);
    // No negative eigenvalue of such short numbers is as small as this shift.
    insist(isProved === isConvex(problem, -(2 ** -200)), isProved ? 'FALSE: not convex' : 'not proved', { problem });
  });
  overAllSeeds(() => expect(outcomes.size).toBe(2));
});

it('claims nothing false of a solution, a ray or a certificate that has been tampered with', () => {
  const claims = { minimiser: 0, unique: 0, unbounded: 0, infeasible: 0, refused: 0 };
  forSeeds(70, (random) => {
    const truth = random.pick(Object.values(DEGENERATE))(random);
    const { problem } = truth;
    const form = formOf(problem);
    if (form.contradiction || form.perturbation > 0) return;
    const { n } = form.structure;
    const [outcome, feasible] = [false, true].map((keepsGradient) => pivotFromOrigin(form, keepsGradient));
    insist(outcome && feasible, 'the pivots gave up', { problem });
    const { point } = outcome;
    const changes = [
      () => dyadic(0),
      () => dyadic(random.integer(-2, 2)),
      ({ integer, power }) => ({ integer: -integer, power }),
      ({ integer, power }) => ({ integer: (integer << 200n) + random.pick([1n, -1n]), power: power - 200 }),
    ];
    for (const chance of [0, 0.2, 0.2, 0.5, 1]) {
      const change = random.pick(changes);
      const numerators = point.numerators.map((entry) => (random.chance(chance) ? change(entry) : entry));
      const must = (holds, claim) => insist(holds, `FALSE: ${claim}`, { problem });
      const y = numerators.slice(n);
      const found = {
        minimiser: enclose(form, { ...point, numerators }),
        unbounded: finish(kernel.proveUnbounded(form, feasible.point, numerators)),
        infeasible: kernel.proveInfeasible(form, [...y.keys()], y),
      };
      const [kind, ball] = Object.entries(found).findLast(([, claim]) => claim) ?? ['refused'];
      claims[kind]++;
      for (const [name, claim] of Object.entries(found))
        must(!claim || truth.status === (name === 'minimiser' ? 'converged' : name), name);
      if (kind !== 'minimiser') continue;
      // A ball that is said to hold every minimiser holds the nearest to any point.
      const from = ball.nonUnique ? ball.centre : nudge(random, [...ball.centre], 10);
      must(compare(squaredDistance(ball.centre, truth.nearest(from)), square(ball.radius)) <= 0, 'outside the ball');
      if (!ball.nonUnique) claims.unique++;
    }
  });
  overAllSeeds(() => expect(Object.keys(claims).filter((kind) => claims[kind] === 0)).toEqual([]));
});

it('takes no ray that is blocked, level, curved or from an infeasible point', () => {
  const form = formOf({ H: { diagonal: [0, 0, 1, 0] }, v: [-1, 0, -1, -1], upper: [null, null, null, 1] });
  const isTaken = (from, ray) => !!finish(kernel.proveUnbounded(form, pointOf(from), ray.map(dyadic)));
  const [origin, ray] = [
    [0, 0, 0, 0],
    [1, 0, 0, 0],
  ];
  expect(isTaken(origin, ray)).toBe(true);
  expect(isTaken([0, -1e-300, 0, 0], ray)).toBe(false);
  for (const wrong of [origin, [0, 1, 0, 0], [1, -1e-300, 0, 0], [1, 0, 1e-300, 0], [1, 0, 0, 1e-300]])
    expect(isTaken(origin, wrong)).toBe(false);
});
