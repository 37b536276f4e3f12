// The shape of the graph of H and a sparse F, by a breadth-first search. It costs far less than an ordering.
import { type Csc, transpose } from '../linalg/csc.js';
import { mostInSparseRow } from '../linalg/ordering.js';
import { once } from '../linalg/steps.js';
import type { Structure } from '../problem/form.js';
import { prefersGram } from '../problem/kkt-layout.js';

interface Levels {
  /** The most variables in a level, and the most levels in a connected part. */
  readonly width: number;
  readonly depth: number;
  /** The variables and rows of F that an ordering would put last. They are left out, since they join all levels. */
  readonly dense: number;
}

const lengthOf = ({ colPtr }: Csc, j: number): number => colPtr[j + 1] - colPtr[j];

export const levelsOf = once(({ n, H, F }: Structure): Levels => {
  if (H.isFull || prefersGram(n, F.values.length)) return { width: n, depth: 1, dense: 0 };
  const rowsOfF = F.rows > 0 && !F.isFull ? transpose(F) : undefined;
  const isSeen = new Uint8Array(n);
  const isRowSeen = new Uint8Array(F.rows);
  const most = mostInSparseRow(n + F.rows);
  let dense = 0;
  for (let j = 0; j < n; j++) dense += isSeen[j] = Number(lengthOf(H, j) + (rowsOfF ? lengthOf(F, j) : 0) > most);
  for (let i = 0; rowsOfF && i < F.rows; i++) dense += isRowSeen[i] = Number(lengthOf(rowsOfF, i) > most);

  const queue = new Int32Array(n);
  let width = 1;
  let depth = 1;
  for (let root = 0, next = 0, end = 0; root < n; root++) {
    if (!isSeen[root]) isSeen[(queue[end++] = root)] = 1;
    for (let level = 1; next < end; level++) {
      width = Math.max(width, end - next);
      depth = Math.max(depth, level);
      for (const last = end; next < last; next++) {
        const j = queue[next];
        end = visit(H, j, isSeen, queue, end);
        for (let p = F.colPtr[j]; rowsOfF && p < F.colPtr[j + 1]; p++) {
          if (!isRowSeen[F.rowIdx[p]]) end = visit(rowsOfF, F.rowIdx[p], isSeen, queue, end);
          isRowSeen[F.rowIdx[p]] = 1;
        }
      }
    }
  }
  return { width, depth, dense };
});

/** Adds the variables of a column that are new to the queue, and gives its end. */
function visit({ colPtr, rowIdx }: Csc, column: number, isSeen: Uint8Array, queue: Int32Array, end: number): number {
  for (let p = colPtr[column], last = colPtr[column + 1]; p < last; p++) {
    if (!isSeen[rowIdx[p]]) isSeen[(queue[end++] = rowIdx[p])] = 1;
  }
  return end;
}
