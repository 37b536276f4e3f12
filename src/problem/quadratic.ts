// The scale of the objective: P0 in docs/proofs/.
import type { ExactMatrix } from '../linalg/assemble.js';
import { columnSquares, diagonalOf, withValues } from '../linalg/csc.js';
import { squaresOf } from '../linalg/norms.js';
import { largest, plus } from '../linalg/vector.js';
import type { Quadratic } from './types.js';

const bits = new DataView(new ArrayBuffer(8));

/** The power of two that brings `size` into [1, 2); 1 for 0 and for sizes at the ends of the range. */
export function normaliser(size: number): number {
  if (!(size > 2 ** -900 && size < 2 ** 900)) return 1;
  bits.setFloat64(0, size);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return 1 / bits.getFloat64(0);
}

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

const copy = (M: ExactMatrix): ExactMatrix =>
  Object.assign(withValues(M, M.values.slice()), M.rest && { rest: copy(M.rest) });

/** Each is a copy. */
export const givenH = ({ H, scale }: Quadratic): ExactMatrix => multiply(copy(H), 1 / scale);
export const givenF = ({ F, scale }: Quadratic): ExactMatrix => multiply(copy(F), 1 / Math.sqrt(scale));

function multiply(M: ExactMatrix, factor: number): ExactMatrix {
  const { values } = M;
  for (let p = 0; p < values.length; p++) values[p] *= factor;
  if (M.rest) multiply(M.rest, factor);
  return M;
}

/** Of an entry that is not 0. */
function leastSize({ values, rest }: ExactMatrix): number {
  let least = rest ? leastSize(rest) : Infinity;
  for (let p = 0; p < values.length; p++) {
    const size = Math.abs(values[p]);
    if (size < least && size > 0) least = size;
  }
  return least;
}

/** The diagonal of H + F'F. */
export function diagonalOfCurvature({ H, F }: Pick<Quadratic, 'H' | 'F'>): Float64Array {
  return plus(diagonalOf(H), squaresOf(F));
}
