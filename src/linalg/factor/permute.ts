import type { Pattern } from '../csc.js';
import { integerArrays } from './workspace.js';

/** One triangle of a symmetric matrix in the order of elimination, without its diagonal. Columns are not sorted. */
export interface Permuted {
  readonly colPtr: Int32Array;
  readonly rowIdx: Int32Array;
  /** Where each entry is among the values of the matrix as it was given. */
  readonly source: Int32Array;
}

/** The upper triangle once index order[k] has moved to k. */
export function permute({ cols: size, colPtr: from, rowIdx: rows }: Pattern, order: Int32Array): Permuted {
  const position = new Int32Array(size);
  for (let k = 0; k < size; k++) position[order[k]] = k;
  // Column k is counted at k + 2, so that filling it moves its start at k + 1 to its end.
  const colPtr = new Int32Array(size + 2);
  for (let j = 0; j < size; j++) {
    const k = position[j];
    let own = 0;
    for (let p = from[j], diagonal = from[j + 1] - 1; p < diagonal; p++) {
      const i = position[rows[p]];
      if (i < k) own++;
      else colPtr[i + 2]++;
    }
    colPtr[k + 2] += own;
  }
  for (let k = 0; k < size; k++) colPtr[k + 2] += colPtr[k + 1];
  const [rowIdx, source] = integerArrays(2, from[size] - size);
  for (let j = 0; j < size; j++) {
    const k = position[j];
    let next = colPtr[k + 1];
    for (let p = from[j], diagonal = from[j + 1] - 1; p < diagonal; p++) {
      const i = position[rows[p]];
      const q = i < k ? next++ : colPtr[i + 1]++;
      rowIdx[q] = i < k ? i : k;
      source[q] = p;
    }
    colPtr[k + 1] = next;
  }
  return { colPtr, rowIdx, source };
}
