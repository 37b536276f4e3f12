// Approximate minimum degree, the algorithm of Amestoy, Davis and Duff (1996).

import type { Pattern } from '../csc.js';
import type { Steps } from '../steps.js';
import { DegreeLists } from './degree-lists.js';
import { quotientGraph, reserve, type QuotientGraph } from './quotient-graph.js';
import { integerArrays, NONE, STEP_WORK } from './workspace.js';

/** Writes the nodes whose degree is at most `limit` to the front of `order`. */
export function* minimumDegree(upper: Pattern, degrees: Int32Array, limit: number, order: Int32Array): Steps {
  const elimination = new Elimination(quotientGraph(upper, degrees, limit), order);
  elimination.enter(degrees, limit);
  while (elimination.advance()) yield;
}

class Elimination {
  private remaining = 0;
  /** The entries of lists that have been read since the last pause. */
  private work = 0;
  private ordered = 0;
  private readonly queue: DegreeLists;
  /** How many variables a supervariable stands for. Negated while it is in the pivot's element; 0 once it is gone. */
  private readonly weight: Int32Array;
  /** For a variable, a bound on the weight of its neighbours. For an element, the weight of its variables. */
  private readonly degree: Int32Array;
  /** The weight that an element has outside the element of the pivot `measuredAt`. */
  private readonly outside: Int32Array;
  private readonly measuredAt: Int32Array;
  /** The variables of a supervariable form a ring. */
  private readonly ring: Int32Array;
  /** A hash table of the variables in the pivot's element, keyed by their lists. */
  private readonly hash: Int32Array;
  private readonly bucket: Int32Array;
  private readonly nextInBucket: Int32Array;
  /** The number of the last comparison of lists in which a node was seen. */
  private readonly seenIn: Int32Array;
  private comparisons = 0;

  constructor(
    private readonly graph: QuotientGraph,
    private readonly order: Int32Array,
  ) {
    const arrays = integerArrays(9, order.length);
    [this.weight, this.degree, this.outside, this.measuredAt, this.ring] = arrays;
    [this.hash, this.bucket, this.nextInBucket, this.seenIn] = arrays.slice(5);
    this.measuredAt.fill(NONE);
    this.bucket.fill(NONE);
    this.queue = new DegreeLists(order.length);
  }

  enter(degrees: Int32Array, limit: number): void {
    for (let i = degrees.length - 1; i >= 0; i--) {
      if (degrees[i] > limit) continue;
      this.weight[i] = 1;
      this.ring[i] = i;
      this.degree[i] = this.graph.length[i];
      this.queue.insert(i, this.degree[i]);
      this.remaining++;
    }
  }

  /** Works up to the next pause, and says whether any node is left. */
  advance(): boolean {
    for (this.work = 0; this.remaining > 0 && this.work < STEP_WORK / 32; this.work += 8) this.eliminateLeast();
    return this.remaining > 0;
  }

  private eliminateLeast(): void {
    const pivot = this.queue.takeLeast();
    this.emit(pivot);
    this.formElement(pivot);
    this.measureElements(pivot);
    this.pruneLists(pivot);
    this.mergeTwins(pivot);
    this.requeue(pivot);
  }

  private emit(variable: number): void {
    let i = variable;
    do {
      this.order[this.ordered++] = i;
      this.remaining--;
      i = this.ring[i];
    } while (i !== variable);
    this.weight[variable] = 0;
  }

  /** The pivot becomes the element of all its neighbours, and absorbs the elements that it was in. */
  private formElement(pivot: number): void {
    const { graph, weight, degree, queue } = this;
    reserve(graph, this.remaining);
    const { pool, start, length, elements } = graph;
    const firstVariable = start[pivot] + elements[pivot];
    let used = graph.used;
    for (let q = start[pivot]; q <= firstVariable; q++) {
      const node = q < firstVariable ? pool[q] : pivot;
      const end = start[node] + length[node];
      for (let p = node === pivot ? firstVariable : start[node]; p < end; p++) {
        const i = pool[p];
        if (weight[i] <= 0) continue;
        weight[i] = -weight[i];
        queue.remove(i, degree[i]);
        pool[used++] = i;
      }
      length[node] = 0;
    }
    start[pivot] = graph.used;
    length[pivot] = used - graph.used;
    graph.used = used;
  }

  private measureElements(pivot: number): void {
    const { weight, degree, outside, measuredAt } = this;
    const { pool, start, length, elements } = this.graph;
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
  private pruneLists(pivot: number): void {
    const { weight, degree, outside, hash, bucket, nextInBucket } = this;
    const { pool, start, length, elements } = this.graph;
    const mask = (1 << (31 - Math.clz32(bucket.length))) - 1;
    for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
      const i = pool[q];
      const first = start[i];
      this.work += length[i];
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
        this.emit(i);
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
  private mergeTwins(pivot: number): void {
    const { weight, hash, bucket, nextInBucket } = this;
    const { pool, start, length } = this.graph;
    for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
      if (weight[pool[q]] === 0) continue;
      const key = hash[pool[q]];
      for (let i = bucket[key]; i !== NONE; i = nextInBucket[i]) {
        if (weight[i] !== 0 && nextInBucket[i] !== NONE) this.absorbTwinsOf(i);
      }
      bucket[key] = NONE;
    }
  }

  private absorbTwinsOf(i: number): void {
    const { weight, ring, nextInBucket, seenIn } = this;
    const { pool, start, length } = this.graph;
    const stamp = ++this.comparisons;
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

  private requeue(pivot: number): void {
    const { graph, weight, degree, queue, remaining } = this;
    const { pool, start, length } = graph;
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
      queue.insert(i, degree[i]);
    }
  }
}
