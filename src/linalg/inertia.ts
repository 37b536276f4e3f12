import { zeros } from './allocate.js';
import { type Ldl, roundingCount } from './ldl.js';
import * as passes from './machine/passes.js';
import { down, gamma, sumUp, up } from './rounding.js';
import type { Steps } from './steps.js';
import type { Symmetric } from './symmetric.js';
import { countNonZeros, countPositive, dot, inverseRoots, largest, plus } from './vector.js';

interface Inertia {
  /** The number of positive pivots. All others are negative. */
  readonly positive: number;
  readonly margin: Float64Array;
}

/**
 * E1 in docs/proofs/. Factors S = K + diag(shift), and proves that
 * S + diag(margin) has at least `positive` positive eigenvalues, and S − diag(margin) as many negative ones as there
 * are other pivots. `unseen` bounds the 2-norm of any part of K that doubles could not hold. No shift may be 0: the
 * margins come out in proportion to the shifts. Undefined if the factorisation breaks down, or if `positive` is not
 * the number `wanted`, which spares the margins.
 */
export function* proveInertia(
  K: Symmetric,
  ldl: Ldl,
  shift: Float64Array,
  unseen: number,
  wanted?: number,
): Steps<Inertia | undefined> {
  const diagonal = plus(K.diagonal, shift);
  yield* ldl.factorInSteps(K.valuesWith(diagonal));
  yield;
  return inertiaOf(K, ldl, diagonal, shift, unseen, wanted);
}

function inertiaOf(
  { symbolic, gram }: Symmetric,
  ldl: Ldl,
  diagonal: Float64Array,
  shift: Float64Array,
  unseen: number,
  wanted?: number,
): Inertia | undefined {
  const { size } = symbolic;
  const positive = countPositive(ldl.pivots);
  if (positive !== (wanted ?? positive) || countNonZeros(ldl.pivots) < size || !(largest(ldl.pivots) < Infinity))
    return undefined;
  const weight = inverseRoots(shift);
  const weighted = ldl.absoluteProduct(weight);
  if (gram) addOuterSizes(weighted, gram.norms, weight);
  const ofFactor = gamma(roundingCount(symbolic)) * ldl.errorShare;
  const everywhere = up(up(size * ldl.underflowError()) + unseen);
  const margin = zeros(size);
  passes.marginsOf(0, size, margin, weighted, weight, diagonal, size, ofFactor, everywhere);
  return largest(margin) < Infinity ? { positive, margin } : undefined;
}

/** L6: the leading entries of `out` gain at least aa'w. */
function addOuterSizes(out: Float64Array, a: Float64Array, w: Float64Array): void {
  const sum = sumUp(dot(a, w.subarray(0, a.length)), a.length);
  for (let i = 0; i < a.length; i++) out[i] = up(out[i] + up(a[i] * sum));
}

/**
 * E4 in docs/proofs/. K is [0 B; B' 0], and `shift` is 1 on its `first` block and positive on the other. Gives
 * weights w with B'B ⪰ diag(1/w²), if it can prove them.
 */
export function* proveIndependent(
  K: Symmetric,
  ldl: Ldl,
  shift: Float64Array,
  unseen: number,
  first: number,
): Steps<Float64Array | undefined> {
  const inertia = yield* proveInertia(K, ldl, shift, unseen, first);
  if (!inertia) return undefined;
  const kept = down(1 - largest(inertia.margin, 0, first));
  const weight = zeros(shift.length - first);
  const status = passes.weightsOfRows(
    0,
    weight.length,
    weight,
    shift.subarray(first),
    inertia.margin.subarray(first),
    kept,
    0,
  );
  return kept > 0 && status === 0 ? weight : undefined;
}

/**
 * E7 in docs/proofs/: at most the least singular value of K, which `ldl` has factored with no pivot replaced. `unseen`
 * is as for E1.
 */
export function leastSingularValue(K: Symmetric, ldl: Ldl, unseen: number): number {
  const inertia = inertiaOf(K, ldl, K.diagonal, zeros(K.diagonal.length).fill(1), unseen);
  return inertia ? down(down(1 / ldl.inverseNorm()) - largest(inertia.margin)) : 0;
}
