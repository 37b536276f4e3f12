// D1 against ranks in fractions, and D2 to D4 against proposals that are wrong.
import { expect, it } from 'vitest';
import { findDependence } from '../../src/linalg/dependencies.js';
import { precise } from '../../src/linalg/double-double.js';
import { echelonOf } from '../../src/linalg/echelon.js';
import { seedDependent } from '../../src/linalg/machine/passes.js';
import { PRIME, primeBelow } from '../../src/linalg/rational-modular.js';
import { toForm } from '../../src/problem/form.js';
import { toModel } from '../../src/problem/validate.js';
import { isSpanned, matrixOf } from '../../src/proof/dependent.js';
import {
  encloseOneOfMany,
  examine,
  gershgorinBound,
  proveByDominance,
  proveFeasible,
  proveFeasibleOnDependentRows,
  proveSemidefiniteByRank,
} from '../../src/proof/index.js';
import { createRandom, fill, forSeeds, overAllSeeds } from '../support/random.js';
import { divide, multiply, sign, subtract } from '../support/rational.js';
import { finish } from '../support/work.js';

function rankOf(columns) {
  const pivots = [];
  for (let column of columns) {
    for (const [i, pivot] of pivots) {
      const factor = divide(column[i], pivot[i]);
      column = column.map((entry, l) => subtract(entry, multiply(factor, pivot[l])));
    }
    const i = column.findIndex(sign);
    if (i >= 0) pivots.push([i, column]);
  }
  return pivots.length;
}

/** Each entry is given as two terms, as a `rest` would be. */
const matrixOn = (columns) => (listed) =>
  matrixOf(listed, columns[0].length, (j, put) =>
    columns[j].forEach((entry, i) => [1.5, -0.5].forEach((share) => put(i, share * entry))),
  );

/** Tall or wide, with short or long factors, some of which the first prime divides. */
function plantColumns(random) {
  const [height, width] = [random.integer(1, 7), random.integer(2, 9)];
  const columns = [];
  const factor = () => random.pick([0, 0, 1, -1, 3, 2 ** -20, 40_961, PRIME]);
  const fresh = () => fill(height, () => random.pick([0, 1, -1, random.integer(-9, 9) / 8]));
  const basis = fill(random.integer(1, height), fresh);
  while (columns.length < width) {
    const factors = basis.map(factor);
    columns.push(
      random.chance(0.4)
        ? random.pick(basis)
        : fill(height, (i) => factors.reduce((sum, of, l) => sum + of * basis[l][i], 0)),
    );
  }
  return columns;
}

const check = (columns, dependence) =>
  finish(isSpanned(matrixOn(columns)(dependence.involved), dependence, (j) => !dependence.dependent.includes(j)));

it('the dependencies that are found pass, from either side, and leave as many columns as the rank', () => {
  const sides = new Set();
  forSeeds(300, (random) => {
    const columns = plantColumns(random);
    const dependence = finish(findDependence(matrixOn(columns), [...columns.keys()]));
    if (!dependence) return expect(rankOf(columns)).toBe(columns.length);
    // A prime that divides a pivot hides it, and the kernel must then refuse.
    if (!check(columns, dependence)) return sides.add('refused');
    sides.add(dependence.of);
    expect(rankOf(columns.filter((_, j) => !dependence.dependent.includes(j)))).toBe(rankOf(columns));
  });
  overAllSeeds(() => expect([...sides]).toEqual(expect.arrayContaining(['columns', 'rows'])));
});

it('finds the columns whose parts cancel in the first mixture of the null vectors', () => {
  const primes = [PRIME, primeBelow(PRIME), primeBelow(primeBelow(PRIME))];
  const weights = primes.map((prime) => {
    const pair = new Float64Array(2);
    seedDependent(0, 2, pair, new Uint8Array(2), new Int32Array(2), prime, 1);
    return pair;
  });
  const units = fill(3, (j) => fill(3, (i) => Number(i === j)));
  const columns = [...units, weights.map((pair) => pair[1]), weights.map((pair) => -pair[0])];
  const dependence = finish(findDependence(matrixOn(columns), [0, 1, 2, 3, 4], Uint8Array.of(1, 1, 1, 0, 0)));
  expect(dependence).toMatchObject({ dependent: [3, 4], involved: [0, 1, 2, 3, 4] });
  expect(check(columns, dependence)).toBe(true);
});

/** Empty rows lower the mean length, so that a row of a hundred entries counts as long. */
const padded = (B) => ({ ...B, rows: 400 });

it('long rows among short ones give the same rank as fractions do', () => {
  forSeeds(6, (random) => {
    const [nodes, edges] = [140, 150];
    const potential = fill(nodes, () => random.integer(-2, 2));
    const columns = fill(edges, () => {
      const [from, to] = fill(2, () => random.integer(0, nodes - 1));
      const incidence = fill(nodes, (i) => (i === from) - (i === to));
      // One long row depends on the short ones, and the other does not.
      return [...incidence, potential[from] - potential[to], random.pick([0, 1, 1, 2])];
    });
    const sparse = (listed) =>
      padded(matrixOf(listed, nodes + 2, (j, put) => columns[j].forEach((entry, i) => put(i, entry))));
    const dependence = finish(findDependence(sparse, [...columns.keys()]));
    expect(edges - dependence.dependent.length).toBe(rankOf(columns));
    const isSpanning = (j) => !dependence.dependent.includes(j);
    expect(finish(isSpanned(sparse(dependence.involved), dependence, isSpanning))).toBe(true);
  });
});

it('a long row regains the entry that it lost from its end', () => {
  // Row 0 is all ones. Taking row 2 away cancels its entry 81, and taking row 1 away leaves −1 there.
  const shortRowsOf = { 80: [1], 81: [1, 2], 82: [2] };
  const columns = fill(83, (j) => j);
  const B = matrixOf(columns, 3, (j, put) => [0, ...(shortRowsOf[j] ?? [])].forEach((i) => put(i, 1)));
  const { pivots, counts } = finish(
    echelonOf(
      padded(B),
      PRIME,
      Uint8Array.from(columns, (j) => j === 80 || j === 82),
    ),
  );
  expect([...pivots.rows]).toEqual([2, 1]);
  expect([...counts.subarray(80)]).toEqual([0, 1, 0]);
});

it('a row that is long only beside the others, and meets every column in turn, costs little', () => {
  const n = 50_000;
  const costs = (j) => (j < 35) - (j >= n - 35);
  const B = matrixOf(
    fill(n, (j) => j),
    n + 1,
    (j, put) => [put(j, j < n - 1 ? 1 : 0), j > 0 && put(j - 1, -1), put(n, costs(j))],
  );
  expect([...echelonOf(B, PRIME)].reduce((sum, cost) => sum + cost)).toBeLessThan(1000 * n);
  expect(finish(echelonOf(B, PRIME)).pivots.rows).toHaveLength(n - 1);
});

it('an elimination that outgrows its room finds the rank all the same', () => {
  // Random sparse columns fill in almost completely. The first are independent, since their diagonal dominates.
  const random = createRandom(1);
  const [rank, more] = [300, 20];
  const columns = fill(rank, (j) => [[j, 7], ...fill(6, () => [random.integer(0, rank - 1), random.pick([1, -1])])]);
  for (let j = 0; j < more; j++) columns.push([...columns[j], ...columns[j + 100]]);
  const listed = [...columns.keys()];
  const B = matrixOf(listed, rank, (j, put) => columns[j].forEach(([i, entry]) => put(i, entry)));
  const { pivots, rests } = finish(echelonOf(B, PRIME));
  expect(rests.values.length).toBeGreaterThan(B.values.length + B.rows + B.cols + 16);
  expect(pivots.rows).toHaveLength(rank);
});

it.each([
  ['a sum', [2 ** 53, 1, -(2 ** 53)], [1n, 1n, 1n]],
  ['a product', [1 + 2 ** -52, -(3 + 2 ** -50)], [3n, 1n]],
  ['an integer', [1, -(2 ** 60)], [2n ** 60n + 1n, 1n]],
])('a combination is refused that vanishes only by the rounding of %s', (_, row, values) => {
  const involved = [...row.keys()];
  expect(row.reduce((sum, entry, j) => sum + entry * Number(values[j]), 0)).toBe(0);
  const B = matrixOf(involved, 1, (j, put) => put(0, row[j]));
  const dependence = { of: 'columns', vectors: [{ columns: involved, values }], involved, dependent: [0] };
  expect(finish(isSpanned(B, dependence, (j) => j > 0))).toBe(false);
});

it('a long row costs work in proportion to its length', () => {
  const [short, long] = [2000, 8000].map((n) => {
    const withCosts = (listed) => matrixOf(listed, n + 1, (j, put) => [j, n].forEach((i) => put(i, 1)));
    return [
      ...findDependence(
        withCosts,
        fill(n, (j) => j),
      ),
    ].reduce((sum, cost) => sum + cost);
  });
  expect(long / short).toBeLessThan(4.5);
});

it('whatever passes bounds the rank, however the proposal or the matrix was spoilt', () => {
  let refused = 0;
  forSeeds(400, (random) => {
    const columns = plantColumns(random);
    const found = finish(findDependence(matrixOn(columns), [...columns.keys()]));
    if (!found) return;
    const { involved, dependent, vectors } = found;
    const more = [...dependent, ...involved.filter((j) => !dependent.includes(j)).slice(0, 1)];
    const extra = (vector) => ({ ...found, dependent: more, vectors: [...vectors, vector] });
    const spoilt = random.pick([
      () => ({ ...found, dependent: more }),
      () => extra(vectors[0] ?? { columns: [], values: [] }),
      () => extra({ columns: [random.integer(0, 9)], values: [0n] }),
      () => extra({ columns: [99], values: [1n] }),
      () => extra({ columns: [0, 0], values: [1n, -1n] }),
      () => ({ ...found, dependent: [...dependent, 99] }),
      () => {
        const column = (columns[dependent[0]] = [...columns[dependent[0]]]);
        column[random.integer(0, column.length - 1)] += 2 ** -22;
        return found;
      },
    ])();
    if (!check(columns, spoilt)) return refused++;
    expect(rankOf(involved.map((j) => columns[j]))).toBeLessThanOrEqual(involved.length - spoilt.dependent.length);
  });
  overAllSeeds(() => expect(refused).toBeGreaterThan(200));
});

function pointOf(problem, x, z = []) {
  const form = toForm(toModel(problem));
  const multipliers = Float64Array.from({ length: form.structure.size }, (_, k) => z[k] ?? 0);
  return examine(form, { x: precise(Float64Array.from(x)), z: precise(multipliers) }, true);
}

it('a row that is dropped must follow from the others, its right-hand side too', () => {
  const A = [
    [1, 1, 0, 0],
    [0, 0, 1, 1],
    [1, 1, 1, 1],
  ];
  const sum = {
    of: 'columns',
    involved: [4, 5, 6],
    dependent: [6],
    vectors: [{ columns: [2, 0, 1], values: [1n, -1n, -1n] }],
  };
  const attempt = (total, dependence) => {
    const point = pointOf({ H: { diagonal: [1, 1, 1, 1] }, A, b: [1, 1, total], lower: null }, [0.5, 0.5, 0.5, 0.5]);
    const independence = proveByDominance(point.form.structure, new Uint8Array(6).fill(1));
    return dependence
      ? finish(proveFeasibleOnDependentRows(point, independence, dependence))
      : proveFeasible(point, independence);
  };
  expect(attempt(2, sum)).toBeDefined();
  expect(attempt(2 + 2 ** -51, sum)).toBeUndefined();
  expect(attempt(2)).toBeUndefined();
});

const ones = { of: 'columns', involved: [0, 1], dependent: [1], vectors: [{ columns: [1, 0], values: [1n, 1n] }] };
const H = [
  [1, -1],
  [-1, 1],
];

it('a flat direction must leave the objective as it is, and the other constraints must hold over the ball', () => {
  const attempt = (changes) => {
    const point = pointOf({ H, v: [-1, 1], lower: null, ...changes }, [1, 0]);
    const { structure } = point.form;
    const feasible = proveFeasible(point, proveByDominance(structure, new Uint8Array(2).fill(1)));
    const [convexity, pinned] = [[0, 1], [0]].map((variables) =>
      gershgorinBound(structure, Int32Array.from(variables)),
    );
    return finish(encloseOneOfMany(feasible, convexity, pinned, new Uint8Array(structure.size), ones));
  };
  expect(attempt({}).radius).toBeLessThan(1e-20);
  expect(attempt({ lower: [null, 0] })).toBeDefined();
  expect(attempt({ v: [-1, 1 + 2 ** -52] })).toBeUndefined();
  // With the second variable pinned at 0, the first would be 2 but for its bound. The minimisers have x₁ ≤ −1.
  expect(attempt({ v: [-2, 2], upper: [1, null] })).toBeUndefined();
});

it('H is semidefinite by its rank only if the further columns are exact combinations', () => {
  const attempt = (last) => {
    const { structure } = toForm(toModel({ H: [H[0], [-1, last]], lower: null }));
    return finish(proveSemidefiniteByRank(gershgorinBound(structure, Int32Array.of(0)), ones));
  };
  expect(attempt(1)).toMatchObject({ least: 0, isGlobal: true });
  expect(attempt(1 - 2 ** -53)).toBeUndefined();
});
