/** Where the entries of a sparse matrix are, column by column. Row indices ascend and do not repeat. */
export interface Pattern {
  readonly rows: number;
  readonly cols: number;
  readonly colPtr: Int32Array;
  readonly rowIdx: Int32Array;
}

/** A matrix in compressed sparse columns. */
export interface Csc extends Pattern {
  readonly values: Float64Array;
}

export function zeroMatrix(rows: number, cols: number): Csc {
  return { rows, cols, colPtr: new Int32Array(cols + 1), rowIdx: new Int32Array(0), values: new Float64Array(0) };
}

export function identity(n: number): Csc {
  const colPtr = new Int32Array(n + 1).map((_, j) => j);
  return { rows: n, cols: n, colPtr, rowIdx: colPtr.slice(0, n), values: new Float64Array(n).fill(1) };
}

/** Also sorts: the row indices of the result ascend even where those of `M` do not. */
export function transpose(M: Csc): Csc {
  const count = M.colPtr[M.cols];
  const colPtr = new Int32Array(M.rows + 1);
  for (let p = 0; p < count; p++) colPtr[M.rowIdx[p] + 1]++;
  for (let i = 0; i < M.rows; i++) colPtr[i + 1] += colPtr[i];
  const next = colPtr.slice(0, M.rows);
  const rowIdx = new Int32Array(count);
  const values = new Float64Array(count);
  for (let j = 0; j < M.cols; j++) {
    for (let p = M.colPtr[j], end = M.colPtr[j + 1]; p < end; p++) {
      const q = next[M.rowIdx[p]]++;
      rowIdx[q] = j;
      values[q] = M.values[p];
    }
  }
  return { rows: M.cols, cols: M.rows, colPtr, rowIdx, values };
}

/** out += scale · M x */
export function addProduct(out: Float64Array, M: Csc, x: ArrayLike<number>, scale = 1): Float64Array {
  const { colPtr, rowIdx, values } = M;
  for (let j = 0; j < M.cols; j++) {
    const factor = scale * x[j];
    if (factor === 0) continue;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) out[rowIdx[p]] += values[p] * factor;
  }
  return out;
}

/** out += scale · M'x */
export function addTransposedProduct(out: Float64Array, M: Csc, x: Float64Array, scale = 1): Float64Array {
  const { colPtr, rowIdx, values } = M;
  for (let j = 0; j < M.cols; j++) {
    let sum = 0;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) sum += values[p] * x[rowIdx[p]];
    out[j] += scale * sum;
  }
  return out;
}

export function toRows(M: Csc): number[][] {
  const rows = Array.from({ length: M.rows }, () => new Array<number>(M.cols).fill(0));
  for (let j = 0; j < M.cols; j++) {
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) rows[M.rowIdx[p]][j] += M.values[p];
  }
  return rows;
}
