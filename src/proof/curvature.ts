// Curvature bounds, which are lower bounds on the least eigenvalue: E2, E3 and E6 in docs/proofs/.
import { copyOfIntegers, flags, zeros } from '../linalg/allocate.js';
import { forEachTerm } from '../linalg/assemble.js';
import { type Csc, multiples, rowIndices } from '../linalg/csc.js';
import { exactSum } from '../linalg/double-double.js';
import { proveInertia } from '../linalg/inertia.js';
import { createLdl, type Ldl } from '../linalg/ldl.js';
import * as passes from '../linalg/machine/passes.js';
import { listNonZeros, marks } from '../linalg/marks.js';
import { restNorm } from '../linalg/norms.js';
import { down, TINY, up } from '../linalg/rounding.js';
import type { Steps } from '../linalg/steps.js';
import { clamped, gather, leastOf, scaled, scatter } from '../linalg/vector.js';
import type { Claim } from '../problem/claim.js';
import type { StandardForm, Structure } from '../problem/form.js';
import type { KktLayout } from '../problem/kkt-layout.js';
import { unknownsOf } from '../problem/kkt-triangle.js';
import type { Assumption } from '../problem/types.js';

interface CurvatureData {
  structure: Structure;
  variables: Readonly<Int32Array>;
  least: number;
  /**
   * Where `least` is negative: for each variable, a δⱼ from 0 to −least, such that the left side is also at least
   * −Σ δⱼdⱼ².
   */
  rise?: Readonly<Float64Array>;
  /** One for each row of M. Absent where all are 0. */
  weight?: Readonly<Float64Array>;
  /** Whether ‖Fd‖² is needed on the left. */
  needsF?: boolean;
  /** Whether it holds only for the d that keep the equalities, with no weights to be had. */
  needsEqualities?: boolean;
  /** The user's assumption that it rests on, if any. It serves only for a problem with this assumption. */
  assume?: Assumption;
}

/**
 * That d'Hd + ‖Fd‖² + Σ weightᵢ(Mᵢd)² ≥ least·‖d‖² for every d that is 0 outside `variables`. If `isGlobal`, those
 * are all that are not fixed, and only equalities have weights: a positive `least` is then 1/λ, and any other is −δ.
 * If `isEverywhere`, they are all variables, and no row has a weight.
 */
export type CurvatureBound = Claim<CurvatureData & { isGlobal: boolean; isEverywhere: boolean }>;

/**
 * Gershgorin's bound is given up where it is further below 0 than this share of the diagonal, which rounding explains.
 */
const GERSHGORIN_ROUNDING = 2 ** -40;

/** With no variable, any curvature bound is true. */
const NO_LIMIT = 1 / TINY;

export function claimCurvature(data: CurvatureData): CurvatureBound | undefined {
  const { structure, variables, weight, least } = data;
  const { n, size } = structure;
  const isIn = marks(n, variables);
  // Of the unknowns of the equalities' system, every variable must be among these, and every row with a weight.
  const isUnknown = unknownsOf(structure);
  const isGlobal =
    passes.countUncovered(0, n, isUnknown, isIn, 0) === 0 &&
    (!weight || passes.countUnmarked(0, size - n, weight, isUnknown.subarray(n), 0) === 0);
  const isEverywhere = !weight && !data.needsEqualities && !isIn.includes(0);
  return Number.isFinite(least)
    ? (Object.assign({}, data, { variables: copyOfIntegers(variables), isGlobal, isEverywhere }) as CurvatureBound)
    : undefined;
}

export function isAbout({ structure, assume }: CurvatureBound, form: StandardForm): boolean {
  return structure === form.structure && (!assume || assume === form.model.assume);
}

/** P5: the paper's λ in the user's units, from a proved global curvature bound. */
export function lambdaFrom(structure: Structure, curvature: CurvatureBound | undefined): number {
  if (curvature?.structure !== structure || curvature.assume || !curvature.isGlobal || !(curvature.least > 0))
    return Infinity;
  return up(up(up(1 / curvature.least) * structure.objectiveScale) * (structure.largestUnit * structure.largestUnit));
}

/** The curvature bound that the user vouches for. */
export function assumedCurvature({ structure, model }: StandardForm): CurvatureBound | undefined {
  const given = model.assume?.leastEigenvalue;
  if (given === undefined || structure.unit) return undefined;
  const variables = multiples(structure.n, 1);
  const least = Math.max(0, down(Math.min(given * structure.objectiveScale, NO_LIMIT)));
  return claimCurvature({ structure, variables, least, needsF: true, assume: model.assume });
}

/** E2: Gershgorin's bound for H on some variables, scaled by the positive `w` if given. Undefined if far below 0. */
export function gershgorinBound(
  structure: Structure,
  variables: Int32Array,
  w?: Float64Array,
): CurvatureBound | undefined {
  const { n, H } = structure;
  const given = w ? gather(zeros(variables.length), w, variables) : zeros(variables.length).fill(1);
  if (!(leastOf(given) > 0)) return undefined;
  const scale = scatter(zeros(n), given, variables);
  const { rest } = H;
  const unseen = rest && scale.map((entry, j) => entry && sizeOfColumn(rest, j, scale));
  const bounds = zeros(n);
  const doubts = flags(n);
  if (passes.gershgorinBounds(0, n, bounds, doubts, H, scale, unseen, GERSHGORIN_ROUNDING, 0) !== 0) return undefined;
  if (!w) {
    passes.settleDoubts(0, n, bounds, doubts);
    // Once a row is below 0 for sure, no exact sum is worth its cost.
    for (let j = doubts.indexOf(2); j >= 0 && isDominant(structure, j, scale); j = doubts.indexOf(2, j + 1))
      bounds[j] = 0;
  }
  const least = Math.min(NO_LIMIT, leastOf(bounds));
  return claimCurvature({ structure, variables, least, rise: least < 0 ? clamped(scaled(bounds, -1)) : undefined });
}

/** E10: adds to a curvature bound for H alone what the rows of F that have one entry give to every variable. */
export function withSingleRows(ofH: CurvatureBound): CurvatureBound | undefined {
  const { structure, variables, needsF } = ofH;
  const { F } = structure;
  if (needsF || F.isFull || F.rest) return undefined;
  const lengths = new Int32Array(F.rows);
  for (const i of F.rowIdx) lengths[i]++;
  let least = NO_LIMIT;
  for (const j of variables) {
    let most = 0;
    for (let p = F.colPtr[j]; p < F.colPtr[j + 1]; p++)
      if (lengths[F.rowIdx[p]] === 1) most = Math.max(most, Math.abs(F.values[p]));
    least = Math.min(least, down(most * most));
  }
  least = down(ofH.least + least);
  return least > 0 ? claimCurvature({ ...ofH, least, rise: undefined, needsF: true }) : undefined;
}

/** At least the sum of the sizes in column j, each times its weight. It is 0 only if the sum is. */
function sizeOfColumn(B: Csc, j: number, weight: Float64Array): number {
  let sum = 0;
  forEachTerm(B, j, (i, value) => weight[i] > 0 && (sum = up(sum + up(Math.abs(value) * weight[i]))));
  return sum;
}

/** E2 where rounding cannot decide: whether the diagonal entry is at least the sum of the sizes of the others. */
function isDominant({ H }: Structure, j: number, isIn: Float64Array): boolean {
  const { index, stride } = rowIndices(H);
  const terms: number[] = [];
  for (let p = H.colPtr[j]; p < H.colPtr[j + 1]; p++) {
    const i = index[p - stride * j];
    if (isIn[i]) terms.push(i === j ? H.values[p] : -Math.abs(H.values[p]));
  }
  const parts = exactSum(terms);
  return parts.every(Number.isFinite) && (parts.at(-1) ?? 0) >= 0;
}

export interface CurvatureAttempt {
  curvature?: CurvatureBound;
  /** How much of each member's shift rounding took away. */
  margin?: Float64Array;
  /** The factors, which may guide the next attempt. */
  ldl: Ldl;
}

/** E3: gives a function that takes so much from the diagonal entry of each member, and proves what it can. */
export function boundsByInertia(
  layout: KktLayout,
  isPrecise = false,
): (taken: Float64Array) => Steps<CurvatureAttempt> {
  const { structure, variables, constraints, matrix, blocks } = layout;
  const { H, F, M, fNorm } = structure;
  const ldl = createLdl(matrix.symbolic, isPrecise);
  const ofF = matrix.gram ? up(2 * fNorm * restNorm(F)) : blocks === 'full' ? restNorm(F) : 0;
  const unseen = up(up(restNorm(H) + (constraints > variables ? restNorm(M) : 0)) + ofF);
  const prover = { layout, ldl, unseen, isBusy: false };
  return (taken) => attemptWith(prover, taken);
}

interface Prover {
  readonly layout: KktLayout;
  readonly ldl: Ldl;
  /** At least the norm of what doubles could not hold of the matrix. */
  readonly unseen: number;
  isBusy: boolean;
}

function* attemptWith(prover: Prover, taken: Float64Array): Steps<CurvatureAttempt> {
  const { layout, ldl, unseen } = prover;
  const { structure, members, variables, constraints, matrix, blocks } = layout;
  const { n, size, compliance } = structure;
  // Two attempts at once would write into the same factors.
  if (prover.isBusy) return { ldl };
  prover.isBusy = true;
  // The margins include `unseen`, so each shift has to leave room for it.
  const shift = zeros(members.length);
  passes.shiftsWithRoom(0, members.length, shift, taken, 2 * unseen);
  const inertia = yield* proveInertia(matrix, ldl, shift, unseen, variables);
  prover.isBusy = false;
  if (blocks === 'rows' || !inertia) return { ldl };
  const { margin } = inertia;
  const [listed, rows] = [members.subarray(0, variables), members.subarray(variables, constraints)];
  const softness = compliance && zeros(members.length);
  if (softness) gather(softness.subarray(variables), compliance, rows);
  const left = zeros(members.length);
  passes.shiftsLeft(0, members.length, left, shift, margin, softness);
  if (!(leastOf(left.subarray(variables)) > 0)) return { ldl, margin };
  const least = Math.min(NO_LIMIT, leastOf(left.subarray(0, variables)));
  const rise = least < 0 ? scatter(zeros(n), clamped(scaled(left, -1)), listed) : undefined;
  passes.inversesUp(variables, constraints, left);
  const weight = rows.length > 0 ? scatter(zeros(size), left.subarray(variables), rows).subarray(n) : undefined;
  const needsF = members.length > constraints || !!matrix.gram;
  return {
    curvature: claimCurvature({ structure, variables: listed, least, rise, weight, needsF }),
    margin,
    ldl,
  };
}

/** E6: curvature bounds for the diagonal blocks of a block-diagonal H give one for the whole. */
export function joinBlocks(structure: Structure, parts: readonly CurvatureBound[]): CurvatureBound | undefined {
  const { n, H } = structure;
  const isOfHAlone = ({ weight, needsF, needsEqualities, assume }: CurvatureBound): boolean =>
    !weight && !needsF && !needsEqualities && !assume;
  if (!parts.every((part) => part.structure === structure && isOfHAlone(part))) return undefined;
  const least = parts.reduce((lowest, part) => Math.min(lowest, part.least), NO_LIMIT);
  const rise = least < 0 ? zeros(n) : undefined;
  // Each variable has the number of the last part that lists it, from 1 on.
  const partOf = zeros(n);
  parts.forEach(({ variables, rise: own }, part) => {
    scatter(partOf, zeros(variables.length).fill(part + 1), variables);
    if (rise) scatter(rise, gather(zeros(variables.length), own ?? zeros(n), variables), variables);
  });
  const variables = listNonZeros(partOf);
  // An entry that joins two parts shows in the columns of both, so the largest part need not be read.
  const sizes = parts.map((part) => part.variables.length);
  const skipped = 1 + sizes.indexOf(sizes.reduce((most, size) => Math.max(most, size), 0));
  const isApart = [H, H.rest].every((B) => !B || passes.checkApart(0, n, B, partOf, skipped, 0) === 0);
  return isApart ? claimCurvature({ structure, variables, least, rise }) : undefined;
}
