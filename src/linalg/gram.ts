// B'B for some columns of a tall B: L6 in docs/proofs/.
import { zeros } from './allocate.js';
import { type Csc, rowIndices } from './csc.js';
import { subtractProduct } from './double-double.js';
import { type Block, createBlock, enter, release, SCRATCH } from './machine/blocks.js';
import { put, take } from './machine/machine.js';
import * as passes from './machine/passes.js';
import { columnNorms } from './norms.js';
import { shared, type Steps, STEP_WORK } from './steps.js';
import { gather } from './vector.js';

/** A lower triangle, each column from its diagonal down. `low` is there in double-double. */
export interface Triangle {
  readonly high: Float64Array;
  readonly low?: Float64Array;
}

export interface Gram {
  readonly B: Csc;
  readonly columns: Int32Array;
  /** At least the norm of each of the columns. */
  readonly norms: Float64Array;
  /** The most roundings that a term of an entry meets. */
  readonly roundings: number;
  /** About the multiply-adds of forming it. */
  readonly flops: number;
  /** Forms it, once for each precision. */
  entries(isPrecise: boolean): Steps<Triangle>;
}

const lengthOf = ({ colPtr }: Csc, j: number): number => colPtr[j + 1] - colPtr[j];

export function countEntries(B: Csc, columns: Int32Array): number {
  return B.rows > 0 ? passes.countEntries(0, columns.length, columns, B.colPtr, 0, B.rows, 0) : 0;
}

/** B must have an entry in these columns. */
export function gramOf(B: Csc, columns: Int32Array): Gram {
  const perRow = countEntries(B, columns) / B.rows;
  // Sums by blocks of √rows round least. A block has to hold enough entries to pay for adding up a triangle.
  const height = Math.ceil(Math.max(Math.sqrt(B.rows), columns.length ** 2 / perRow));
  const longest = columns.reduce((most, j) => Math.max(most, lengthOf(B, j)), 0);
  const inEach = [false, true].map((isPrecise) => shared(sumByBlocks(B, columns, height, isPrecise)));
  return {
    B,
    columns,
    norms: gather(zeros(columns.length), columnNorms(B, 0), columns),
    roundings: Math.min(longest, height + Math.ceil(B.rows / height)),
    flops: (B.rows * perRow ** 2) / 2,
    entries: (isPrecise) => inEach[Number(isPrecise)](),
  };
}

/** Column j of a triangle of this size starts here. */
export const columnStart = (size: number, j: number): number => j * size - (j * (j - 1)) / 2;

/** Adds `count` entries of `part`, from `from` on, to those of `sum` from `to` on. Both have the same precision. */
export function addEntries({ high, low }: Triangle, to: number, part: Triangle, from: number, count: number): void {
  for (let i = 0; i < count; i++) {
    if (low && part.low) subtractProduct(high, low, to + i, -1, 0, part.high[from + i], part.low[from + i]);
    else high[to + i] += part.high[from + i];
  }
}

function* sumByBlocks(B: Csc, columns: Int32Array, height: number, isPrecise: boolean): Steps<Triangle> {
  const size = columns.length;
  const length = columnStart(size, size);
  const [sum, part] = [0, 1].map(() => ({ high: zeros(length), low: isPrecise ? zeros(length) : undefined }));
  const next = columns.map((j) => B.colPtr[j]);
  const isInBands = B.isFull && !isPrecise;
  const band = isInBands ? createBlock(8 * size * Math.min(height, B.rows), 8 * size, false) : undefined;
  let work = 0;
  for (let first = 0; first < B.rows; first += height) {
    const end = Math.min(first + height, B.rows);
    const rows = isInBands ? undefined : takeRows(B, columns, next, first, end);
    for (let t = 0; t < (rows ? end - first : size); t++) {
      work += rows ? addOuterProduct(part, size, rows, t) : addDots(part, band!, B, columns, t, first, end);
      if (work < STEP_WORK / 8) continue;
      work = 0;
      yield;
    }
    addEntries(sum, 0, part, 0, length);
    part.high.fill(0);
    part.low?.fill(0);
  }
  if (band) release(band);
  return sum;
}

/**
 * Column j of the triangle, which is still 0, from the rows `first` up to `end` of a full B. Those rows stay in `band`
 * from its first column on. Gives the multiply-adds.
 */
function addDots(
  { high }: Triangle,
  band: Block,
  B: Csc,
  columns: Int32Array,
  j: number,
  first: number,
  end: number,
): number {
  const { machine } = band;
  const height = end - first;
  const count = columns.length - j;
  if (!enter(band) || j === 0) {
    for (let i = j; i < columns.length; i++)
      put(machine, band.at + 8 * i * height, B.values, B.colPtr[columns[i]] + first, height);
  }
  const own = band.at + 8 * j * height;
  machine.doubles.fill(0, SCRATCH / 8, SCRATCH / 8 + count);
  machine.kernels.locateMatrix(0, 0, own, height, 0, count);
  machine.kernels.addTransposedProduct(own, 0, SCRATCH, 0, 1);
  take(machine, SCRATCH, high, columnStart(columns.length, j), count);
  return count * height;
}

/** The rows from `first` up to `end`, as columns. `next` is where each column has got to, and moves on. */
function takeRows(B: Csc, columns: Int32Array, next: Int32Array, first: number, end: number): Csc {
  const { index, stride } = rowIndices(B);
  // Row i is counted at i + 2, so that filling it moves its start at i + 1 to its end.
  const colPtr = new Int32Array(end - first + 2);
  const starts = next.slice();
  for (let t = 0; t < columns.length; t++) {
    const offset = stride * columns[t];
    let p = next[t];
    for (const last = B.colPtr[columns[t] + 1]; p < last && index[p - offset] < end; p++)
      colPtr[index[p - offset] - first + 2]++;
    next[t] = p;
  }
  for (let i = 2; i < colPtr.length; i++) colPtr[i] += colPtr[i - 1];
  const rowIdx = new Int32Array(colPtr[colPtr.length - 1]);
  const values = zeros(rowIdx.length);
  for (let t = 0; t < columns.length; t++) {
    for (let p = starts[t], offset = stride * columns[t]; p < next[t]; p++) {
      const q = colPtr[index[p - offset] - first + 1]++;
      rowIdx[q] = t;
      values[q] = B.values[p];
    }
  }
  return { rows: columns.length, cols: end - first, colPtr, rowIdx, values };
}

/** Adds the product of one of those rows with itself. Gives about the multiply-adds. */
function addOuterProduct({ high, low }: Triangle, size: number, { colPtr, rowIdx, values }: Csc, row: number): number {
  const end = colPtr[row + 1];
  for (let p = colPtr[row]; p < end; p++) {
    const at = columnStart(size, rowIdx[p]) - rowIdx[p];
    const entry = values[p];
    if (!low) for (let q = p; q < end; q++) high[at + rowIdx[q]] += entry * values[q];
    else for (let q = p; q < end; q++) subtractProduct(high, low, at + rowIdx[q], -entry, 0, values[q], 0);
  }
  return 1 + (end - colPtr[row]) ** 2 / 2;
}
