// Sparse Gaussian elimination modulo a prime, where numbers cannot grow: X4 and D1 in docs/proofs/.
import { copyOf, zeros } from './allocate.js';
import { type Csc, transpose } from './csc.js';
import { raise, reduce, type Row } from './rational-modular.js';
import type { Work } from './work.js';

/** A row less multiples of the pivots before it, and times `scale`, which leaves 1 in `column`. */
export interface Pivot {
  readonly row: number;
  readonly column: number;
  readonly scale: number;
}

export interface Echelon {
  /** As many as the matrix has rank modulo the prime. */
  readonly pivots: Pivot[];
  /** Column t holds the other entries of pivot t, by their columns. */
  readonly rests: Csc;
  /** Column t holds the multiples of pivot t that were taken away, by their rows. */
  readonly multiples: Csc;
  /** The entries that are left in each column. All are 0 unless some column could have no pivot. */
  readonly counts: Int32Array;
}

/** Pairs of numbers, in arrays that grow. One pool serves many short lists, which spares the garbage collector. */
interface Pool {
  index: Int32Array;
  value: Int32Array;
  length: number;
}

const poolOf = (room: number): Pool => ({ index: new Int32Array(room), value: new Int32Array(room), length: 0 });

/** Gives the place of so many new pairs. */
function extend(pool: Pool, count: number): number {
  if (pool.length + count > pool.index.length) {
    const { index, value } = poolOf(2 * (pool.length + count));
    index.set(pool.index);
    value.set(pool.value);
    [pool.index, pool.value] = [index, value];
  }
  return (pool.length += count) - count;
}

function push(pool: Pool, index: number, value: number): number {
  const place = extend(pool, 1);
  pool.index[place] = index;
  pool.value[place] = value;
  return place;
}

/** What is left to eliminate. */
interface Remainder {
  readonly prime: number;
  /** Row i is `length[i]` pairs of a column and a residue from `start[i]` on, with `room[i]` for them. */
  readonly entries: Pool;
  readonly start: Int32Array;
  readonly length: Int32Array;
  readonly room: Int32Array;
  /** For each long row, how far from its start each column is. To scan it at every pivot would take quadratic time. */
  readonly offsets: (Map<number, number> | undefined)[];
  /** For each column, a chain of the rows that have, or once had, an entry in it: pairs of a row and the next link. */
  readonly holders: Pool;
  readonly firstHolder: Int32Array;
  readonly counts: Int32Array;
  /** The pivot's row written out, and for each column the last row that was found to have it. */
  readonly pivotRow: Float64Array;
  readonly seenBy: Int32Array;
}

/** A row is long if it has this many times the mean number of entries. One look-up costs about as many reads. */
const LONG = 32;

function append(left: Remainder, i: number, j: number, value: number): void {
  const { entries, start, length, room } = left;
  if (length[i] === room[i]) {
    const place = extend(entries, (room[i] = 2 * length[i] + 2));
    for (const part of [entries.index, entries.value]) part.copyWithin(place, start[i], start[i] + length[i]);
    start[i] = place;
  }
  left.offsets[i]?.set(j, length[i]);
  entries.index[start[i] + length[i]] = j;
  entries.value[start[i] + length[i]++] = value;
  left.firstHolder[j] = push(left.holders, i, left.firstHolder[j]);
  left.counts[j]++;
}

/** The entries of a column of B may repeat, and then add up. */
function remainderOf({ rows, cols, colPtr, rowIdx, values }: Csc, prime: number): Remainder {
  const [start, length, room] = [0, 1, 2].map(() => new Int32Array(rows));
  const [entries, holders] = [0, 1].map(() => poolOf(2 * values.length));
  for (const i of rowIdx) room[i]++;
  for (let i = 0; i < rows; i++) start[i] = extend(entries, room[i]);
  const [firstHolder, seenBy] = [0, 1].map(() => new Int32Array(cols).fill(-1));
  const left = {
    prime,
    entries,
    start,
    length,
    room,
    offsets: Array.from(room, (count) => (count * rows > LONG * values.length ? new Map<number, number>() : undefined)),
    holders,
    firstHolder,
    counts: new Int32Array(cols),
    pivotRow: zeros(cols),
    seenBy,
  };
  const sums = zeros(rows);
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) sums[rowIdx[p]] = reduce(sums[rowIdx[p]] + values[p], prime);
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      if (sums[rowIdx[p]] !== 0) append(left, rowIdx[p], j, sums[rowIdx[p]]);
      sums[rowIdx[p]] = 0;
    }
  }
  return left;
}

function entryAt({ entries, start, length, offsets }: Remainder, i: number, j: number): number {
  const offsetOf = offsets[i];
  if (offsetOf) return offsetOf.has(j) ? entries.value[start[i] + offsetOf.get(j)!] : 0;
  for (let p = start[i], end = p + length[i]; p < end; p++) if (entries.index[p] === j) return entries.value[p];
  return 0;
}

/** The shortest row with an entry in column j, and what it costs to read all its holders. */
function shortestHolder(left: Remainder, j: number): [row: number, entries: number] {
  const { holders, length } = left;
  let best = -1;
  let entries = 0;
  for (let link = left.firstHolder[j]; link >= 0; link = holders.value[link]) {
    const i = holders.index[link];
    entries += left.offsets[i] ? LONG : length[i];
    if ((best < 0 || length[i] <= length[best]) && entryAt(left, i, j) !== 0) best = i;
  }
  return [best, entries];
}

/** Row i −= multiple · pivot, whose entries off its column are those of `rests` from `first` on. */
function subtract(left: Remainder, i: number, multiple: number, rests: Pool, first: number): void {
  const { prime, start, length, counts, pivotRow, seenBy } = left;
  const { index, value } = left.entries;
  let kept = start[i];
  for (let p = kept, end = p + length[i]; p < end; p++) {
    const j = index[p];
    const entry = pivotRow[j] === 0 ? value[p] : reduce(value[p] - multiple * pivotRow[j], prime);
    if (pivotRow[j] !== 0) seenBy[j] = i;
    if (entry === 0) counts[j]--;
    else {
      index[kept] = j;
      value[kept++] = entry;
    }
  }
  length[i] = kept - start[i];
  for (let p = first; p < rests.length; p++) {
    const j = rests.index[p];
    if (seenBy[j] !== i) append(left, i, j, reduce(-multiple * rests.value[p], prime));
  }
}

/** Entry j of the long row i −= amount, which is not 0 modulo the prime. */
function subtractAt(left: Remainder, i: number, j: number, amount: number, offsetOf: Map<number, number>): void {
  const { prime, entries, start, length, counts } = left;
  const offset = offsetOf.get(j);
  if (offset === undefined) return append(left, i, j, reduce(-amount, prime));
  const place = start[i] + offset;
  entries.value[place] = reduce(entries.value[place] - amount, prime);
  if (entries.value[place] !== 0) return;
  const last = start[i] + --length[i];
  [entries.index[place], entries.value[place]] = [entries.index[last], entries.value[last]];
  offsetOf.set(entries.index[place], offset).delete(j);
  counts[j]--;
}

/** Clears the pivot's column. Gives its scale, and adds to `singles` each row that is left with one entry. */
function pivotOn(
  left: Remainder,
  row: number,
  column: number,
  rests: Pool,
  multiples: Pool,
  singles: number[],
): number {
  const { prime, start, length, holders, counts, pivotRow, seenBy } = left;
  const scale = raise(entryAt(left, row, column), prime - 2, prime);
  const first = rests.length;
  for (let p = start[row], end = p + length[row]; p < end; p++) {
    const j = left.entries.index[p];
    pivotRow[j] = reduce(left.entries.value[p] * scale, prime);
    counts[j]--;
    if (j !== column) push(rests, j, pivotRow[j]);
  }
  [length[row], left.offsets[row]] = [0, undefined];
  for (let link = left.firstHolder[column]; link >= 0; link = holders.value[link]) {
    const i = holders.index[link];
    const multiple = entryAt(left, i, column);
    if (multiple === 0) continue;
    push(multiples, i, multiple);
    const offsetOf = left.offsets[i];
    if (offsetOf) {
      subtractAt(left, i, column, multiple, offsetOf);
      for (let p = first; p < rests.length; p++)
        subtractAt(left, i, rests.index[p], multiple * rests.value[p], offsetOf);
    } else subtract(left, i, multiple, rests, first);
    if (length[i] === 1) singles.push(i);
  }
  pivotRow[column] = 0;
  for (let p = first; p < rests.length; p++) [pivotRow[rests.index[p]], seenBy[rests.index[p]]] = [0, -1];
  return scale;
}

interface Queue {
  add(column: number): void;
  take(): number | undefined;
}

/** Columns by about their number of entries. One whose number changes is added again, so `take` passes over the old. */
export function createQueue(counts: Int32Array, mayPivot: (column: number) => boolean): Queue {
  const classOf = (count: number): number => (count < 16 ? count : 43 - Math.clz32(count));
  const classes = Array.from({ length: 44 }, (): number[] => []);
  const listedIn = new Uint8Array(counts.length);
  return {
    add(j: number): void {
      if (counts[j] > 0 && listedIn[j] !== classOf(counts[j]) && mayPivot(j))
        classes[(listedIn[j] = classOf(counts[j]))].push(j);
    },
    take(): number | undefined {
      for (let c = 1; c < classes.length; c++) {
        for (let j; (j = classes[c].pop()) !== undefined;) {
          if (listedIn[j] !== c) continue;
          listedIn[j] = 0;
          if (counts[j] > 0) return j;
        }
      }
      return undefined;
    },
  };
}

function packed(height: number, colPtr: number[], { index, value, length }: Pool): Csc {
  const values = copyOf(value.subarray(0, length));
  return {
    rows: height,
    cols: colPtr.length - 1,
    colPtr: new Int32Array(colPtr),
    rowIdx: index.subarray(0, length),
    values,
  };
}

/** Of a matrix of residues, with pivots only in the columns that `mayPivot` picks. */
export function* echelonOf(B: Csc, prime: number, mayPivot: (column: number) => boolean = () => true): Work<Echelon> {
  yield 20 * (B.values.length + B.rows + B.cols);
  const left = remainderOf(B, prime);
  const { counts, length } = left;
  const pivots: Pivot[] = [];
  const [restPtr, multiplePtr] = [[0], [0]];
  const [rests, multiples] = [0, 1].map(() => poolOf(B.values.length));
  // The sparsest columns, and rows of one entry, cause the least fill.
  const queue = createQueue(counts, mayPivot);
  const singles = [...length.keys()].filter((i) => length[i] === 1);
  for (let j = 0; j < B.cols; j++) queue.add(j);
  for (;;) {
    const single = singles.pop();
    const column = single === undefined ? queue.take() : left.entries.index[left.start[single]];
    if (column === undefined) break;
    if (single !== undefined && (length[single] !== 1 || !mayPivot(column))) continue;
    const [row, entries] = shortestHolder(left, column);
    yield 200 + 3 * (entries + counts[column] * length[row]);
    const scale = pivotOn(left, row, column, rests, multiples, singles);
    for (let p = restPtr[pivots.length]; p < rests.length; p++) queue.add(rests.index[p]);
    pivots.push({ row, column, scale });
    restPtr.push(rests.length);
    multiplePtr.push(multiples.length);
  }
  return { pivots, counts, rests: packed(B.cols, restPtr, rests), multiples: packed(B.rows, multiplePtr, multiples) };
}

/** The same for rows of integers. */
export function* eliminate(matrix: readonly Row<bigint>[], width: number, prime: number): Work<Echelon> {
  yield matrix.reduce((cost, { values }) => cost + 60 * values.length + 20, 0);
  const modulus = BigInt(prime);
  const pool = poolOf(0);
  const colPtr = [0];
  for (const { columns, values } of matrix) {
    columns.forEach((j, p) => push(pool, j, reduce(Number(values[p] % modulus), prime)));
    colPtr.push(pool.length);
  }
  return yield* echelonOf(transpose(packed(width, colPtr, pool)), prime);
}
