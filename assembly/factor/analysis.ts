// What the pattern of a matrix tells about its factor, in steps that src/linalg/symbolic.ts takes in turn.
import { cutDoubles, cutFrom, cutIntegers, endOfCuts, Integers, NO_DOUBLES, NO_INTEGERS, NONE } from '../arrays';
import { groupColumns } from './supernodes';
import { permute, postorder, walkRow } from './tree';

/** The places of the figures, as src/linalg/symbolic.ts reads them. */
enum Figure {
  Entries,
  LongestRow,
  Flops,
  Panels,
  Rows,
  Stored,
  Widest,
  Tallest,
  Count,
}

let size = 0;
let figures = NO_DOUBLES;
/** The order given and the upper triangle. The triangle's rows are later overwritten by `destination`. */
let given = NO_INTEGERS;
let colPtr = NO_INTEGERS;
let rowIdx = NO_INTEGERS;
/** The triangle in the order given, as `permute` leaves it. */
let starts = NO_INTEGERS;
let above = NO_INTEGERS;
let source = NO_INTEGERS;
/** From the order given to the postorder, and back. */
let label = NO_INTEGERS;
let labelled = NO_INTEGERS;
let parent = NO_INTEGERS;
let firsts = NO_INTEGERS;
let unders = NO_INTEGERS;
/** The arrays of `Symbolic`. The first four serve as work space until they are filled. */
let panelEnd = NO_INTEGERS;
let length = NO_INTEGERS;
let valueStart = NO_INTEGERS;
let rowStart = NO_INTEGERS;
let below = NO_INTEGERS;
let order = NO_INTEGERS;
let rows = NO_INTEGERS;

/** The block begins with the figures and the three inputs. It ends with the results; gives where `rows` begins. */
export function locateAnalysis(block: usize, columns: i32, entries: i32): usize {
  size = columns;
  cutFrom(block);
  figures = cutDoubles(Figure.Count);
  given = cutIntegers(size);
  colPtr = cutIntegers(size + 1);
  rowIdx = cutIntegers(entries);
  starts = cutIntegers(size + 2);
  above = cutIntegers(entries - size);
  source = cutIntegers(entries - size);
  label = cutIntegers(size);
  labelled = cutIntegers(size);
  parent = cutIntegers(size);
  firsts = cutIntegers(size + 1);
  unders = cutIntegers(size);
  below = cutIntegers(size);
  order = cutIntegers(size);
  panelEnd = cutIntegers(size);
  length = cutIntegers(size);
  valueStart = cutIntegers(size);
  rowStart = cutIntegers(size);
  rows = cutIntegers(0);
  return endOfCuts();
}

export function permuteTriangle(): void {
  for (let k = 0; k < size; k++) label[given[k]] = k;
  permute(size, colPtr, rowIdx, label, starts, above, source);
  figures.clear(Figure.Count);
}

/**
 * Finds the tree for the rows from `first` on, until L has more than `most` entries, and gives the row after the last
 * one taken. A full matrix needs no walk.
 */
export function growTree(first: i32, most: f64, isFull: bool): i32 {
  let entries = figures[Figure.Entries];
  let longest = i32(figures[Figure.LongestRow]);
  let k = first;
  for (; k < size && entries <= most; k++) {
    const count = isFull ? k : walkRow(k, starts, above, panelEnd, length, valueStart);
    if (isFull) {
      panelEnd[k] = k + 1 < size ? k + 1 : NONE;
      length[k] = size - 1 - k;
    }
    entries += count;
    longest = max(longest, count + 1);
  }
  figures[Figure.Entries] = entries;
  figures[Figure.LongestRow] = longest;
  return k;
}

/** Puts the tree in postorder, and groups its columns. That tells how much room `rows` needs. */
export function findPanels(): void {
  const oldParent = panelEnd;
  const oldBelow = length;
  postorder(size, oldParent, label, valueStart);
  let flops: f64 = 0;
  for (let k = 0; k < size; k++) {
    const j = label[k];
    labelled[j] = k;
    order[j] = given[k];
    parent[j] = oldParent[k] == NONE ? NONE : label[oldParent[k]];
    below[j] = oldBelow[k];
    flops += (f64(below[j]) * f64(below[j] + 1)) / 2;
  }
  const panels = groupColumns(size, parent, below, firsts, unders, valueStart);
  let room = size;
  for (let s = 0; s < panels; s++) room += unders[s];
  figures[Figure.Flops] = flops;
  figures[Figure.Panels] = panels;
  figures[Figure.Rows] = room;
}

/** Adds each row to the panels on its paths up the tree. `above` then says where in `rows` each entry's row is. */
function findRows(panels: i32, ends: Integers, owner: Integers, over: Integers, home: Integers): void {
  for (let s = panels - 1, offset = i32(figures[Figure.Rows]); s >= 0; s--) {
    const end = firsts[s + 1];
    for (let j = firsts[s]; j < end; j++) owner[j] = s;
    offset -= end - firsts[s] + unders[s];
    ends[s] = offset;
    over[s] = parent[end - 1] == NONE ? NONE : owner[parent[end - 1]];
  }
  for (let k = 0; k < size; k++) home[k] = owner[label[k]];
  for (let k = 0; k < size; k++) {
    rows[ends[owner[k]]] = k;
    ends[owner[k]] += 1;
    for (let p = starts[labelled[k]], end = starts[labelled[k] + 1]; p < end; p++) {
      const first = home[above[p]];
      for (let s = first; rows[ends[s] - 1] != k; s = over[s]) {
        rows[ends[s]] = k;
        ends[s] += 1;
      }
      rowIdx[source[p]] = ends[first] - 1;
    }
  }
}

export function layOutPanels(): void {
  const panels = i32(figures[Figure.Panels]);
  const ends = given;
  findRows(panels, ends, panelEnd, length, valueStart);
  let stored = 0;
  let widest = 0;
  let tallest = 0;
  for (let s = 0, offset = 0; s < panels; s++) {
    const first = firsts[s];
    const width = firsts[s + 1] - first;
    const height = ends[s] - offset;
    for (let j = 0; j < width; j++) {
      panelEnd[first + j] = first + width;
      length[first + j] = height - j - 1;
      valueStart[first + j] = stored + 1;
      rowStart[first + j] = offset + j + 1;
      rowIdx[colPtr[order[first + j] + 1] - 1] = stored;
      stored += height - j;
    }
    widest = max(widest, width);
    tallest = max(tallest, height);
    offset += width + unders[s];
  }
  // The place of each entry's row in `rows` turns into the place of its value in L.
  for (let p = 0, count = starts[size]; p < count; p++) {
    const column = label[above[p]];
    rowIdx[source[p]] += valueStart[column] - rowStart[column];
  }
  figures[Figure.Stored] = stored;
  figures[Figure.Widest] = widest;
  figures[Figure.Tallest] = tallest;
}
