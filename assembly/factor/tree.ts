// The parent of column j is the first row below the diagonal in which L has an entry. Row i of L is then a subtree
// with root i, made of the paths that lead up from the entries in row i of the matrix.
import { Integers, NONE } from '../arrays';

/**
 * The upper triangle without its diagonal, once each index i has moved to position[i]. Columns are not sorted.
 * `source` says where each entry was. `starts` has room for two more than `size`.
 */
export function permute(
  size: i32,
  colPtr: Integers,
  rowIdx: Integers,
  position: Integers,
  starts: Integers,
  rows: Integers,
  source: Integers,
): void {
  // Column k is counted at k + 2, so that filling it moves its start at k + 1 to its end.
  starts.fill(0, size + 2);
  for (let j = 0; j < size; j++) {
    for (let p = colPtr[j], diagonal = colPtr[j + 1] - 1, k = position[j]; p < diagonal; p++) {
      const column = greaterOf(position[rowIdx[p]], k);
      starts[column + 2] += 1;
    }
  }
  for (let k = 0; k < size; k++) starts[k + 2] += starts[k + 1];
  for (let j = 0; j < size; j++) {
    for (let p = colPtr[j], diagonal = colPtr[j + 1] - 1, k = position[j]; p < diagonal; p++) {
      const i = position[rowIdx[p]];
      const column = greaterOf(i, k);
      const q = starts[column + 1];
      starts[column + 1] = q + 1;
      rows[q] = i + k - column;
      source[q] = p;
    }
  }
}

/** Without a branch, which would be taken at random. */
function greaterOf(a: i32, b: i32): i32 {
  return a - ((a - b) & ((a - b) >> 31));
}

/** Walks the subtree of row k, which takes a step for each of its entries in L. Gives their number. */
export function walkRow(
  k: i32,
  starts: Integers,
  rows: Integers,
  parent: Integers,
  below: Integers,
  lastRow: Integers,
): i32 {
  let entries = 0;
  parent[k] = NONE;
  below[k] = 0;
  lastRow[k] = k;
  for (let p = starts[k], end = starts[k + 1]; p < end; p++) {
    for (let j = rows[p]; lastRow[j] != k; j = parent[j]) {
      if (parent[j] == NONE) parent[j] = k;
      lastRow[j] = k;
      below[j] += 1;
      entries++;
    }
  }
  return entries;
}

/** New numbers for the nodes, in which each subtree is a run that ends with its root. Siblings keep their order. */
export function postorder(size: i32, parent: Integers, label: Integers, room: Integers): void {
  room.fill(0, size);
  for (let j = 0; j < size; j++) if (parent[j] != NONE) room[parent[j]] += room[j] + 1;
  // Going down, room[j] turns from the number of j's descendants into the end of the labels still free for them.
  let free = size;
  for (let j = size - 1; j >= 0; j--) {
    const subtree = room[j] + 1;
    const end = parent[j] == NONE ? free : room[parent[j]];
    if (parent[j] == NONE) free -= subtree;
    else room[parent[j]] -= subtree;
    label[j] = end - 1;
    room[j] = end - 1;
  }
}
