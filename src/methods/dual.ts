// The paper's dual (6) in its general form, by solves with [H A'; A 0] in place of a dense P.
import { copyOf, signs, zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { precise } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { once } from '../linalg/steps.js';
import { plus, scaled } from '../linalg/vector.js';
import { EQUALITY, type StandardForm, INEQUALITY } from '../problem/form.js';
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
function newtonStep(form: StandardForm, x: Float64Array, gradient?: Float64Array): Float64Array {
  const { n, rows } = form.structure;
  const rhs = copyOf(form.lower);
  // The solver passes over the rows that are no equalities.
  addTransposedProduct(rhs.fill(0, 0, n).subarray(n), rows, x, -1);
  if (gradient) rhs.set(scaled(gradient, -1));
  return equalitySolver(form.structure)(rhs);
}

/** A copy of x with the fixed variables at their values. */
export function withFixedValues({ structure: { n, role }, lower }: StandardForm, x: ArrayLike<number>): Float64Array {
  const copy = copyOf(x);
  passes.holdVariables(0, n, precise(copy), role, signs(n), lower, lower, undefined);
  return copy;
}

/** The point nearest to x, in the norm of H, that meets the equalities. */
export function project(form: StandardForm, x: ArrayLike<number>): Float64Array {
  const start = withFixedValues(form, x);
  return plus(start, newtonStep(form, start));
}

/** The fixed values with zeros elsewhere, and the gradient there. */
const origin = once((form: StandardForm) => {
  const x = withFixedValues(form, zeros(form.structure.n));
  return { x, gradient: gradientAt(form, x) };
});

/** The paper's x = Pu + c for the multipliers of the inequalities in `z`, with the matching y written into z. */
export function primalOf(form: StandardForm, z: Float64Array): DualPoint {
  const { n, size, M, role } = form.structure;
  for (let k = 0; k < size; k++) if (role[k] !== INEQUALITY) z[k] = 0;
  const { x, gradient } = origin(form);
  const step = newtonStep(form, x, addTransposedProduct(plus(gradient, z, -1), M, z.subarray(n), -1));
  for (let k = n; k < size; k++) if (role[k] === EQUALITY) z[k] = -step[k];
  return { x: plus(x, step), z };
}

/** The paper's c: the minimiser on the equalities alone. */
export const cOf = once((form: StandardForm) => primalOf(form, zeros(form.structure.size)).x);
