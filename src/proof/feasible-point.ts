import type { Claim } from '../problem/claim.js';
import type { Examined } from './evaluate.js';

/** That a point q on the equalities and a feasible point p lie near `point`, with upper bounds on the terms of B1. */
export type FeasiblePoint = Claim<{
  point: Examined;
  /** s = u'(Gp − h) */
  s: number;
  /** Whether s is exactly 0, with p = q = the point itself. */
  isClosed: boolean;
  /** The way from the point to p, if they differ by more than `qOffset` and `pOffset`. */
  step?: { readonly t: Float64Array; readonly tHt: number; readonly normHt: number };
  /** How far q is from the point, and p from the point plus t. */
  qOffset: number;
  pOffset: number;
  /** Marks the variables that `pOffset` may move, and the rows that lie exactly on a bound or a bend at p. */
  isMet?: Readonly<Uint8Array>;
  /** The furthest that a bound of the form was moved to make p feasible. */
  move: number;
  /** The same in the problem as given, with the moves of presolve. */
  perturbation: number;
}>;
