import { integers, zeros } from './allocate.js';
import { multiply, type Product, unmarked } from './machine/products.js';
import type { Csc } from './types.js';
import { meter } from './work.js';

export type { Csc, Pattern } from './types.js';

/** 0, step, 2·step, and so on. */
export function multiples(length: number, step: number): Int32Array {
  const list = integers(length);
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

const PRODUCT: Product = { kernel: (kernels) => kernels.addProduct, isTransposed: false };
const SIZES: Product = { kernel: (kernels) => kernels.addSizes, isTransposed: false };
const TRANSPOSED_PRODUCT: Product = { kernel: (kernels) => kernels.addTransposedProduct, isTransposed: true };
const TRANSPOSED_SIZES: Product = { kernel: (kernels) => kernels.addTransposedSizes, isTransposed: true };

/** out += scale · M x */
export function addProduct(out: Float64Array, M: Csc, x: ArrayLike<number>, scale = 1): Float64Array {
  meter.work += M.values.length;
  multiply(PRODUCT, M, [x], [out], 0, scale);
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
  meter.work += M.values.length;
  multiply(TRANSPOSED_PRODUCT, M, [x], [out], 0, scale, only);
  return out;
}

/** out += |M|'|x|. The columns marked in `skip` are left out. */
export function addTransposedSizes(out: Float64Array, M: Csc, x: ArrayLike<number>, skip?: Float64Array): Float64Array {
  multiply(TRANSPOSED_SIZES, M, [x], [out], 0, 1, unmarked(skip, M.cols));
  return out;
}

/** out += |M||x| */
export function addSizes(out: Float64Array, M: Csc, x: ArrayLike<number>): Float64Array {
  multiply(SIZES, M, [x], [out], 0, 1);
  return out;
}

export function toRows(M: Csc): number[][] {
  const rows = Array.from({ length: M.rows }, () => new Array<number>(M.cols).fill(0));
  for (let j = 0; j < M.cols; j++) {
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) rows[M.rowIdx[p]][j] += M.values[p];
  }
  return rows;
}
