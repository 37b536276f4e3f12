// What the search reads from the shape of the matrices.
import { Bytes, Doubles, Integers } from '../../arrays';
import { Changed, Columns, Fresh, Whole } from '../../operands';

/**
 * Lists the connected parts of H in `queue`, from each root on that `isSeen` does not yet mark. One that has a row whose
 * diagonal entry is below `dominance` times the rest has its end in `ends`, at its start. Gives the length of the queue.
 */
export function findHardBlocks(
  first: i32,
  end: i32,
  queue: Fresh<Whole<Integers>>,
  ends: Fresh<Whole<Doubles>>,
  isSeen: Fresh<Whole<Bytes>>,
  isLive: Whole<Bytes>,
  H: Whole<Columns>,
  dominance: f64,
  length: i32,
): i32 {
  for (let root = first; root < end; root++) {
    if (isSeen[root] || !isLive[root]) continue;
    const start = length;
    queue[length++] = root;
    isSeen[root] = 1;
    let isHard = false;
    for (let next = start; next < length; next++) {
      const j = queue[next];
      let diagonal: f64 = 0;
      let others: f64 = 0;
      for (let p = H.colPtr[j], last = H.colPtr[j + 1]; p < last; p++) {
        const i = H.rowAt(p, j);
        if (H.values[p] == 0 || !isLive[i]) continue;
        if (i == j) diagonal = H.values[p];
        else others += abs(H.values[p]);
        if (!isSeen[i]) queue[length++] = i;
        isSeen[i] = 1;
      }
      if (!(diagonal >= dominance * others)) isHard = true;
    }
    if (isHard) ends[start] = length;
  }
  return length;
}

/** Adds the number of entries in each column of H. One counts in part if, times the `inverses` of both its indices, it is below `slight`. */
export function addTermsOfH(
  first: i32,
  end: i32,
  terms: Changed<Doubles>,
  H: Columns,
  inverses: Whole<Doubles>,
  slight: f64,
): void {
  for (let j = first; j < end; j++) {
    const factor = inverses[j] / slight;
    let count = terms[j];
    for (let p = H.colPtr[j], last = H.colPtr[j + 1]; p < last; p++) {
      const share = abs(H.values[p]) * factor * inverses[H.rowAt(p, j)];
      count += share < 1 ? share : 1;
    }
    terms[j] = count;
  }
}

/** Adds the variables of a column that are new to the queue, and gives its length. */
function visit(B: Columns, column: i32, isSeen: Bytes, queue: Integers, length: i32): i32 {
  for (let p = B.colPtr[column], last = B.colPtr[column + 1]; p < last; p++) {
    const i = B.rowIdx[p];
    if (!isSeen[i]) queue[length++] = i;
    isSeen[i] = 1;
  }
  return length;
}

/** A breadth-first search of sparse H and F. `figures` takes the widest level, and the most levels. */
export function findLevels(
  first: i32,
  end: i32,
  figures: Changed<Whole<Integers>>,
  queue: Fresh<Whole<Integers>>,
  isSeen: Changed<Whole<Bytes>>,
  isRowSeen: Changed<Whole<Bytes>>,
  H: Whole<Columns>,
  F: Whole<Columns>,
  rowsOfF: Whole<Columns>,
  length: i32,
): i32 {
  for (let root = first; root < end; root++) {
    let next = length;
    if (!isSeen[root]) queue[length++] = root;
    isSeen[root] = 1;
    for (let level = 1; next < length; level++) {
      figures[0] = max(figures[0], length - next);
      figures[1] = max(figures[1], level);
      for (const last = length; next < last; next++) {
        const j = queue[next];
        length = visit(H, j, isSeen, queue, length);
        for (let p = F.colPtr[j]; p < F.colPtr[j + 1]; p++) {
          if (!isRowSeen[F.rowIdx[p]]) length = visit(rowsOfF, F.rowIdx[p], isSeen, queue, length);
          isRowSeen[F.rowIdx[p]] = 1;
        }
      }
    }
  }
  return length;
}
