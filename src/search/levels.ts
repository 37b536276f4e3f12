// The shape of the graph of H and a sparse F, by a breadth-first search. It costs far less than an ordering.
import { integers } from '../linalg/allocate.js';
import { lengthsOf, transposeOf, zeroMatrix } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { countMarked, marksAbove } from '../linalg/marks.js';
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

export const levelsOf = once(({ n, H, F }: Structure): Levels => {
  if (H.isFull || prefersGram(n, F.values.length)) return { width: n, depth: 1, dense: 0 };
  const sparse = F.isFull ? zeroMatrix(0, n) : F;
  const rowsOfF = transposeOf(sparse);
  const most = mostInSparseRow(n + F.rows);
  const isSeen = marksAbove(lengthsOf(H, sparse), most);
  const isRowSeen = marksAbove(lengthsOf(rowsOfF), most);
  const dense = countMarked(isSeen) + countMarked(isRowSeen);
  const figures = integers(2).fill(1);
  passes.findLevels(0, n, figures, integers(n), isSeen, isRowSeen, H, sparse, rowsOfF, 0);
  return { width: figures[0], depth: figures[1], dense };
});
