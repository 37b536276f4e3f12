// A few rows, projected out of the free variables by their small Gram matrix.
import { zeros } from '../linalg/allocate.js';
import { addProduct, addTransposedProduct } from '../linalg/csc.js';
import { createLdl } from '../linalg/ldl.js';
import * as passes from '../linalg/machine/passes.js';
import { TINY } from '../linalg/rounding.js';
import { denseSymmetric } from '../linalg/symmetric.js';
import { gather, productsOf, scatter } from '../linalg/vector.js';
import type { Structure } from '../problem/form.js';
import * as settings from './settings.js';

export interface Projector {
  /** The held rows, as constraints. */
  readonly rows: readonly number[];
  /** y with (BDB')y = rhs, in place, and next to 0 on rows that depend on earlier ones. */
  solve(rhs: Float64Array): Float64Array;
  /** Bx */
  times(x: Float64Array): Float64Array;
  /** out += scale·B'y, on the free variables. */
  addCombination(out: Float64Array, y: Float64Array, scale: number): Float64Array;
}

/** B is M on `rows`, and D is diag(weight), with 0 for each held variable. */
export function createProjector(structure: Structure, rows: readonly number[], weight: Float64Array): Projector {
  const { n } = structure;
  const only = Int32Array.from(rows, (k) => k - n);
  const count = rows.length;

  function times(x: Float64Array): Float64Array {
    return gather(zeros(count), addTransposedProduct(zeros(structure.size - n), structure.rows, x, 1, only), only);
  }

  function addCombination(out: Float64Array, y: Float64Array, scale: number): Float64Array {
    const all = scatter(zeros(structure.size - n), y, only);
    passes.addWhere(0, n, out, addProduct(zeros(n), structure.rows, all, scale), weight);
    return out;
  }

  const gram = rows.map((_, i) =>
    times(productsOf(addCombination(zeros(n), zeros(count).fill(1, i, i + 1), 1), weight)),
  );
  const diagonal = zeros(count).map((_, i) => gram[i][i]);
  const matrix = denseSymmetric(diagonal, (j, out, at) => out.set(gram[j].subarray(j), at));
  const ldl = createLdl(matrix.symbolic);
  // A huge pivot leaves a dependent row out.
  ldl.factor(matrix.valuesWith(diagonal), {
    threshold: diagonal.map((entry) => settings.DEPENDENT_ROW * entry + TINY),
    replacement: zeros(count).fill(1 / TINY),
  });

  return { rows, solve: ldl.solve, times, addCombination };
}
