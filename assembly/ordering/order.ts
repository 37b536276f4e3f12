// The steps of an ordering, which src/linalg/ordering.ts takes in turn.
import { cutFrom, cutIntegers, endOfCuts, NO_INTEGERS } from '../arrays';
import { cutElimination, startElimination } from './minimum-degree';
import { createGraph } from './quotient-graph';

let size = 0;
let colPtr = NO_INTEGERS;
let rowIdx = NO_INTEGERS;
let order = NO_INTEGERS;
let degrees = NO_INTEGERS;
let position = NO_INTEGERS;

/** The block begins with the order, the degrees with one entry more, and the upper triangle. Gives its end. */
export function locateOrdering(block: usize, columns: i32, entries: i32): usize {
  size = columns;
  cutFrom(block);
  order = cutIntegers(size);
  degrees = cutIntegers(size + 1);
  colPtr = cutIntegers(size + 1);
  rowIdx = cutIntegers(entries);
  position = cutIntegers(size);
  cutElimination(size, entries, order);
  return endOfCuts();
}

function lastEarlierNeighbour(j: i32): i32 {
  return rowIdx[max(colPtr[j], colPtr[j + 1] - 2)];
}

/**
 * Sorts the indices by their last earlier neighbour, which puts each row of a KKT matrix straight after its variables.
 * False unless the envelope then has at most `room` entries.
 */
export function orderAsBand(room: i32): bool {
  const next = degrees;
  next.fill(0, size + 1);
  for (let j = 0; j < size; j++) next[lastEarlierNeighbour(j) + 1] += 1;
  for (let j = 0; j < size; j++) next[j + 1] += next[j];
  for (let j = 0; j < size; j++) {
    const key = lastEarlierNeighbour(j);
    const place = next[key];
    next[key] = place + 1;
    position[j] = place;
    order[place] = j;
    let first = size;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) first = min(first, position[rowIdx[p]]);
    room -= place - first;
    if (room < 0) return false;
  }
  return true;
}

/** Readies minimum degree. The nodes whose degree is above `limit` go to the end of the order. Gives their number. */
export function startOrdering(limit: i32): i32 {
  degrees.fill(0, size);
  for (let j = 0; j < size; j++) {
    const diagonal = colPtr[j + 1] - 1;
    degrees[j] += diagonal - colPtr[j];
    for (let p = colPtr[j]; p < diagonal; p++) degrees[rowIdx[p]] += 1;
  }
  let first = size;
  for (let i = size - 1; i >= 0; i--) {
    if (degrees[i] <= limit) continue;
    first--;
    order[first] = i;
  }
  createGraph(colPtr, rowIdx, degrees, limit);
  startElimination(size);
  return size - first;
}
