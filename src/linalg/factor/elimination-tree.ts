// The parent of column j is the first row below the diagonal in which L has an entry. Row i of L is then a subtree
// with root i, made of the paths that lead up from the entries in row i of the matrix.

import type { Permuted } from './permute.js';
import { integerArrays, NONE } from './workspace.js';

/** Liu's algorithm. */
export function eliminationTree({ colPtr, rowIdx }: Permuted, size: number): Int32Array {
  const parent = new Int32Array(size).fill(NONE);
  const shortcut = new Int32Array(size).fill(NONE);
  for (let k = 0; k < size; k++) {
    for (let p = colPtr[k], end = colPtr[k + 1], implied = NONE; p < end; p++) {
      const j = rowIdx[p];
      // The path from a child has been walked just now.
      let i = j === implied ? k : j;
      implied = parent[j];
      while (i !== k) {
        const above = shortcut[i];
        shortcut[i] = k;
        if (above === NONE) parent[i] = k;
        i = above === NONE ? k : above;
      }
    }
  }
  return parent;
}

/** New numbers for the nodes, in which each subtree is a run that ends with its root. Siblings keep their order. */
export function postorder(parent: Int32Array): Int32Array {
  const size = parent.length;
  const [label, room] = integerArrays(2, size);
  for (let j = 0; j < size; j++) if (parent[j] !== NONE) room[parent[j]] += room[j] + 1;
  // Going down, room[j] turns from the number of j's descendants into the end of the labels still free for them.
  let free = size;
  for (let j = size - 1; j >= 0; j--) {
    const subtree = room[j] + 1;
    const end = parent[j] === NONE ? free : room[parent[j]];
    if (parent[j] === NONE) free -= subtree;
    else room[parent[j]] -= subtree;
    label[j] = room[j] = end - 1;
  }
  return label;
}

export interface Counts {
  /** The entries of L below the diagonal, in each column. */
  readonly below: Int32Array;
  /** The most entries in a row of L, with its diagonal. */
  readonly longestRow: number;
}

/**
 * Counts the entries of L without visiting them (Gilbert, Ng and Peyton), for a postordered tree. Each row's subtree
 * puts +1 on its leaves, and −1 on its root and where neighbouring leaves meet. Summed over the descendants of j,
 * that is 1 if j is in the subtree below its root, and 0 otherwise.
 */
export function countEntries(upper: Permuted, parent: Int32Array): Counts {
  const size = parent.length;
  const { colPtr, rowIdx } = skeleton(upper, parent);
  const below = new Int32Array(size);
  const [depth, descendants, lastEntry, rowLength, group] = integerArrays(5, size);
  lastEntry.fill(NONE);
  for (let j = size - 1; j >= 0; j--) {
    depth[j] = parent[j] === NONE ? 0 : depth[parent[j]] + 1;
    group[j] = j;
  }
  let longestRow = 0;
  for (let j = 0; j < size; j++) {
    const firstDescendant = j - descendants[j];
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIdx[p];
      const previous = lastEntry[i];
      lastEntry[i] = j;
      if (previous >= firstDescendant) continue;
      const meeting = previous === NONE ? i : findGroup(group, previous);
      below[j]++;
      below[meeting]--;
      rowLength[i] += depth[j] - depth[meeting];
    }
    longestRow = Math.max(longestRow, rowLength[j] + 1);
    if (parent[j] === NONE) continue;
    group[j] = parent[j];
    below[parent[j]] += below[j];
    descendants[parent[j]] += descendants[j] + 1;
  }
  return { below, longestRow };
}

/**
 * The lower triangle, without the entries that follow a child of theirs in a row. Those are no leaves of the row's
 * subtree, and in a dense block they are nearly all.
 */
function skeleton({ colPtr: from, rowIdx: entries }: Permuted, parent: Int32Array): Omit<Permuted, 'source'> {
  const size = parent.length;
  const colPtr = new Int32Array(size + 2);
  for (let k = 0; k < size; k++) {
    for (let p = from[k], end = from[k + 1], implied = NONE; p < end; p++) {
      const j = entries[p];
      if (j !== implied) colPtr[j + 2]++;
      implied = parent[j];
    }
  }
  for (let k = 0; k < size; k++) colPtr[k + 2] += colPtr[k + 1];
  const rowIdx = new Int32Array(colPtr[size + 1]);
  for (let k = 0; k < size; k++) {
    for (let p = from[k], end = from[k + 1], implied = NONE; p < end; p++) {
      const j = entries[p];
      if (j !== implied) rowIdx[colPtr[j + 1]++] = k;
      implied = parent[j];
    }
  }
  return { colPtr, rowIdx };
}

/** The first ancestor of `node` that is not finished yet. Halves the path on its way. */
function findGroup(group: Int32Array, node: number): number {
  while (group[node] !== node) node = group[node] = group[group[node]];
  return node;
}
