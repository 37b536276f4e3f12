// K = L D L' without pivoting. The steps L1 to L3 are proved in docs/factorisation.md.

import { Simplicial } from './factor/simplicial.js';
import type { PivotRule, Storage, Values } from './factor/storage.js';
import { suitsKernel, Supernodal } from './factor/supernodal.js';
import { TINY } from './rounding.js';
import { complete, type Steps } from './steps.js';
import type { Symbolic } from './symbolic.js';
import { sumOfSizes } from './vector.js';

export type { PivotRule };

/** Vectors are indexed as the matrix was given, not in the order of elimination. */
export interface Factor {
  /**
   * Gives the number of pivots that `rule` replaced. Without a rule, a zero pivot leaves Infinity or NaN in the
   * factors. Only panels take a filler.
   */
  factor(values: Values, rule?: PivotRule): number;
  /**
   * The same, with pauses. The first step reads the diagonal. The other values and `rule` must stay as they are until
   * the last, and this factor is of no use until then. Other factors may work in the pauses.
   */
  factorInSteps(values: Values, rule?: PivotRule): Steps<number>;
  /** In place. */
  solve(rhs: Float64Array): void;
}

export interface Ldl extends Factor {
  /** The diagonal of D. */
  readonly pivots: Float64Array;
  /** The share of L1's bound that the error can reach: 1 for factors in doubles. */
  readonly errorShare: number;
  /** L3: |L||D||L'| w for w ≥ 0. `sumUp` with 2·size + 2 roundings makes an entry an upper bound. */
  absoluteProduct(w: Float64Array): Float64Array;
  /** L2: the most that underflow adds to an entry of L D L' − K. Not finite if anything overflowed. */
  underflowError(): number;
}

/** L1: without a rule, |L D L' − K| ≤ γ |L||D||L'| + underflowError(), for the γ of this many roundings. */
export function roundingCount(symbolic: Symbolic): number {
  return symbolic.longestRow + 1;
}

/** Multiply-adds per entry of L, about half the length of its columns, from which dense panels are faster. */
const PANELS_PAY = 4;

function fastestStorage(symbolic: Symbolic): Storage {
  const hasPanels = symbolic.flops > PANELS_PAY * symbolic.entries || suitsKernel(symbolic);
  return hasPanels ? new Supernodal(symbolic) : new Simplicial(symbolic);
}

export function createLdl(symbolic: Symbolic, storage: Storage = fastestStorage(symbolic), errorShare = 1): Ldl {
  return new PermutedLdl(symbolic.order, storage, errorShare);
}

class PermutedLdl implements Ldl {
  readonly pivots: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly order: Int32Array,
    private readonly storage: Storage,
    readonly errorShare: number,
  ) {
    this.pivots = new Float64Array(order.length);
    this.work = new Float64Array(order.length);
  }

  factor(values: Values, rule?: PivotRule): number {
    return complete(this.factorInSteps(values, rule));
  }

  *factorInSteps(values: Values, rule?: PivotRule): Steps<number> {
    const replaced = yield* this.storage.factor(values, rule);
    this.scatter(this.storage.D, this.pivots);
    return replaced;
  }

  solve(rhs: Float64Array): void {
    this.storage.solve(this.gather(rhs));
    this.scatter(this.work, rhs);
  }

  absoluteProduct(w: Float64Array): Float64Array {
    const { L, D } = this.storage;
    const { length, valueStart, rowStart, rows } = this.storage.columns;
    const given = this.gather(w);
    const product = new Float64Array(D.length);
    for (let j = 0; j < D.length; j++) {
      const from = valueStart[j];
      const first = rowStart[j];
      const count = length[j];
      let sum = given[j] + TINY;
      for (let t = 0; t < count; t++) sum += Math.abs(L[from + t]) * given[rows[first + t]];
      sum = sum * Math.abs(D[j]) + TINY;
      product[j] += sum;
      for (let t = 0; t < count; t++) product[rows[first + t]] += Math.abs(L[from + t]) * sum;
    }
    given.set(product);
    return this.scatter(given, product);
  }

  underflowError(): number {
    const { L, D } = this.storage;
    const { length, valueStart } = this.storage.columns;
    // Sums bound the largest entries, cost less than Math.max, and keep a NaN just as well.
    let sizeOfL = 1;
    let sizeOfD = 1;
    for (let j = 0; j < D.length; j++) {
      sizeOfD += Math.abs(D[j]);
      sizeOfL += sumOfSizes(L, valueStart[j], valueStart[j] + length[j]);
    }
    return TINY * sizeOfL * sizeOfD;
  }

  private gather(given: Float64Array): Float64Array {
    const { order, work } = this;
    for (let k = 0; k < order.length; k++) work[k] = given[order[k]];
    return work;
  }

  private scatter(permuted: Float64Array, out: Float64Array): Float64Array {
    const { order } = this;
    for (let k = 0; k < order.length; k++) out[order[k]] = permuted[k];
    return out;
  }
}
