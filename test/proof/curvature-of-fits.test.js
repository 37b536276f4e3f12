// E3 with a Gram matrix (L6), and E9: each claim is held against the matrix in fractions.
import { expect, it } from 'vitest';
import { forEachTerm } from '../../src/linalg/assemble.js';
import { complete } from '../../src/linalg/steps.js';
import { marksWhere } from '../../src/linalg/marks.js';
import { liveAmong, toPlainForm } from '../../src/problem/form.js';
import { layOut } from '../../src/problem/kkt-layout.js';
import { toModel } from '../../src/problem/validate.js';
import { boundsByInertia, gershgorinBound, joinThroughF } from '../../src/proof/index.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { add, dot, isPositiveDefinite, multiply, subtract, sum } from '../support/rational.js';

const structureOf = (problem) => toPlainForm(toModel({ lower: null, ...problem })).structure;

function exactColumns(B) {
  return fill(B.cols, (j) => {
    const column = fill(B.rows, () => 0);
    forEachTerm(B, j, (i, value) => (column[i] = add(column[i], value)));
    return column;
  });
}

function holds({ structure, variables, least, weight = [], needsF }) {
  const [H, F, M] = [structure.H, structure.F, structure.M].map(exactColumns);
  const ofRows = (i, j) => sum(Array.from(weight, (entry, k) => multiply(entry, multiply(M[i][k], M[j][k]))));
  const entry = (i, j) => subtract(sum([H[i][j], needsF ? dot(F[i], F[j]) : 0, ofRows(i, j)]), i === j ? least : 0);
  return isPositiveDefinite(Array.from(variables, (i) => Array.from(variables, (j) => entry(i, j))));
}

/** The bound from the highest shift that the kernel takes, to the last digit. */
function sharpest(layout, isPrecise = false) {
  const prove = boundsByInertia(layout, isPrecise);
  const at = (shift) =>
    complete(prove(Float64Array.from(layout.members, (k) => (k < layout.structure.n ? shift : 2 ** -6)))).curvature;
  let [low, high] = [2 ** -120, 2 ** 20];
  for (let step = 0; step < 70; step++) {
    const middle = Math.sqrt(low * high);
    if (at(middle)) low = middle;
    else high = middle;
  }
  return at(low);
}

/** Each entry is given in two parts, whose sum is no double. */
function inParts(random, F) {
  const entries = F.flatMap((row, i) =>
    row.flatMap((value, j) => [value, random.real() * 2 ** -54].map((part) => [i, j, part])),
  );
  const [rowIdx, colIdx, values] = fill(3, (k) => entries.map((entry) => entry[k]));
  return { rows: F.length, cols: F[0].length, rowIdx, colIdx, values };
}

it('allows for the rounding of a Gram matrix', () => {
  let belowDoubles = 0;
  forSeeds(40, (random) => {
    const [n, spread] = [random.integer(2, 4), 2 ** -random.pick([0, 12, 24, 36])];
    const F = fill(random.pick([8, 30, 150]), () => random.real(0.5, 1)).map((level) =>
      fill(n, () => level + spread * random.real()),
    );
    const H = random.chance(0.3) ? { diagonal: fill(n, () => spread ** 2 * random.real(0, 1)) } : undefined;
    const rows = random.chance(0.3) ? { A: [fill(n, () => random.real())], b: [1] } : {};
    const structure = structureOf({ H, F: random.chance(0.25) ? inParts(random, F) : F, ...rows });
    const layout = layOut(structure, liveAmong(structure));
    expect(layout.matrix.gram).toBeDefined();
    for (const bound of [sharpest(layout), sharpest(layout, true)].filter(Boolean)) {
      expect(holds(bound)).toBe(true);
      if (bound.least > 0 && bound.least < 2 ** -60) belowDoubles++;
    }
  });
  overAllSeeds(() => expect(belowDoubles).toBeGreaterThan(0));
});

it('keeps the layout of H alone apart from the one with a Gram matrix', () => {
  const structure = structureOf({ H: [[1]], F: [[1], [2]] });
  const grams = ['full', 'H', 'full'].map((blocks) => !!layOut(structure, liveAmong(structure), blocks).matrix.gram);
  expect(grams).toEqual([true, false, true]);
});

it('joins the curvature of H to that of F on the other variables', () => {
  let nearlySharp = 0;
  forSeeds(60, (random) => {
    const [penalised, others] = [random.integer(1, 3), random.integer(1, 2)];
    const n = penalised + others;
    const scales = fill(n, () => 2 ** random.integer(-6, 6));
    // Columns that are nearly parallel leave the least curvature.
    const spread = random.pick([1, 2 ** -8]);
    const F = fill(random.integer(others, 9), () => scales.map((scale) => scale * (1 + spread * random.real())));
    const H = { diagonal: fill(n, (j) => (j < penalised ? 2 ** random.real(-8, 8) : 0)) };
    const rows = random.chance(0.4) ? { A: [fill(n, () => random.real())], b: [1] } : {};
    const structure = structureOf({ H, F, ...rows });
    const ofH = gershgorinBound(structure, new Int32Array(fill(penalised, (j) => j)));
    const ofRest = sharpest(
      layOut(
        structure,
        marksWhere(structure.size, (k) => k >= penalised),
      ),
    );
    if (!(ofRest?.least > 0)) return;
    const joined = joinThroughF(ofH, ofRest);
    expect(joined.isGlobal && holds(joined)).toBe(true);
    if (!holds({ ...joined, least: 1.5 * joined.least })) nearlySharp++;
  });
  overAllSeeds(() => expect(nearlySharp).toBeGreaterThan(0));
});

it('joins nothing where H meets the other variables', () => {
  const H = [
    [1, 0.5],
    [0.5, 0],
  ];
  const structure = structureOf({ H, F: [[0, 1]] });
  const ofRest = sharpest(
    layOut(
      structure,
      marksWhere(structure.size, (k) => k === 1),
    ),
  );
  expect(ofRest.least).toBeGreaterThan(0);
  expect(joinThroughF(gershgorinBound(structure, Int32Array.of(0)), ofRest)).toBeUndefined();
});

it('does not count the curvature of F twice', () => {
  const structure = structureOf({ F: [[1, 1]] });
  const [first, second] = [0, 1].map((j) =>
    sharpest(
      layOut(
        structure,
        marksWhere(structure.size, (k) => k === j),
      ),
    ),
  );
  expect(joinThroughF(first, second)).toBeUndefined();
});

it('stores a sparse F that has all its entries as a full one', () => {
  const [rows, values] = [200, fill(400, (p) => 1 + (p % 7))];
  const F = { rows, cols: 2, colPtr: [0, rows, 2 * rows], rowIdx: fill(400, (p) => p % rows), values };
  expect(structureOf({ F }).F.isFull).toBe(true);
  expect(structureOf({ F: { ...F, values: values.with(3, 0) } }).F.isFull).toBeFalsy();
});
