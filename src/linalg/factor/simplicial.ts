// L entry by entry, computed a row at a time. Best where columns are short, as in a banded matrix.

import type { Steps } from '../steps.js';
import type { Symbolic } from '../symbolic.js';
import { perPattern, type Columns, type PivotRule, type Storage } from './storage.js';
import { integerArrays, STEP_WORK } from './workspace.js';

/** The pattern of L below the diagonal: by columns, and by rows with each column before its ancestors. */
export interface SimplicialLayout {
  readonly colPtr: Int32Array;
  readonly rowIdx: Int32Array;
  readonly rowPtr: Int32Array;
  readonly colIdx: Int32Array;
}

export const simplicialLayout = perPattern(({ size, entries, below, parent, matrix }): SimplicialLayout => {
  const [colPtr, rowPtr] = integerArrays(2, size + 1);
  const [rowIdx, colIdx] = integerArrays(2, entries);
  const [next, lastRow, path] = integerArrays(3, size);
  for (let j = 0; j < size; j++) {
    next[j] = colPtr[j];
    colPtr[j + 1] = colPtr[j] + below[j];
  }
  let count = 0;
  for (let k = 0; k < size; k++) {
    // Each path stops below an earlier one, so the paths are stacked from the end of `path` to put it first.
    let top = size;
    lastRow[k] = k;
    for (let p = matrix.colPtr[k], end = matrix.colPtr[k + 1]; p < end; p++) {
      let steps = 0;
      for (let j = matrix.rowIdx[p]; lastRow[j] !== k; j = parent[j]) {
        lastRow[j] = k;
        rowIdx[next[j]++] = k;
        path[steps++] = j;
      }
      while (steps > 0) path[--top] = path[--steps];
    }
    while (top < size) colIdx[count++] = path[top++];
    rowPtr[k + 1] = count;
  }
  return { colPtr, rowIdx, rowPtr, colIdx };
});

export class Simplicial implements Storage {
  readonly columns: Columns;
  readonly L: Float64Array;
  readonly D: Float64Array;
  private readonly layout: SimplicialLayout;
  /** The row in hand. All zeros between rows. */
  private readonly row: Float64Array;
  /** Where the next entry of each column goes. */
  private readonly next: Int32Array;
  private replaced = 0;

  constructor(private readonly symbolic: Symbolic) {
    const { size, entries, below } = symbolic;
    this.layout = simplicialLayout(symbolic);
    const { colPtr, rowIdx } = this.layout;
    this.columns = { length: below, valueStart: colPtr, rowStart: colPtr, rows: rowIdx };
    const buffer = new ArrayBuffer(20 * size + 8 * entries);
    this.D = new Float64Array(buffer, 0, size);
    this.row = new Float64Array(buffer, 8 * size, size);
    this.L = new Float64Array(buffer, 16 * size, entries);
    this.next = new Int32Array(buffer, 16 * size + 8 * entries, size);
  }

  *factor(values: Float64Array, rule?: PivotRule): Steps<number> {
    this.load(values);
    for (let k = 0; (k = this.factorRows(k, values, rule)) < this.D.length;) yield;
    return this.replaced;
  }

  private load(values: Float64Array): void {
    const { D } = this;
    const { diagonal } = this.symbolic;
    for (let k = 0; k < D.length; k++) D[k] = values[diagonal[k]];
    this.replaced = 0;
  }

  /** One step, from row k on. Gives the next row. */
  private factorRows(k: number, values: Float64Array, rule?: PivotRule): number {
    const { L, D, row, next } = this;
    const { size, order } = this.symbolic;
    const { colPtr: givenPtr, rowIdx: givenIdx, source } = this.symbolic.matrix;
    const { colPtr, rowIdx, rowPtr, colIdx } = this.layout;
    // Its columns are short, so a count of rows stands for the work.
    for (const stop = Math.min(size, k + STEP_WORK / 128); k < stop; k++) {
      for (let p = givenPtr[k], end = givenPtr[k + 1]; p < end; p++) row[givenIdx[p]] = values[source[p]];
      let pivot = D[k];
      for (let q = rowPtr[k], last = rowPtr[k + 1]; q < last; q++) {
        const j = colIdx[q];
        const w = row[j];
        const end = next[j]++;
        row[j] = 0;
        for (let p = colPtr[j]; p < end; p++) row[rowIdx[p]] -= L[p] * w;
        const l = w / D[j];
        L[end] = l;
        pivot -= l * w;
      }
      if (rule !== undefined && !(Math.abs(pivot) >= rule.floor[order[k]])) {
        pivot = rule.replacement[order[k]];
        this.replaced++;
      }
      D[k] = pivot;
      next[k] = colPtr[k];
    }
    return k;
  }

  solve(x: Float64Array): void {
    const { L, D } = this;
    const { colPtr, rowIdx } = this.layout;
    for (let j = 0, p = 0; j < D.length; j++) {
      const xj = x[j];
      for (const end = colPtr[j + 1]; p < end; p++) x[rowIdx[p]] -= L[p] * xj;
    }
    for (let j = D.length - 1, p = L.length - 1; j >= 0; j--) {
      let sum = x[j] / D[j];
      for (const first = colPtr[j]; p >= first; p--) sum -= L[p] * x[rowIdx[p]];
      x[j] = sum;
    }
  }
}
