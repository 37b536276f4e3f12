// Upper bounds on the 2-norms of matrices: R7 in docs/proofs/.
import { zeros } from './allocate.js';
import type { ExactMatrix } from './assemble.js';
import { addSizes, addTransposedSizes, columnSquares, type Csc } from './csc.js';
import * as passes from './machine/passes.js';
import { normUp, sumUp, up } from './rounding.js';
import { once } from './steps.js';
import { largest } from './vector.js';

/** For the part of M that is not in its `values`, by way of the Frobenius norm. */
export function restNorm({ rest }: ExactMatrix): number {
  // Entries may repeat, so add their sizes up before squaring.
  return rest ? normUp(columnSums(rest)) : 0;
}

export function symmetricNormBound(H: ExactMatrix): number {
  return H.values.length === 0 ? 0 : up(largest(columnSums(H)) + restNorm(H));
}

/** The less of the Frobenius norm and √(‖M‖₁‖M‖∞). */
export function normBound(M: ExactMatrix): number {
  if (M.values.length === 0) return 0;
  const rowSum = sumUp(largest(addSizes(zeros(M.rows), M, zeros(M.cols).fill(1))), M.cols);
  return up(Math.min(normUp(M.values), up(Math.sqrt(up(rowSum * largest(columnSums(M)))))) + restNorm(M));
}

/** At least the sum of the sizes of the entries in each column. */
function columnSums(M: Csc): Float64Array {
  const { rows, cols, colPtr } = M;
  const sums = addTransposedSizes(zeros(cols), M, zeros(rows).fill(1));
  passes.columnSumsUp(0, cols, sums, colPtr, colPtr.subarray(1), 0);
  return sums;
}

/** For a matrix whose entries no longer change. */
export const squaresOf = once<Csc, Float64Array>(columnSquares);

/** R3: at least the Euclidean norm of each column. `lost` bounds the norm of what doubles could not hold. */
export function columnNorms(M: Csc, lost: number): Float64Array {
  const squares = squaresOf(M);
  const norms = zeros(M.cols);
  passes.rootsUp(0, M.cols, norms, squares, M.rows, lost);
  return norms;
}
