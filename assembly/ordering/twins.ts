// Variables with the same list stay alike to the end, so one supervariable stands for them all. They are found in a
// hash table of the variables in the pivot's element, keyed by the sums of their lists.
import { cutIntegers, NO_INTEGERS, NONE } from '../arrays';
import { length, pool, ring, start, weight } from './quotient-graph';

/** Takes a sum to a bucket. */
let mask = 0;
let bucketOf = NO_INTEGERS;
let firstInBucket = NO_INTEGERS;
let nextInBucket = NO_INTEGERS;
/** The number of the last comparison of lists in which a node was seen. */
let seenIn = NO_INTEGERS;
/** One number. */
let comparisons = NO_INTEGERS;

export function cutTwinTable(size: i32): void {
  mask = (1 << (31 - clz(size))) - 1;
  bucketOf = cutIntegers(size);
  firstInBucket = cutIntegers(size);
  nextInBucket = cutIntegers(size);
  seenIn = cutIntegers(size);
  comparisons = cutIntegers(1);
}

export function clearTwinTable(size: i32): void {
  firstInBucket.fill(NONE, size);
  seenIn.fill(0, size);
  comparisons[0] = 0;
}

export function addCandidate(i: i32, sum: i32): void {
  const bucket = sum & mask;
  bucketOf[i] = bucket;
  nextInBucket[i] = firstInBucket[bucket];
  firstInBucket[bucket] = i;
}

/** Merges the twins among the variables of the pivot's element, and leaves the table empty. */
export function mergeTwins(pivot: i32): void {
  for (let q = start[pivot], last = q + length[pivot]; q < last; q++) {
    if (weight[pool[q]] == 0) continue;
    const bucket = bucketOf[pool[q]];
    for (let i = firstInBucket[bucket]; i != NONE; i = nextInBucket[i]) {
      if (weight[i] != 0 && nextInBucket[i] != NONE) absorbTwinsOf(i);
    }
    firstInBucket[bucket] = NONE;
  }
}

function absorbTwinsOf(i: i32): void {
  const stamp = comparisons[0] + 1;
  comparisons[0] = stamp;
  for (let p = start[i], end = p + length[i]; p < end; p++) seenIn[pool[p]] = stamp;
  for (let j = nextInBucket[i]; j != NONE; j = nextInBucket[j]) {
    if (length[j] != length[i]) continue;
    const end = start[j] + length[j];
    let p = start[j];
    while (p < end && seenIn[pool[p]] == stamp) p++;
    if (p < end) continue;
    weight[i] += weight[j];
    weight[j] = 0;
    length[j] = 0;
    // Swapping their successors joins the two rings.
    const afterI = ring[i];
    ring[i] = ring[j];
    ring[j] = afterI;
  }
}
