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
  /** Every entry is stored, zeros too. Reading `rowIdx` then costs memory, which `rowIndices` saves. */
  readonly isFull?: boolean;
}

export function fullMatrix(rows: number, cols: number, values: Float64Array): Csc {
  let rowIdx: Int32Array | undefined;
  return {
    rows,
    cols,
    colPtr: new Int32Array(cols + 1).map((_, j) => j * rows),
    get rowIdx() {
      return (rowIdx ??= new Int32Array(values.length).map((_, p) => p % rows));
    },
    values,
    isFull: true,
  };
}

let counting = new Int32Array(0);

/** Entry p of column j is in row index[p − stride·j]. */
export function rowIndices(M: Csc): { index: Int32Array; stride: number } {
  if (!M.isFull) return { index: M.rowIdx, stride: 0 };
  if (counting.length < M.rows) counting = new Int32Array(M.rows).map((_, i) => i);
  return { index: counting, stride: M.rows };
}

/** The same pattern with other values. */
export function withValues(M: Csc, values: Float64Array): Csc {
  const { rows, cols, colPtr } = M;
  return M.isFull ? fullMatrix(rows, cols, values) : { rows, cols, colPtr, rowIdx: M.rowIdx, values };
}

export function diagonalOf(M: Csc): Float64Array {
  const { colPtr, values } = M;
  const diagonal = new Float64Array(M.cols);
  if (M.isFull) return diagonal.map((_, j) => values[colPtr[j] + j]);
  const { rowIdx } = M;
  for (let j = 0; j < M.cols; j++) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end && rowIdx[p] <= j; p++) {
      if (rowIdx[p] === j) diagonal[j] = values[p];
    }
  }
  return diagonal;
}

export function zeroMatrix(rows: number, cols: number): Csc {
  return { rows, cols, colPtr: new Int32Array(cols + 1), rowIdx: new Int32Array(0), values: new Float64Array(0) };
}

export function diagonalMatrix(values: Float64Array): Csc {
  const n = values.length;
  const colPtr = new Int32Array(n + 1).map((_, j) => j);
  return { rows: n, cols: n, colPtr, rowIdx: colPtr.slice(0, n), values };
}

export function identity(n: number): Csc {
  return diagonalMatrix(new Float64Array(n).fill(1));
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
  const { colPtr, values } = M;
  const { index, stride } = rowIndices(M);
  for (let j = 0; j < M.cols; j++) {
    const factor = scale * x[j];
    if (factor === 0) continue;
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++) {
      out[index[q]] += values[p] * factor;
    }
  }
  return out;
}

/** out += scale · M'x, on the entries listed in `only` if that is given. */
export function addTransposedProduct(
  out: Float64Array,
  M: Csc,
  x: Float64Array,
  scale = 1,
  only?: Int32Array,
): Float64Array {
  const { colPtr, values } = M;
  if (values.length === 0) return out;
  const rowIdx = M.isFull ? undefined : M.rowIdx;
  for (let t = 0, count = only ? only.length : M.cols; t < count; t++) {
    const j = only ? only[t] : t;
    let sum = 0;
    if (!rowIdx) sum = fullDot(values, colPtr[j], x, M.rows);
    else for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) sum += values[p] * x[rowIdx[p]];
    out[j] += scale * sum;
  }
  return out;
}

function fullDot(values: Float64Array, p: number, x: Float64Array, length: number): number {
  let sum = 0;
  let i = 0;
  for (; i + 3 < length; i += 4, p += 4) {
    sum += values[p] * x[i] + values[p + 1] * x[i + 1] + (values[p + 2] * x[i + 2] + values[p + 3] * x[i + 3]);
  }
  for (; i < length; i++, p++) sum += values[p] * x[i];
  return sum;
}

/** out += |M|'|x| */
export function addTransposedSizes(out: Float64Array, M: Csc, x: ArrayLike<number>): Float64Array {
  const { colPtr, values } = M;
  const { index, stride } = rowIndices(M);
  for (let j = 0; j < M.cols; j++) {
    let sum = 0;
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++) {
      sum += Math.abs(values[p] * x[index[q]]);
    }
    out[j] += sum;
  }
  return out;
}

/** out += |M||x| */
export function addSizes(out: Float64Array, M: Csc, x: ArrayLike<number>): Float64Array {
  const { colPtr, values } = M;
  const { index, stride } = rowIndices(M);
  for (let j = 0; j < M.cols; j++) {
    const factor = x[j];
    if (factor === 0) continue;
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++) {
      out[index[q]] += Math.abs(values[p] * factor);
    }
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
