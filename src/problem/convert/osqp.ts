import { invalid } from '../read-values.js';
import type { Iterate, ProblemWithLower, Vector } from '../types.js';
import {
  checkFields,
  checkSolution,
  copyPart,
  copyBounds,
  copyVector,
  type ForeignBound,
  type ForeignVector,
} from './fields.js';
import { type ForeignMatrix, mirrorUpper, readEntries, toMatrixInput } from './matrices.js';

/** Minimise ½x'Px + q'x subject to l ≤ Ax ≤ u. */
export interface OsqpProblem {
  /** The upper triangle, or the full matrix. */
  P: ForeignMatrix;
  q?: ForeignVector | null;
  A?: ForeignMatrix | Vector | null;
  l?: ForeignBound;
  u?: ForeignBound;
}

/** Px + q + A'y = 0 at the optimum. */
export interface OsqpSolution {
  x?: ForeignVector | null;
  y?: ForeignVector | null;
}

/** The rows of A become those of C, in order; rows with l = u are equalities there too. */
export function fromOsqp(data: OsqpProblem): ProblemWithLower {
  checkFields('fromOsqp', data, ['P', 'q', 'A', 'l', 'u']);
  const H = mirrorUpper('P', readEntries('P', data.P));
  const n = H.cols;
  const v = data.q == null ? new Array<number>(n).fill(0) : copyVector('q', data.q, n, `P is ${n} × ${n}`);
  const problem = { H: toMatrixInput(H), v, lower: null };
  if (data.A == null) {
    if (data.l != null || data.u != null) throw invalid('l or u is given without A');
    return problem;
  }
  const C = readEntries('A', data.A, n);
  const shape = `A is ${C.rows} × ${n}`;
  return {
    ...problem,
    C: toMatrixInput(C),
    cLower: copyBounds('l', data.l, C.rows, shape, -Infinity),
    cUpper: copyBounds('u', data.u, C.rows, shape, Infinity),
  };
}

/** OSQP's answer as an iterate of the problem from `fromOsqp`. */
export function iterateFromOsqp(solution: OsqpSolution): Iterate {
  checkSolution(solution);
  return { x: copyPart('x', solution.x), w: copyPart('y', solution.y, -1) };
}
