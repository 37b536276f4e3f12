import { flags, zeros } from '../linalg/allocate.js';
import * as passes from '../linalg/machine/passes.js';
import { once } from '../linalg/steps.js';
import type { Csc } from '../linalg/types.js';
import { countNonZeros, plus, sizesOf } from '../linalg/vector.js';
import type { Structure } from '../problem/form.js';
import { unknownsOf } from '../problem/kkt-triangle.js';
import { curvatureDiagonal } from '../problem/objective.js';

/**
 * The natural size of each pivot of the KKT matrix, by which regularisation and shifts are measured: |H_jj| and the
 * parabolas of the penalties for a variable, and Σ M_kj² / |H_jj| for a row. A variable without curvature of its own inherits it through its rows.
 */
export const pivotSizesOf = once((structure: Structure): Float64Array => {
  const { n, size, M, rows, compliance } = structure;
  const pivotSizes = zeros(size);
  pivotSizes.set(sizesOf(curvatureDiagonal(structure)));
  const [ofVariables, ofRows] = [pivotSizes.subarray(0, n), pivotSizes.subarray(n)];
  if (compliance)
    ofVariables.set(plus(ofVariables, softSquares(M, softnessOf(compliance, flags(size).fill(1)).subarray(n))));
  const isIn = unknownsOf(structure);
  const fillRows = (): void => ofRows.set(softSquares(rows, softnessOf(ofVariables, isIn)));
  const ones = zeros(size).fill(1);
  if (countNonZeros(ofVariables) < n) {
    fillRows();
    passes.orElse(0, n, pivotSizes, softSquares(M, softnessOf(ofRows, isIn.subarray(n))));
    passes.orElse(0, n, pivotSizes, ones);
  }
  fillRows();
  passes.orElse(n, size, pivotSizes, ones);
  return pivotSizes;
});

/** The reciprocal of each size that is marked and above 0, and otherwise 0. */
function softnessOf(sizes: Float64Array, isIn: Uint8Array): Float64Array {
  const softness = zeros(sizes.length);
  passes.softnessOf(0, sizes.length, softness, sizes, isIn);
  return softness;
}

/** For each column of a sparse B, the sum of its squares, each times the softness of its row. */
function softSquares(B: Csc, softness: Float64Array): Float64Array {
  const sums = zeros(B.cols);
  passes.softSquares(0, B.cols, sums, B, softness);
  return sums;
}
