// A power of two for each variable, so that a problem is as easy in one set of units as in another.
// Any choice gives true bounds: P0 in docs/proofs/ checks that the scaling rounds nothing.
import { copyOf, integers, zeros } from '../linalg/allocate.js';
import { overlay } from '../linalg/assemble.js';
import { type CgSystem, conjugateGradients } from '../linalg/conjugate-gradients.js';
import { addProduct, addTransposedProduct, columnSquares, type Csc, multiples, withValues } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { keep } from '../linalg/machine/products.js';
import { powerOfTwo } from '../linalg/rational-dyadic.js';
import { complete } from '../linalg/steps.js';
import { largest, leastOf, plus, productsOf, sizesOf } from '../linalg/vector.js';
import { diagonalOfCurvature } from './quadratic.js';
import type { CheckedModel } from './types.js';

/** Units that differ by less than this power of two gain little, and a radius pays for their spread. */
const LEAST_SPREAD = 8;
/** Products of two units stay far inside the range of doubles. */
const MOST_POWER = 300;
/** The powers are rounded in the end, so the least squares need few digits. */
const TOLERANCE = 2 ** -8;
const MOST_STEPS = 50;

/**
 * Curtis and Reid's scaling: least squares on the logarithms of the entries of M, with a row more for the roots of the
 * curvature, and another for the costs of the variables that have none. Undefined for a problem that is well scaled.
 */
export function unitsOf({ n, quadratic, v, penalties }: CheckedModel, M: Csc): Float64Array | undefined {
  const curvature = sizesOf(diagonalOfCurvature(quadratic));
  // Where curvature is missing, the columns of D give the variables their sizes, as those of F would.
  if (leastOf(curvature) === 0) for (const { D } of penalties) curvature.set(plus(curvature, columnSquares(D)));
  const least = leastOf(curvature);
  if (least > 0 && largest(curvature) <= 4 ** LEAST_SPREAD * least) return undefined;

  const colPtr = multiples(n + 1, 1);
  const [rowIdx, values] = [integers(n), copyOf(v)];
  for (let j = 0; j < n; j++) {
    if (!(curvature[j] > 0 && curvature[j] < Infinity)) continue;
    rowIdx[j] = 1;
    values[j] = Math.sqrt(curvature[j]);
  }
  const ofObjective = { rows: 2, cols: n, colPtr, rowIdx, values };
  // Where every variable has curvature, that alone gives about the best λ.
  const powers = columnPowers(least > 0 ? ofObjective : overlay(M.rows + 2, [ofObjective, M], [0, 2]));
  if (!(largest(plus(powers, zeros(n).fill(leastOf(powers)), -1)) > LEAST_SPREAD)) return undefined;
  return powers.map((power) => powerOfTwo(Math.round(Math.min(Math.max(power, -MOST_POWER), MOST_POWER))));
}

/** The c that minimises Σ (log₂|entry| + rᵢ + cⱼ)², by conjugate gradients with r eliminated. */
function columnPowers(M: Csc): Float64Array {
  const { rows, cols, colPtr, rowIdx, values } = M;
  const W = withValues(M, zeros(values.length));
  const [rowWeights, rowSums, weights, sums] = [rows, rows, cols, cols].map(zeros);
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      if (values[p] === 0) continue;
      const i = rowIdx[p];
      // The curvature counts for as much as the rest of its column.
      const weight = (W.values[p] = i === 1 ? colPtr[j + 1] - p - 1 || 1 : 1);
      const term = weight * Math.log2(Math.abs(values[p]));
      rowWeights[i] += weight;
      rowSums[i] += term;
      weights[j] += weight;
      sums[j] -= term;
    }
  }
  keep(W);
  const [rowInverses, inverses] = [rowWeights, weights].map(inversesOf);
  const means = zeros(rows);
  const addRowMeans = (out: Float64Array, totals: Float64Array): Float64Array => {
    productsOf(rowInverses, totals, means);
    return addTransposedProduct(out, W, means);
  };
  const system: CgSystem = {
    multiply(out, c) {
      productsOf(weights, c, out);
      addRowMeans(out, addProduct(means.fill(0), W, c, -1));
    },
    precondition: (out, r) => productsOf(inverses, r, out),
    isDone: (_, count, change) => count >= MOST_STEPS || largest(change) <= TOLERANCE,
  };
  return complete(conjugateGradients(system, addRowMeans(sums, rowSums))).d;
}

function inversesOf(weights: Float64Array): Float64Array {
  const inverses = zeros(weights.length);
  passes.inversesOf(0, weights.length, inverses, weights);
  return inverses;
}
