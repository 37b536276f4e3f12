import { zeros } from './allocate.js';
import { dot } from './vector.js';
import { meter } from './work.js';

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

/** 0, step, 2·step, and so on. */
export function multiples(length: number, step: number): Int32Array {
  const list = new Int32Array(length);
  for (let i = 0; i < length; i++) list[i] = i * step;
  return list;
}

export function fullMatrix(rows: number, cols: number, values: Float64Array): Csc {
  let rowIdx: Int32Array | undefined;
  return {
    rows,
    cols,
    colPtr: multiples(cols + 1, rows),
    get rowIdx() {
      if (rowIdx) return rowIdx;
      rowIdx = new Int32Array(values.length);
      for (let j = 0, column = multiples(rows, 1); j < cols; j++) rowIdx.set(column, j * rows);
      return rowIdx;
    },
    values,
    isFull: true,
  };
}

let counting: Int32Array = new Int32Array(0);

/** Entry p of column j is in row index[p − stride·j]. */
export function rowIndices(M: Csc): { index: Int32Array; stride: number } {
  if (!M.isFull) return { index: M.rowIdx, stride: 0 };
  if (counting.length < M.rows) counting = multiples(M.rows, 1);
  return { index: counting, stride: M.rows };
}

/** The same pattern with other values. */
export function withValues(M: Csc, values: Float64Array): Csc {
  const { rows, cols, colPtr } = M;
  return M.isFull ? fullMatrix(rows, cols, values) : { rows, cols, colPtr, rowIdx: M.rowIdx, values };
}

export function diagonalOf(M: Csc): Float64Array {
  const { colPtr, values } = M;
  const diagonal = zeros(M.cols);
  if (M.isFull) return diagonal.map((_, j) => values[colPtr[j] + j]);
  const { rowIdx } = M;
  for (let j = 0; j < M.cols; j++) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end && rowIdx[p] <= j; p++) {
      if (rowIdx[p] === j) diagonal[j] = values[p];
    }
  }
  return diagonal;
}

/** The sum of the squares in each column. */
export function columnSquares({ cols, colPtr, values }: Csc): Float64Array {
  const out = zeros(cols);
  for (let j = 0; j < cols; j++) {
    let sum = 0;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) sum += values[p] * values[p];
    out[j] = sum;
  }
  return out;
}

export function zeroMatrix(rows: number, cols: number): Csc {
  return { rows, cols, colPtr: new Int32Array(cols + 1), rowIdx: new Int32Array(0), values: new Float64Array(0) };
}

export function diagonalMatrix(values: Float64Array): Csc {
  const n = values.length;
  const colPtr = multiples(n + 1, 1);
  return { rows: n, cols: n, colPtr, rowIdx: colPtr.slice(0, n), values };
}

export function identity(n: number): Csc {
  return diagonalMatrix(new Float64Array(n).fill(1));
}

/** Also sorts: the row indices of the result ascend even where those of `M` do not. */
export function transpose(M: Csc): Csc {
  const { colPtr: from, rowIdx: rows, values: entries } = M;
  const count = from[M.cols];
  const colPtr = new Int32Array(M.rows + 1);
  for (let p = 0; p < count; p++) colPtr[rows[p] + 1]++;
  for (let i = 0; i < M.rows; i++) colPtr[i + 1] += colPtr[i];
  const next = colPtr.slice(0, M.rows);
  const rowIdx = new Int32Array(count);
  const values = new Float64Array(count);
  for (let j = 0; j < M.cols; j++) {
    for (let p = from[j], end = from[j + 1]; p < end; p++) {
      const q = next[rows[p]]++;
      rowIdx[q] = j;
      values[q] = entries[p];
    }
  }
  return { rows: M.cols, cols: M.rows, colPtr, rowIdx, values };
}

/**
 * sum += scale · M x and size += |M||scale · x| for a full M. Gives the number of columns that x does not leave out.
 * They go four at a time, to save reads and writes of the sums, and a column times 0 makes up the last four.
 */
function scatterFull(
  sum: Float64Array,
  size: Float64Array,
  { rows, cols, values }: Csc,
  x: ArrayLike<number>,
  scale = 1,
): number {
  const used: number[] = [];
  for (let j = 0; j < cols; j++) if (x[j] !== 0) used.push(j);
  const count = used.length;
  const start = (t: number): number => used[Math.min(t, count - 1)] * rows;
  const factor = (t: number): number => (t < count ? scale * x[used[t]] : 0);
  for (let t = 0; t < count; t += 4) {
    const p = start(t),
      q = start(t + 1),
      r = start(t + 2),
      s = start(t + 3);
    const xp = factor(t),
      xq = factor(t + 1),
      xr = factor(t + 2),
      xs = factor(t + 3);
    for (let i = 0; i < rows; i++) {
      const a = values[p + i] * xp;
      const b = values[q + i] * xq;
      const c = values[r + i] * xr;
      const d = values[s + i] * xs;
      sum[i] += a + b + (c + d);
      size[i] += Math.abs(a) + Math.abs(b) + (Math.abs(c) + Math.abs(d));
    }
  }
  return count;
}

/** out += scale · M x */
export function addProduct(out: Float64Array, M: Csc, x: ArrayLike<number>, scale = 1): Float64Array {
  meter.work += M.values.length;
  if (M.isFull) {
    scatterFull(out, zeros(M.rows), M, x, scale);
    return out;
  }
  const { colPtr, rowIdx, values } = M;
  for (let j = 0; j < M.cols; j++) {
    const factor = scale * x[j];
    if (factor === 0) continue;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) out[rowIdx[p]] += values[p] * factor;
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
  meter.work += values.length;
  const rowIdx = M.isFull ? undefined : M.rowIdx;
  for (let t = 0, count = only ? only.length : M.cols; t < count; t++) {
    const j = only ? only[t] : t;
    let sum = 0;
    if (!rowIdx) sum = dot(values, x, colPtr[j], M.rows);
    else for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) sum += values[p] * x[rowIdx[p]];
    out[j] += scale * sum;
  }
  return out;
}

/** out += |M|'|x|. The columns marked in `skip` are left out. */
export function addTransposedSizes(out: Float64Array, M: Csc, x: ArrayLike<number>, skip?: Float64Array): Float64Array {
  const { colPtr, values } = M;
  const { index, stride } = rowIndices(M);
  for (let j = 0; j < M.cols; j++) {
    if (skip?.[j]) continue;
    let sum = 0;
    for (let p = colPtr[j], end = colPtr[j + 1], q = p - stride * j; p < end; p++, q++)
      sum += Math.abs(values[p] * x[index[q]]);
    out[j] += sum;
  }
  return out;
}

/** sum += M x and size += |M||x|. Gives a bound on the number of terms in any one sum, for R2. */
export function scatterRounded(sum: Float64Array, size: Float64Array, M: Csc, x: ArrayLike<number>): number {
  if (M.isFull) return scatterFull(sum, size, M, x);
  const { colPtr, rowIdx, values } = M;
  const counts = new Int32Array(M.rows);
  let most = 0;
  for (let j = 0; j < M.cols; j++) {
    const factor = x[j];
    if (factor === 0) continue;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIdx[p];
      const term = values[p] * factor;
      sum[i] += term;
      size[i] += Math.abs(term);
      if (++counts[i] > most) most++;
    }
  }
  return most;
}

/** out += |M||x| */
export function addSizes(out: Float64Array, M: Csc, x: ArrayLike<number>): Float64Array {
  if (M.isFull) {
    scatterFull(zeros(M.rows), out, M, x);
    return out;
  }
  const { colPtr, rowIdx, values } = M;
  for (let j = 0; j < M.cols; j++) {
    const factor = x[j];
    if (factor === 0) continue;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) out[rowIdx[p]] += Math.abs(values[p] * factor);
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
