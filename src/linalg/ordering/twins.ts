// Variables with the same list stay alike to the end, so one supervariable stands for them all.
import { integerArrays, NONE } from '../factor/workspace.js';
import type { QuotientGraph } from './quotient-graph.js';

/** A hash table of the variables in the pivot's element, keyed by the sums of their lists. */
export interface TwinTable {
  /** Takes a sum to a bucket. */
  readonly mask: number;
  readonly bucketOf: Int32Array;
  readonly firstInBucket: Int32Array;
  readonly nextInBucket: Int32Array;
  /** The number of the last comparison of lists in which a node was seen. */
  readonly seenIn: Int32Array;
  comparisons: number;
}

export function createTwinTable(size: number): TwinTable {
  const [bucketOf, firstInBucket, nextInBucket, seenIn] = integerArrays(4, size);
  const mask = (1 << (31 - Math.clz32(size))) - 1;
  return { mask, bucketOf, firstInBucket: firstInBucket.fill(NONE), nextInBucket, seenIn, comparisons: 0 };
}

export function addCandidate({ mask, bucketOf, firstInBucket, nextInBucket }: TwinTable, i: number, sum: number): void {
  const bucket = sum & mask;
  bucketOf[i] = bucket;
  nextInBucket[i] = firstInBucket[bucket];
  firstInBucket[bucket] = i;
}

/** Merges the twins among the variables of the pivot's element, and leaves the table empty. */
export function mergeTwins(graph: QuotientGraph, table: TwinTable, pivot: number): void {
  const { pool, start, length, weight } = graph;
  const { bucketOf, firstInBucket, nextInBucket } = table;
  for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
    if (weight[pool[q]] === 0) continue;
    const bucket = bucketOf[pool[q]];
    for (let i = firstInBucket[bucket]; i !== NONE; i = nextInBucket[i]) {
      if (weight[i] !== 0 && nextInBucket[i] !== NONE) absorbTwinsOf(graph, table, i);
    }
    firstInBucket[bucket] = NONE;
  }
}

function absorbTwinsOf({ pool, start, length, weight, ring }: QuotientGraph, table: TwinTable, i: number): void {
  const { nextInBucket, seenIn } = table;
  const stamp = ++table.comparisons;
  for (let p = start[i], end = p + length[i]; p < end; p++) seenIn[pool[p]] = stamp;
  for (let j = nextInBucket[i]; j !== NONE; j = nextInBucket[j]) {
    if (length[j] !== length[i]) continue;
    const end = start[j] + length[j];
    let p = start[j];
    while (p < end && seenIn[pool[p]] === stamp) p++;
    if (p < end) continue;
    weight[i] += weight[j];
    weight[j] = length[j] = 0;
    // Swapping their successors joins the two rings.
    const afterI = ring[i];
    ring[i] = ring[j];
    ring[j] = afterI;
  }
}
