import type { Steps } from '../steps.js';
import type { Symbolic } from '../symbolic.js';

/** By original index: a pivot that is NaN, or smaller in size than floor[i], becomes replacement[i]. */
export interface PivotRule {
  readonly floor: Float64Array;
  readonly replacement: Float64Array;
}

/** Below the diagonal, column j of L has length[j] entries: from valueStart[j] in L, and from rowStart[j] in rows. */
export interface Columns {
  readonly length: Int32Array;
  readonly valueStart: Int32Array;
  readonly rowStart: Int32Array;
  readonly rows: Int32Array;
}

/** Writes column j of a dense matrix, from its diagonal down, into zeros that start at `at`. */
export type Filler = (j: number, out: Float64Array, at: number) => void;

/** The entries of a matrix: parallel to the row indices of its pattern, or a filler if it is dense. */
export type Values = Float64Array | Filler;

/** One way to hold and compute L and D, in the order of elimination. */
export interface Storage {
  readonly columns: Columns;
  readonly L: Float64Array;
  readonly D: Float64Array;
  /** Gives the number of pivots replaced. */
  factor(values: Values, rule?: PivotRule): Steps<number>;
  /** x becomes (L D L')⁻¹ x. */
  solve(x: Float64Array): void;
}

/** Computes a layout of L on first use, and shares it among all the factors of one pattern. */
export function perPattern<Layout>(build: (symbolic: Symbolic) => Layout): (symbolic: Symbolic) => Layout {
  return (symbolic) => {
    if (!symbolic.layouts.has(build)) symbolic.layouts.set(build, build(symbolic));
    return symbolic.layouts.get(build) as Layout;
  };
}
