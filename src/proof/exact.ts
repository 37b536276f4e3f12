// Products of the matrices with no rounding at all.
import { type ExactMatrix, forEachTerm } from '../linalg/assemble.js';
import { add, type Dyadic, dyadic, multiply, ZERO } from '../linalg/rational-dyadic.js';

/** Mx */
export function exactProduct(M: ExactMatrix, x: readonly Dyadic[]): Dyadic[] {
  const product = new Array<Dyadic>(M.rows).fill(ZERO);
  for (let j = 0; j < M.cols; j++) {
    if (isZero(x[j])) continue;
    forEachTerm(M, j, (i, value) => (product[i] = add(product[i], multiply(dyadic(value), x[j]))));
  }
  return product;
}

export function exactDot(a: readonly Dyadic[], b: readonly Dyadic[]): Dyadic {
  return a.reduce((sum, entry, i) => add(sum, multiply(entry, b[i])), ZERO);
}

export function isZero({ integer }: Dyadic): boolean {
  return integer === 0n;
}
