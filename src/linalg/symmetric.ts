// A symmetric matrix that is ready to be factored, with any diagonal in place of its own.
import { integers, zeros } from './allocate.js';
import { addProduct, addTransposedProduct, type Csc } from './csc.js';
import type { Gram } from './gram.js';
import type { Dense, Filler, Values } from './ldl-values.js';
import * as passes from './machine/passes.js';
import { analyse, type Symbolic } from './symbolic.js';
import { gather, scatter } from './vector.js';

export interface Symmetric {
  readonly symbolic: Symbolic;
  /** Without that of `gram`, which would round a shift away. */
  readonly diagonal: Float64Array;
  /** A further term of the leading block. */
  readonly gram?: Gram;
  /** What a factorisation takes. It is good until the next call. */
  valuesWith(diagonal: Float64Array): Values;
  /** out −= Kx */
  subtractProduct(out: Float64Array, x: Float64Array, diagonal: Float64Array): void;
}

/** From an upper triangle whose columns end with their diagonal entries. It takes the triangle over. */
export function sparseSymmetric(upper: Csc, symbolic: Symbolic = analyse(upper)): Symmetric {
  const ends = lastOfColumns(upper);
  return {
    symbolic,
    diagonal: gather(zeros(upper.cols), upper.values, ends),
    valuesWith: (diagonal) => scatter(upper.values, diagonal, ends),
    subtractProduct: (out, x, diagonal) => passes.subtractSymmetric(0, upper.cols, out, upper, diagonal, x),
  };
}

function lastOfColumns({ cols, colPtr }: Csc): Int32Array {
  const places = integers(cols).fill(-1);
  passes.addIntegers(0, cols, places, colPtr.subarray(1));
  return places;
}

/** From this size on, a dense matrix is read straight into its factors. */
export const LEAST_DENSE = 16;

/** A matrix that is never stored: `fillBelow` writes the entries under the diagonal of a column, straight into L. */
export function denseSymmetric(own: Float64Array, fillBelow: Filler, gram?: Gram): Symmetric {
  const size = own.length;
  return {
    symbolic: gram ? withGram(denseAnalysis(size), gram) : denseAnalysis(size),
    diagonal: own,
    gram,
    valuesWith: (diagonal): Dense => ({
      gram,
      fill(j, out, at) {
        fillBelow(j, out, at);
        out[at] = diagonal[j];
      },
    }),
    subtractProduct(out, x, diagonal) {
      if (gram) subtractGram(gram, out, x);
      const column = zeros(size);
      for (let j = 0; j < size; j++) {
        fillBelow(j, column.fill(0, j), j);
        const xj = x[j];
        let sum = diagonal[j] * xj;
        for (let i = j + 1; i < size; i++) {
          sum += column[i] * x[i];
          out[i] -= column[i] * xj;
        }
        out[j] -= sum;
      }
    },
  };
}

/** L6: the sums of the Gram matrix lengthen those of every row. */
function withGram(symbolic: Symbolic, { flops, roundings }: Gram): Symbolic {
  return { ...symbolic, flops: symbolic.flops + flops, longestRow: symbolic.longestRow + roundings + 2 };
}

/** By way of B, since refinement could not remove the rounding of B'B with B'B itself. */
function subtractGram({ B, columns }: Gram, out: Float64Array, x: Float64Array): void {
  const image = addProduct(zeros(B.rows), B, scatter(zeros(B.cols), x, columns));
  const product = addTransposedProduct(zeros(B.cols), B, image, 1, columns);
  for (let i = 0; i < columns.length; i++) out[i] -= product[columns[i]];
}

/** A full first row fills all of L, so its short pattern stands in for the dense one. */
function denseAnalysis(size: number): Symbolic {
  const colPtr = integers(size + 1);
  // The last entry is spare, so that the size may be 0.
  const rowIdx = integers(2 * size);
  const order = integers(size);
  for (let j = 0; j < size; j++) {
    colPtr[j + 1] = 2 * j + 1;
    rowIdx[2 * j] = order[j] = j;
  }
  return analyse({ rows: size, cols: size, colPtr, rowIdx }, order, true);
}
