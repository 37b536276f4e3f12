// The end of section 3: where x̂ comes from.
import type { Matrix } from 'ml-matrix';
import { addProduct, type Csc, transpose } from '../linalg/csc.js';
import { largest } from '../linalg/vector.js';
import { interiorByBarrier } from '../methods/interior.js';
import { readMatrix } from '../problem/read-matrix.js';
import { invalid } from '../problem/read-values.js';
import type { ProblemInput, Vector } from '../problem/types.js';
import { readInteriorPoint } from './arguments.js';
import type { DualForm } from './dual-form.js';
import { primalPoint } from './duality.js';
import { theorem33 } from './estimates.js';
import { fitsLpSolver, type Polyhedron, solveLp13 } from './lp13.js';
import { column, orthonormalRows, toMatrix, toPaperModel } from './primal.js';

/** Relative to the terms around it, a residual below this is rounding, and so is an entry of x̂. */
const ROUNDING = 2 ** -40;

/** The weight of an entry that the candidate does not ask to raise. It keeps that entry positive. */
const LEAST_WEIGHT = 2 ** -6;

/**
 * An x̂ for assumption (A), with its least entry t > 0. It solves LP (13) where javascript-lp-solver can, and comes
 * from the barrier method otherwise.
 */
export function findInteriorPoint(problem: ProblemInput): { x: number[]; t: number } {
  const { A, b } = toPaperModel(problem);
  const x = byLp13(A, b) ?? verified(A, b, interiorByBarrier(problem));
  if (!x) throw invalid('Assumption (A) seems to fail: no point with Ax = b and x > 0 was found');
  return { x: Array.from(x), t: leastEntry(x) };
}

/**
 * An interior point that is large where x = Pu + c is negative: LP (13) with x̂ ≥ t·weights in place of x̂ ≥ te.
 * Gives `xHat` back unless that lowers the bound of Theorem 3.3.
 */
export function fitInteriorPoint(dual: DualForm, u: Vector, xHat: Vector): number[] {
  const given = readInteriorPoint(dual, xHat);
  const x = primalPoint(dual, u);
  const residual = -Math.min(0, ...x);
  if (!(residual > 0 && residual < Infinity)) return given;
  // In the variables x̂ / weights it is LP (13) itself.
  const weights = x.map((entry) => Math.max(LEAST_WEIGHT, -entry / residual));
  const A = readMatrix('A', dual.A.clone().mulRowVector(weights), x.length);
  const scaled = byLp13(A, Float64Array.from(dual.b));
  const fitted = scaled && weights.map((weight, i) => weight * scaled[i]);
  return fitted && theorem33(dual, u, fitted) < theorem33(dual, u, given) ? fitted : given;
}

function byLp13(A: Csc, b: Float64Array): Float64Array | undefined {
  const polyhedron = toPolyhedron(A, b);
  if (!fitsLpSolver(polyhedron)) return undefined;
  const equalities = orthonormalRows(toMatrix(A), b);
  // Unless (13) is unbounded, some w = A'y ≥ 0 is not 0, and t·w'e ≤ w'x̂ = w'x for every x with Ax = b. So the
  // largest entry of any such x is a cap that cuts nothing off.
  const cap = largest(project(equalities, new Float64Array(A.cols))) || 1;
  const proposal = solveLp13(polyhedron, cap);
  return proposal && verified(A, b, project(equalities, proposal.x));
}

/** Ax = b and x ≥ 0, each row divided by its largest entry. */
function toPolyhedron(A: Csc, b: Float64Array): Polyhedron {
  const rows = transpose(A);
  const lower = new Float64Array(A.rows + A.cols);
  const upper = new Float64Array(A.rows + A.cols).fill(Infinity);
  for (let i = 0; i < A.rows; i++) {
    const row = rows.values.subarray(rows.colPtr[i], rows.colPtr[i + 1]);
    const size = largest(row) || 1;
    row.set(row.map((entry) => entry / size));
    lower[i] = upper[i] = b[i] / size;
  }
  return { rows, lower, upper };
}

/** The nearest point with Ax = b, for orthonormal rows. */
function project({ A, b }: { A: Matrix; b: Matrix }, x: Float64Array): Float64Array {
  const excess = A.transpose().mmul(A.mmul(column(x)).sub(b));
  return x.map((entry, i) => entry - excess.get(i, 0));
}

/** x, if it meets Ax = b to rounding and is positive beyond rounding. */
function verified(A: Csc, b: Float64Array, x: Float64Array | undefined): Float64Array | undefined {
  if (!x || !(leastEntry(x) > ROUNDING * largest(x))) return undefined;
  const residuals = addProduct(b.slice(), A, x, -1);
  const terms = addProduct(new Float64Array(A.rows), { ...A, values: A.values.map(Math.abs) }, x);
  return residuals.every((residual, i) => Math.abs(residual) <= ROUNDING * terms[i]) ? x : undefined;
}

function leastEntry(x: Float64Array): number {
  return x.reduce((least, entry) => Math.min(least, entry));
}
