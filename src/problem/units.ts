// A power of two for each variable, so that a problem is as easy in one set of units as in another.
// Any choice gives true bounds: P0 in docs/proofs.md checks that the scaling rounds nothing.
import { overlay } from '../linalg/assemble.js';
import { type CgSystem, conjugateGradients } from '../linalg/conjugate-gradients.js';
import { addProduct, addTransposedProduct, type Csc } from '../linalg/csc.js';
import { createJacobi } from '../linalg/preconditioners.js';
import { powerOfTwo } from '../linalg/rational-dyadic.js';
import { complete } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { diagonalOfCurvature } from './quadratic.js';
import type { Model } from './types.js';

/** Units that differ by less than this power of two gain little, and a radius pays for their spread. */
const LEAST_SPREAD = 8;
/** Products of two units stay far inside the range of doubles. */
const MOST_POWER = 300;
/** The powers are rounded in the end, so the least squares need few digits. */
const [TOLERANCE, MOST_STEPS] = [2 ** -8, 100];

/**
 * Curtis and Reid's scaling: least squares on the logarithms of the entries of M, with a row more for the roots of the
 * curvature, and another for the costs of the variables that have none. Undefined for a problem that is well scaled.
 */
export function unitsOf({ n, quadratic, v }: Model, M: Csc): Float64Array | undefined {
  const curvature = diagonalOfCurvature(quadratic).map(Math.abs);
  const isCurved = (j: number): boolean => curvature[j] > 0 && curvature[j] < Infinity;
  const least = curvature.reduce((lowest, entry) => Math.min(lowest, entry), Infinity);
  if (least > 0 && largest(curvature) <= 4 ** LEAST_SPREAD * least) return undefined;

  const colPtr = new Int32Array(n + 1).map((_, j) => j);
  const rowIdx = new Int32Array(n).map((_, j) => Number(isCurved(j)));
  const values = v.map((cost, j) => (isCurved(j) ? Math.sqrt(curvature[j]) : cost));
  const entries = overlay(M.rows + 2, [{ rows: 2, cols: n, colPtr, rowIdx, values }, M], [0, 2]);
  const powers = columnPowers(entries);
  const [low, high] = [Math.min, Math.max].map((pick) => powers.reduce((best, power) => pick(best, power)));
  if (!(high - low > LEAST_SPREAD)) return undefined;
  return powers.map((power) => powerOfTwo(Math.round(Math.min(Math.max(power, -MOST_POWER), MOST_POWER))));
}

/** The c that minimises Σ (log₂|entry| + rᵢ + cⱼ)², by conjugate gradients with r eliminated. */
function columnPowers({ rows, cols, colPtr, rowIdx, values }: Csc): Float64Array {
  const weights = values.map((entry) => Number(entry !== 0));
  // The curvature counts for as much as the rest of its column.
  for (let j = 0; j < cols; j++)
    if (rowIdx[colPtr[j]] === 1) weights[colPtr[j]] = Math.max(1, colPtr[j + 1] - colPtr[j] - 1);
  const pattern = { rows, cols, colPtr, rowIdx, values: weights };
  const logarithms = {
    ...pattern,
    values: values.map((entry, p) => weights[p] && weights[p] * Math.log2(Math.abs(entry))),
  };
  const rowSums = (B: Csc): Float64Array => addProduct(new Float64Array(rows), B, new Float64Array(cols).fill(1));
  const columnSums = (B: Csc): Float64Array =>
    addTransposedProduct(new Float64Array(cols), B, new Float64Array(rows).fill(1));
  const [inRow, inColumn] = [rowSums(pattern), columnSums(pattern)];
  const addRowMeans = (out: Float64Array, sums: Float64Array, sign: number): Float64Array =>
    addTransposedProduct(
      out,
      pattern,
      sums.map((sum, i) => sum / (inRow[i] || 1)),
      sign,
    );
  const system: CgSystem = {
    multiply(out, c) {
      for (let j = 0; j < cols; j++) out[j] = inColumn[j] * c[j];
      addRowMeans(out, addProduct(new Float64Array(rows), pattern, c), -1);
    },
    precondition: createJacobi(inColumn.map((count) => 1 / (count || 1))),
    isDone: (r, count) => count >= MOST_STEPS || r.every((entry, j) => Math.abs(entry) <= TOLERANCE * inColumn[j]),
  };
  const rhs = addRowMeans(
    columnSums(logarithms).map((sum) => -sum),
    rowSums(logarithms),
    1,
  );
  return complete(conjugateGradients(system, rhs)).d;
}
