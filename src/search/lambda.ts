// The paper's λ: a positive floor on all of the null space of the equalities.
import { onceInSteps, type Steps } from '../linalg/steps.js';
import { estimateEigenvalue } from '../linalg/vector.js';
import { curvatureOf } from '../methods/curvature.js';
import { equalitySolver } from '../methods/kkt.js';
import { EQUALITY, type Form, type Shape } from '../problem/form.js';
import { equalityLayout, layOut } from '../problem/kkt-layout.js';
import { curvatureDiagonal } from '../problem/objective.js';
import { type Floor, floorsByFactor } from '../proof/index.js';
import { convexityOf, discsOf, hasEqualityRows, liveVariables } from './convexity.js';
import { hasFewRows, ifItFits, isCheap, prefersProducts, relaxationOf } from './cost.js';
import { floorByShifts, floorByWeights, isSingularByCount, SHIFT_PAIRS, SHIFTS_OF_H } from './floors.js';

/** A positive global floor, where one is known or is likely enough to be worth looking for at once. */
export function* likelyFloor(form: Form): Steps<Floor | undefined> {
  const { shape } = form;
  const { floor, seemsSingular } = convexityOf(form);
  const isHigh = floor.assume || floor.needsF || floor.weight || floor.least >= 2 ** -21 * leastDiagonal(shape);
  if (floor.least > 0 && isHigh) return floor;
  if (seemsSingular && hasFewRows(shape) && !isCheap(shape)) return undefined;
  return yield* coarseFloor(form);
}

/** The positive global floor that is cheapest to prove, if there is one. */
export function* coarseFloor(form: Form): Steps<Floor | undefined> {
  const { floor } = convexityOf(form);
  const found = floor.assume && floor.least > 0 ? undefined : yield* searchedFloor(form.shape);
  return floor.least > (found?.least ?? 0) ? floor : found;
}

/** A floor close to the true one, for a few factorisations more. */
export function* sharpFloor(form: Form): Steps<Floor | undefined> {
  const { floor } = convexityOf(form);
  const found = floor.assume && floor.least > 0 ? undefined : yield* sharpenedFloor(form.shape);
  return floor.least > (found?.least ?? 0) ? floor : found;
}

function leastDiagonal(shape: Shape): number {
  const diagonal = curvatureDiagonal(shape);
  return liveVariables(shape).reduce((least, j) => Math.min(least, diagonal[j]), Infinity);
}

const searchedFloor = onceInSteps((shape: Shape) => ifItFits(searchFloor(shape)));

function* searchFloor(shape: Shape): Steps<Floor | undefined> {
  const [discs, live] = [discsOf(shape), liveVariables(shape)];
  const rows = shape.role.subarray(shape.n).filter((role) => role === EQUALITY).length;
  const fallback = discs && discs.least > 0 ? discs : undefined;
  if (fallback && !(fallback.least < 2 ** -20 * leastDiagonal(shape) && live.length > 0)) return fallback;
  if (isSingularByCount(shape, live, rows)) return undefined;
  if (leastDiagonal(shape) > 0) {
    // Where the discs just touch 0, as on a grid, weights give a far higher floor than a first factorisation does.
    const isGrid = discs && hasFewRows(shape) && !isCheap(shape) && relaxationOf(shape);
    const weighted = isGrid || prefersProducts(shape) ? yield* floorByWeights(shape, live) : undefined;
    if (weighted) return weighted;
    const layout = rows > 0 ? layOut(shape, (k) => k < shape.n) : equalityLayout(shape);
    const found = yield* floorByShifts(layout, rows > 0 ? SHIFTS_OF_H.slice(0, 1) : SHIFTS_OF_H);
    if (found) return found.floor;
  }
  return (rows > 0 ? (yield* floorByShifts(equalityLayout(shape), SHIFT_PAIRS))?.floor : undefined) ?? fallback;
}

export const sharpenedFloor = onceInSteps(function* (shape: Shape): Steps<Floor | undefined> {
  const coarse = yield* searchedFloor(shape);
  return coarse && ((yield* ifItFits(sharpen(shape, coarse))) ?? coarse);
});

function* sharpen(shape: Shape, coarse: Floor): Steps<Floor | undefined> {
  const { n, size } = shape;
  yield;
  const solve = equalitySolver(shape);
  const applyP = (r: Float64Array): Float64Array => {
    const rhs = new Float64Array(size);
    rhs.set(r);
    return solve(rhs).subarray(0, n);
  };
  yield;
  // Where the equalities leave no freedom, P is all noise.
  const estimate = Math.min(1 / estimateEigenvalue(n, applyP, 40), shape.hNorm);
  const curvature = curvatureOf(shape);
  const prove = floorsByFactor(equalityLayout(shape));
  // Rounding takes from each variable's shift in proportion to its pivot.
  const lost = 2 ** -50 * (equalityLayout(shape).matrix.symbolic.longestRow + 2);
  // It grows as the rows' shift falls, and the eigenvalue falls short as that grows.
  const rowShifts = hasEqualityRows(shape) || shape.F.rows > 0 ? [2 ** -25, 2 ** -14, 2 ** -4] : [0];
  for (const share of [1 - 2 ** -19, 0.97, 0.5, 2 ** -6]) {
    if (!(share * estimate > coarse.least)) break;
    for (const rowShift of rowShifts) {
      yield;
      const { floor } = prove((k) => (k < n ? share * estimate + lost * curvature[k] : rowShift * (curvature[k] ?? 1)));
      if (floor && floor.least > Math.max(coarse.least, 0.9 * share * estimate)) return floor;
    }
  }
  return undefined;
}
