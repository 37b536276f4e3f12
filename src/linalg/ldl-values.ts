import type { Gram } from './gram.js';

/** By original index: a pivot that is NaN, or smaller in size than threshold[i], becomes replacement[i]. */
export interface PivotRule {
  readonly threshold: Float64Array;
  readonly replacement: Float64Array;
}

/**
 * Writes column j of a dense matrix, from its diagonal down, into zeros that start at `at`. It may use no other factor
 * and no product with a matrix, which could take the place of `out` in its machine.
 */
export type Filler = (j: number, out: Float64Array, at: number) => void;

/** A dense matrix. Its leading block gains `gram`, which is formed in the precision of the factors. */
export interface Dense {
  readonly fill: Filler;
  readonly gram?: Gram;
}

/** The entries of a matrix: parallel to the row indices of its pattern, unless it is dense. */
export type Values = Float64Array | Dense;
