// Problem (3): minimise ½x'Hx + v'x subject to Ax = b and x ≥ 0.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { type Csc, toRows } from '../linalg/csc.js';
import { invalid } from '../problem/read-values.js';
import type { ProblemInput, Vector } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import { type PlainModel, writtenOut } from '../problem/written-out.js';

/** The problem, validated, provided that it has the form (3). */
export function toPaperModel(problem: ProblemInput): PlainModel {
  const model = toModel(problem);
  const outside = (cause: string): Error =>
    invalid(`qpbound/paper takes only Ax = b and x ≥ 0, but ${cause}. createCriterion and certify take any problem.`);
  if (model.C.rows > 0) throw outside('the problem has inequalities C');
  model.lower.forEach((lower, j) => {
    if (lower !== 0) throw outside(`lower[${j}] is ${lower}`);
    if (model.upper[j] < Infinity) throw outside(`upper[${j}] is ${model.upper[j]}`);
  });
  return writtenOut(model);
}

export function toMatrix(M: Csc): Matrix {
  return M.rows === 0 ? new Matrix(0, M.cols) : new Matrix(toRows(M));
}

export function column(x: Vector): Matrix {
  return Matrix.columnVector(Array.from(x));
}

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Mx */
export function times(M: Matrix, x: Vector): number[] {
  return Array.from({ length: M.rows }, (_, i) => dot(M.getRow(i), x));
}

/** The same set Ax = b, written with orthonormal rows. There are fewer of them if the rows of A are dependent. */
export function orthonormalRows(A: Matrix, b: Vector): { A: Matrix; b: Matrix } {
  if (A.rows === 0) return { A, b: new Matrix(0, 1) };
  // Rows of one size, so that a small row is not taken for a dependent one.
  const sizes = A.to2DArray().map((row) => Math.max(...row.map(Math.abs)) || 1);
  const svd = new SingularValueDecomposition(A.clone().divColumnVector(sizes), { autoTranspose: true });
  const U = svd.leftSingularVectors;
  const V = svd.rightSingularVectors;
  const scaledB = sizes.map((size, i) => b[i] / size);
  const independent = { A: new Matrix(svd.rank, A.columns), b: new Matrix(svd.rank, 1) };
  for (let i = 0; i < svd.rank; i++) {
    independent.A.setRow(i, V.getColumn(i));
    independent.b.set(i, 0, dot(U.getColumn(i), scaledB) / svd.diagonal[i]);
  }
  return independent;
}
