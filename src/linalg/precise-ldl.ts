// The simplicial factorisation in double-double. Its error is L4 in docs/factorisation.md.
// A vector here holds the high part of entry i at 2i and the low part at 2i + 1.

import { productError, sumError } from './double-double.js';
import { simplicialLayout, type SimplicialLayout } from './factor/simplicial.js';
import type { Columns, PivotRule, Storage, Values } from './factor/storage.js';
import { STEP_WORK } from './factor/workspace.js';
import { createLdl, type Ldl } from './ldl.js';
import { UNIT } from './rounding.js';
import type { Steps } from './steps.js';
import type { Symbolic } from './symbolic.js';

/** L4: the error of the factors is at most this share of the bound for doubles. */
const ERROR_SHARE = 32 * UNIT;

export function createPreciseLdl(symbolic: Symbolic): Ldl {
  return createLdl(symbolic, new PreciseSimplicial(symbolic), ERROR_SHARE);
}

const highParts = (vector: Float64Array): Float64Array =>
  new Float64Array(vector.length / 2).map((_, i) => vector[2 * i]);

class PreciseSimplicial implements Storage {
  readonly columns: Columns;
  private readonly layout: SimplicialLayout;
  private readonly lower: Float64Array;
  private readonly pivots: Float64Array;
  private readonly work: Float64Array;
  private readonly next: Int32Array;
  private replaced = 0;

  constructor(private readonly symbolic: Symbolic) {
    const { colPtr, rowIdx } = (this.layout = simplicialLayout(symbolic));
    this.columns = { length: symbolic.below, valueStart: colPtr, rowStart: colPtr, rows: rowIdx };
    this.lower = new Float64Array(2 * symbolic.entries);
    this.pivots = new Float64Array(2 * symbolic.size);
    this.work = new Float64Array(2 * symbolic.size);
    this.next = new Int32Array(symbolic.size);
  }

  get L(): Float64Array {
    return highParts(this.lower);
  }

  get D(): Float64Array {
    return highParts(this.pivots);
  }

  *factor(values: Values, rule?: PivotRule): Steps<number> {
    if (typeof values === 'function') throw new TypeError('Only panels take a filler.');
    this.load(values);
    for (let k = 0; (k = this.factorRows(k, values, rule)) < this.symbolic.size;) yield;
    return this.replaced;
  }

  private load(values: Float64Array): void {
    const { size, diagonal } = this.symbolic;
    for (let k = 0; k < size; k++) this.pivots[2 * k] = values[diagonal[k]];
    this.work.fill(0);
    this.replaced = 0;
  }

  /** One step, from row k on. Gives the next row. */
  private factorRows(k: number, values: Float64Array, rule?: PivotRule): number {
    const { lower: L, pivots: D, next, work: row } = this;
    const { size, order, matrix } = this.symbolic;
    const { colPtr, rowIdx, rowPtr, colIdx } = this.layout;
    for (let work = 0; k < size && work < STEP_WORK / 32; k++, work++) {
      for (let p = matrix.colPtr[k]; p < matrix.colPtr[k + 1]; p++)
        row[2 * matrix.rowIdx[p]] = values[matrix.source[p]];
      row[2 * k] = D[2 * k];
      for (let q = rowPtr[k]; q < rowPtr[k + 1]; q++) {
        const j = colIdx[q];
        divide(L, next[j]++, row, D, j);
        // The entry just stored is in row k, so this updates the pivot too.
        for (let p = colPtr[j], end = next[j]; p < end; p++) subtractProduct(row, rowIdx[p], L, p, j);
        work += next[j] - colPtr[j];
        row[2 * j] = row[2 * j + 1] = 0;
      }
      const isReplaced = rule !== undefined && !(Math.abs(row[2 * k]) >= rule.floor[order[k]]);
      D[2 * k] = isReplaced ? rule.replacement[order[k]] : row[2 * k];
      D[2 * k + 1] = isReplaced ? 0 : row[2 * k + 1];
      if (isReplaced) this.replaced++;
      row[2 * k] = row[2 * k + 1] = 0;
      next[k] = colPtr[k];
    }
    return k;
  }

  solve(rhs: Float64Array): void {
    const { lower: L, pivots: D, work: x } = this;
    const { colPtr, rowIdx } = this.layout;
    for (let k = 0; k < rhs.length; k++) {
      x[2 * k] = rhs[k];
      x[2 * k + 1] = 0;
    }
    for (let j = 0; j < rhs.length; j++) {
      for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) subtractProduct(x, rowIdx[p], L, p, j);
      divide(x, j, x, D, j);
    }
    for (let j = rhs.length - 1; j >= 0; j--) {
      for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) subtractProduct(x, j, L, p, rowIdx[p]);
      rhs[j] = x[2 * j];
    }
  }
}

/** x[i] −= L[p] · x[j] */
function subtractProduct(x: Float64Array, i: number, L: Float64Array, p: number, j: number): void {
  const a = L[2 * p];
  const b = x[2 * j];
  const product = a * b;
  const productLow = productError(a, b, product) + (a * x[2 * j + 1] + L[2 * p + 1] * b);
  const old = x[2 * i];
  const sum = old - product;
  const part = sum - old;
  const rest = old - (sum - part) - (product + part) + (x[2 * i + 1] - productLow);
  const high = sum + rest;
  x[2 * i] = high;
  x[2 * i + 1] = sumError(sum, rest, high);
}

/** out[i] = x[j] / D[j] */
function divide(out: Float64Array, i: number, x: Float64Array, D: Float64Array, j: number): void {
  const d = D[2 * j];
  const quotient = x[2 * j] / d;
  const product = quotient * d;
  const remainder = x[2 * j] - product - productError(quotient, d, product) + x[2 * j + 1] - quotient * D[2 * j + 1];
  const rest = remainder / d;
  const high = quotient + rest;
  out[2 * i] = high;
  out[2 * i + 1] = sumError(quotient, rest, high);
}
