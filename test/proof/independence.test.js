// E7, L5 and E8: rows are proved independent without a factorisation of their own.
import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { createLdl } from '../../src/linalg/ldl.js';
import { complete } from '../../src/linalg/steps.js';
import { toForm } from '../../src/problem/form.js';
import { equalityLayout } from '../../src/problem/kkt-layout.js';
import { toModel } from '../../src/problem/validate.js';
import { factorAndProveIndependence, proveByDominance } from '../../src/proof/index.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { divide, dot, isPositiveDefinite, ONE, square, subtract } from '../support/rational.js';
import { insist } from '../support/truth.js';

/** With no limit on the weights, so that claims are made right down to the rounding error. */
function independenceFor(problem, threshold = 0) {
  const layout = equalityLayout(toForm(toModel({ ...problem, lower: null })).structure);
  const filled = (value) => new Float64Array(layout.members.length).fill(value);
  const rule = { threshold: filled(threshold), replacement: filled(1) };
  return complete(factorAndProveIndependence(layout, createLdl(layout.matrix.symbolic), rule, Infinity))[1];
}

/** Whether BB' − diag(1/w²) is positive definite, in fractions. */
function holds({ structure, isMember, rows, weight }) {
  const { colPtr, rowIdx, values } = structure.rows;
  const B = Array.from(rows, (k) => {
    const [row, i] = [fill(structure.n, () => 0), k - structure.n];
    for (let p = colPtr[i]; p < colPtr[i + 1]; p++) row[rowIdx[p]] = isMember[rowIdx[p]] * values[p];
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
    const claim = proveByDominance(structure, (k) => isIn[k]);
    seen[claim ? 'proved' : 'refused']++;
    if (claim) insist(holds(claim), 'FALSE: the weights', { problem, isIn });
    if (count === 1) expect(holds({ ...claim, weight: [0.999999 * claim.weight[0]] })).toBe(false);
  });
  overAllSeeds(() => expect(Math.min(seen.proved, seen.refused)).toBeGreaterThan(50));
});
