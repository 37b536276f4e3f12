import type { Csc } from './csc.js';
import { type Ldl, roundingCount } from './ldl.js';
import { gamma, sumUp, UNIT, up } from './rounding.js';
import type { Symbolic } from './symbolic.js';

export interface Inertia {
  /** The number of positive pivots. All others are negative. */
  readonly positive: number;
  readonly margin: Float64Array;
}

/**
 * E1 in docs/proofs.md. Factors S = K + diag(shift), for K given by its upper triangle, and proves that
 * S + diag(margin) has at least `positive` positive eigenvalues, and S − diag(margin) as many negative ones as there
 * are other pivots. `unseen` bounds the 2-norm of any part of K that is not in `upper`. No shift may be 0: the
 * margins come out in proportion to the shifts. Undefined if the factorisation breaks down.
 */
export function proveInertia(
  upper: Csc,
  symbolic: Symbolic,
  ldl: Ldl,
  shift: Float64Array,
  unseen: number,
): Inertia | undefined {
  const size = upper.cols;
  const values = upper.values.slice();
  for (let i = 0; i < size; i++) values[upper.colPtr[i + 1] - 1] += shift[i];
  ldl.factor(values);
  let positive = 0;
  for (const pivot of ldl.pivots) {
    if (pivot === 0 || !Number.isFinite(pivot)) return undefined;
    if (pivot > 0) positive++;
  }
  const weight = shift.map((entry) => 1 / Math.sqrt(Math.abs(entry)));
  const weighted = ldl.absoluteProduct(weight);
  const ofFactor = gamma(roundingCount(symbolic));
  const everywhere = up(up(size * ldl.underflowError()) + unseen);
  const margin = weighted.map((sum, i) => {
    // The product took at most `size` roundings in each of its two sums, and one for D.
    const ofProduct = up(up(ofFactor * sumUp(sum, 2 * size + 2)) / weight[i]);
    const ofShift = up(UNIT * Math.abs(values[upper.colPtr[i + 1] - 1]));
    return up(up(ofProduct + ofShift) + everywhere);
  });
  return margin.every(Number.isFinite) ? { positive, margin } : undefined;
}
