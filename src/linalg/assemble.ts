import { copyOfIntegers, integers, zeros } from './allocate.js';
import { type Csc, rowIndices, transpose, zeroMatrix } from './csc.js';
import { exactSum, sumError } from './double-double.js';
import * as passes from './machine/passes.js';
import type { ExactMatrix } from './types.js';
import { joined } from './vector.js';

export type { ExactMatrix };

/** Sorts a matrix whose entries are in any order, adds up repeated ones without rounding, and drops zeros. */
export function assemble(raw: Csc): ExactMatrix {
  if (isAssembled(raw)) return raw;
  const { rows, cols, colPtr, rowIdx, values } = sortedCopy(raw);
  const sumPtr = new Int32Array(cols + 1);
  const restPtr = new Int32Array(cols + 1);
  const [restRows, restValues]: number[][] = [[], []];
  function lose(row: number, lost: number): void {
    restRows.push(row);
    restValues.push(lost);
  }
  // The sorted copy is overwritten from its front, behind the entries still to be read.
  let count = 0;
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j], next; p < colPtr[j + 1]; p = next) {
      for (next = p + 1; next < colPtr[j + 1] && rowIdx[next] === rowIdx[p];) next++;
      let value = values[p];
      if (next === p + 2) {
        // Most repeats are pairs. Adding the error changes nothing, unless it has overflowed.
        const sum = value + values[p + 1];
        const lost = sumError(value, values[p + 1], sum);
        value = sum + lost;
        if (lost !== 0) lose(rowIdx[p], lost);
      } else if (next > p + 2) {
        // Sorted, so that the same terms give the same double on both sides of a diagonal.
        const parts = exactSum(values.slice(p, next).sort());
        value = parts.reduce((total, part) => total + part, 0);
        for (const lost of exactSum([...parts, -value])) lose(rowIdx[p], lost);
      }
      if (value === 0) continue;
      rowIdx[count] = rowIdx[p];
      values[count++] = value;
    }
    sumPtr[j + 1] = count;
    restPtr[j + 1] = restValues.length;
  }
  const sum = { rows, cols, colPtr: sumPtr, rowIdx: rowIdx.subarray(0, count), values: values.subarray(0, count) };
  if (restValues.length === 0) return sum;
  return {
    ...sum,
    rest: { rows, cols, colPtr: restPtr, rowIdx: new Int32Array(restRows), values: new Float64Array(restValues) },
  };
}

function sortedCopy(M: Csc): Csc {
  if (!isSorted(M)) return transpose(transpose(M));
  return { rows: M.rows, cols: M.cols, colPtr: M.colPtr, rowIdx: M.rowIdx.slice(), values: M.values.slice() };
}

function isSorted({ cols, colPtr, rowIdx }: Csc): boolean {
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) if (rowIdx[p] < rowIdx[p - 1]) return false;
  }
  return true;
}

const isAssembled = (M: Csc): boolean => passes.countUnassembled(0, M.cols, M, 0) === 0;

/** The entries of all `blocks` in one matrix, block i moved down by offsets[i] rows. Entries may then repeat. */
export function overlay(rows: number, blocks: readonly Csc[], offsets: readonly number[] = []): Csc {
  const cols = blocks[0].cols;
  const total = blocks.reduce((sum, block) => sum + block.values.length, 0);
  const colPtr = integers(cols + 1);
  const rowIdx = integers(total);
  const values = zeros(total);
  for (const block of blocks) passes.addIntegers(0, cols + 1, colPtr, block.colPtr);
  const next = copyOfIntegers(colPtr);
  blocks.forEach((block, b) => passes.overlay(0, cols, rowIdx, values, next, block, offsets[b] ?? 0));
  return { rows, cols, colPtr, rowIdx, values };
}

/** One block below the other, with their rests. Where only one has rows, it is that block itself. */
export function stackRows(all: readonly ExactMatrix[]): ExactMatrix {
  const blocks = all.filter((block) => block.rows > 0);
  if (blocks.length <= 1) return blocks[0] ?? all[0];
  let rows = 0;
  const offsets = blocks.map((block) => (rows += block.rows) - block.rows);
  const stacked = overlay(rows, blocks, offsets);
  if (!blocks.some(({ rest }) => rest)) return stacked;
  const rests = blocks.map(({ rest, cols }) => rest ?? zeroMatrix(0, cols));
  return { ...stacked, rest: overlay(rows, rests, offsets) };
}

/** The columns of both, with their rests. */
export function beside(left: ExactMatrix, right: ExactMatrix): ExactMatrix {
  const cols = left.cols + right.cols;
  const count = left.values.length;
  const colPtr = new Int32Array(cols + 1);
  colPtr.set(left.colPtr);
  for (let j = 1; j <= right.cols; j++) colPtr[left.cols + j] = count + right.colPtr[j];
  const rowIdx = new Int32Array(colPtr[cols]);
  rowIdx.set(left.rowIdx);
  rowIdx.set(right.rowIdx, count);
  const restOf = ({ rest, rows, cols }: ExactMatrix): Csc => rest ?? zeroMatrix(rows, cols);
  const both = { rows: left.rows, cols, colPtr, rowIdx, values: joined(left.values, right.values) };
  return (left.rest ?? right.rest) ? { ...both, rest: beside(restOf(left), restOf(right)) } : both;
}

/** Visits terms that add up to column j exactly. A row may come more than once. */
export function forEachTerm(M: ExactMatrix, j: number, visit: (row: number, value: number) => void): void {
  const { index, stride } = rowIndices(M);
  for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) if (M.values[p] !== 0) visit(index[p - stride * j], M.values[p]);
  if (M.rest) forEachTerm(M.rest, j, visit);
}
