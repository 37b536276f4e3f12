// E7, L5 and E8: rows are proved independent without a factorisation of their own.
import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { forEachTerm } from '../../src/linalg/assemble.js';
import { createLdl } from '../../src/linalg/ldl.js';
import { complete } from '../../src/linalg/steps.js';
import { denseSymmetric } from '../../src/linalg/symmetric.js';
import { factorActiveSet } from '../../src/methods/active-set-factors.js';
import { toForm } from '../../src/problem/form.js';
import { equalityLayout } from '../../src/problem/kkt-layout.js';
import { toModel } from '../../src/problem/validate.js';
import { factorAndProveIndependence, proveByDominance } from '../../src/proof/index.js';
import { createRandom, fill, forSeeds, overAllSeeds } from '../support/random.js';
import {
  abs,
  add,
  compare,
  divide,
  dot,
  isPositiveDefinite,
  ONE,
  solveLinear,
  square,
  subtract,
  sum,
  toNumber,
} from '../support/rational.js';
import { insist } from '../support/truth.js';

/** With no limit on the weights, so that claims are made right down to the rounding error. */
function independenceFor(problem, threshold = 0) {
  const layout = equalityLayout(toForm(toModel({ lower: null, ...problem })).structure);
  const filled = (value) => new Float64Array(layout.members.length).fill(value);
  const rule = { threshold: filled(threshold), replacement: filled(1) };
  return complete(factorAndProveIndependence(layout, rule, Infinity))[2];
}

/** Whether BB' − diag(1/w²) is positive definite, in fractions. */
function holds({ structure, isMember, rows, weight }) {
  const B = Array.from(rows, (k) => {
    const row = fill(structure.n, () => 0);
    forEachTerm(structure.rows, k - structure.n, (j, value) => (row[j] = add(row[j], isMember[j] * value)));
    return row;
  });
  const least = (i) => divide(ONE, square(weight[i]));
  return isPositiveDefinite(B.map((a, i) => B.map((b, j) => subtract(dot(a, b), i === j ? least(i) : 0))));
}

it("gives weights with AA' above diag(1/w²) in fractions, however nearly the rows depend on each other", () => {
  const seen = { proved: 0, refused: 0 };
  forSeeds(300, (random) => {
    const n = random.integer(10, 14);
    const A = fill(random.integer(2, 4), () => fill(n, () => random.integer(1, 64) / 64));
    const apart = random.pick([1, 1, 0.1, 1e-3, 1e-6, 1e-8, 0]);
    A.push(A[0].map((entry, j) => entry - 0.75 * A[1][j] + apart * random.real()));
    const H = { diagonal: fill(n, () => Math.abs(random.double(-6, 0))) };
    const F = random.chance(0.3) ? [fill(n, () => random.real())] : undefined;
    const problem = { H, F, A, b: A.map(() => 0) };
    const claim = independenceFor(problem, random.pick([0, 0, 1e-6]));
    seen[claim ? 'proved' : 'refused']++;
    if (claim) insist(claim.rows.length === A.length && holds(claim), 'FALSE: the weights', { problem });
  });
  overAllSeeds(() => expect(Math.min(seen.proved, seen.refused)).toBeGreaterThan(50));
});

/** In COO, with a second term for each entry that doubles cannot add to the first. */
function withRest(A, random) {
  const terms = A.flatMap((row, i) =>
    row.flatMap((entry, j) => [1, 2 ** -55 * random.real()].map((t) => [i, j, t * entry])),
  );
  const [rowIdx, colIdx, values] = [0, 1, 2].map((at) => terms.map((term) => term[at]));
  return { rows: A.length, cols: A[0].length, rowIdx, colIdx, values };
}

it('gives true weights with a dense H, fixed variables and entries that doubles cannot hold', () => {
  let proved = 0;
  forSeeds(150, (random) => {
    const n = random.pick([3, 6, 20]);
    const A = fill(random.integer(1, 2), () => fill(n, () => random.real()));
    const apart = random.pick([0, 1, 1e-3, 1e-6]);
    if (apart) A.push(A[0].map((entry) => entry / 2 + apart * random.real()));
    const coupling = random.pick([0, 1 / n]);
    const H = fill(n, (i) => fill(n, (j) => (i === j ? 1.5 : coupling * Math.cos(i + j))));
    const fixed = fill(n, () => (random.chance(0.15) ? 0 : null));
    const given = random.chance(0.3) ? withRest(A, random) : A;
    const problem = { H, A: given, b: A.map(() => 0), lower: fixed, upper: fixed };
    const claim = independenceFor(problem);
    if (claim) insist(holds(claim), 'FALSE: the weights', { problem });
    proved += claim?.rows.length ?? 0;
  });
  overAllSeeds(() => expect(proved).toBeGreaterThan(100));
});

it('bounds the row sums of the inverse, and closely where no signs cancel', () => {
  forSeeds(60, (random) => {
    const n = random.integer(2, 6);
    const cancels = random.chance(0.5);
    // Small dyadic factors make the factorisation exact.
    const below = () => (cancels ? random.pick([1, -1]) : -1) * random.integer(0, 3);
    const L = fill(n, (i) => fill(n, (j) => (j < i ? below() : Number(i === j))));
    const sign = random.pick([1, -1]);
    const D = fill(n, () => (cancels ? random.pick([1, -1]) : sign) * 2 ** random.integer(-14, -10));
    const K = L.map((a) => L.map((b) => a.reduce((total, entry, t) => total + entry * D[t] * b[t], 0)));
    const diagonal = Float64Array.from(K, (row, j) => row[j]);
    const matrix = denseSymmetric(diagonal, (j, out, at) => out.set(K[j].slice(j), at));
    const ldl = createLdl(matrix.symbolic);
    ldl.factor(matrix.valuesWith(diagonal));
    const inverse = solveLinear(
      K,
      fill(n, (i) => fill(n, (j) => Number(i === j))),
    );
    const sums = inverse.map((row) => sum(row.map(abs)));
    insist(
      sums.every((total) => compare(total, ldl.inverseNorm()) <= 0),
      'FALSE: the norm',
      { K },
    );
    if (!cancels) expect(ldl.inverseNorm()).toBeLessThan(2.01 * Math.max(...sums.map(toNumber)));
  });
});

/** x[k + 1] = ax[k] + bx[k − 1] + u[k]/64. Its minimiser is 0. */
function chain(steps, a, b) {
  const row = (k) => fill(2 * steps + 2, (j) => [b, 0, a, 1 / 64, -1][j - 2 * k] ?? 0);
  const A = fill(steps - 1, row);
  return { H: { diagonal: A[0].map(() => 1) }, A, b: A.map(() => 0), lower: null };
}

it('serves for a chain whose signs agree, and leaves one whose signs cancel to a second factorisation', () => {
  const [agreeing, cancelling] = [chain(150, 1, 0), chain(150, 2, -1)];
  expect(independenceFor(agreeing)).toBeDefined();
  expect(independenceFor(cancelling)).toBeUndefined();
  const { structure } = toForm(toModel(agreeing));
  const plain = { isPrecise: false, isProximal: false };
  expect(complete(factorActiveSet(structure, new Int8Array(structure.size), plain)).independence).toBeDefined();
  for (const problem of [agreeing, cancelling]) {
    expect(solve(problem, { epsilon: 1e-12 })).toMatchObject({ status: 'converged', guarantee: 'proved' });
  }
});

it('gives true weights by dominance on any of the variables, and sharp ones for a single row', () => {
  const seen = { proved: 0, refused: 0 };
  forSeeds(300, (random) => {
    const count = random.integer(1, 4);
    const overlap = random.pick([0, 0.1, 0.3, 1]);
    const C = fill(count, (i) => fill(12, (j) => random.real() * (j % count === i ? 1 : overlap)));
    const problem = { H: { diagonal: fill(12, () => 1) }, C, cLower: 0, lower: null };
    const { structure } = toForm(toModel(problem));
    const isIn = fill(12 + count, (k) => k >= 12 || k === 0 || random.chance(0.7));
    const claim = proveByDominance(structure, Uint8Array.from(isIn));
    seen[claim ? 'proved' : 'refused']++;
    if (claim) insist(holds(claim), 'FALSE: the weights', { problem, isIn });
    if (count === 1) expect(holds({ ...claim, weight: [0.999999 * claim.weight[0]] })).toBe(false);
  });
  overAllSeeds(() => expect(Math.min(seen.proved, seen.refused)).toBeGreaterThan(50));
});

it('claims nothing by dominance where doubles do not hold the rows', () => {
  const structureWith = (A) => toForm(toModel({ H: { diagonal: [1, 1, 1] }, A, b: [1], lower: null })).structure;
  expect(proveByDominance(structureWith([[1, 1, 1]]), new Uint8Array(4).fill(1))).toBeDefined();
  expect(
    proveByDominance(structureWith(withRest([[1, 1, 1]], createRandom(1))), new Uint8Array(4).fill(1)),
  ).toBeUndefined();
});
