import { integers } from './allocate.js';
import { multiples, type Pattern } from './csc.js';
import { createBlock, enter, release, sharedMachine } from './machine/blocks.js';
import { integersAt } from './machine/machine.js';
import { complete, type Steps, STEP_WORK } from './steps.js';

/** A triangle this full leaves an ordering next to nothing to save. */
const NEARLY_FULL = 0.75;
/** From this size on, minimum degree costs more than the few entries that it would save on a band. */
const LEAST_BAND = 1000;
/** The envelope of a band has at most this many times the entries of the matrix, and this many in a mean row. */
const BAND_FILL = 2;
const BAND_WIDTH = 16;
/** The entries of lists that are read between two pauses. Each costs as much as 32 multiply-adds in a dense panel. */
const ENTRIES_PER_STEP = STEP_WORK / 32;

/** A row with more entries than this is dense, and comes last. */
export const mostInSparseRow = (size: number): number => Math.floor(10 * Math.sqrt(size));

/**
 * An order of elimination that keeps L sparse: order[k] is the index eliminated k-th. `upper` is the upper triangle
 * of a symmetric matrix, with every diagonal entry present.
 */
export function fillReducingOrder(upper: Pattern): Int32Array {
  return complete(fillReducingOrderInSteps(upper));
}

/** The work is in assembly/ordering/. */
export function* fillReducingOrderInSteps({ cols: size, colPtr, rowIdx }: Pattern): Steps<Int32Array> {
  const entries = colPtr[size];
  if (entries >= (NEARLY_FULL * size * (size + 1)) / 2) return multiples(size, 1);
  const block = createBlock(sharedMachine().kernels.locateOrdering(0, size, entries) >>> 0, 0, true);
  const { machine } = block;
  const { kernels } = machine;
  const locate = (): void => {
    enter(block);
    kernels.locateOrdering(block.at, size, entries);
  };
  locate();
  machine.integers.set(colPtr, block.at / 4 + 2 * size + 1);
  machine.integers.set(rowIdx.subarray(0, entries), block.at / 4 + 3 * size + 2);

  if (size < LEAST_BAND || !kernels.orderAsBand(Math.min(BAND_FILL * entries, BAND_WIDTH * size))) {
    // A dense row would be scanned at nearly every step, which takes quadratic time. It would come last anyway.
    const dense = kernels.startOrdering(mostInSparseRow(size));
    const degrees = integersAt(machine, block.at + 4 * size, size);
    integersAt(machine, block.at + 4 * (size - dense), dense).sort((i, j) => degrees[i] - degrees[j]);
    while (kernels.eliminateByDegree(ENTRIES_PER_STEP) > 0) {
      yield;
      locate();
    }
  }
  const order = integers(size);
  order.set(integersAt(machine, block.at, size));
  release(block);
  return order;
}
