// The scale of the objective: P0 in docs/proofs/.
import { copyOf } from '../linalg/allocate.js';
import type { ExactMatrix } from '../linalg/assemble.js';
import { columnSquares, copyOfMatrix, diagonalOf } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { squaresOf } from '../linalg/norms.js';
import { largest, plus } from '../linalg/vector.js';
import type { Quadratic } from './types.js';

/** Each size gives way to the power of two that brings it into [1, 2), or to 1 if it is 0 or at the ends of the range. */
export function toNormalisers(sizes: Float64Array): Float64Array {
  passes.normalisers(0, sizes.length, sizes, 2 ** -900);
  return sizes;
}

export const normaliser = (size: number): number => toNormalisers(copyOf([size]))[0];

/** Brings the largest entry of H or F'F near 1, if that rounds nothing. It works in place, to spare a copy. */
export function toQuadratic(H: ExactMatrix, F: ExactMatrix): Quadratic {
  const most = largest(H.values);
  const root = F.rows > 0 ? normaliser(Math.sqrt(Math.max(most, largest(columnSquares(F))))) : 1;
  const scale = F.rows > 0 ? root * root : normaliser(most);
  // A product with a power of two is exact unless it is subnormal.
  if (scale === 1 || !(Math.min(leastSize(H) * scale, leastSize(F) * root, scale, 1 / scale) >= 2 ** -1000))
    return { H, F, scale: 1 };
  multiply(H, scale);
  multiply(F, root);
  return { H, F, scale };
}

/** With the entries as they were given. */
export function unscaled(quadratic: Quadratic): Quadratic {
  return quadratic.scale === 1 ? quadratic : { H: givenH(quadratic), F: givenF(quadratic), scale: 1 };
}

const copy = (M: ExactMatrix): ExactMatrix => Object.assign(copyOfMatrix(M), M.rest && { rest: copy(M.rest) });

/** Each is a copy. */
export const givenH = ({ H, scale }: Quadratic): ExactMatrix => multiply(copy(H), 1 / scale);
export const givenF = ({ F, scale }: Quadratic): ExactMatrix => multiply(copy(F), 1 / Math.sqrt(scale));

function multiply(M: ExactMatrix, factor: number): ExactMatrix {
  passes.multiplyBy(0, M.values.length, M.values, factor);
  if (M.rest) multiply(M.rest, factor);
  return M;
}

/** Of an entry that is not 0. */
function leastSize({ values, rest }: ExactMatrix): number {
  return passes.leastSize(0, values.length, values, rest ? leastSize(rest) : Infinity);
}

/** The diagonal of H + F'F. */
export function diagonalOfCurvature({ H, F }: Pick<Quadratic, 'H' | 'F'>): Float64Array {
  return plus(diagonalOf(H), squaresOf(F));
}
