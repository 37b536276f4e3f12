// Approximate minimum degree, the algorithm of Amestoy, Davis and Duff (1996).
import type { Pattern } from '../csc.js';
import { integerArrays, NONE, STEP_WORK } from '../factor/workspace.js';
import type { Steps } from '../steps.js';
import { createQueue, type DegreeQueue, dequeue, enqueue, takeLeast } from './degree-queue.js';
import { createGraph, type QuotientGraph, reserve } from './quotient-graph.js';
import { addCandidate, createTwinTable, mergeTwins, type TwinTable } from './twins.js';

/** The entries of lists that are read between two pauses. Each costs as much as 32 multiply-adds in a dense panel. */
const ENTRIES_PER_STEP = STEP_WORK / 32;
/** What a pivot costs beyond its lists, in entries. */
const PIVOT_COST = 8;

interface Elimination {
  readonly graph: QuotientGraph;
  readonly queue: DegreeQueue;
  readonly twins: TwinTable;
  /** The weight that an element has outside the element of the pivot `measuredAt`. */
  readonly outside: Int32Array;
  readonly measuredAt: Int32Array;
  readonly order: Int32Array;
  /** How many variables are in `order`, and how many are still to come. */
  ordered: number;
  remaining: number;
}

/** Writes the nodes whose degree is at most `limit` to the front of `order`. */
export function* minimumDegree(upper: Pattern, degrees: Int32Array, limit: number, order: Int32Array): Steps {
  const state = startElimination(createGraph(upper, degrees, limit), order);
  while (eliminateUntilPause(state)) yield;
}

function startElimination(graph: QuotientGraph, order: Int32Array): Elimination {
  const { weight, degree } = graph;
  const size = weight.length;
  const queue = createQueue(size);
  let remaining = 0;
  for (let i = size - 1; i >= 0; i--) {
    if (weight[i] === 0) continue;
    enqueue(queue, i, degree[i]);
    remaining++;
  }
  const [outside, measuredAt] = integerArrays(2, size);
  measuredAt.fill(NONE);
  return { graph, queue, twins: createTwinTable(size), outside, measuredAt, order, ordered: 0, remaining };
}

/** Says whether any variable is left. */
function eliminateUntilPause(state: Elimination): boolean {
  for (let work = 0; state.remaining > 0 && work < ENTRIES_PER_STEP; work += PIVOT_COST) {
    const pivot = takeLeast(state.queue);
    putInOrder(state, pivot);
    formElement(state, pivot);
    measureElements(state, pivot);
    work += pruneLists(state, pivot);
    mergeTwins(state.graph, state.twins, pivot);
    requeue(state, pivot);
  }
  return state.remaining > 0;
}

/** With all the variables that it stands for. */
function putInOrder(state: Elimination, variable: number): void {
  const { ring, weight } = state.graph;
  let i = variable;
  do {
    state.order[state.ordered++] = i;
    state.remaining--;
    i = ring[i];
  } while (i !== variable);
  weight[variable] = 0;
}

/** The pivot becomes the element of all its neighbours, and absorbs the elements that it was in. */
function formElement({ graph, queue, remaining }: Elimination, pivot: number): void {
  reserve(graph, remaining);
  const { pool, start, length, used, elements, weight, degree } = graph;
  const firstVariable = start[pivot] + elements[pivot];
  let free = used;
  // The variables of each of its elements, and last those of its own list.
  for (let q = start[pivot]; q <= firstVariable; q++) {
    const node = q < firstVariable ? pool[q] : pivot;
    const end = start[node] + length[node];
    for (let p = node === pivot ? firstVariable : start[node]; p < end; p++) {
      const i = pool[p];
      if (weight[i] <= 0) continue;
      weight[i] = -weight[i];
      dequeue(queue, i, degree[i]);
      pool[free++] = i;
    }
    length[node] = 0;
  }
  start[pivot] = used;
  length[pivot] = free - used;
}

/** Finds `outside` for each element that shares a variable with the pivot's. */
function measureElements({ graph, outside, measuredAt }: Elimination, pivot: number): void {
  const { pool, start, length, elements, weight, degree } = graph;
  for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
    const i = pool[q];
    const inside = -weight[i];
    for (let p = start[i], end = p + elements[i]; p < end; p++) {
      const e = pool[p];
      outside[e] = (measuredAt[e] === pivot ? outside[e] : degree[e]) - inside;
      measuredAt[e] = pivot;
    }
  }
}

/**
 * Drops from each neighbour's list what the new element covers, and bounds its degree outside that element. Gives the
 * number of entries read.
 */
function pruneLists(state: Elimination, pivot: number): number {
  const { graph, twins, outside } = state;
  const { pool, start, length, elements, weight, degree } = graph;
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
      if (outside[e] === 0) length[e] = 0;
      if (length[e] === 0) continue;
      beyond += outside[e];
      sum = (sum + e) | 0;
      pool[kept++] = e;
    }
    const firstVariable = kept;
    for (const end = first + length[i]; p < end; p++) {
      const j = pool[p];
      if (weight[j] <= 0) continue;
      beyond += weight[j];
      sum = (sum + j) | 0;
      pool[kept++] = j;
    }
    if (kept === first) {
      // Mass elimination: with no neighbour outside the element, i causes no fill.
      length[i] = 0;
      putInOrder(state, i);
      continue;
    }
    // There is room for the new element: the list has lost the pivot, or an element that held the pivot.
    pool[kept] = pool[firstVariable];
    pool[firstVariable] = pool[first];
    pool[first] = pivot;
    elements[i] = firstVariable - first + 1;
    length[i] = kept - first + 1;
    if (beyond < degree[i]) degree[i] = beyond;
    addCandidate(twins, i, sum);
  }
  return read;
}

/** Keeps the live variables of the new element, and puts them back in the queue with their new degrees. */
function requeue({ graph, queue, remaining }: Elimination, pivot: number): void {
  const { pool, start, length, weight, degree } = graph;
  let kept = start[pivot];
  let total = 0;
  for (let q = kept, last = q + length[pivot]; q < last; q++) {
    const i = pool[q];
    if (weight[i] === 0) continue;
    weight[i] = -weight[i];
    total += weight[i];
    pool[kept++] = i;
  }
  length[pivot] = kept - start[pivot];
  degree[pivot] = total;
  graph.used = kept;
  for (let q = start[pivot]; q < kept; q++) {
    const i = pool[q];
    degree[i] = Math.min(degree[i] + total, remaining) - weight[i];
    enqueue(queue, i, degree[i]);
  }
}
