// The paper's λ: a positive curvature bound on all of the null space of the equalities.
import { onceInSteps, type Steps } from '../../linalg/steps.js';
import { estimateEigenvalue } from '../../linalg/vector.js';
import { equalityKkt, equalitySolver } from '../../methods/kkt.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import { EQUALITY, type Form, type Shape } from '../../problem/form.js';
import { equalityLayout, equalityLayoutInSteps, layOutInSteps } from '../../problem/kkt-layout.js';
import { curvatureDiagonal } from '../../problem/objective.js';
import { boundsByInertia, type CurvatureBound } from '../../proof/index.js';
import { hasFewRows, ifItFits, isCheap, prefersMatrixFree, relaxationOf } from '../cost.js';
import * as settings from '../settings.js';
import { convexityOf, gershgorinOf, hasEqualityRows, liveVariables } from './convexity.js';
import { curvatureByShifts, isSingularByCount, SHIFT_PAIRS, SHIFTS_OF_H, weightedGershgorin } from './shifts.js';

/** A positive global curvature bound, where one is known or is likely enough to be worth looking for at once. */
export function* likelyCurvature(form: Form): Steps<CurvatureBound | undefined> {
  const { shape } = form;
  const { curvature, seemsSingular } = convexityOf(form);
  const isHigh =
    curvature.assume ||
    curvature.needsF ||
    curvature.weight ||
    curvature.least >= settings.HIGH_CURVATURE * leastDiagonal(shape);
  if (curvature.least > 0 && isHigh) return curvature;
  if (seemsSingular && hasFewRows(shape) && !isCheap(shape)) return undefined;
  return yield* coarseCurvature(form);
}

/** The positive global curvature bound that is cheapest to prove, if there is one. */
export function* coarseCurvature(form: Form): Steps<CurvatureBound | undefined> {
  const { curvature } = convexityOf(form);
  const found = curvature.assume && curvature.least > 0 ? undefined : yield* searchedCurvature(form.shape);
  return curvature.least > (found?.least ?? 0) ? curvature : found;
}

/** A curvature bound close to the true one, for a few factorisations more. */
export function* sharpCurvature(form: Form): Steps<CurvatureBound | undefined> {
  const { curvature } = convexityOf(form);
  const found = curvature.assume && curvature.least > 0 ? undefined : yield* sharpenedCurvature(form.shape);
  return curvature.least > (found?.least ?? 0) ? curvature : found;
}

function leastDiagonal(shape: Shape): number {
  const diagonal = curvatureDiagonal(shape);
  return liveVariables(shape).reduce((least, j) => Math.min(least, diagonal[j]), Infinity);
}

const searchedCurvature = onceInSteps((shape: Shape) => ifItFits(searchCurvature(shape)));

function* searchCurvature(shape: Shape): Steps<CurvatureBound | undefined> {
  const gershgorin = gershgorinOf(shape);
  const live = liveVariables(shape);
  const rows = shape.role.subarray(shape.n).filter((role) => role === EQUALITY).length;
  const fallback = gershgorin && gershgorin.least > 0 ? gershgorin : undefined;
  if (fallback && !(fallback.least < settings.CLEARLY_DOMINANT * leastDiagonal(shape) && live.length > 0))
    return fallback;
  if (isSingularByCount(shape, live, rows)) return undefined;
  if (leastDiagonal(shape) > 0) {
    // Where Gershgorin's bound is just 0, as on a grid, weights give a far higher one than a first factorisation does.
    const isGrid = gershgorin && hasFewRows(shape) && !isCheap(shape) && relaxationOf(shape);
    const weighted = isGrid || prefersMatrixFree(shape) ? yield* weightedGershgorin(shape, live) : undefined;
    if (weighted) return weighted;
    const layout = rows > 0 ? yield* layOutInSteps(shape, (k) => k < shape.n) : yield* equalityLayoutInSteps(shape);
    const found = yield* curvatureByShifts(layout, rows > 0 ? SHIFTS_OF_H.slice(0, 1) : SHIFTS_OF_H);
    if (found) return found.curvature;
  }
  return (
    (rows > 0 ? (yield* curvatureByShifts(yield* equalityLayoutInSteps(shape), SHIFT_PAIRS))?.curvature : undefined) ??
    fallback
  );
}

export const sharpenedCurvature = onceInSteps(function* (shape: Shape): Steps<CurvatureBound | undefined> {
  const coarse = yield* searchedCurvature(shape);
  return coarse && ((yield* ifItFits(sharpen(shape, coarse))) ?? coarse);
});

function* sharpen(shape: Shape, coarse: CurvatureBound): Steps<CurvatureBound | undefined> {
  const { n, size } = shape;
  yield* equalityKkt(shape);
  const solve = equalitySolver(shape);
  const applyP = (r: Float64Array): Float64Array => {
    const rhs = new Float64Array(size);
    rhs.set(r);
    return solve(rhs).subarray(0, n);
  };
  yield;
  // Where the equalities leave no freedom, P is all noise.
  const estimate = Math.min(1 / estimateEigenvalue(n, applyP, 40), shape.hNorm);
  const pivotSizes = pivotSizesOf(shape);
  const prove = boundsByInertia(equalityLayout(shape));
  // Rounding takes from each variable's shift in proportion to its pivot.
  const lost = settings.PIVOT_ROUNDING * (equalityLayout(shape).matrix.symbolic.longestRow + 2);
  // It grows as the rows' shift falls, and the eigenvalue falls short as that grows.
  const rowShifts = hasEqualityRows(shape) || shape.F.rows > 0 ? settings.SHARP_ROW_SHIFTS : [0];
  for (const share of settings.SHARP_ESTIMATE_SHARES) {
    if (!(share * estimate > coarse.least)) break;
    for (const rowShift of rowShifts) {
      yield;
      const { curvature } = yield* prove((k) =>
        k < n ? share * estimate + lost * pivotSizes[k] : rowShift * (pivotSizes[k] ?? 1),
      );
      if (curvature && curvature.least > Math.max(coarse.least, settings.SHARP_ENOUGH * share * estimate))
        return curvature;
    }
  }
  return undefined;
}
