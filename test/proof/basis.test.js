// K1 to K3, and C4, against fractions and against proposals that are wrong.
import { expect, it } from 'vitest';
import { findDependence } from '../../src/linalg/dependencies.js';
import { precise } from '../../src/linalg/double-double.js';
import { dyadic } from '../../src/linalg/rational-dyadic.js';
import { complete } from '../../src/linalg/steps.js';
import { toPlainForm } from '../../src/problem/form.js';
import { toModel } from '../../src/problem/validate.js';
import {
  columnsOn,
  encloseOnActiveSet,
  encloseOnBasis,
  examine,
  gershgorinBound,
  proveFeasibleExactly,
  proveNonsingular,
  rowsOn,
} from '../../src/proof/index.js';
import { curvatureOnActiveSet } from '../../src/search/curvature/on-active-set.js';
import { truthOfDefinite } from '../support/lemke.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { compare, dot, isSemidefinite, square, squaredDistance, subtract, toNumber } from '../support/rational.js';
import { finish } from '../support/work.js';

const formOf = (problem) => toPlainForm(toModel(problem));
const convexityOf = ({ structure }) => gershgorinBound(structure, Int32Array.from(fill(structure.n, (j) => j)));
const holds = ({ centre, radius }, xStar) => compare(square(radius), squaredDistance(centre, xStar)) >= 0;

it('K1 claims no singular value that is too large, on either side of its precision', () => {
  const counts = { proved: 0, refused: 0 };
  forSeeds(150, (random) => {
    // Entries from 1 to 2 are not scaled. The last row and column differ from the first by a gap.
    const gap = random.chance(0.2) ? 0 : 2 ** -random.integer(0, 40);
    const a = random.real(1, 1.5);
    const H = [
      [a, a],
      [a, a + (random.pick([1, -1]) * gap) / 4],
    ];
    const A = random.chance(0.5) ? [[1, 1 + gap / 2]] : [];
    const form = formOf({ H, v: [0, 0], lower: null, ...(A.length > 0 && { A, b: [1] }) });
    expect(form.structure.objectiveScale).toBe(1);
    const claim = finish(proveNonsingular(form.structure, () => true, random.integer(8, 48)));
    counts[claim ? 'proved' : 'refused']++;
    if (!claim) return;
    const K = [...H.map((row, j) => [...row, ...A.map((of) => of[j])]), ...A.map((row) => [...row, 0])];
    const shifted = K.map((row, i) => K.map((other, j) => subtract(dot(row, other), i === j ? 4 ** claim.power : 0)));
    expect(isSemidefinite(shifted)).toBe(true);
  });
  overAllSeeds(() => expect(Math.min(counts.proved, counts.refused)).toBeGreaterThan(30));
});

/** What the kernel makes of an active set and a point, with the dependencies that `alter` leaves. */
function encloseOn(form, signs, point, { bits = 64, alter = (basis) => basis } = {}) {
  const { n, role } = form.structure;
  const active = Int8Array.from(role, (_, k) => signs[k] ?? 0);
  const unknowns = [...role.keys()].filter((k) => (role[k] === 2 || active[k] !== 0) === k >= n);
  const [pinned, implied] = [columnsOn, rowsOn].map((matrixOn, ofRows) =>
    finish(
      findDependence(
        (listed) => matrixOn(form, active, listed),
        unknowns.filter((k) => k >= n === !!ofRows),
      ),
    ),
  );
  const basis = alter({ active, pinned, implied });
  const left = [basis.pinned, basis.implied].flatMap((part) => part?.dependent ?? []).concat(basis.left ?? []);
  const nonsingular = finish(proveNonsingular(form.structure, (k) => unknowns.includes(k) && !left.includes(k), bits));
  const proposal = fill(role.length, (k) => dyadic(point[k] ?? 0));
  return nonsingular && finish(encloseOnBasis(form, { ...basis, nonsingular }, proposal, convexityOf(form)));
}

function plantFit(random) {
  const n = random.integer(1, 3);
  const F = fill(n + 1, (i) => fill(n, (j) => (i === j ? 1.5 : random.real(-0.4, 0.4))));
  return {
    F,
    g: F.map(() => random.real(-2, 2)),
    v: fill(n, () => 0),
    lower: fill(n, () => 0),
    upper: fill(n, () => 1),
  };
}

it('K2 gives a true ball or none, whatever the active set and the point', () => {
  const counts = { proved: 0, refused: 0 };
  forSeeds(300, (random) => {
    const problem = plantFit(random);
    const { xStar } = truthOfDefinite(problem);
    const x = xStar.map(toNumber);
    const signs = x.map((entry) =>
      random.chance(0.8) ? Number(entry === 0) - Number(entry === 1) : random.integer(-1, 1),
    );
    const point = x.map((entry) => entry + random.double(-30, 0));
    const enclosure = encloseOn(formOf(problem), signs, point, { bits: random.integer(6, 12) });
    counts[enclosure ? 'proved' : 'refused']++;
    if (enclosure) expect(holds(enclosure, xStar)).toBe(true);
  });
  overAllSeeds(() => expect(Math.min(counts.proved, counts.refused)).toBeGreaterThan(50));
});

it('K2 takes a row only with a multiplier of the right sign, and leaves one out only if it holds', () => {
  const identity = [
    [1, 0],
    [0, 1],
  ];
  const formWith = (least) => formOf({ F: identity, g: [1, 1], lower: null, C: [[1, 1]], cLower: [least] });
  expect([...encloseOn(formWith(3), [0, 0, 1], [1.5, 1.5, 0.5]).centre]).toEqual([1.5, 1.5]);
  expect(encloseOn(formWith(3), [], [1, 1])).toBeUndefined();
  expect(encloseOn(formWith(1), [0, 0, 1], [0.5, 0.5, -0.5])).toBeUndefined();
  expect(encloseOn(formWith(1), [0, 0, -1], [0.5, 0.5, -0.5])).toBeUndefined();
});

it('K3 pins a variable only if its column is dependent exactly', () => {
  const formWith = (last) => formOf({ F: [[1, 1], [1, last]], g: [2, 2], lower: null }); // prettier-ignore
  let pinned;
  const keep = (basis) => (({ pinned } = basis), basis);
  expect(encloseOn(formWith(1), [], [1, 1], { alter: keep }).nonUnique).toBeDefined();
  const other = formWith(1 + 2 ** -52);
  expect(encloseOn(other, [], [1, 1], { alter: (basis) => ({ ...basis, pinned }) })).toBeUndefined();
  expect(encloseOn(other, [], [1, 1], { alter: (basis) => ({ ...basis, left: [1] }) })).toBeUndefined();
});

it('K3 drops a row only if its right-hand side follows too', () => {
  const A = [
    [1, 1, 0],
    [0, 1, 1],
    [1, 0, -1],
  ];
  const F = fill(3, (i) => fill(3, (j) => Number(i === j)));
  const formWith = (last) => formOf({ F, g: [1, 1, 1], lower: null, A, b: [2, 2, last] });
  let implied;
  const keep = (basis) => (({ implied } = basis), basis);
  expect([...encloseOn(formWith(0), [], [1, 1, 1], { alter: keep }).centre]).toEqual([1, 1, 1]);
  expect(encloseOn(formWith(2 ** -80), [], [1, 1, 1], { alter: (basis) => ({ ...basis, implied }) })).toBeUndefined();
});

it('C4 holds the minimiser, and pays only the root of λ for an error in the misfit', () => {
  forSeeds(60, (random) => {
    // The last variable is held by its cost, and x* = (1, 1, 0).
    const gap = 2 ** -random.integer(1, 18);
    const F = [
      [1, 1, 1],
      [1, 1 + gap, 0],
    ];
    const form = formOf({ F, g: [2, 2 + gap], v: [0, 0, 1], lower: [null, null, 0] });
    const error = 2 ** -random.integer(8, 40);
    const x = Float64Array.of(1 + error, 1 - random.pick([error, 0]), 0);
    const z = Float64Array.of(0, 0, form.structure.objectiveScale);
    const point = examine(form, { x: precise(x), z: precise(z), misfit: precise(new Float64Array(2)) }, true);
    const found = complete(curvatureOnActiveSet(form, Int8Array.of(0, 0, 1), { isPrecise: true }));
    const curvature = (found.sharpen && complete(found.sharpen())) ?? found.curvature;
    const enclosure = encloseOnActiveSet(complete(proveFeasibleExactly(point)), convexityOf(form), curvature);
    expect(holds(enclosure, [1, 1, 0])).toBe(true);
    expect(enclosure.radius).toBeLessThan((100 * error) / gap);
  });
});
