// Approximate minimum degree, the algorithm of Amestoy, Davis and Duff (1996).
import { cutIntegers, Integers, NO_INTEGERS, NONE } from '../arrays';
import { clearQueue, cutQueue, dequeue, enqueue, takeLeast } from './degree-queue';
import { cutGraph, degree, elements, length, makeRoom, pool, ring, start, used, weight } from './quotient-graph';
import { addCandidate, clearTwinTable, cutTwinTable, mergeTwins } from './twins';

/** What a pivot costs beyond its lists, in entries. */
const PIVOT_COST = 8;

/** The weight that an element has outside the element of the pivot `measuredAt`. */
let outside = NO_INTEGERS;
let measuredAt = NO_INTEGERS;
let order = NO_INTEGERS;
/** One number each: how many variables are in `order`, and how many are still to come. */
let ordered = NO_INTEGERS;
let remaining = NO_INTEGERS;

export function cutElimination(size: i32, entries: i32, out: Integers): void {
  order = out;
  outside = cutIntegers(size);
  measuredAt = cutIntegers(size);
  ordered = cutIntegers(1);
  remaining = cutIntegers(1);
  cutQueue(size);
  cutTwinTable(size);
  cutGraph(size, entries);
}

/** Once the graph has been created. */
export function startElimination(size: i32): void {
  clearQueue(size);
  clearTwinTable(size);
  measuredAt.fill(NONE, size);
  ordered[0] = 0;
  remaining[0] = 0;
  for (let i = size - 1; i >= 0; i--) {
    if (weight[i] == 0) continue;
    enqueue(i, degree[i]);
    remaining[0] += 1;
  }
}

/** Eliminates until about so many entries of lists have been read. Gives the number of variables left. */
export function eliminateByDegree(entries: i32): i32 {
  for (let work = 0; remaining[0] > 0 && work < entries; work += PIVOT_COST) {
    const pivot = takeLeast();
    putInOrder(pivot);
    formElement(pivot);
    measureElements(pivot);
    work += pruneLists(pivot);
    mergeTwins(pivot);
    requeue(pivot);
  }
  return remaining[0];
}

/** With all the variables that it stands for. */
function putInOrder(variable: i32): void {
  let i = variable;
  do {
    order[ordered[0]] = i;
    ordered[0] += 1;
    remaining[0] -= 1;
    i = ring[i];
  } while (i != variable);
  weight[variable] = 0;
}

/** The pivot becomes the element of all its neighbours, and absorbs the elements that it was in. */
function formElement(pivot: i32): void {
  makeRoom(remaining[0]);
  const firstVariable = start[pivot] + elements[pivot];
  let free = used[0];
  // The variables of each of its elements, and last those of its own list.
  for (let q = start[pivot]; q <= firstVariable; q++) {
    const node = q < firstVariable ? pool[q] : pivot;
    const end = start[node] + length[node];
    for (let p = node == pivot ? firstVariable : start[node]; p < end; p++) {
      const i = pool[p];
      if (weight[i] <= 0) continue;
      weight[i] = -weight[i];
      dequeue(i, degree[i]);
      pool[free] = i;
      free++;
    }
    length[node] = 0;
  }
  start[pivot] = used[0];
  length[pivot] = free - used[0];
}

/** Finds `outside` for each element that shares a variable with the pivot's. */
function measureElements(pivot: i32): void {
  for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
    const i = pool[q];
    const inside = -weight[i];
    for (let p = start[i], end = p + elements[i]; p < end; p++) {
      const e = pool[p];
      outside[e] = select(outside[e], degree[e], measuredAt[e] == pivot) - inside;
      measuredAt[e] = pivot;
    }
  }
}

/**
 * Drops from each neighbour's list what the new element covers, and bounds its degree outside that element. Gives the
 * number of entries read.
 */
function pruneLists(pivot: i32): i32 {
  let read = 0;
  for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
    const i = pool[q];
    const first = start[i];
    read += length[i];
    let kept = first;
    let beyond = 0;
    let sum = 0;
    let p = first;
    for (const end = first + elements[i]; p < end; p++) {
      const e = pool[p];
      // An element that lies within the new one is absorbed by it.
      if (outside[e] == 0) length[e] = 0;
      if (length[e] == 0) continue;
      beyond += outside[e];
      sum += e;
      pool[kept] = e;
      kept++;
    }
    const firstVariable = kept;
    for (const end = first + length[i]; p < end; p++) {
      const j = pool[p];
      if (weight[j] <= 0) continue;
      beyond += weight[j];
      sum += j;
      pool[kept] = j;
      kept++;
    }
    if (kept == first) {
      // Mass elimination: with no neighbour outside the element, i causes no fill.
      length[i] = 0;
      putInOrder(i);
      continue;
    }
    // There is room for the new element: the list has lost the pivot, or an element that held the pivot.
    pool[kept] = pool[firstVariable];
    pool[firstVariable] = pool[first];
    pool[first] = pivot;
    elements[i] = firstVariable - first + 1;
    length[i] = kept - first + 1;
    degree[i] = min(degree[i], beyond);
    addCandidate(i, sum);
  }
  return read;
}

/** Keeps the live variables of the new element, and puts them back in the queue with their new degrees. */
function requeue(pivot: i32): void {
  let kept = start[pivot];
  let total = 0;
  for (let q = kept, last = q + length[pivot]; q < last; q++) {
    const i = pool[q];
    if (weight[i] == 0) continue;
    weight[i] = -weight[i];
    total += weight[i];
    pool[kept] = i;
    kept++;
  }
  length[pivot] = kept - start[pivot];
  degree[pivot] = total;
  used[0] = kept;
  for (let q = start[pivot]; q < kept; q++) {
    const i = pool[q];
    degree[i] = min(degree[i] + total, remaining[0]) - weight[i];
    enqueue(i, degree[i]);
  }
}
