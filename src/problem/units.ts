// A power of two for each variable, so that a problem is as easy in one set of units as in another.
// Any choice gives true bounds: P0 in docs/proofs.md checks that the scaling rounds nothing.
import { overlay } from '../linalg/assemble.js';
import { type Csc, multiples } from '../linalg/csc.js';
import { powerOfTwo } from '../linalg/rational-dyadic.js';
import { largest } from '../linalg/vector.js';
import { diagonalOfCurvature } from './quadratic.js';
import type { CheckedModel } from './types.js';

/** Units that differ by less than this power of two gain little, and a radius pays for their spread. */
const LEAST_SPREAD = 8;
/** Products of two units stay far inside the range of doubles. */
const MOST_POWER = 300;
/** The powers are rounded in the end, so the least squares need few digits. */
const TOLERANCE = 2 ** -8;
const MOST_SWEEPS = 200;

/**
 * Curtis and Reid's scaling: least squares on the logarithms of the entries of M, with a row more for the roots of the
 * curvature, and another for the costs of the variables that have none. Undefined for a problem that is well scaled.
 */
export function unitsOf({ n, quadratic, v }: CheckedModel, M: Csc): Float64Array | undefined {
  const curvature = diagonalOfCurvature(quadratic).map(Math.abs);
  const isCurved = (j: number): boolean => curvature[j] > 0 && curvature[j] < Infinity;
  const least = curvature.reduce((lowest, entry) => Math.min(lowest, entry), Infinity);
  if (least > 0 && largest(curvature) <= 4 ** LEAST_SPREAD * least) return undefined;

  const colPtr = multiples(n + 1, 1);
  const rowIdx = new Int32Array(n).map((_, j) => Number(isCurved(j)));
  const values = v.map((cost, j) => (isCurved(j) ? Math.sqrt(curvature[j]) : cost));
  const ofObjective = { rows: 2, cols: n, colPtr, rowIdx, values };
  // Where every variable has curvature, that alone gives about the best λ.
  const powers = columnPowers(least > 0 ? ofObjective : overlay(M.rows + 2, [ofObjective, M], [0, 2]));
  const [low, high] = [Math.min, Math.max].map((pick) => powers.reduce((best, power) => pick(best, power)));
  if (!(high - low > LEAST_SPREAD)) return undefined;
  return powers.map((power) => powerOfTwo(Math.round(Math.min(Math.max(power, -MOST_POWER), MOST_POWER))));
}

/** The c that minimises Σ (log₂|entry| + rᵢ + cⱼ)², by fitting the rows and the columns in turn. */
function columnPowers({ rows, cols, colPtr, rowIdx, values }: Csc): Float64Array {
  const logarithms = values.map((entry) => Math.log2(Math.abs(entry)));
  const ofRows = new Float64Array(rows);
  const ofColumns = new Float64Array(cols);
  /** Gives the largest change. */
  function fit(powers: Float64Array): number {
    const sums = new Float64Array(powers.length);
    const weights = new Float64Array(powers.length);
    for (let j = 0; j < cols; j++) {
      for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
        if (values[p] === 0) continue;
        const i = rowIdx[p];
        const at = powers === ofRows ? i : j;
        // The curvature counts for as much as the rest of its column.
        const weight = i === 1 ? colPtr[j + 1] - p - 1 || 1 : 1;
        sums[at] += weight * (logarithms[p] + ofRows[i] + ofColumns[j]);
        weights[at] += weight;
      }
    }
    const changes = sums.map((sum, at) => sum / (weights[at] || 1));
    changes.forEach((change, at) => (powers[at] -= change));
    return largest(changes);
  }
  for (let sweep = 0; sweep < MOST_SWEEPS && fit(ofRows) + fit(ofColumns) > TOLERANCE;) sweep++;
  return ofColumns;
}
