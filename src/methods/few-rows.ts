// A few rows, projected out of the free variables by their small Gram matrix.
import { addTransposedProduct } from '../linalg/csc.js';
import { gather } from '../linalg/vector.js';
import type { Structure } from '../problem/form.js';
import * as settings from './settings.js';

export interface Projector {
  /** The held rows, as constraints. */
  readonly rows: readonly number[];
  /** y with (BDB')y = rhs, and 0 on rows that depend on earlier ones. */
  solve(rhs: Float64Array): Float64Array;
  /** Bx */
  times(x: Float64Array): Float64Array;
  /** out += scale·B'y, on the free variables. */
  addCombination(out: Float64Array, y: Float64Array, scale: number): Float64Array;
}

/** B is M on `rows`, and D is diag(weight), with 0 for each held variable. */
export function createProjector(structure: Structure, rows: readonly number[], weight: Float64Array): Projector {
  const { n } = structure;
  const { colPtr, rowIdx, values } = structure.rows;
  const only = Int32Array.from(rows, (k) => k - n);
  const count = rows.length;

  function times(x: Float64Array): Float64Array {
    const all = addTransposedProduct(new Float64Array(structure.size - n), structure.rows, x, 1, only);
    return gather(new Float64Array(count), all, only);
  }

  function addCombination(out: Float64Array, y: Float64Array, scale: number): Float64Array {
    for (let i = 0; i < count; i++) {
      for (let p = colPtr[only[i]], end = y[i] === 0 ? 0 : colPtr[only[i] + 1]; p < end; p++) {
        if (weight[rowIdx[p]] !== 0) out[rowIdx[p]] += scale * y[i] * values[p];
      }
    }
    return out;
  }

  // Cholesky's factor, by rows.
  const L: Float64Array[] = [];
  for (let i = 0; i < count; i++) {
    const unit = new Float64Array(count).fill(1, i, i + 1);
    const row = times(addCombination(new Float64Array(n), unit, 1).map((entry, j) => entry * weight[j]));
    const whole = row[i];
    for (let j = 0; j < i; j++) {
      for (let t = 0; t < j; t++) row[j] -= row[t] * L[j][t];
      row[j] /= L[j][j];
      row[i] -= row[j] ** 2;
    }
    row[i] = row[i] > settings.DEPENDENT_ROW * whole ? Math.sqrt(row[i]) : Infinity;
    L.push(row);
  }

  function solve(rhs: Float64Array): Float64Array {
    const y = rhs.slice();
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < i; j++) y[i] -= L[i][j] * y[j];
      y[i] /= L[i][i];
    }
    for (let i = count - 1; i >= 0; i--) {
      y[i] /= L[i][i];
      for (let j = 0; j < i; j++) y[j] -= L[i][j] * y[i];
    }
    return y;
  }

  return { rows, solve, times, addCombination };
}
