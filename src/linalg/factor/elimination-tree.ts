// The parent of column j is the first row below the diagonal in which L has an entry. Row i of L is then a subtree
// with root i, made of the paths that lead up from the entries in row i of the matrix.

import { QpError } from '../../error.js';
import type { Permuted } from './permute.js';
import { integerArrays, NONE } from './workspace.js';

export interface Tree {
  readonly parent: Int32Array;
  /** The entries of L below the diagonal: in each column, and in all. */
  readonly below: Int32Array;
  readonly entries: number;
  /** The most entries in a row of L, with its diagonal. */
  readonly longestRow: number;
}

/** The most entries that L may have. A solve holds several factors, about 60 bytes an entry, so this fits in 2 GB. */
const MAX_FACTOR_ENTRIES = 3e7;

/** Walks the subtree of each row, which takes a step for each entry of L. It stops at the limit on those. */
export function eliminationTree({ colPtr, rowIdx }: Permuted, size: number): Tree {
  const [parent, below, lastRow] = integerArrays(3, size);
  parent.fill(NONE);
  let entries = 0;
  let longestRow = 0;
  for (let k = 0; k < size; k++) {
    const before = entries;
    lastRow[k] = k;
    for (let p = colPtr[k], end = colPtr[k + 1]; p < end; p++) {
      for (let j = rowIdx[p]; lastRow[j] !== k; j = parent[j]) {
        if (parent[j] === NONE) parent[j] = k;
        lastRow[j] = k;
        below[j]++;
        entries++;
      }
    }
    longestRow = Math.max(longestRow, entries - before + 1);
    checkEntries(entries, k + 1, size);
  }
  return { parent, below, entries, longestRow };
}

/** The same for a full matrix, which needs no walk. */
export function fullTree(size: number): Tree {
  const [parent, below] = integerArrays(2, size);
  let entries = 0;
  for (let k = 0; k < size; k++) {
    parent[k] = k + 1 < size ? k + 1 : NONE;
    below[k] = size - 1 - k;
    checkEntries((entries += k), k + 1, size);
  }
  return { parent, below, entries, longestRow: size };
}

function checkEntries(entries: number, reached: number, size: number): void {
  if (entries <= MAX_FACTOR_ENTRIES) return;
  throw new QpError(
    'too-large',
    `Factorising this problem's matrix passes the limit of ${MAX_FACTOR_ENTRIES.toExponential()} entries at row ` +
      `${reached} of ${size}. With few rows of constraints, a lower bound on the eigenvalues of H spares it: ` +
      "give one as `assume: { leastEigenvalue }`. If H is F'F, give `F` in its place.",
  );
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
