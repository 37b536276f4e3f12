import { multiples, type Pattern } from './csc.js';
import { minimumDegree } from './ordering/minimum-degree.js';
import { integerArrays } from './factor/workspace.js';
import { complete, type Steps } from './steps.js';

/** A triangle this full leaves an ordering next to nothing to save. */
const NEARLY_FULL = 0.75;
/** A row is dense if it has more entries than this times the root of the size. */
const DENSE_ROW = 10;
/** From this size on, minimum degree costs more than the few entries that it would save on a band. */
const LEAST_BAND = 1000;
/** The envelope of a band has at most this many times the entries of the matrix, and this many in a mean row. */
const BAND_FILL = 2;
const BAND_WIDTH = 16;

/**
 * An order of elimination that keeps L sparse: order[k] is the index eliminated k-th. `upper` is the upper triangle
 * of a symmetric matrix, with every diagonal entry present.
 */
export function fillReducingOrder(upper: Pattern): Int32Array {
  return complete(fillReducingOrderInSteps(upper));
}

export function* fillReducingOrderInSteps(upper: Pattern): Steps<Int32Array> {
  const { cols: size, colPtr } = upper;
  const band = size >= LEAST_BAND && bandOrder(upper);
  if (band) return band;
  const order = multiples(size, 1);
  if (colPtr[size] >= (NEARLY_FULL * size * (size + 1)) / 2) return order;

  // A dense row would be scanned at nearly every step, which takes quadratic time. It would come last anyway.
  const degrees = degreesOf(upper);
  const limit = DENSE_ROW * Math.sqrt(size);
  const dense = order.filter((i) => degrees[i] > limit).sort((i, j) => degrees[i] - degrees[j]);
  order.set(dense, size - dense.length);
  yield* minimumDegree(upper, degrees, limit, order);
  return order;
}

/**
 * Sorts the indices by their last earlier neighbour, which puts each row of a KKT matrix straight after its variables.
 * Undefined unless that makes a narrow band.
 */
function bandOrder({ cols, colPtr, rowIdx }: Pattern): Int32Array | undefined {
  const [order, position, next] = integerArrays(3, cols + 1);
  const keyOf = (j: number): number => rowIdx[Math.max(colPtr[j], colPtr[j + 1] - 2)];
  for (let j = 0; j < cols; j++) next[keyOf(j) + 1]++;
  for (let j = 0; j < cols; j++) next[j + 1] += next[j];
  let room = Math.min(BAND_FILL * colPtr[cols], BAND_WIDTH * cols);
  for (let j = 0; j < cols; j++) {
    order[(position[j] = next[keyOf(j)]++)] = j;
    let first = cols;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) first = Math.min(first, position[rowIdx[p]]);
    if ((room -= position[j] - first) < 0) return undefined;
  }
  return order.subarray(0, cols);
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
