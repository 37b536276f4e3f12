import { multiples, type Pattern } from './csc.js';
import { minimumDegree } from './factor/minimum-degree.js';
import { complete, type Steps } from './steps.js';

/** A triangle this full leaves an ordering next to nothing to save. */
const NEARLY_FULL = 0.75;
/** A row is dense if it has more entries than this times the root of the size. */
const DENSE_ROW = 10;

/**
 * An order of elimination that keeps L sparse: order[k] is the index eliminated k-th. `upper` is the upper triangle
 * of a symmetric matrix, with every diagonal entry present.
 */
export function fillReducingOrder(upper: Pattern): Int32Array {
  return complete(fillReducingOrderInSteps(upper));
}

export function* fillReducingOrderInSteps(upper: Pattern): Steps<Int32Array> {
  const { cols: size, colPtr } = upper;
  const order = multiples(size, 1);
  if (colPtr[size] >= (NEARLY_FULL * size * (size + 1)) / 2) return order;

  // A dense row would be scanned at nearly every step, which takes quadratic time. It would come last anyway.
  const degrees = degreesOf(upper);
  const limit = DENSE_ROW * Math.sqrt(size);
  const dense = order.filter((i) => degrees[i] > limit).sort((i, j) => degrees[i] - degrees[j]);
  order.set(dense, size - dense.length);
  const advance = minimumDegree(upper, degrees, limit, order);
  while (advance()) yield;
  return order;
}

function degreesOf({ cols, colPtr, rowIdx }: Pattern): Int32Array {
  const degrees = new Int32Array(cols);
  for (let j = 0; j < cols; j++) {
    const diagonal = colPtr[j + 1] - 1;
    degrees[j] += diagonal - colPtr[j];
    for (let p = colPtr[j]; p < diagonal; p++) degrees[rowIdx[p]]++;
  }
  return degrees;
}
