// Groups the columns of L into dense panels, at the price of storing a few zeros.

import { MAX_WIDTH } from '../dense/kernel.js';
import { columnBase, type Panel } from '../dense/panel.js';
import type { Symbolic } from '../symbolic.js';
import { perPattern, type Columns } from './storage.js';
import { integerArrays, NONE } from './workspace.js';

export interface Supernode extends Panel {
  /** Where its rows start in `columns.rows`. They ascend, and begin with its own columns. */
  readonly offset: number;
}

export interface SupernodalLayout {
  readonly supernodes: readonly Supernode[];
  /** The supernode that each column is in. */
  readonly owner: Int32Array;
  readonly columns: Columns;
  /** Where each entry of `symbolic.matrix` goes in L. */
  readonly destination: Int32Array;
  readonly stored: number;
  readonly widest: number;
  readonly tallest: number;
}

/** Columns from `first` on, with at most `below` rows under them, and `entries` that are not padding. */
interface Group {
  readonly first: number;
  width: number;
  below: number;
  entries: number;
}

/** The share of a panel that may be padding. Narrow panels gain most from growing. */
function allowedPadding(width: number): number {
  return width <= 4 ? 0.4 : width <= 16 ? 0.25 : 0.08;
}

function groupColumns({ size, parent, below }: Symbolic): Group[] {
  const groups: Group[] = [];
  for (let first = 0, end = 1; first < size; first = end++) {
    while (end - first < MAX_WIDTH && parent[end - 1] === end && below[end - 1] === below[end] + 1) end++;
    const width = end - first;
    let group = { first, width, below: below[end - 1], entries: trapezoid(width, below[end - 1]) };
    while (groups.length > 0 && absorb(groups[groups.length - 1], group, parent, below)) group = groups.pop()!;
    groups.push(group);
  }
  return groups;
}

function trapezoid(width: number, below: number): number {
  return width * below + (width * (width + 1)) / 2;
}

/** Extends `group` over the next one, if that is its parent or a sibling and little padding is needed. */
function absorb(group: Group, next: Group, parent: Int32Array, counts: Int32Array): boolean {
  const above = parent[next.first - 1];
  const end = next.first + next.width;
  if (above === NONE || (above >= end && above !== parent[end - 1])) return false;
  // The rows under siblings are all in their parent's column.
  const below = above < end ? next.below : counts[above] + 1;
  const width = group.width + next.width;
  const entries = group.entries + next.entries;
  if (width > MAX_WIDTH || entries < (1 - allowedPadding(width)) * trapezoid(width, below)) return false;
  group.width = width;
  group.below = below;
  group.entries = entries;
  return true;
}

export const supernodalLayout = perPattern((symbolic): SupernodalLayout => {
  const groups = groupColumns(symbolic);
  const [owner, length, valueStart, rowStart] = integerArrays(4, symbolic.size);
  groups.forEach(({ first, width }, s) => {
    for (let j = first; j < first + width; j++) owner[j] = s;
  });
  const { rows, offsets, ends, destination } = findRows(symbolic, groups, owner);
  let [stored, widest, tallest] = [0, 0, 0];
  const supernodes = groups.map(({ first, width }, s): Supernode => {
    const supernode = { first, width, height: ends[s] - offsets[s], start: stored, offset: offsets[s] };
    for (let j = 0; j < width; j++) {
      length[first + j] = supernode.height - j - 1;
      valueStart[first + j] = columnBase(supernode, j) + j + 1;
      rowStart[first + j] = supernode.offset + j + 1;
    }
    stored = columnBase(supernode, width) + width;
    widest = Math.max(widest, width);
    tallest = Math.max(tallest, supernode.height);
    return supernode;
  });
  const { rowIdx } = symbolic.matrix;
  for (let p = 0; p < rowIdx.length; p++) destination[p] += valueStart[rowIdx[p]] - rowStart[rowIdx[p]];
  return { supernodes, owner, columns: { length, valueStart, rowStart, rows }, destination, stored, widest, tallest };
});

/** Adds each row to the groups on its paths up the tree. `destination` says where in `rows` each entry's row is. */
function findRows({ size, parent, matrix }: Symbolic, groups: Group[], owner: Int32Array) {
  const { colPtr, rowIdx } = matrix;
  const [offsets, ends, above] = integerArrays(3, groups.length);
  const rows = new Int32Array(groups.reduce((sum, { width, below }) => sum + width + below, 0)).fill(NONE);
  let offset = 0;
  groups.forEach(({ first, width, below }, s) => {
    offsets[s] = ends[s] = offset;
    offset += width + below;
    above[s] = parent[first + width - 1] === NONE ? NONE : owner[parent[first + width - 1]];
  });
  const destination = new Int32Array(rowIdx.length);
  for (let k = 0; k < size; k++) {
    rows[ends[owner[k]]++] = k;
    for (let p = colPtr[k], end = colPtr[k + 1]; p < end; p++) {
      const home = owner[rowIdx[p]];
      for (let s = home; rows[ends[s] - 1] !== k; s = above[s]) rows[ends[s]++] = k;
      destination[p] = ends[home] - 1;
    }
  }
  return { rows, offsets, ends, destination };
}
