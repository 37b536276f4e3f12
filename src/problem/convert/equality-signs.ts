import { addProduct, addTransposedProduct, type Csc } from '../../linalg/csc.js';
import { dot, plus } from '../../linalg/vector.js';
import type { PlainModel } from '../written-out.js';

/**
 * quadprog's multipliers z for the rows of M, with Hx + v = M'z. It loses the signs of the first `equalities` of them,
 * which are taken from a least-squares solution of that equation, by conjugate gradients.
 */
export function restoreSigns(
  { n, H, v }: PlainModel,
  M: Csc,
  equalities: number,
  x: Float64Array,
  z: Float64Array,
): Float64Array {
  if (equalities === 0) return z;
  // Rows of length 1 speed the iteration up. A weight of 0 leaves out a row that is known, or that quadprog did not
  // use.
  const squares = new Float64Array(M.rows);
  M.values.forEach((entry, p) => (squares[M.rowIdx[p]] += entry * entry));
  const weights = squares.map((square, i) => (i < equalities && z[i] !== 0 && square > 0 ? square ** -0.5 : 0));
  const B = { ...M, values: M.values.map((entry, p) => entry * weights[M.rowIdx[p]]) };

  let residual = addTransposedProduct(addProduct(v.slice(), H, x), M, z.slice().fill(0, 0, equalities), -1);
  let solution: Float64Array = new Float64Array(M.rows);
  let direction = addProduct(new Float64Array(M.rows), B, residual);
  let size = dot(direction, direction);
  const enough = Number.EPSILON ** 2 * dot(residual, residual);
  for (let count = 0; count < 10 * equalities && size > enough; count++) {
    const image = addTransposedProduct(new Float64Array(n), B, direction);
    const step = size / dot(image, image);
    solution = plus(solution, direction, step);
    residual = plus(residual, image, -step);
    const descent = addProduct(new Float64Array(M.rows), B, residual);
    direction = plus(descent, direction, dot(descent, descent) / size);
    size = dot(descent, descent);
  }
  return z.map((entry, i) => (solution[i] * entry < 0 ? -entry : entry));
}
