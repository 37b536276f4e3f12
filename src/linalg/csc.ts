import { copyOfIntegers, integers, zeros } from './allocate.js';
import * as passes from './machine/passes.js';
import { fullValues, multiply, type Product, unmarked } from './machine/products.js';
import { once } from './steps.js';
import type { Csc } from './types.js';
import { meter } from './work.js';

export type { Csc, Pattern } from './types.js';

/** 0, step, 2·step, and so on. */
export function multiples(length: number, step: number): Int32Array {
  const list = integers(length);
  passes.multiples(0, length, list, step);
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

/** The same pattern with a copy of the values. */
export function copyOfMatrix(M: Csc): Csc {
  const values = M.isFull ? fullValues(M.rows, M.cols) : zeros(M.values.length);
  values.set(M.values);
  return withValues(M, values);
}

/** Of a full matrix. A pass that picks among its columns would otherwise have to copy them all. */
export function columnsAt({ rows, values }: Csc, listed: Int32Array): Csc {
  const picked = zeros(rows * listed.length);
  listed.forEach((j, t) => picked.set(values.subarray(j * rows, j * rows + rows), t * rows));
  return fullMatrix(rows, listed.length, picked);
}

export function diagonalOf(M: Csc): Float64Array {
  const diagonal = zeros(M.cols);
  passes.diagonalOf(0, M.cols, diagonal, M);
  return diagonal;
}

/** The sum of the squares in each column. */
export function columnSquares(M: Csc): Float64Array {
  const squares = zeros(M.cols);
  passes.columnSquares(0, M.cols, squares, M);
  return squares;
}

/** The entries that are stored in each column of all these matrices. */
export function lengthsOf(...matrices: Csc[]): Float64Array {
  const lengths = zeros(matrices[0].cols);
  for (const { cols, colPtr } of matrices) passes.addLengths(0, cols, lengths, colPtr, colPtr.subarray(1));
  return lengths;
}

export function zeroMatrix(rows: number, cols: number): Csc {
  return { rows, cols, colPtr: integers(cols + 1), rowIdx: integers(0), values: zeros(0) };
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
  const count = M.colPtr[M.cols];
  const colPtr = M.isFull ? multiples(M.rows + 1, M.cols) : integers(M.rows + 1);
  if (!M.isFull) {
    passes.countByRows(0, count, colPtr, M.rowIdx);
    passes.runningSums(0, M.rows + 1, colPtr, 0);
  }
  const rowIdx = integers(count);
  const values = zeros(count);
  passes.transpose(0, M.cols, rowIdx, values, copyOfIntegers(colPtr), M);
  return { rows: M.cols, cols: M.rows, colPtr, rowIdx, values };
}

/** For a matrix whose entries no longer change. */
export const transposeOf = once(transpose);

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
