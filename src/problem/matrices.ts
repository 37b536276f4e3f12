import { zeros } from '../linalg/allocate.js';
import { type ExactMatrix, stackRows } from '../linalg/assemble.js';
import { copyOfMatrix, transpose } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { keep } from '../linalg/machine/products.js';
import { columnNorms, normBound, restNorm, symmetricNormBound } from '../linalg/norms.js';
import { up } from '../linalg/rounding.js';
import { largest, productsOf, ratiosOf } from '../linalg/vector.js';
import { findParallelRows, type ParallelRow } from './parallel-rows.js';
import { toNormalisers, toQuadratic, unscaled } from './quadratic.js';
import type { CheckedModel, Names, Quadratic } from './types.js';
import { unitsOf } from './units.js';

/**
 * The matrices of a problem, scaled exactly by powers of two, with A, C and each D stacked as M. Constraints share one
 * numbering: k < n is the bound on x[k], and k ≥ n is row k − n of M.
 */
export interface Matrices {
  readonly n: number;
  /** n plus the number of rows. */
  readonly size: number;
  /** The rows of M that came from A. */
  readonly rowsOfA: number;
  /** The constraints from this one on are the rows of the penalties. */
  readonly firstOfD: number;
  readonly liftedFrom?: CheckedModel;
  /** The same for all problems that `with` has made from one another. */
  readonly family: object;
  readonly H: ExactMatrix;
  readonly F: ExactMatrix;
  readonly M: ExactMatrix;
  /** M', so that a column of this is a row of M. */
  readonly rows: ExactMatrix;
  readonly objectiveScale: number;
  /** What each constraint was multiplied by. For k < n, that is also what the variable was multiplied by. */
  readonly scale: Float64Array;
  /** 1 / scale for the variables. Absent where they are the user's own. */
  readonly unit?: Float64Array;
  /** A distance in the user's units is at most this times that in the scaled variables. */
  readonly largestUnit: number;
  /** At least the Euclidean norm of each constraint's row. */
  readonly rowNorm: Float64Array;
  /** At least ‖H + F'F‖₂, and ‖F‖₂. */
  readonly hNorm: number;
  readonly fNorm: number;
  readonly parallel: readonly ParallelRow[];
  readonly names?: Names;
}

/** P0 in docs/proofs/: scales the variables, unless they are well scaled already or that would round an entry. */
export function matricesInUnits(model: CheckedModel): Matrices | undefined {
  const stacked = stack(model);
  const unit = unitsOf(model, stacked);
  if (!unit) return undefined;
  const { quadratic } = model;
  const H = scaleEntries(quadratic.H, unit, unit);
  const F = scaleEntries(quadratic.F, undefined, unit);
  const M = scaleEntries(stacked, undefined, unit);
  if (!H || !F || !M) return undefined;
  const again = toQuadratic(H, F);
  const scale = again.scale * quadratic.scale;
  return scale >= 2 ** -1000 && scale <= 2 ** 1000 ? withScaledRows(model, { ...again, scale }, M, unit) : undefined;
}

/** P0 in the user's own variables. */
export function scaledMatrices(model: CheckedModel): Matrices | undefined {
  return withScaledRows(model, model.quadratic, stack(model));
}

/** Brings the largest entry of each row into [1, 2). Undefined if that would round an entry. */
function withScaledRows(
  model: CheckedModel,
  quadratic: Quadratic,
  M: ExactMatrix,
  unit?: Float64Array,
): Matrices | undefined {
  const scale = zeros(model.n + M.rows).fill(1, 0, model.n);
  if (unit) scale.set(ratiosOf(scale.subarray(0, model.n), unit));
  const rowScale = scale.subarray(model.n);
  passes.largestInRows(0, M.cols, rowScale, M);
  toNormalisers(rowScale);
  const scaledM = scaleEntries(M, rowScale);
  return scaledM && describe(model, quadratic, scaledM, scale, unit);
}

/** For data so near the ends of the range of doubles that scaling would round it. */
export function unscaledMatrices(model: CheckedModel): Matrices {
  const M = stack(model);
  return describe(model, unscaled(model.quadratic), M, zeros(model.n + M.rows).fill(1));
}

/** value · scale for a power of two, or NaN where that is not exact. */
export function scaleExactly(value: number, scale: number): number {
  const scaled = value * scale;
  return scaled / scale === value ? scaled : NaN;
}

const stack = ({ A, C, penalties }: CheckedModel): ExactMatrix => stackRows([A, C, ...penalties.map(({ D }) => D)]);

/** A copy with its rows and its columns multiplied by powers of two. Undefined if that would round an entry. */
export function scaleEntries(M: ExactMatrix, ofRows?: Float64Array, ofColumns?: Float64Array): ExactMatrix | undefined {
  const result = copyOfMatrix(M);
  passes.scaleEntries(0, M.cols, result, ofRows ?? zeros(M.rows).fill(1), ofColumns ?? zeros(M.cols).fill(1));
  if (Number.isNaN(largest(result.values))) return undefined;
  const rest = M.rest && scaleEntries(M.rest, ofRows, ofColumns);
  return M.rest && !rest ? undefined : Object.assign(result, { rest });
}

/** The user's x in the scaled variables. It is x itself where those are the same. */
export function toScaled({ unit }: Matrices, x: Float64Array): Float64Array {
  return unit ? ratiosOf(x, unit) : x;
}

/** The other way. */
export function fromScaled({ unit }: Matrices, x: Float64Array): Float64Array {
  return unit ? productsOf(x, unit) : x;
}

function describe(
  model: CheckedModel,
  quadratic: Quadratic,
  M: ExactMatrix,
  scale: Float64Array,
  unit?: Float64Array,
): Matrices {
  const { n, A, C } = model;
  const firstOfD = n + A.rows + C.rows;
  const { H, F, scale: objectiveScale } = quadratic;
  const rows = Object.assign(transpose(M), { rest: M.rest && transpose(M.rest) });
  [H, F, M, rows].forEach(keep);
  const rowNorm = zeros(scale.length).fill(1);
  rowNorm.set(columnNorms(rows, restNorm(M)), n);
  const fNorm = normBound(F);
  const hNorm = up(symmetricNormBound(H) + up(fNorm * fNorm));
  const parallel = findParallelRows(rows, firstOfD - n);
  return {
    n,
    size: scale.length,
    rowsOfA: A.rows,
    firstOfD,
    liftedFrom: model.liftedFrom,
    family: model.family ?? model.quadratic,
    H,
    F,
    M,
    rows,
    objectiveScale,
    scale,
    unit,
    largestUnit: unit ? largest(unit) : 1,
    rowNorm,
    hNorm,
    fNorm,
    parallel,
    names: model.names,
  };
}
