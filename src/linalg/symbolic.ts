// What the pattern of a matrix tells about its factors. The work is in assembly/factor/analysis.ts.
import { QpError } from '../error.js';
import { integers } from './allocate.js';
import type { Pattern } from './csc.js';
import { createBlock, enter, release, sharedMachine } from './machine/blocks.js';
import { doublesAt, integersAt } from './machine/machine.js';
import { fillReducingOrderInSteps } from './ordering.js';
import { complete, type Steps, STEP_WORK } from './steps.js';

/** Arrays are in the order of elimination, a postorder of its tree. The columns of L are grouped in dense panels. */
export interface Symbolic {
  readonly size: number;
  /** The entries of L below the diagonal, without the zeros that pad its panels: in each column, and in all. */
  readonly below: Int32Array;
  readonly entries: number;
  /** The most entries in a row of L, with its diagonal. */
  readonly longestRow: number;
  /** The multiply-adds of one factorisation. */
  readonly flops: number;
  /** order[k] is the index eliminated k-th. */
  readonly order: Int32Array;
  /**
   * `order`, then four more arrays with an entry for each column j, and then `rows`:
   * - `panelEnd`, the first column after its panel;
   * - `length`, `valueStart` and `rowStart`: below its diagonal it stores length[j] entries, from valueStart[j] in L,
   *   and from rowStart[j] in `rows`.
   *
   * The rows of a panel ascend, and begin with its own columns.
   */
  readonly layout: Int32Array;
  /** Where each entry of the pattern goes in L. */
  readonly destination: Int32Array;
  /** The doubles in L, and the most columns and rows in a panel. */
  readonly stored: number;
  readonly widest: number;
  readonly tallest: number;
}

/** The most entries that L may have. A solve holds several factors, about 60 bytes an entry, so this fits in 2 GB. */
const MAX_FACTOR_ENTRIES = 3e7;

/** Walking the tree costs this many multiply-adds of a dense panel for each entry of L. */
const WALK_WORK = 8;

/** The doubles at the start of the block. */
const FIGURES = 8;
const ENTRIES = 0;
const ROWS = 4;

/**
 * `upper` is the upper triangle with every diagonal entry present. The order that comes back has the same fill and,
 * rounding aside, the same pivots as the one given. `isFull` vouches that L has every entry.
 */
export function analyse(upper: Pattern, order?: Int32Array, isFull = false): Symbolic {
  return complete(analyseInSteps(upper, order, isFull));
}

/** On a large pattern it pauses between its passes. */
export function* analyseInSteps(upper: Pattern, given?: Int32Array, isFull = false): Steps<Symbolic> {
  given ??= yield* fillReducingOrderInSteps(upper);
  const { cols: size, colPtr, rowIdx } = upper;
  const count = colPtr[size];
  const isLarge = count > STEP_WORK / 128;
  const toRows = sharedMachine().kernels.locateAnalysis(0, size, count) >>> 0;
  const toOrder = 8 * FIGURES;
  const toPattern = toOrder + 4 * (2 * size + 1);
  // The room for `rows` is a guess, which mostly holds.
  let block = createBlock(toRows + 4 * (4 * size + 2 * count), 0, true);
  const located = () => {
    enter(block);
    block.machine.kernels.locateAnalysis(block.at, size, count);
    return block.machine.kernels;
  };
  const figure = (place: number): number => block.machine.doubles[block.at / 8 + place];

  located();
  block.machine.integers.set(given, (block.at + toOrder) / 4);
  block.machine.integers.set(colPtr, (block.at + toOrder) / 4 + size);
  block.machine.integers.set(rowIdx.subarray(0, count), (block.at + toPattern) / 4);
  located().permuteTriangle();
  for (let row = 0; row < size;) {
    if (isLarge || (row > 0 && !isFull)) yield;
    const kernels = located();
    row = kernels.growTree(row, Math.min(figure(ENTRIES) + STEP_WORK / WALK_WORK, MAX_FACTOR_ENTRIES), isFull);
    if (figure(ENTRIES) > MAX_FACTOR_ENTRIES) {
      release(block);
      throw tooLarge(row, size);
    }
  }
  located().findPanels();
  const rows = figure(ROWS);
  if (toRows + 4 * rows > block.bytes) {
    const saved = doublesAt(block.machine, block.at, Math.ceil(toRows / 8)).slice();
    release(block);
    enter((block = createBlock(toRows + 4 * rows, 0, true)));
    block.machine.doubles.set(saved, block.at / 8);
  }
  if (isLarge) yield;
  located().layOutPanels();

  const { machine, at } = block;
  const [entries, longestRow, flops, , , stored, widest, tallest] = doublesAt(machine, at, FIGURES);
  const results = integers(6 * size + rows + count);
  results.set(integersAt(machine, at + toRows - 4 * 6 * size, 6 * size + rows));
  results.set(integersAt(machine, at + toPattern, count), 6 * size + rows);
  release(block);
  return {
    size,
    below: results.subarray(0, size),
    entries,
    longestRow,
    flops,
    order: results.subarray(size, 2 * size),
    layout: results.subarray(size, 6 * size + rows),
    destination: results.subarray(6 * size + rows),
    stored,
    widest,
    tallest,
  };
}

function tooLarge(reached: number, size: number): QpError {
  return new QpError(
    'too-large',
    `Factorising this problem's matrix passes the limit of ${MAX_FACTOR_ENTRIES.toExponential()} entries at row ` +
      `${reached} of ${size}. With few rows of constraints, a lower bound on the eigenvalues of H spares it: ` +
      "give one as `assume: { leastEigenvalue }`. If H is F'F, give `F` in its place.",
  );
}
