// Approximate minimum degree, the algorithm of Amestoy, Davis and Duff (1996).
//
// It works on the quotient graph, which takes no more space than the matrix. A node is a variable until it is
// eliminated. Then it is an element, which stands for the clique that its elimination filled in.
// An element lists its variables. A variable lists its elements, then the variables next to it.

import type { Pattern } from '../csc.js';
import { integerArrays, NONE, STEP_WORK } from '../factor/workspace.js';

/** V8 drops the compiled code of a closure once no instance is alive, so the last one is kept, without its arrays. */
const latest: unknown[] = [];

/**
 * Gives a function that works up to the next pause, and says whether any node is left. It writes the nodes whose
 * degree is at most `limit` to the front of `order`.
 */
export function minimumDegree(
  { cols, colPtr, rowIdx }: Pattern,
  degrees: Int32Array,
  limit: number,
  order: Int32Array,
): () => boolean {
  let [
    // Node i's list is pool[start[i] .. start[i] + length[i]), which is empty once the node has been absorbed.
    start,
    length,
    // How many of a variable's list are elements.
    elements,
    // How many variables a supervariable stands for. Negated while it is in the pivot's element; 0 once it is gone.
    weight,
    // For a variable, a bound on the weight of its neighbours. For an element, the weight of its variables.
    degree,
    // The weight that an element has outside the element of the pivot `measuredAt`.
    outside,
    measuredAt,
    // The variables of a supervariable form a ring.
    ring,
    // A hash table of the variables in the pivot's element, keyed by their lists.
    hash,
    bucket,
    nextInBucket,
    // The number of the last comparison of lists in which a node was seen.
    seenIn,
    // The queue: a doubly linked list of the variables of each degree.
    head,
    next,
    previous,
  ] = integerArrays(15, cols);
  for (const list of [measuredAt, bucket, head]) list.fill(NONE);
  /** The pool is free from here on. */
  let used = 0;
  /** The entries of lists that have been read since the last pause. */
  let work = 0;
  let remaining = 0;
  let ordered = 0;
  let comparisons = 0;
  let leastDegree = 0;
  let pool = new Int32Array(3 * colPtr[cols]);
  buildGraph();

  const advance = (): boolean => {
    for (work = 0; remaining > 0 && work < STEP_WORK / 32; work += 8) {
      while (head[leastDegree] === NONE) leastDegree++;
      const pivot = head[leastDegree];
      dequeue(pivot);
      emit(pivot);
      formElement(pivot);
      measureElements(pivot);
      pruneLists(pivot);
      mergeTwins(pivot);
      requeue(pivot);
    }
    if (remaining > 0) return true;
    start =
      length =
      elements =
      weight =
      degree =
      outside =
      measuredAt =
      ring =
      hash =
      bucket =
      nextInBucket =
      seenIn =
      head =
      next =
      previous =
      pool =
      order =
      degrees =
      colPtr =
      rowIdx =
        new Int32Array(0);
    latest[0] = [advance, buildGraph];
    return false;
  };
  return advance;

  function buildGraph(): void {
    for (let i = 0; i < cols; i++) {
      start[i] = used;
      if (degrees[i] <= limit) used += degrees[i];
    }
    for (let j = 0; j < cols; j++) {
      if (degrees[j] > limit) continue;
      for (let p = colPtr[j], diagonal = colPtr[j + 1] - 1; p < diagonal; p++) {
        const i = rowIdx[p];
        if (degrees[i] > limit) continue;
        pool[start[i] + length[i]++] = j;
        pool[start[j] + length[j]++] = i;
      }
    }
    for (let i = cols - 1; i >= 0; i--) {
      if (degrees[i] > limit) continue;
      weight[i] = 1;
      ring[i] = i;
      degree[i] = length[i];
      enqueue(i);
      remaining++;
    }
  }

  /** Live lists never outgrow the first graph, so dropping the dead ones makes room for one more. */
  function compact(): void {
    const old = pool.slice();
    used = 0;
    for (let i = 0; i < cols; i++) {
      const from = start[i];
      start[i] = used;
      for (let p = from, end = from + length[i]; p < end; p++) pool[used++] = old[p];
    }
  }

  function enqueue(i: number): void {
    const first = (next[i] = head[degree[i]]);
    previous[i] = NONE;
    if (first !== NONE) previous[first] = i;
    head[degree[i]] = i;
    if (degree[i] < leastDegree) leastDegree = degree[i];
  }

  function dequeue(i: number): void {
    if (next[i] !== NONE) previous[next[i]] = previous[i];
    if (previous[i] !== NONE) next[previous[i]] = next[i];
    else head[degree[i]] = next[i];
  }

  function emit(variable: number): void {
    let i = variable;
    do {
      order[ordered++] = i;
      remaining--;
      i = ring[i];
    } while (i !== variable);
    weight[variable] = 0;
  }

  /** The pivot becomes the element of all its neighbours, and absorbs the elements that it was in. */
  function formElement(pivot: number): void {
    if (used + remaining > pool.length) compact();
    const firstVariable = start[pivot] + elements[pivot];
    let free = used;
    for (let q = start[pivot]; q <= firstVariable; q++) {
      const node = q < firstVariable ? pool[q] : pivot;
      const end = start[node] + length[node];
      for (let p = node === pivot ? firstVariable : start[node]; p < end; p++) {
        const i = pool[p];
        if (weight[i] <= 0) continue;
        weight[i] = -weight[i];
        dequeue(i);
        pool[free++] = i;
      }
      length[node] = 0;
    }
    start[pivot] = used;
    length[pivot] = free - used;
  }

  function measureElements(pivot: number): void {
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

  /** Drops from each neighbour's list what the new element covers, and bounds its degree outside that element. */
  function pruneLists(pivot: number): void {
    const mask = (1 << (31 - Math.clz32(bucket.length))) - 1;
    for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
      const i = pool[q];
      const first = start[i];
      work += length[i];
      let kept = first;
      let beyond = 0;
      let sum = 0;
      let p = first;
      for (const end = first + elements[i]; p < end; p++) {
        const e = pool[p];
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
        emit(i);
        continue;
      }
      // There is room for the new element: the list has lost the pivot, or an element that held the pivot.
      pool[kept] = pool[firstVariable];
      pool[firstVariable] = pool[first];
      pool[first] = pivot;
      elements[i] = firstVariable - first + 1;
      length[i] = kept - first + 1;
      if (beyond < degree[i]) degree[i] = beyond;
      hash[i] = sum & mask;
      nextInBucket[i] = bucket[sum & mask];
      bucket[sum & mask] = i;
    }
  }

  /** Variables with the same list stay alike to the end, so one supervariable stands for them all. */
  function mergeTwins(pivot: number): void {
    for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
      if (weight[pool[q]] === 0) continue;
      const key = hash[pool[q]];
      for (let i = bucket[key]; i !== NONE; i = nextInBucket[i]) {
        if (weight[i] !== 0 && nextInBucket[i] !== NONE) absorbTwinsOf(i);
      }
      bucket[key] = NONE;
    }
  }

  function absorbTwinsOf(i: number): void {
    const stamp = ++comparisons;
    for (let p = start[i], end = p + length[i]; p < end; p++) seenIn[pool[p]] = stamp;
    for (let j = nextInBucket[i]; j !== NONE; j = nextInBucket[j]) {
      if (length[j] !== length[i]) continue;
      const end = start[j] + length[j];
      let p = start[j];
      while (p < end && seenIn[pool[p]] === stamp) p++;
      if (p < end) continue;
      weight[i] += weight[j];
      weight[j] = length[j] = 0;
      const afterI = ring[i];
      ring[i] = ring[j];
      ring[j] = afterI;
    }
  }

  function requeue(pivot: number): void {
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
    used = kept;
    for (let q = start[pivot]; q < kept; q++) {
      const i = pool[q];
      degree[i] = Math.min(degree[i] + total, remaining) - weight[i];
      enqueue(i);
    }
  }
}
