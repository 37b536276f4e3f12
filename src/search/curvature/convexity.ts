// The proof of convexity, by the cheapest means that works. It is part of set-up, since a failure is a refusal.
import { flags, integers, zeros } from '../../linalg/allocate.js';
import { diagonalOf, lengthsOf } from '../../linalg/csc.js';
import * as passes from '../../linalg/machine/passes.js';
import { countMarked, listNonZeros, listOf, marks } from '../../linalg/marks.js';
import { complete, once } from '../../linalg/steps.js';
import {
  addMultiple,
  countNonZeros,
  gather,
  inverseRoots,
  largest,
  plus,
  productsOf,
  ratiosOf,
  scaled,
  sizesOf,
  squareRoots,
} from '../../linalg/vector.js';
import { withinBudget, type Work } from '../../linalg/work.js';
import { affordsPrecise } from '../../methods/kkt.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import { DROPPED, INEQUALITY, liveAmong, type StandardForm, type Structure, structureOf } from '../../problem/form.js';
import { equalityLayout, type KktLayout, layOut } from '../../problem/kkt-layout.js';
import { freeVariables, unknownsOf } from '../../problem/kkt-triangle.js';
import {
  assumedCurvature,
  type CurvatureAttempt,
  type CurvatureBound,
  gershgorinBound,
  joinBlocks,
  proveSemidefinite,
  proveSemidefiniteOnEqualities,
  withEntriesInH,
} from '../../proof/index.js';
import { prefersMatrixFree } from '../cost.js';
import * as settings from '../settings.js';
import { refusalOf } from './refusal.js';
import { curvatureBelow, curvatureByShifts, leastEigenvalue, searchShifts, type Shift } from './shifts.js';
import { weightedGershgorin } from './unfactored.js';

export interface Convexity {
  /** A global curvature bound. Where it is negative, H is convex only up to rounding. */
  readonly curvature: CurvatureBound;
  /** Where it is negative, and from a factorisation: the share of the pivots that a shift could take, or 0. */
  readonly likelyShare?: number;
  /** Whether the bound is positive, and from a factorisation too costly to repeat for a higher one. */
  readonly isSettled?: boolean;
  /** Whether that rounding is single precision's. */
  readonly isSingle?: boolean;
  /** Whether a sparse H had to be ordered and factored. Another factorisation then costs less than the first. */
  readonly isOrdered?: boolean;
}

/** Throws if H has negative curvature beyond rounding on the null space of the equalities. */
export const convexityOf = once((form: StandardForm): Convexity => {
  const curvature = assumedCurvature(form);
  return curvature ? { curvature } : provedConvexity(form.structure);
});

export const liveVariables = once((structure: Structure) => freeVariables(structure));

export const gershgorinOf = once((structure: Structure) => gershgorinBound(structure, liveVariables(structure)));

export const countEqualityRows = (structure: Structure): number => countMarked(unknownsOf(structure), structure.n);

/** Whether F or the equalities can add to the curvature of H. */
export const hasRows = (structure: Structure): boolean => structure.F.rows + countEqualityRows(structure) > 0;

const provedConvexity = once((structure: Structure): Convexity => {
  const gershgorin = gershgorinOf(structure);
  // The diagonal of a graph's Laplacian is a rounded sum, so Gershgorin's bound misses 0 by a little.
  const isNear = gershgorin && gershgorin.least >= -settings.GERSHGORIN_ROUNDING * structure.hNorm;
  if (isNear && (gershgorin.least >= 0 || prefersMatrixFree(structure))) return { curvature: gershgorin };
  const found = ofHAlone(structure) ?? (hasRows(structure) ? withRows(structure) : undefined);
  if (!found) throw refusalOf(structure);
  return found;
});

/** The connected parts of H that need more than Gershgorin's bound, and a way to join their bounds with the rest's. */
interface Split {
  readonly blocks: Int32Array[];
  readonly hard: Int32Array;
  readonly joined: (parts?: (CurvatureBound | undefined)[]) => CurvatureBound | undefined;
}

export function splitOf(structure: Structure): Split {
  const blocks = hardBlocks(structure);
  const listed = integers(blocks.reduce((sum, block) => sum + block.length, 0));
  blocks.reduce((at, block) => (listed.set(block, at), at + block.length), 0);
  const isHard = marks(structure.size, listed);
  const easy = gershgorinBound(structure, freeVariables(structure, isHard));
  const joined = (parts: (CurvatureBound | undefined)[] = [undefined]): CurvatureBound | undefined =>
    easy && parts.every((part) => part !== undefined) ? joinBlocks(structure, [easy, ...parts]) : undefined;
  return { blocks, hard: listOf(isHard), joined };
}

/** By weights, by a factorisation, exactly where the blocks are small, or else up to rounding. */
function ofHAlone(structure: Structure): Convexity | undefined {
  const { blocks, hard, joined } = splitOf(structure);
  const layoutUpTo = (count: number): KktLayout => layOut(structure, marks(structure.n, hard.subarray(0, count)), 'H');

  const weighted = prefersMatrixFree(structure, hard.length) && joined([complete(weightedGershgorin(structure, hard))]);
  if (weighted) return { curvature: weighted };
  const layout = layoutUpTo(hard.length);
  const hasCorner = structure.H.isFull && hard.length > settings.LEAST_WITH_CORNER;
  const share = hasCorner ? shareByCorner(layoutUpTo(Math.floor(settings.CORNER_SHARE * hard.length))) : Infinity;
  const isSmall =
    blocks.every(({ length }) => length <= settings.SMALL_BLOCK) &&
    blocks.length * structure.n <= settings.EXACT_CONVEXITY_WORK;
  const exact = (): CurvatureBound[] | undefined =>
    complete(withinBudget(settings.EXACT_CONVEXITY_WORK, semidefiniteBlocks(structure, blocks)));
  const proved = (share > 0 && joined([complete(curvatureBelow(layout, share))])) || (isSmall && joined(exact()));
  const nearly = proved ? undefined : upToRounding(layout, 0);
  const curvature = proved || joined([nearly?.curvature]);
  return curvature && { ...nearly, curvature, isOrdered: !structure.H.isFull, isSettled: hasCorner && !!proved };
}

/** A corner of a dense H shows which shift the whole is likely to bear. 0 if it is not definite, which spares a factorisation. */
function shareByCorner(corner: KktLayout): number {
  const estimate = complete(curvatureByShifts(corner, false, true))?.estimate!() ?? 0;
  return (settings.BELOW_CORNER * estimate) / largestPivot(corner);
}

const largestPivot = ({ structure, members, variables }: KktLayout): number =>
  largest(gather(zeros(variables), pivotSizesOf(structure), members.subarray(0, variables)));

/** E5, block by block. */
export function* semidefiniteBlocks(
  structure: Structure,
  blocks: readonly Int32Array[],
): Work<CurvatureBound[] | undefined> {
  const parts: CurvatureBound[] = [];
  for (const block of blocks) {
    const curvature = yield* proveSemidefinite(structure, block);
    if (!curvature) return undefined;
    parts.push(curvature);
  }
  return parts;
}

/** Where H is convex only with F'F, or only on the null space of the equalities. */
function withRows(structure: Structure): Convexity | undefined {
  const layout = equalityLayout(structure);
  const found = complete(curvatureByShifts(layout));
  if (found) return found;
  const nearly = upToRounding(layout, settings.COARSE_ROW_SHIFT);
  if (nearly || countEqualityRows(structure) === 0) return nearly;
  // Negative curvature off the null space takes weights on the rows that doubles cannot hold beside δ.
  const curvature = complete(withinBudget(settings.EXACT_CONVEXITY_WORK, proveSemidefiniteOnEqualities(structure)));
  return curvature
    ? { curvature }
    : affordsPrecise(layout.matrix.symbolic)
      ? upToRounding(layout, settings.PRECISE_ROW_SHIFT, true)
      : undefined;
}

/** For each variable, about the number of terms in its own row. One far below the diagonal counts in part. */
function termsOfRows({ structure, blocks }: KktLayout): Float64Array {
  const { n, H, F, M } = structure;
  const terms = zeros(n).fill(2);
  if (blocks !== 'H') addMultiple(terms, lengthsOf(F, M));
  passes.addTermsOfH(0, n, terms, H, inverseRoots(pivotSizesOf(structure).subarray(0, n)), settings.SLIGHT_ENTRY);
  return terms;
}

/** A curvature bound −δ, from each diagonal entry raised by what rounding can take from its own row. */
function upToRounding(layout: KktLayout, rowShift: number, isPrecise = false): Convexity | undefined {
  const { structure, matrix } = layout;
  const { hNorm, H } = structure;
  const pivotSizes = pivotSizesOf(structure).subarray(0, structure.n);
  const terms = termsOfRows(layout);
  const ofFactor = 16 * Number.EPSILON * (matrix.symbolic.longestRow + 2);
  /** Each level gives the rise of each variable, as a share of its pivot. */
  function firstOf(levels: Float64Array[], inPrecise = isPrecise): Convexity | undefined {
    const shifts: Shift[] = levels.map((level) => ({
      ofVariables: () => scaled(productsOf(level, pivotSizes), -1),
      ofRows: rowShift,
      ofF: settings.FINE_SHIFT_OF_F,
    }));
    const levelOf = (shift: Shift): number => Math.max(largest(levels[shifts.indexOf(shift)]), ofFactor / 8);
    // Small pivots can blow the margins up, and δ would then be more than rounding.
    const isRounding = ({ curvature }: CurvatureAttempt, shift: Shift): boolean =>
      !!curvature && curvature.least >= -settings.MOST_MARGIN_GROWTH * levelOf(shift) * hNorm;
    const attempt = complete(searchShifts(layout, shifts, inPrecise, isRounding));
    if (!attempt) return undefined;
    const curvature = attempt.curvature!;
    // An eigenvalue that the margins would take away is as good as 0.
    const shift = settings.BELOW_ESTIMATE * leastEigenvalue(layout, attempt, 3);
    return { curvature, likelyShare: shift > -curvature.least ? shift / largestPivot(layout) : 0 };
  }
  const ofDoubles = (room: number): Float64Array => scaled(terms, room * Number.EPSILON);
  // The rounding of a long factor can hide that a short row is within its own. Double-double then decides.
  const isHidden = (): boolean =>
    !isPrecise && affordsPrecise(layout.matrix.symbolic) && !!firstOf([zeros(terms.length).fill(ofFactor)]);
  const found = firstOf([ofDoubles(2), ofDoubles(16)]) ?? (isHidden() ? firstOf([ofDoubles(16)], true) : undefined);
  if (found || !isSinglePrecision(structure)) return found;
  const shares = ratiosOf(sizesOf(diagonalOf(H)), pivotSizes);
  const ofSingles = (counts: Float64Array): Float64Array =>
    plus(ofDoubles(16), productsOf(counts, shares), settings.SINGLE_UNIT);
  // Errors of either sign in the entries of a row add up like the root of their number.
  const single = firstOf([ofSingles(scaled(squareRoots(terms), 2)), ofSingles(terms)]);
  return single && { ...single, isSingle: true };
}

/**
 * Whether the entries of H are single-precision numbers that use all their digits, as whole numbers and halves do not.
 */
const isSinglePrecision = once(({ H }: Structure): boolean => {
  /** The entries that need more than so many bits. */
  const countLonger = (entries: Float64Array, bits: number): number =>
    passes.countLonger(0, entries.length, entries, 2 ** (53 - bits) + 1, 0);
  // Off the diagonal, the symmetric part may be the mean of two such numbers.
  if (countLonger(diagonalOf(H), 24) > 0 || countLonger(H.values, 26) > 0) return false;
  // Of numbers that were rounded to 24 bits, only one in sixteen fits in 20.
  return 4 * countLonger(H.values, 20) > countNonZeros(H.values);
});

/** The connected parts of H that have a row which is not clearly dominant. */
function hardBlocks(structure: Structure): Int32Array[] {
  const { n, H } = structure;
  if (H.isFull && n > settings.SMALL_BLOCK) return [listOf(liveAmong(structure, withEntriesInH(structure)))];
  const [queue, ends] = [integers(n), zeros(n)];
  passes.findHardBlocks(0, n, queue, ends, flags(n), liveAmong(structure), H, 1 + settings.CLEARLY_DOMINANT, 0);
  return Array.from(listNonZeros(ends), (start) => queue.subarray(start, ends[start]).sort());
}

/**
 * A curvature bound that needs no help from the equalities, or from fixed variables. Undefined if H is not convex
 * without them.
 */
export function curvatureEverywhere(form: StandardForm): CurvatureBound | undefined {
  const { curvature } = convexityOf(form);
  return curvature.isEverywhere ? curvature : withoutConstraints(form.structure);
}

const withoutConstraints = once((structure: Structure): CurvatureBound | undefined => {
  const free = structureOf(
    structure,
    structure.role.map((_, k) => (k < structure.n ? INEQUALITY : DROPPED)),
  );
  const gershgorin = gershgorinOf(free);
  if (gershgorin && (gershgorin.least >= 0 || prefersMatrixFree(free))) return gershgorin;
  return (ofHAlone(free) ?? (structure.F.rows > 0 ? withRows(free) : undefined))?.curvature;
});
