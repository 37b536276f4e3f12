import type { ExactMatrix } from '../linalg/assemble.js';
import { pushProduct } from '../linalg/double-double.js';
import { integerArrays } from '../linalg/factor/workspace.js';

/** Row `row` is an exact multiple of the earlier row `keeper`. */
export interface ParallelRow {
  readonly row: number;
  readonly keeper: number;
}

/** Finds exact multiples among the first `count` rows that have two or more entries. A column of `rows` is a row. */
export function findParallelRows(rows: ExactMatrix, count = rows.cols): ParallelRow[] {
  const { colPtr, rowIdx, values } = rows;
  const found: ParallelRow[] = [];
  // A table with open addressing, at most half full, of each hash and 1 + its first row. A Map is slower.
  const slots = 2 * count;
  const [hashes, keepers] = integerArrays(2, slots);
  for (let row = 0; row < count; row++) {
    if (colPtr[row + 1] - colPtr[row] < 2 || hasRest(rows, row)) continue;
    // Exact multiples have the same quotients, and so the same hash. A collision only loses a merge.
    let hash = 0;
    for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
      const quotient = (values[p] / values[colPtr[row]]) * 1000003.7;
      hash = (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(rowIdx[p], 0x297a2d39) + (quotient | 0)) | 0;
    }
    // Rows from a fine grid have consecutive hashes, which would make one long cluster.
    let slot = (Math.imul(hash, 0x2c1b3c6d) >>> 1) % slots;
    while (keepers[slot] && hashes[slot] !== hash) slot = (slot + 1) % slots;
    const keeper = keepers[slot] - 1;
    hashes[slot] = hash;
    if (keeper < 0) keepers[slot] = row + 1;
    else if (areParallel(rows, row, keeper)) found.push({ row, keeper });
  }
  return found;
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
