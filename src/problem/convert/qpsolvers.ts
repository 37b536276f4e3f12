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
import { checkSymmetric, type ForeignMatrix, readEntries, toMatrixInput } from './matrices.js';

/** Minimise ½x'Px + q'x subject to Gx ≤ h, Ax = b and lb ≤ x ≤ ub. `null` stands for Python's None. */
export interface QpsolversProblem {
  P: ForeignMatrix;
  q: ForeignVector;
  G?: ForeignMatrix | Vector | null;
  h?: ForeignBound;
  A?: ForeignMatrix | Vector | null;
  b?: ForeignVector | number | null;
  lb?: ForeignBound;
  ub?: ForeignBound;
}

/** Px + q + A'y + G'z + z_box = 0 at the optimum. */
export interface QpsolversSolution {
  x?: ForeignVector | null;
  y?: ForeignVector | null;
  z?: ForeignVector | null;
  z_box?: ForeignVector | null;
}

export function fromQpsolvers(data: QpsolversProblem): ProblemWithLower {
  checkFields('fromQpsolvers', data, ['P', 'q', 'G', 'h', 'A', 'b', 'lb', 'ub']);
  if ((data.G == null) !== (data.h == null)) throw invalid('G and h must be given together');
  if ((data.A == null) !== (data.b == null)) throw invalid('A and b must be given together');
  const H = readEntries('P', data.P);
  checkSymmetric('P', H, 'It must be the full matrix; fromOsqp takes an upper triangle.');
  const n = H.cols;
  const shape = `P is ${n} × ${n}`;
  const problem: ProblemWithLower = { H: toMatrixInput(H), v: copyVector('q', data.q, n, shape), lower: null };
  if (data.A != null) {
    const A = readEntries('A', data.A, n);
    problem.A = toMatrixInput(A);
    problem.b = copyVector('b', data.b, A.rows, `A is ${A.rows} × ${n}`);
  }
  if (data.G != null) {
    const G = readEntries('G', data.G, n);
    problem.C = toMatrixInput(G);
    problem.cUpper = copyBounds('h', data.h, G.rows, `G is ${G.rows} × ${n}`, Infinity);
  }
  if (data.lb != null) problem.lower = copyBounds('lb', data.lb, n, shape, -Infinity);
  if (data.ub != null) problem.upper = copyBounds('ub', data.ub, n, shape, Infinity);
  return problem;
}

/** A qpsolvers `Solution` as an iterate of the problem from `fromQpsolvers`. */
export function iterateFromQpsolvers(solution: QpsolversSolution): Iterate {
  checkSolution(solution);
  return {
    x: copyPart('x', solution.x),
    u: copyPart('z_box', solution.z_box, -1),
    y: copyPart('y', solution.y, -1),
    w: copyPart('z', solution.z, -1),
  };
}
