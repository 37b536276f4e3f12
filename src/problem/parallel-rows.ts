import { integers, zeros } from '../linalg/allocate.js';
import type { ExactMatrix } from '../linalg/assemble.js';
import { lengthsOf } from '../linalg/csc.js';
import { pushProduct } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { listNonZeros } from '../linalg/marks.js';

/** Row `row` is an exact multiple of the earlier row `keeper`. */
export interface ParallelRow {
  readonly row: number;
  readonly keeper: number;
}

/** Finds exact multiples among the first `count` rows that have two or more entries. A column of `rows` is a row. */
export function findParallelRows(rows: ExactMatrix, count = rows.cols): ParallelRow[] {
  const alike = zeros(count);
  passes.findAlike(
    0,
    count,
    alike,
    integers(2 * count),
    integers(2 * count),
    rows,
    rows.rest && lengthsOf(rows.rest),
    2 * count,
  );
  const found = Array.from(listNonZeros(alike), (row) => ({ row, keeper: alike[row] - 1 }));
  return found.filter(({ row, keeper }) => areParallel(rows, row, keeper));
}

/** Whether some entry of this row is not a double. Presolve leaves such rows alone. */
export function hasRest({ rest }: ExactMatrix, row: number): boolean {
  return rest !== undefined && rest.colPtr[row + 1] > rest.colPtr[row];
}

function areParallel({ colPtr, rowIdx, values }: ExactMatrix, row: number, keeper: number): boolean {
  const p = colPtr[row];
  const q = colPtr[keeper];
  const length = colPtr[row + 1] - p;
  if (length !== colPtr[keeper + 1] - q) return false;
  for (let t = 0; t < length; t++) {
    if (rowIdx[p + t] !== rowIdx[q + t]) return false;
    if (!equalProducts(values[p + t], values[q], values[q + t], values[p])) return false;
  }
  return true;
}

/** Whether a·b = c·d is sure to hold exactly. */
export function equalProducts(a: number, b: number, c: number, d: number): boolean {
  if ((a === c && b === d) || (a === -c && b === -d)) return true;
  const left: number[] = [];
  const right: number[] = [];
  return pushProduct(left, a, b) && pushProduct(right, c, d) && left[0] === right[0] && left[1] === right[1];
}
