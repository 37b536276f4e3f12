// Brings a matrix and its vectors to a product of assembly/products.ts. A full matrix passes through the scratch space
// in tiles, unless it lives in a machine. A sparse one is copied whole: at each product, unless it is kept.
import { listByZeros } from '../marks.js';
import type { Csc, ExactMatrix } from '../types.js';
import { type Block, createBlock, enter, homeOf, release, residentZeros, SCRATCH, sharedMachine } from './blocks.js';
import type { Kernels, Products } from './kernels.js';
import { doublesAt, integersAt, type Machine, put, take } from './machine.js';

export interface Product {
  /** A function, since looking up a name that varies is slow. */
  readonly kernel: (kernels: Kernels) => Products[keyof Products];
  /** Whether it is with M', so that x goes with the rows of M, and `out` with its columns. */
  readonly isTransposed: boolean;
}

/** The most vectors that go with the rows, or with the columns. */
const VECTORS = 3;

const scratchFor = (rows: number, cols: number): number => 8 * VECTORS * (rows + cols) + 4 * cols;

/** Zeros for the values of a full matrix. Products with a large one then need no copy of it. */
export const fullValues = (rows: number, cols: number): Float64Array =>
  residentZeros(rows * cols, scratchFor(rows, cols));

const kept = new WeakMap<Csc, { readonly mayRepeat: boolean; block?: Block }>();

/** Lets a sparse matrix stay in a machine between products. It must be assembled, and must never change. */
export function keep<Matrix extends ExactMatrix>(M: Matrix): Matrix {
  if (!M.isFull && !kept.has(M)) kept.set(M, { mayRepeat: false });
  if (M.rest && !kept.has(M.rest)) kept.set(M.rest, { mayRepeat: true });
  return M;
}

/**
 * Takes the columns listed in `only`, or else all. The entries of `out` begin at `offset`. Gives what the kernel does,
 * added up over the columns.
 */
export function multiply(
  product: Product,
  M: Csc,
  x: readonly ArrayLike<number>[],
  out: readonly Float64Array[],
  offset: number,
  scale: number,
  only?: Int32Array,
): number {
  if (M.values.length === 0) return 0;
  return (!M.isFull ? whole : (homeOf(M.values)?.scratch ?? 0) >= scratchFor(M.rows, M.cols) ? inPlace : byTiles)(
    product,
    M,
    x,
    out,
    offset,
    scale,
    only,
  );
}

/** The columns of a sparse matrix that are taken at once. Their vectors stay in the cache. */
const PIECE = 2 ** 13;

const whole: typeof multiply = ({ kernel, isTransposed }, M, x, out, offset, scale, only) => {
  const { rows, cols, colPtr, rowIdx, values } = M;
  const home = kept.get(M);
  const block =
    home?.block ?? createBlock(8 * values.length + 4 * (rowIdx.length + colPtr.length), scratchFor(rows, cols), false);
  const { machine } = block;
  const { kernels } = machine;
  const isFilled = enter(block);
  const atRows = block.at + 8 * values.length;
  const atColumns = atRows + 4 * rowIdx.length;
  if (!isFilled) {
    machine.doubles.set(values, block.at / 8);
    machine.integers.set(rowIdx, atRows / 4);
    machine.integers.set(colPtr, atColumns / 4);
    // A machine of its own never moves it, so the first copy can go.
    if (home && machine !== sharedMachine()) {
      Object.assign(M, {
        values: doublesAt(machine, block.at, values.length),
        rowIdx: integersAt(machine, atRows, rowIdx.length),
        colPtr: integersAt(machine, atColumns, colPtr.length),
      });
    }
  }
  // The vectors that go with the columns pass through in pieces, unless a list picks from all over them.
  const ofRows = isTransposed ? x : out;
  const ofColumns = isTransposed ? out : x;
  const atPiece = SCRATCH + 8 * ofRows.length * rows;
  const atList = atPiece + 8 * ofColumns.length * cols;
  if (only) machine.integers.set(only, atList / 4);
  putAll(machine, SCRATCH, ofRows, isTransposed ? 0 : offset, rows);
  const wholeColumn = home && !home.mayRepeat ? rows : -1;
  let result = 0;
  const widest = only ? cols : PIECE;
  for (let first = 0; first < cols; first += widest) {
    const width = Math.min(widest, cols - first);
    putAll(machine, atPiece, ofColumns, isTransposed ? offset + first : first, width);
    kernels.locateMatrix(
      atColumns + 4 * first,
      atRows,
      block.at,
      wholeColumn,
      only ? atList : 0,
      only?.length ?? width,
    );
    if (isTransposed) {
      kernel(kernels)(SCRATCH, rows, atPiece, width, scale);
      takeAll(machine, atPiece, out, offset + first, width);
    } else result += kernel(kernels)(atPiece, width, SCRATCH, rows, scale);
  }
  if (!isTransposed) takeAll(machine, SCRATCH, out, offset, rows);
  if (home) home.block = block;
  else release(block);
  return result;
};

/** The entries of one call. V8 optimises a kernel only between calls. */
const CALL_ENTRIES = 2 ** 16;

const inPlace: typeof multiply = ({ kernel, isTransposed }, { rows, cols, values }, x, out, offset, scale, only) => {
  const { machine } = homeOf(values)!;
  const { kernels } = machine;
  const atX = SCRATCH;
  const [xLength, outLength] = isTransposed ? [rows, cols] : [cols, rows];
  const atOut = atX + 8 * x.length * xLength;
  const atList = atOut + 8 * out.length * outLength;
  putAll(machine, atX, x, 0, xLength);
  putAll(machine, atOut, out, offset, outLength);
  const count = only?.length ?? cols;
  if (only) machine.integers.set(only, atList / 4);
  const widest = 2 * Math.ceil(CALL_ENTRIES / 2 / rows);
  let result = 0;
  for (let first = 0; first < count; first += widest) {
    // Without a list, the matrix and the vectors of its columns begin at the first of them.
    const skipped = only ? 0 : 8 * first;
    kernels.locateMatrix(
      0,
      0,
      values.byteOffset + skipped * rows,
      rows,
      only ? atList + 4 * first : 0,
      Math.min(widest, count - first),
    );
    if (isTransposed) kernel(kernels)(atX, rows, atOut + skipped, cols, scale);
    else result += kernel(kernels)(atX + skipped, cols, atOut, rows, scale);
  }
  takeAll(machine, atOut, out, offset, outLength);
  return result;
};

function putAll(
  machine: Machine,
  at: number,
  vectors: readonly ArrayLike<number>[],
  from: number,
  count: number,
): void {
  for (let k = 0; k < vectors.length; k++) put(machine, at + 8 * k * count, vectors[k], from, count);
}

function takeAll(machine: Machine, at: number, vectors: readonly Float64Array[], from: number, count: number): void {
  for (let k = 0; k < vectors.length; k++) take(machine, at + 8 * k * count, vectors[k], from, count);
}

/** A tile has at most so many rows or columns, and so many entries, which stay in the cache. */
const TILE_SIDE = 2 ** 11;
const TILE_ENTRIES = 2 ** 14;
const AT_ROWS = SCRATCH;
const AT_COLUMNS = AT_ROWS + 8 * VECTORS * TILE_SIDE;
const AT_TILE = AT_COLUMNS + 8 * VECTORS * TILE_SIDE;
/** A column this long is worth leaving out of a tile. */
const LONG_COLUMN = 32;

const byTiles: typeof multiply = ({ kernel, isTransposed }, { rows, cols, values }, x, out, offset, scale, only) => {
  const machine = sharedMachine();
  const { doubles, kernels } = machine;
  const listed = isTransposed || rows < LONG_COLUMN ? only : nonZeros(x, cols);
  const count = listed?.length ?? cols;
  const ofColumns = isTransposed ? out : x;
  const shift = isTransposed ? offset : 0;
  let result = 0;
  for (let top = 0; top < rows; top += TILE_SIDE) {
    const height = Math.min(TILE_SIDE, rows - top);
    const widest = Math.min(TILE_SIDE, Math.floor(TILE_ENTRIES / height));
    putAll(machine, AT_ROWS, isTransposed ? x : out, isTransposed ? top : offset + top, height);
    result = 0;
    for (let first = 0; first < count; first += widest) {
      const width = Math.min(widest, count - first);
      if (!listed && height === rows) put(machine, AT_TILE, values, first * rows, width * rows);
      else {
        for (let t = 0; t < width; t++) {
          put(machine, AT_TILE + 8 * t * height, values, (listed ? listed[first + t] : first + t) * rows + top, height);
        }
      }
      if (!listed) putAll(machine, AT_COLUMNS, ofColumns, shift + first, width);
      for (let k = 0; listed && k < ofColumns.length; k++) {
        for (let t = 0; t < width; t++)
          doubles[AT_COLUMNS / 8 + k * width + t] = ofColumns[k][shift + listed[first + t]];
      }
      kernels.locateMatrix(0, 0, AT_TILE, height, 0, width);
      if (!isTransposed) {
        result += kernel(kernels)(AT_COLUMNS, width, AT_ROWS, height, scale);
        continue;
      }
      kernel(kernels)(AT_ROWS, height, AT_COLUMNS, width, scale);
      if (!listed) takeAll(machine, AT_COLUMNS, out, offset + first, width);
      for (let k = 0; listed && k < out.length; k++) {
        for (let t = 0; t < width; t++) out[k][offset + listed[first + t]] = doubles[AT_COLUMNS / 8 + k * width + t];
      }
    }
    if (!isTransposed) takeAll(machine, AT_ROWS, out, offset + top, height);
  }
  return result;
};

/** The places at which some part of x is not 0, unless that is all of them. */
function nonZeros([high, low]: readonly ArrayLike<number>[], length: number): Int32Array | undefined {
  const places = listByZeros(high as Float64Array, low as Float64Array, false, length);
  return places.length < length ? places : undefined;
}

/** The columns that `skip` does not mark. */
export const unmarked = (skip: Float64Array | undefined, length: number): Int32Array | undefined =>
  skip && listByZeros(skip, undefined, true, length);
