// The paper's λ: a positive curvature bound on all of the null space of the equalities.
import { flags, zeros } from '../../linalg/allocate.js';
import { once, onceInSteps, type Steps } from '../../linalg/steps.js';
import { leastOn, plus, powerIteration } from '../../linalg/vector.js';
import { equalityKkt, equalitySolver } from '../../methods/kkt.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import type { StandardForm, Structure } from '../../problem/form.js';
import { equalityLayout, equalityLayoutInSteps, layOutInSteps } from '../../problem/kkt-layout.js';
import { unknownsOf } from '../../problem/kkt-triangle.js';
import { curvatureDiagonal } from '../../problem/objective.js';
import { type CurvatureAttempt, type CurvatureBound, withSingleRows } from '../../proof/index.js';
import { hasFewRows, ifItFits, isCheap, prefersMatrixFree, relaxationOf } from '../cost.js';
import * as settings from '../settings.js';
import { type Convexity, convexityOf, countEqualityRows, gershgorinOf, hasRows, liveVariables } from './convexity.js';
import { curvatureBelow, curvatureByShifts, searchShifts, type Shift } from './shifts.js';
import { curvatureWithoutFactor } from './through-f.js';
import { isSingularByCount } from './unfactored.js';

/** A positive global curvature bound, where one is known or is likely enough to be worth looking for at once. */
export function* likelyCurvature(form: StandardForm): Steps<CurvatureBound | undefined> {
  const { structure } = form;
  const convexity = convexityOf(form);
  const { curvature, likelyShare, isSettled } = convexity;
  const isHigh =
    isSettled ||
    curvature.assume ||
    curvature.needsF ||
    curvature.weight ||
    curvature.least >= settings.HIGH_CURVATURE * leastDiagonal(structure);
  if (curvature.least > 0 && isHigh) return curvature;
  if (hasFewRows(structure) && !isCheap(structure)) {
    // An l1 term leaves few variables free, and the curvature on those costs far less.
    if (likelyShare === 0 || (form.model.l1 && !(curvature.least > 0))) return undefined;
    if (likelyShare && structure.F.rows === 0) return yield* estimatedCurvature(convexity);
  }
  return yield* coarseCurvature(form);
}

/** What set-up has seen of the least eigenvalue spares the search among the shifts. */
const estimatedCurvature = onceInSteps(function* ({ curvature: { structure }, likelyShare }: Convexity) {
  const layout = yield* ifItFits(layOutInSteps(structure, flags(structure.n).fill(1)));
  return layout && (yield* curvatureBelow(layout, likelyShare!));
});

/** The same, or if `isPrecise` and there is none, one that only double-double can prove. */
export function* globalCurvature(form: StandardForm, isPrecise = false): Steps<CurvatureBound | undefined> {
  return (yield* likelyCurvature(form)) ?? (isPrecise ? yield* preciseCurvature(form.structure) : undefined);
}

const preciseCurvature = onceInSteps(function* (structure: Structure): Steps<CurvatureBound | undefined> {
  if (isSingularByCount(structure, liveVariables(structure), countEqualityRows(structure))) return undefined;
  return (yield* curvatureByShifts(yield* equalityLayoutInSteps(structure), true))?.curvature;
});

/** The better of set-up's curvature bound and the one that `find` gives, if either is positive. */
function* higherOf(
  form: StandardForm,
  find: (structure: Structure) => Steps<CurvatureBound | undefined>,
): Steps<CurvatureBound | undefined> {
  const { curvature } = convexityOf(form);
  const found = curvature.assume && curvature.least > 0 ? undefined : yield* find(form.structure);
  return curvature.least > (found?.least ?? 0) ? curvature : found;
}

/** The positive global curvature bound that is cheapest to prove, if there is one. */
export const coarseCurvature = (form: StandardForm): Steps<CurvatureBound | undefined> =>
  higherOf(form, searchedCurvature);

/** A curvature bound close to the true one, for a few factorisations more. */
export const sharpCurvature = (form: StandardForm): Steps<CurvatureBound | undefined> =>
  higherOf(form, sharpenedCurvature);

const leastDiagonal = once((structure: Structure) => leastOn(curvatureDiagonal(structure), liveVariables(structure)));

const searchedCurvature = onceInSteps((structure: Structure) => ifItFits(searchCurvature(structure)));

function* searchCurvature(structure: Structure): Steps<CurvatureBound | undefined> {
  const ofH = gershgorinOf(structure);
  const gershgorin = (ofH && structure.F.rows > 0 ? withSingleRows(ofH) : undefined) ?? ofH;
  const live = liveVariables(structure);
  const rows = countEqualityRows(structure);
  yield;
  const fallback = gershgorin && gershgorin.least > 0 ? gershgorin : undefined;
  if (fallback && !(fallback.least < settings.CLEARLY_DOMINANT * leastDiagonal(structure) && live.length > 0))
    return fallback;
  if (isSingularByCount(structure, live, rows)) return undefined;
  if (leastDiagonal(structure) > 0) {
    // Where Gershgorin's bound is just 0, as on a grid, weights give a far higher one than a first factorisation does.
    const isGrid = gershgorin && hasFewRows(structure) && !isCheap(structure) && relaxationOf(structure);
    const weighted =
      (isGrid || prefersMatrixFree(structure)) &&
      (yield* curvatureWithoutFactor(structure, live, unknownsOf(structure)));
    if (weighted) return weighted;
    const layout =
      rows > 0 ? yield* layOutInSteps(structure, flags(structure.n).fill(1)) : yield* equalityLayoutInSteps(structure);
    const found = yield* curvatureByShifts(layout, false, rows > 0);
    if (found) return found.curvature;
  }
  return (
    (rows > 0 ? (yield* curvatureByShifts(yield* equalityLayoutInSteps(structure)))?.curvature : undefined) ?? fallback
  );
}

export const sharpenedCurvature = onceInSteps(function* (structure: Structure): Steps<CurvatureBound | undefined> {
  const coarse = yield* searchedCurvature(structure);
  return coarse && ((yield* ifItFits(sharpen(structure, coarse))) ?? coarse);
});

function* sharpen(structure: Structure, coarse: CurvatureBound): Steps<CurvatureBound | undefined> {
  const { n, size } = structure;
  yield* equalityKkt(structure);
  const solve = equalitySolver(structure);
  const applyP = (r: Float64Array): Float64Array => {
    const rhs = zeros(size);
    rhs.set(r);
    return solve(rhs).subarray(0, n);
  };
  yield;
  // Where the equalities leave no freedom, P is all noise.
  const estimate = Math.min(1 / powerIteration(n, applyP, 40)[0], structure.hNorm);
  const pivotSizes = pivotSizesOf(structure);
  const layout = equalityLayout(structure);
  // Rounding takes from each variable's shift in proportion to its pivot.
  const lost = settings.PIVOT_ROUNDING * (layout.matrix.symbolic.longestRow + 2);
  // It grows as the rows' shift falls, and the eigenvalue falls short as that grows.
  const rowShifts = hasRows(structure) ? settings.SHARP_ROW_SHIFTS : [0];
  const sought = new Map<Shift, number>();
  for (const least of settings.SHARP_ESTIMATE_SHARES.map((share) => share * estimate)) {
    const ofVariables = (): Float64Array => plus(zeros(n).fill(least), pivotSizes, lost);
    for (const ofRows of least > coarse.least ? rowShifts : []) sought.set({ ofVariables, ofRows, ofF: ofRows }, least);
  }
  const isSharp = ({ curvature }: CurvatureAttempt, shift: Shift): boolean =>
    !!curvature && curvature.least > Math.max(coarse.least, settings.SHARP_ENOUGH * sought.get(shift)!);
  return (yield* searchShifts(layout, sought.keys(), false, isSharp))?.curvature;
}
