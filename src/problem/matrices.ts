import { type ExactMatrix, overlay } from '../linalg/assemble.js';
import { transpose } from '../linalg/csc.js';
import { normBound, restNorm, symmetricNormBound } from '../linalg/norms.js';
import { rootUp, up } from '../linalg/rounding.js';
import { findParallelRows, type ParallelRow } from './parallel-rows.js';
import { normaliser, unscaled } from './quadratic.js';
import type { Model, Quadratic } from './types.js';

/**
 * The matrices of a problem, scaled exactly by powers of two, with A and C stacked as M. Constraints share one
 * numbering: k < n is the bound on x[k], and k ≥ n is row k − n of M.
 */
export interface Matrices {
  readonly n: number;
  /** n plus the number of rows. */
  readonly size: number;
  /** The rows of M that came from A. */
  readonly rowsOfA: number;
  readonly H: ExactMatrix;
  readonly F: ExactMatrix;
  readonly M: ExactMatrix;
  /** M', so that a column of this is a row of M. */
  readonly rows: ExactMatrix;
  readonly objectiveScale: number;
  /** What each constraint was multiplied by. */
  readonly scale: Float64Array;
  /** At least the Euclidean norm of each constraint's row. */
  readonly rowNorm: Float64Array;
  /** At least ‖H + F'F‖₂, and ‖F‖₂. */
  readonly hNorm: number;
  readonly fNorm: number;
  readonly parallel: readonly ParallelRow[];
}

/** P0 in docs/proofs.md: scales the largest entry of each row into [1, 2). Undefined if that would round an entry. */
export function scaledMatrices(model: Model): Matrices | undefined {
  const M = stack(model);
  const scale = new Float64Array(model.n + M.rows).fill(1, 0, model.n);
  const rowScale = scale.subarray(model.n);
  for (let p = 0; p < M.values.length; p++) {
    rowScale[M.rowIdx[p]] = Math.max(rowScale[M.rowIdx[p]], Math.abs(M.values[p]));
  }
  for (let i = 0; i < M.rows; i++) rowScale[i] = normaliser(rowScale[i]);
  const scaledM = scaleRows(M, rowScale);
  return scaledM && describe(model, model.quadratic, scaledM, scale);
}

/** For data so near the ends of the range of doubles that scaling would round it. */
export function unscaledMatrices(model: Model): Matrices {
  const M = stack(model);
  return describe(model, unscaled(model.quadratic), M, new Float64Array(model.n + M.rows).fill(1));
}

/** value · scale for a power of two, or NaN where that is not exact. */
export function scaleExactly(value: number, scale: number): number {
  const scaled = value * scale;
  return scaled / scale === value ? scaled : NaN;
}

function stack({ A, C }: Model): ExactMatrix {
  if (A.rows === 0) return C;
  if (C.rows === 0) return A;
  const rows = A.rows + C.rows;
  const M = overlay(rows, [A, C], [0, A.rows]);
  const rests = [A.rest, C.rest].filter((rest) => rest !== undefined);
  return rests.length === 0 ? M : { ...M, rest: overlay(rows, rests, [A.rest ? 0 : A.rows, A.rows]) };
}

function scaleRows(M: ExactMatrix, scale: Float64Array): ExactMatrix | undefined {
  const values = new Float64Array(M.values.length);
  for (let p = 0; p < values.length; p++) {
    values[p] = scaleExactly(M.values[p], scale[M.rowIdx[p]]);
    if (Number.isNaN(values[p])) return undefined;
  }
  const rest = M.rest && scaleRows(M.rest, scale);
  if (M.rest && !rest) return undefined;
  return { rows: M.rows, cols: M.cols, colPtr: M.colPtr, rowIdx: M.rowIdx, values, rest };
}

function describe(model: Model, quadratic: Quadratic, M: ExactMatrix, scale: Float64Array): Matrices {
  const { n } = model;
  const { H, F, scale: objectiveScale } = quadratic;
  const rows = { ...transpose(M), rest: M.rest && transpose(M.rest) };
  const rowNorm = new Float64Array(scale.length).fill(1);
  const lost = restNorm(M);
  for (let i = 0; i < M.rows; i++) {
    let sum = 0;
    for (let p = rows.colPtr[i]; p < rows.colPtr[i + 1]; p++) sum += rows.values[p] * rows.values[p];
    rowNorm[n + i] = up(rootUp(sum, n) + lost);
  }
  const fNorm = normBound(F);
  const hNorm = up(symmetricNormBound(H) + up(fNorm * fNorm));
  const parallel = findParallelRows(rows);
  return {
    n,
    size: scale.length,
    rowsOfA: model.A.rows,
    H,
    F,
    M,
    rows,
    objectiveScale,
    scale,
    rowNorm,
    hNorm,
    fNorm,
    parallel,
  };
}
