// Curvature bounds, which are lower bounds on the least eigenvalue: E2, E3 and E6 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import { forEachTerm } from '../linalg/assemble.js';
import { type Csc, multiples, rowIndices } from '../linalg/csc.js';
import { exactSum, sumError } from '../linalg/double-double.js';
import { proveInertia } from '../linalg/inertia.js';
import { createLdl, createPreciseLdl, type Ldl } from '../linalg/ldl.js';
import { restNorm } from '../linalg/norms.js';
import { down, sumUp, TINY, up } from '../linalg/rounding.js';
import type { Steps } from '../linalg/steps.js';
import { marks } from '../linalg/vector.js';
import type { Claim } from '../problem/claim.js';
import { EQUALITY, type StandardForm, isLive, type Structure } from '../problem/form.js';
import { type KktLayout } from '../problem/kkt-layout.js';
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
  const isIn = marks(structure.n, variables);
  let isGlobal = !weight?.some((entry, i) => entry !== 0 && structure.role[structure.n + i] !== EQUALITY);
  for (let j = 0; j < structure.n; j++) if (!isIn[j] && isLive(structure, j)) isGlobal = false;
  const isEverywhere = !weight && !data.needsEqualities && !isIn.includes(0);
  return Number.isFinite(least)
    ? (Object.assign({}, data, { variables: variables.slice(), isGlobal, isEverywhere }) as CurvatureBound)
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
  const { colPtr, values } = H;
  const { index, stride } = rowIndices(H);
  const scale = zeros(n);
  for (let i = 0; i < variables.length; i++)
    if (!((scale[variables[i]] = w ? w[variables[i]] : 1) > 0)) return undefined;
  let least = NO_LIMIT;
  let rise: Float64Array | undefined;
  for (let i = 0; i < variables.length; i++) {
    const j = variables[i];
    let diagonal = 0;
    let others = 0;
    let lost = 0;
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++) {
      const term = index[q] === j ? 0 : Math.abs(values[p]) * scale[index[q]];
      if (index[q] === j) diagonal = values[p];
      lost += Math.abs(sumError(others, term, others + term));
      others += term;
    }
    const unseen = H.rest ? sizeOfColumn(H.rest, j, scale) : 0;
    const off = sumUp(others, colPtr[j + 1] - colPtr[j]);
    let ofRow = down(diagonal - up((unseen === 0 ? off : up(off + unseen)) / scale[j]));
    if (!(ofRow >= -GERSHGORIN_ROUNDING * diagonal - 8 * TINY)) return undefined;
    const mayBeZero = ofRow < 0 && !w && least >= 0 && unseen === 0;
    if (mayBeZero && (lost === 0 ? diagonal >= others : isDominant(structure, j, scale))) ofRow = 0;
    if (ofRow < 0) (rise ??= zeros(n))[j] = -ofRow;
    least = Math.min(least, ofRow);
  }
  return claimCurvature({ structure, variables, least, rise });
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

/** E3: gives a function that subtracts a shift from each diagonal entry of the layout, and proves what it can. */
export function boundsByInertia(
  layout: KktLayout,
  isPrecise = false,
): (shiftOf: (k: number) => number) => Steps<CurvatureAttempt> {
  const { structure, members, variables, constraints, matrix, blocks } = layout;
  const { n, size, H, F, M, fNorm, compliance } = structure;
  const ldl = (isPrecise ? createPreciseLdl : createLdl)(matrix.symbolic);
  const ofF = matrix.gram ? up(2 * fNorm * restNorm(F)) : blocks === 'full' ? restNorm(F) : 0;
  const unseen = up(up(restNorm(H) + (constraints > variables ? restNorm(M) : 0)) + ofF);
  let isBusy = false;
  return function* (shiftOf) {
    // Two attempts at once would write into the same factors.
    if (isBusy) return { ldl };
    isBusy = true;
    // The margins include `unseen`, so each shift has to leave room for it.
    const shift = zeros(members.length);
    for (let i = 0; i < members.length; i++) {
      const taken = shiftOf(members[i]);
      shift[i] = -taken - Math.sign(taken) * 2 * unseen;
    }
    const inertia = yield* proveInertia(matrix, ldl, shift, unseen, variables);
    isBusy = false;
    if (blocks === 'rows' || !inertia) return { ldl };
    const { margin } = inertia;
    const weight = constraints > variables ? zeros(size - n) : undefined;
    let least = NO_LIMIT;
    let rise: Float64Array | undefined;
    for (let i = 0; i < members.length; i++) {
      const ofRow = compliance && i >= variables && i < constraints ? compliance[members[i]] : 0;
      const left = down((ofRow ? down(ofRow - shift[i]) : -shift[i]) - margin[i]);
      if (i < variables && left < 0) (rise ??= zeros(n))[members[i]] = -left;
      if (i < variables) least = Math.min(least, left);
      else if (!(left > 0)) return { ldl, margin };
      else if (weight && i < constraints) weight[members[i] - n] = up(1 / left);
    }
    const needsF = members.length > constraints || !!matrix.gram;
    return {
      curvature: claimCurvature({ structure, variables: members.subarray(0, variables), least, rise, weight, needsF }),
      margin,
      ldl,
    };
  };
}

/** E6: curvature bounds for the diagonal blocks of a block-diagonal H give one for the whole. */
export function joinBlocks(structure: Structure, parts: readonly CurvatureBound[]): CurvatureBound | undefined {
  const partOf = new Int32Array(structure.n).fill(-1);
  let isApart = parts.every((part) => part.structure === structure && !part.weight && !part.needsF && !part.assume);
  parts.forEach(({ variables }, part) => variables.forEach((j) => (partOf[j] = part)));
  const variables = multiples(structure.n, 1).filter((j) => partOf[j] >= 0);
  // An entry that joins two parts shows in the columns of both, so the largest part need not be read.
  const sizes = parts.map((part) => part.variables.length);
  const skipped = sizes.indexOf(sizes.reduce((most, size) => Math.max(most, size), 0));
  for (const j of variables) {
    if (partOf[j] !== skipped)
      forEachTerm(structure.H, j, (i) => (isApart &&= partOf[i] < 0 || partOf[i] === partOf[j]));
  }
  const least = parts.reduce((lowest, part) => Math.min(lowest, part.least), NO_LIMIT);
  const rise = least < 0 ? zeros(structure.n).map((_, j) => parts[partOf[j]]?.rise?.[j] ?? 0) : undefined;
  return isApart ? claimCurvature({ structure, variables, least, rise }) : undefined;
}
