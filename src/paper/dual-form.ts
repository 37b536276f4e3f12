// Section 2: the data P, c and k of the dual problem.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { QpError } from '../error.js';
import { invalid } from '../problem/read-values.js';
import type { ProblemInput } from '../problem/types.js';
import { column, orthonormalRows, toMatrix, toPaperModel } from './primal.js';

/** The dual (6), minimise ½u'Pu + c'u + k subject to u ≥ 0, with the problem (3) that it came from. */
export interface DualForm {
  readonly P: Matrix;
  readonly c: number[];
  readonly k: number;
  /** λ_m, the largest eigenvalue of P. */
  readonly lambdaMax: number;
  readonly H: Matrix;
  readonly v: number[];
  readonly A: Matrix;
  readonly b: number[];
}

/** v and b are columns. */
type Primal = Record<'H' | 'v' | 'A' | 'b', Matrix>;
type Dual = { P: Matrix; c: Matrix; k: number };

/** P is dense, and the work grows as n³. */
const MAX_VARIABLES = 2000;

/** (4B) subtracts from H⁻¹, so it can lose as many digits as the condition number of H has. */
const MAX_CONDITION_FOR_4B = 1e6;

export function dualForm(problem: ProblemInput): DualForm {
  const model = toPaperModel(problem);
  if (model.n > MAX_VARIABLES) {
    throw new QpError('too-large', `P is dense: at most ${MAX_VARIABLES} variables, but there are ${model.n}`);
  }
  const dependent = (): Error => invalid('The paper needs A of full row rank, but the rows of A are dependent');
  if (model.A.rows > model.n) throw dependent();
  const H = toMatrix(model.H);
  const A = toMatrix(model.A);
  // P, c and k depend only on the set Ax = b, and orthonormal rows keep AH⁻¹A' as well conditioned as H.
  const primal = { H, v: column(model.v), ...orthonormalRows(A, model.b) };
  if (primal.A.rows < A.rows) throw dependent();

  const Hinv = A.rows < model.n ? inverse(H, MAX_CONDITION_FOR_4B / H.norm()) : undefined;
  const { P, c, k } = Hinv ? formulas4(primal, Hinv) : onNullSpace(primal);
  const lambdaMax = Math.max(...new EigenvalueDecomposition(P, { assumeSymmetric: true }).realEigenvalues);
  return { P, c: c.to1DArray(), k, lambdaMax, H, v: Array.from(model.v), A, b: Array.from(model.b) };
}

/** (4B), (4C) and (4D), with S = (AH⁻¹A')⁻¹ and K = H⁻¹A'S. */
function formulas4({ v, A, b }: Primal, Hinv: Matrix): Dual {
  const AHinv = A.mmul(Hinv);
  const S = inverse(AHinv.mmul(A.transpose()))!;
  const K = AHinv.transpose().mmul(S);
  const P = symmetric(Matrix.sub(Hinv, K.mmul(AHinv)));
  const c = K.mmul(b).sub(P.mmul(v));
  const k = v.dot(P.mmul(v)) / 2 - v.dot(K.mmul(b)) - b.dot(S.mmul(b)) / 2;
  return { P, c, k };
}

/**
 * The same P, c and k without H⁻¹, for an H that is definite only on the null space of A. With N the projector on
 * that space, P = N(NHN + σA'A)⁻¹N for any σ > 0; c minimises the objective on Ax = b; k is Proposition 2.1 (6).
 */
function onNullSpace({ H, v, A, b }: Primal): Dual {
  const AtA = A.transpose().mmul(A);
  const N = Matrix.eye(H.rows).sub(AtA);
  const sigma = H.norm() || 1;
  // A larger inverse means an eigenvalue that the rounding in forming NHN could have made.
  const middle = inverse(N.mmul(H).mmul(N).add(AtA.mul(sigma)), 1 / (4 * Number.EPSILON * sigma));
  if (!middle) {
    throw new QpError(
      'not-strictly-convex',
      "qpbound/paper keeps the paper's hypothesis, but H is not positive definite on the null space of A, in plain doubles. " +
        'createCriterion and certify take any convex problem.',
    );
  }
  const P = symmetric(N.mmul(middle).mmul(N));
  const x0 = A.transpose().mmul(b);
  const c = Matrix.sub(x0, P.mmul(H.mmul(x0).add(v)));
  return { P, c, k: -c.dot(H.mmul(c)) / 2 - v.dot(c) };
}

/** M⁻¹, if M is positive definite and the norm of M⁻¹ is at most `maxNorm`. */
function inverse(M: Matrix, maxNorm = Infinity): Matrix | undefined {
  const cholesky = new CholeskyDecomposition(symmetric(M));
  if (!cholesky.isPositiveDefinite()) return undefined;
  const Minv = cholesky.solve(Matrix.eye(M.rows));
  return Minv.norm() <= maxNorm ? Minv : undefined;
}

/** ml-matrix's decompositions need symmetry to the last bit. */
function symmetric(M: Matrix): Matrix {
  return M.transpose().add(M).div(2);
}
