// The paper's dual (6) in its general form, by solves with [H A'; A 0] in place of a dense P.
import { copyOf, zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { plus } from '../linalg/vector.js';
import { EQUALITY, type Form, INEQUALITY, once } from '../problem/form.js';
import { gradientAt } from '../problem/objective.js';
import { equalitySolver } from './kkt.js';

export interface DualPoint {
  readonly x: Float64Array;
  readonly z: Float64Array;
}

/**
 * The step from x that restores the equalities and cancels `gradient` on their null space, and after it, for each
 * equality row, minus the change of its multiplier. It is −P·gradient where x already meets the equalities.
 */
function newtonStep(form: Form, x: Float64Array, gradient?: Float64Array): Float64Array {
  const { n, size, rows, role } = form.shape;
  const rhs = zeros(size);
  if (gradient) for (let j = 0; j < n; j++) rhs[j] = -gradient[j];
  for (let k = n; k < size; k++) {
    if (role[k] !== EQUALITY) continue;
    rhs[k] = form.lower[k];
    for (let p = rows.colPtr[k - n]; p < rows.colPtr[k - n + 1]; p++) rhs[k] -= rows.values[p] * x[rows.rowIdx[p]];
  }
  return equalitySolver(form.shape)(rhs);
}

/** A copy of x with the fixed variables at their values. */
export function withFixedValues({ shape, lower }: Form, x: ArrayLike<number>): Float64Array {
  const copy = copyOf(x);
  for (let j = 0; j < shape.n; j++) if (shape.role[j] === EQUALITY) copy[j] = lower[j];
  return copy;
}

/** The point nearest to x, in the norm of H, that meets the equalities. */
export function project(form: Form, x: ArrayLike<number>): Float64Array {
  const start = withFixedValues(form, x);
  return plus(start, newtonStep(form, start));
}

/** The fixed values with zeros elsewhere, and the gradient there. */
const origin = once((form: Form) => {
  const x = withFixedValues(form, zeros(form.shape.n));
  return { x, gradient: gradientAt(form, x) };
});

/** The paper's x = Pu + c for the multipliers of the inequalities in `z`, with the matching y written into z. */
export function primalOf(form: Form, z: Float64Array): DualPoint {
  const { n, size, M, role } = form.shape;
  for (let k = 0; k < size; k++) if (role[k] !== INEQUALITY) z[k] = 0;
  const { x, gradient } = origin(form);
  const step = newtonStep(form, x, addTransposedProduct(plus(gradient, z, -1), M, z.subarray(n), -1));
  for (let k = n; k < size; k++) if (role[k] === EQUALITY) z[k] = -step[k];
  return { x: plus(x, step), z };
}

/** The paper's c: the minimiser on the equalities alone. */
export const cOf = once((form: Form) => primalOf(form, zeros(form.shape.size)).x);
