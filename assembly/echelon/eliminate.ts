// Sparse Gaussian elimination modulo a prime: src/linalg/echelon.ts says what it gives.
import { cutDoubles, cutFrom, cutIntegers, endOfCuts, NO_DOUBLES, NO_INTEGERS, NONE } from '../arrays';
import { EXPONENTS, inverseOf, reduce, residueAt, usePrime } from './modular';
import { addColumn, clearColumnQueue, cutColumnQueue, takeColumn } from './queue';
import {
  append,
  columnAt,
  counts,
  cutRemainder,
  entryAt,
  firstHolder,
  hasRoom,
  hasSlots,
  isLong,
  item,
  layOutRows,
  length,
  live,
  LONG,
  nextLink,
  placeOf,
  prepend,
  residues,
  room,
  start,
} from './remainder';

/** The places of the figures. src/linalg/echelon.ts reads the first. */
enum Figure {
  Pivots,
  /** The chain of the rows that have been left with one entry. */
  Singles,
  Count,
}

/** What `pivotOn` gives in place of its work, as src/linalg/echelon.ts reads them. */
const NO_ROOM: f64 = -1;
const NO_SLOTS: f64 = -2;

let height = 0;
let width = 0;
let capacity = 0;
let figures = NO_INTEGERS;
/** The matrix as it was given, and 1 for each column that may have a pivot. */
let colPtr = NO_INTEGERS;
let rowIdx = NO_INTEGERS;
let values = NO_DOUBLES;
let mayPivot = NO_INTEGERS;
let lastPlaces = NO_DOUBLES;
/** The rows of the pivots, their columns and their scales, each `width` after the last. */
let pivots = NO_INTEGERS;
/** Two matrices in CSC, with a column for each pivot. */
let restPtr = NO_INTEGERS;
let restColumns = NO_INTEGERS;
let rests = NO_INTEGERS;
let multiplePtr = NO_INTEGERS;
let multipleRows = NO_INTEGERS;
let multiples = NO_INTEGERS;
/** The pivot's row written out, and for each column the last row that was found to have it. */
let pivotRow = NO_INTEGERS;
let seenBy = NO_INTEGERS;

/** The block begins with the inputs, and goes on with the results, which end with the counts of the columns. */
export function locateEchelon(
  block: usize,
  rows: i32,
  cols: i32,
  entries: i32,
  most: i32,
  slots: i32,
  prime: f64,
): usize {
  height = rows;
  width = cols;
  capacity = most;
  cutFrom(block);
  values = cutDoubles(entries);
  rowIdx = cutIntegers(entries);
  colPtr = cutIntegers(cols + 1);
  mayPivot = cutIntegers(cols);
  figures = cutIntegers(Figure.Count);
  pivots = cutIntegers(3 * cols);
  restPtr = cutIntegers(cols + 1);
  restColumns = cutIntegers(most);
  rests = cutIntegers(most);
  multiplePtr = cutIntegers(cols + 1);
  multipleRows = cutIntegers(most);
  multiples = cutIntegers(most);
  cutRemainder(rows, cols, 2 * most, slots);
  cutColumnQueue(cols);
  pivotRow = cutIntegers(max(rows, cols));
  seenBy = cutIntegers(cols);
  lastPlaces = cutDoubles(EXPONENTS);
  usePrime(prime, lastPlaces);
  return endOfCuts();
}

export function startEchelon(): void {
  lastPlaces.clear(EXPONENTS);
  pivotRow.fill(0, max(height, width));
  seenBy.fill(NONE, width);
  clearColumnQueue(width);
  figures[Figure.Pivots] = 0;
  figures[Figure.Singles] = NONE;
  restPtr[0] = 0;
  multiplePtr[0] = 0;
  layOutRows(height, width, rowIdx, colPtr[width]);
}

/** The entries of a column may repeat, and then add up. */
export function loadColumns(first: i32, end: i32): void {
  const sums = pivotRow;
  for (let j = first; j < end; j++) {
    const last = colPtr[j + 1];
    for (let p = colPtr[j]; p < last; p++)
      sums[rowIdx[p]] = i32(reduce(f64(sums[rowIdx[p]]) + residueAt(values.at(p))));
    for (let p = colPtr[j]; p < last; p++) {
      const i = rowIdx[p];
      if (sums[i] != 0) append(i, j, sums[i]);
      sums[i] = 0;
    }
    if (mayPivot[j]) addColumn(j);
  }
  for (let i = 0; end == width && i < height; i++) noteIfSingle(i);
}

function noteIfSingle(i: i32): void {
  if (live[i] == 1) figures[Figure.Singles] = prepend(i, figures[Figure.Singles]);
}

/** The sparsest columns, and rows of one entry, cause the least fill. */
function nextColumn(): i32 {
  for (let link = figures[Figure.Singles]; link != NONE; link = nextLink[link]) {
    figures[Figure.Singles] = nextLink[link];
    if (live[item[link]] != 1) continue;
    let p = start[item[link]];
    while (residues[p] == 0) p++;
    if (mayPivot[columnAt[p]]) return columnAt[p];
  }
  return takeColumn();
}

/** Takes pivots until so much work is done. Gives that work, 0 if no pivot was left, or what has run out. */
export function takePivots(enough: f64): f64 {
  let work: f64 = 0;
  while (work < enough) {
    const column = nextColumn();
    if (column == NONE) break;
    const cost = pivotOn(column);
    if (cost < 0) return cost;
    work += cost;
  }
  return work;
}

/** Clears a column by its shortest row. Gives about the work. */
function pivotOn(column: i32): f64 {
  let row = NONE;
  let read: f64 = 0;
  for (let link = firstHolder[column]; link != NONE; link = nextLink[link]) {
    const i = item[link];
    read += isLong[i] ? LONG : length[i];
    if ((row == NONE || live[i] <= live[row]) && entryAt(i, column) != 0) row = i;
  }
  const t = figures[Figure.Pivots];
  const fill = f64(counts[column]) * live[row];
  if (restPtr[t] + live[row] > capacity || multiplePtr[t] + counts[column] > capacity) return NO_ROOM;

  const scale = inverseOf(entryAt(row, column));
  const first = restPtr[t];
  const end = takeRow(row, column, scale, first);
  let taken = multiplePtr[t];
  for (let link = firstHolder[column]; link != NONE; link = nextLink[link]) {
    const i = item[link];
    const multiple = entryAt(i, column);
    if (multiple == 0) continue;
    // A row that grows moves to twice its room, perhaps several times.
    const longer = length[i] + end - first;
    if (!hasRoom(longer > room[i] ? 4 * f64(longer + 1) : 0, end - first + 1)) return NO_ROOM;
    if (isLong[i] && !hasSlots(end - first)) return NO_SLOTS;
    multipleRows[taken] = i;
    multiples[taken++] = multiple;
    if (isLong[i]) subtractFromLong(i, column, multiple, first, end);
    else subtract(i, multiple, first, end);
    noteIfSingle(i);
  }
  if (!hasRoom(0, end - first)) return NO_ROOM;
  pivotRow[column] = 0;
  for (let p = first; p < end; p++) {
    const j = restColumns[p];
    pivotRow[j] = 0;
    seenBy[j] = NONE;
    if (mayPivot[j]) addColumn(j);
  }
  pivots[t] = row;
  pivots[width + t] = column;
  pivots[2 * width + t] = i32(scale);
  restPtr[t + 1] = end;
  multiplePtr[t + 1] = taken;
  figures[Figure.Pivots] = t + 1;
  return 200 + 3 * (read + fill);
}

/** Moves the pivot's row, times its scale, to `pivotRow`, and from `first` on to the rests. Gives the end of those. */
function takeRow(row: i32, column: i32, scale: f64, first: i32): i32 {
  let end = first;
  for (let p = start[row], last = p + length[row]; p < last; p++) {
    if (residues[p] == 0) continue;
    const j = columnAt[p];
    pivotRow[j] = i32(reduce(f64(residues[p]) * scale));
    counts[j] -= 1;
    if (j == column) continue;
    restColumns[end] = j;
    rests[end++] = pivotRow[j];
  }
  length[row] = 0;
  live[row] = 0;
  isLong[row] = 0;
  return end;
}

/** Row i −= multiple · the pivot, whose rests are those from `first` up to `end`. */
function subtract(i: i32, multiple: f64, first: i32, end: i32): void {
  let kept = start[i];
  for (let p = kept, last = p + length[i]; p < last; p++) {
    const j = columnAt[p];
    let entry = residues[p];
    if (pivotRow[j] != 0) {
      entry = i32(reduce(f64(entry) - multiple * f64(pivotRow[j])));
      seenBy[j] = i;
    }
    if (entry == 0) counts[j] -= 1;
    else {
      columnAt[kept] = j;
      residues[kept++] = entry;
    }
  }
  length[i] = kept - start[i];
  live[i] = length[i];
  for (let p = first; p < end; p++) {
    if (seenBy[restColumns[p]] != i) append(i, restColumns[p], i32(reduce(-multiple * f64(rests[p]))));
  }
}

function subtractFromLong(i: i32, column: i32, multiple: f64, first: i32, end: i32): void {
  subtractAt(i, column, multiple);
  for (let p = first; p < end; p++) subtractAt(i, restColumns[p], multiple * f64(rests[p]));
}

/** Entry j of the long row i −= amount, which is not 0 modulo the prime. */
function subtractAt(i: i32, j: i32, amount: f64): void {
  const place = placeOf(i, j);
  if (place == NONE) return append(i, j, i32(reduce(-amount)));
  const old = residues[place];
  residues[place] = i32(reduce(f64(old) - amount));
  const change = i32(residues[place] != 0) - i32(old != 0);
  live[i] += change;
  counts[j] += change;
}
