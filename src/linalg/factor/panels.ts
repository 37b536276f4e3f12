import type { Gram } from '../gram.js';

/** By original index: a pivot that is NaN, or smaller in size than threshold[i], becomes replacement[i]. */
export interface PivotRule {
  readonly threshold: Float64Array;
  readonly replacement: Float64Array;
}

/** Writes column j of a dense matrix, from its diagonal down, into zeros that start at `at`. */
export type Filler = (j: number, out: Float64Array, at: number) => void;

/** A dense matrix. Its leading block gains `gram`, which is formed in the precision of the factors. */
export interface Dense {
  readonly fill: Filler;
  readonly gram?: Gram;
}

/** The entries of a matrix: parallel to the row indices of its pattern, unless it is dense. */
export type Values = Float64Array | Dense;

/** One way to compute L and D, in the order of elimination and the layout of `supernodalLayout`. */
export interface Panels {
  /**
   * Each column of L from its diagonal down, straight after the last, with D on the diagonal. It is good until another
   * factor is used.
   */
  values(): Float64Array;
  /** In double-double, the low parts of those. */
  readonly low?: Float64Array;
  /** The column at which each step of a factorisation ends. */
  readonly stops: readonly number[];
  /** Zeros in the shape of L, into which the matrix must be written at once. */
  clear(): Float64Array;
  /** Eliminates the columns from `first` up to `last`, and gives the number of pivots replaced. */
  factor(first: number, last: number, rule?: PivotRule): number;
  /** x becomes (L D L')⁻¹ x. */
  solve(x: Float64Array): void;
}
