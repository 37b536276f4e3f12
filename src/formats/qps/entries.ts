import type { Csc } from '../../linalg/csc.js';
import { tooManyEntries } from '../census.js';
import { FILE_LIMITS } from '../limits.js';

/** Matrix entries in the order of the file, each with its line. */
export class Entries {
  count = 0;
  row = new Int32Array(64);
  col = new Int32Array(64);
  line = new Int32Array(64);
  value = new Float64Array(64);

  add(row: number, col: number, value: number, line: number): void {
    if (this.count === this.row.length) this.grow();
    this.row[this.count] = row;
    this.col[this.count] = col;
    this.line[this.count] = line;
    this.value[this.count++] = value;
  }

  private grow(): void {
    const limit = FILE_LIMITS.qpsEntries;
    if (this.count >= limit) throw tooManyEntries();
    const size = Math.min(2 * this.count, limit);
    const moved = <List extends Int32Array | Float64Array>(from: List, to: List): List => (to.set(from), to);
    this.row = moved(this.row, new Int32Array(size));
    this.col = moved(this.col, new Int32Array(size));
    this.line = moved(this.line, new Int32Array(size));
    this.value = moved(this.value, new Float64Array(size));
  }
}

type Emit = (row: number, col: number, value: number) => void;

/**
 * The CSC matrix of the entries that `list` emits; it is called twice. Repeated entries stay, as adding would round.
 */
export function collect(rows: number, cols: number, list: (emit: Emit) => void): Csc {
  const colPtr = new Int32Array(cols + 1);
  list((_, j) => colPtr[j + 1]++);
  for (let j = 0; j < cols; j++) colPtr[j + 1] += colPtr[j];
  const next = colPtr.slice(0, cols);
  const rowIdx = new Int32Array(colPtr[cols]);
  const values = new Float64Array(colPtr[cols]);
  list((i, j, value) => {
    rowIdx[next[j]] = i;
    values[next[j]++] = value;
  });
  return { rows, cols, colPtr, rowIdx, values };
}

/** Calls `visit(first, k)` for every entry k, where `first` is the earliest entry in the same place. */
export function eachByPlace(
  { count, row, col }: Entries,
  rows: number,
  cols: number,
  mirrored: boolean,
  visit: (first: number, k: number) => void,
): void {
  const { colPtr, rowIdx, values } = collect(rows, cols, (emit) => {
    for (let k = 0; k < count; k++) {
      if (mirrored && row[k] > col[k]) emit(col[k], row[k], k);
      else emit(row[k], col[k], k);
    }
  });
  const seenAt = new Int32Array(rows).fill(-1);
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      if (seenAt[rowIdx[p]] < colPtr[j]) seenAt[rowIdx[p]] = p;
      visit(values[seenAt[rowIdx[p]]], values[p]);
    }
  }
}
