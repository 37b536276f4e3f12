import type { Csc } from './csc.js';
import { type Ldl, roundingCount } from './ldl.js';
import { down, gamma, sumUp, UNIT, up } from './rounding.js';
import type { Symbolic } from './symbolic.js';
import { largest } from './vector.js';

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

/**
 * E4 in docs/proofs.md. `upper` is [0 B; B' 0], and `shift` is 1 on its `first` block and positive on the other. Gives
 * weights w with B'B ⪰ diag(1/w²), if it can prove them.
 */
export function proveIndependent(
  upper: Csc,
  symbolic: Symbolic,
  ldl: Ldl,
  shift: Float64Array,
  unseen: number,
  first: number,
): Float64Array | undefined {
  const inertia = proveInertia(upper, symbolic, ldl, shift, unseen);
  if (inertia?.positive !== first) return undefined;
  const kept = down(1 - largest(inertia.margin, 0, first));
  const least = shift.subarray(first).map((entry, i) => down(kept * down(entry - inertia.margin[first + i])));
  if (!(kept > 0 && least.every((entry) => entry > 0))) return undefined;
  return least.map((entry) => up(Math.sqrt(up(1 / entry))));
}
