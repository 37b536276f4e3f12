// Groups the columns of L into dense panels, at the price of storing a few zeros.

import type { Symbolic } from '../symbolic.js';
import { integerArrays, NONE, STEP_WORK } from './workspace.js';

export interface SupernodalLayout {
  /** For each column, the first column after its panel. */
  readonly panelEnd: Int32Array;
  /** Below the diagonal, column j of L has length[j] entries: from valueStart[j] in L, and from rowStart[j] in rows. */
  readonly length: Int32Array;
  readonly valueStart: Int32Array;
  readonly rowStart: Int32Array;
  /** The rows of a panel ascend, and begin with its own columns. */
  readonly rows: Int32Array;
  /** The five arrays above, end to end. */
  readonly integers: Int32Array;
  /** The column at which each step of a factorisation ends. */
  readonly stops: readonly number[];
  /** Where each entry of `symbolic.matrix` goes in L. */
  readonly destination: Int32Array;
  readonly stored: number;
  readonly widest: number;
  readonly tallest: number;
}

/** The most columns in a panel. Wider ones would fall out of the cache. */
const MAX_WIDTH = 128;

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

/** What a panel costs however small, and what placing an entry of its update does, in multiply-adds. */
const PANEL_WORK = 128;
const SCATTER_WORK = 8;

export function supernodalLayout(symbolic: Symbolic): SupernodalLayout {
  return (symbolic.layout ??= layOut(symbolic));
}

function layOut(symbolic: Symbolic): SupernodalLayout {
  const { size } = symbolic;
  const groups = groupColumns(symbolic);
  const integers = new Int32Array(groups.reduce((sum, { width, below }) => sum + width + below, 4 * size));
  const [panelEnd, length, valueStart, rowStart] = [0, 1, 2, 3].map((i) => integers.subarray(i * size, (i + 1) * size));
  const rows = integers.subarray(4 * size).fill(NONE);
  const [offsets, ends, destination] = findRows(symbolic, groups, rows);
  const stops: number[] = [];
  let stored = 0;
  let widest = 0;
  let tallest = 0;
  let work = 0;
  for (let s = 0; s < groups.length; s++) {
    const { first, width } = groups[s];
    const height = ends[s] - offsets[s];
    for (let j = 0; j < width; j++) {
      panelEnd[first + j] = first + width;
      length[first + j] = height - j - 1;
      valueStart[first + j] = stored + 1;
      rowStart[first + j] = offsets[s] + j + 1;
      stored += height - j;
    }
    widest = Math.max(widest, width);
    tallest = Math.max(tallest, height);
    work += PANEL_WORK + ((width + SCATTER_WORK) * height * height) / 2;
    if (work < STEP_WORK && first + width < size) continue;
    stops.push(first + width);
    work = 0;
  }
  moveToValues(destination, symbolic.matrix.rowIdx, valueStart, rowStart);
  return { panelEnd, length, valueStart, rowStart, rows, integers, stops, destination, stored, widest, tallest };
}

/** Turns the place of each entry's row in `rows` into the place of its value in L. */
function moveToValues(places: Int32Array, column: Int32Array, valueStart: Int32Array, rowStart: Int32Array): void {
  for (let p = 0; p < column.length; p++) places[p] += valueStart[column[p]] - rowStart[column[p]];
}

/** Adds each row to the groups on its paths up the tree. `destination` says where in `rows` each entry's row is. */
function findRows({ size, parent, matrix }: Symbolic, groups: Group[], rows: Int32Array): Int32Array[] {
  const { colPtr, rowIdx } = matrix;
  const [offsets, ends, above, owner] = integerArrays(4, size);
  for (let s = groups.length - 1, offset = rows.length; s >= 0; s--) {
    const { first, width, below } = groups[s];
    for (let j = first; j < first + width; j++) owner[j] = s;
    offsets[s] = ends[s] = offset -= width + below;
    above[s] = parent[first + width - 1] === NONE ? NONE : owner[parent[first + width - 1]];
  }
  const destination = new Int32Array(rowIdx.length);
  for (let k = 0; k < size; k++) {
    rows[ends[owner[k]]++] = k;
    for (let p = colPtr[k], end = colPtr[k + 1]; p < end; p++) {
      const home = owner[rowIdx[p]];
      for (let s = home; rows[ends[s] - 1] !== k; s = above[s]) rows[ends[s]++] = k;
      destination[p] = ends[home] - 1;
    }
  }
  return [offsets, ends, destination];
}
