// The proof of convexity, by the cheapest means that works. It is part of set-up, since a failure is a refusal.
import { zeros } from '../../linalg/allocate.js';
import { diagonalOf, rowIndices } from '../../linalg/csc.js';
import { complete, once } from '../../linalg/steps.js';
import { largest, leastOn } from '../../linalg/vector.js';
import { withinBudget, type Work } from '../../linalg/work.js';
import { affordsPrecise } from '../../methods/kkt.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import {
  DROPPED,
  EQUALITY,
  type StandardForm,
  INEQUALITY,
  isLive,
  type Structure,
  structureOf,
} from '../../problem/form.js';
import { equalityLayout, type KktLayout, layOut } from '../../problem/kkt-layout.js';
import { normaliser } from '../../problem/quadratic.js';
import {
  assumedCurvature,
  type CurvatureAttempt,
  type CurvatureBound,
  gershgorinBound,
  joinBlocks,
  proveSemidefinite,
  proveSemidefiniteOnEqualities,
} from '../../proof/index.js';
import { prefersMatrixFree } from '../cost.js';
import * as settings from '../settings.js';
import { refusalOf } from './refusal.js';
import { curvatureByShifts, leastEigenvalue, searchShifts, type Shift } from './shifts.js';
import { variablesWhere, weightedGershgorin } from './unfactored.js';

export interface Convexity {
  /** A global curvature bound. Where it is negative, H is convex only up to rounding. */
  readonly curvature: CurvatureBound;
  /** Whether a factorisation has shown an eigenvalue at the level of rounding. */
  readonly seemsSingular?: boolean;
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

export const liveVariables = once((structure: Structure) => variablesWhere(structure, (j) => isLive(structure, j)));

export const gershgorinOf = once((structure: Structure) => gershgorinBound(structure, liveVariables(structure)));

export function countEqualityRows({ n, size, role }: Structure): number {
  let count = 0;
  for (let k = n; k < size; k++) if (role[k] === EQUALITY) count++;
  return count;
}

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
  readonly isHard: Uint8Array;
  readonly joined: (parts?: (CurvatureBound | undefined)[]) => CurvatureBound | undefined;
}

export function splitOf(structure: Structure): Split {
  const blocks = hardBlocks(structure);
  const isHard = new Uint8Array(structure.n);
  for (const block of blocks) for (const j of block) isHard[j] = 1;
  const easy = gershgorinBound(
    structure,
    liveVariables(structure).filter((j) => !isHard[j]),
  );
  const joined = (parts: (CurvatureBound | undefined)[] = [undefined]): CurvatureBound | undefined =>
    easy && parts.every((part) => part !== undefined) ? joinBlocks(structure, [easy, ...parts]) : undefined;
  return { blocks, hard: variablesWhere(structure, (j) => isHard[j] === 1), joined, isHard };
}

/** By weights, by a factorisation, exactly where the blocks are small, or else up to rounding. */
function ofHAlone(structure: Structure): Convexity | undefined {
  const { blocks, hard, joined, isHard } = splitOf(structure);
  const layoutUpTo = (end: number): KktLayout => layOut(structure, (k) => k < end && isHard[k] === 1, 'H');
  const definite = (layout: KktLayout): CurvatureBound | undefined =>
    complete(curvatureByShifts(layout, false, true))?.curvature;

  const weighted = prefersMatrixFree(structure, hard.length) && joined([complete(weightedGershgorin(structure, hard))]);
  if (weighted) return { curvature: weighted };
  const layout = layoutUpTo(structure.n);
  // If a corner of a dense H is not definite, that spares a whole factorisation.
  const isHopeless =
    structure.H.isFull &&
    hard.length > settings.LEAST_WITH_CORNER &&
    !definite(layoutUpTo(hard[Math.floor(settings.CORNER_SHARE * hard.length)]));
  const isSmall =
    blocks.every(({ length }) => length <= settings.SMALL_BLOCK) &&
    blocks.length * structure.n <= settings.EXACT_CONVEXITY_WORK;
  const exact = (): CurvatureBound[] | undefined =>
    complete(withinBudget(settings.EXACT_CONVEXITY_WORK, semidefiniteBlocks(structure, blocks)));
  const proved = (!isHopeless && joined([definite(layout)])) || (isSmall && joined(exact()));
  const nearly = proved ? undefined : upToRounding(layout, 0);
  const curvature = proved || joined([nearly?.curvature]);
  return curvature && { ...nearly, curvature, isOrdered: !structure.H.isFull };
}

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
  const inverses = pivotSizesOf(structure).map((size) => 1 / Math.sqrt(size));
  const { colPtr, values } = H;
  const { index, stride } = rowIndices(H);
  const terms = zeros(n);
  for (let j = 0; j < n; j++) {
    const factor = inverses[j] / settings.SLIGHT_ENTRY;
    let count = 2 + (blocks === 'H' ? 0 : F.colPtr[j + 1] - F.colPtr[j] + M.colPtr[j + 1] - M.colPtr[j]);
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++)
      count += Math.min(1, Math.abs(values[p]) * factor * inverses[index[q]]);
    terms[j] = count;
  }
  return terms;
}

/** A curvature bound −δ, from each diagonal entry raised by what rounding can take from its own row. */
function upToRounding(layout: KktLayout, rowShift: number, isPrecise = false): Convexity | undefined {
  const { structure, matrix } = layout;
  const { hNorm, H } = structure;
  const pivotSizes = pivotSizesOf(structure);
  const terms = termsOfRows(layout);
  const ofFactor = 16 * Number.EPSILON * (matrix.symbolic.longestRow + 2);
  /** Each level gives the rise of each variable, as a share of its pivot. */
  function firstOf(levels: ((j: number) => number)[], inPrecise = isPrecise): Convexity | undefined {
    const shifts = levels.map((levelOf) => ({
      ofVariable: (j: number) => -levelOf(j) * pivotSizes[j],
      ofRows: rowShift,
      ofF: settings.FINE_SHIFT_OF_F,
    }));
    const levelOf = ({ ofVariable }: Shift): number =>
      Math.max(largest(terms.map((_, j) => ofVariable(j) / pivotSizes[j])), ofFactor / 8);
    // Small pivots can blow the margins up, and δ would then be more than rounding.
    const isRounding = ({ curvature }: CurvatureAttempt, shift: Shift): boolean =>
      !!curvature && curvature.least >= -settings.MOST_MARGIN_GROWTH * levelOf(shift) * hNorm;
    const attempt = complete(searchShifts(layout, shifts, inPrecise, isRounding));
    if (!attempt) return undefined;
    const least = leastOn(pivotSizes, layout.members.subarray(0, layout.variables));
    return {
      curvature: attempt.curvature!,
      seemsSingular: leastEigenvalue(layout, attempt, 3) < 4 * levelOf(attempt.shift) * least,
    };
  }
  const ofDoubles = (room: number) => (j: number) => room * Number.EPSILON * terms[j];
  // The rounding of a long factor can hide that a short row is within its own. Double-double then decides.
  const isHidden = (): boolean => !isPrecise && affordsPrecise(layout.matrix.symbolic) && !!firstOf([() => ofFactor]);
  const found = firstOf([ofDoubles(2), ofDoubles(16)]) ?? (isHidden() ? firstOf([ofDoubles(16)], true) : undefined);
  if (found || !isSinglePrecision(structure)) return found;
  const diagonal = diagonalOf(H);
  const ofSingles = (count: (terms: number) => number) => (j: number) =>
    ofDoubles(16)(j) + (settings.SINGLE_UNIT * count(terms[j]) * Math.abs(diagonal[j])) / pivotSizes[j];
  // Errors of either sign in the entries of a row add up like the root of their number.
  const single = firstOf([ofSingles((count) => 2 * Math.sqrt(count)), ofSingles((count) => count)]);
  return single && { ...single, isSingle: true };
}

/**
 * Whether the entries of H are single-precision numbers that use all their digits, as whole numbers and halves do not.
 */
const isSinglePrecision = once(({ H }: Structure): boolean => {
  const fits = (entry: number, bits: number): boolean =>
    Number.isInteger(entry * normaliser(Math.abs(entry)) * 2 ** (bits - 1));
  // Off the diagonal, the symmetric part may be the mean of two such numbers.
  if (!H.values.every((entry) => fits(entry, 26)) || !diagonalOf(H).every((entry) => fits(entry, 24))) return false;
  // Of numbers that were rounded to 24 bits, only one in sixteen fits in 20.
  const count = (isCounted: (entry: number) => boolean): number =>
    H.values.reduce((sum, entry) => sum + Number(isCounted(entry)), 0);
  return 4 * count((entry) => !fits(entry, 20)) > count((entry) => entry !== 0);
});

/** The connected parts of H that have a row which is not clearly dominant. */
function hardBlocks(structure: Structure): Int32Array[] {
  const { n, H } = structure;
  if (H.isFull && n > settings.SMALL_BLOCK) {
    const diagonal = diagonalOf(H);
    return [
      variablesWhere(
        structure,
        (j) => isLive(structure, j) && (diagonal[j] !== 0 || largest(H.values, j * n, j * n + n) > 0),
      ),
    ];
  }
  const { index, stride } = rowIndices(H);
  const isSeen = new Uint8Array(n);
  const queue = new Int32Array(n);
  const blocks = new Array<Int32Array>();
  for (let root = 0, end = 0; root < n; root++) {
    if (isSeen[root] || !isLive(structure, root)) continue;
    const first = end;
    isSeen[(queue[end++] = root)] = 1;
    let isHard = false;
    for (let next = first; next < end; next++) {
      const j = queue[next];
      let diagonal = 0;
      let others = 0;
      for (let p = H.colPtr[j]; p < H.colPtr[j + 1]; p++) {
        const i = index[p - stride * j];
        if (H.values[p] === 0 || !isLive(structure, i)) continue;
        if (i === j) diagonal = H.values[p];
        else others += Math.abs(H.values[p]);
        if (!isSeen[i]) isSeen[(queue[end++] = i)] = 1;
      }
      isHard ||= !(diagonal >= (1 + settings.CLEARLY_DOMINANT) * others);
    }
    if (isHard) blocks.push(queue.subarray(first, end).sort());
  }
  return blocks;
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
