import { QpError } from '../error.js';
import type { Pattern } from './csc.js';
import { countEntries, eliminationTree, postorder, type Counts } from './factor/elimination-tree.js';
import { permute, type Permuted } from './factor/permute.js';
import type { SupernodalLayout } from './factor/supernodes.js';
import { integerArrays, NONE, STEP_WORK } from './factor/workspace.js';
import { fillReducingOrderInSteps } from './ordering.js';
import { complete, type Steps } from './steps.js';

/** The most entries that L may have. A solve holds several factors, about 60 bytes an entry, so this fits in 2 GB. */
export const MAX_FACTOR_ENTRIES = 3e7;

/** What the pattern of a matrix tells about its factors. Arrays are in the order of elimination. */
export interface Symbolic extends Counts {
  readonly size: number;
  /** order[k] is the index eliminated k-th. */
  readonly order: Int32Array;
  /** The entries of L below its diagonal. */
  readonly entries: number;
  /** The multiply-adds of one factorisation. */
  readonly flops: number;
  /** The elimination tree, postordered. */
  readonly parent: Int32Array;
  readonly matrix: Permuted;
  /** Where each diagonal entry is among the values of the matrix as it was given. */
  readonly diagonal: Int32Array;
  /** Kept by `supernodalLayout`, for all the factors of this pattern. */
  layout?: SupernodalLayout;
}

/**
 * Takes time nearly in proportion to `upper`, the upper triangle with every diagonal entry present, however large L
 * is. The order that comes back has the same fill and, rounding aside, the same pivots as the one given.
 */
export function analyse(upper: Pattern, order?: Int32Array): Symbolic {
  return complete(analyseInSteps(upper, order));
}

/** On a large pattern it pauses after each of its passes. */
export function* analyseInSteps(upper: Pattern, given?: Int32Array): Steps<Symbolic> {
  const isLarge = upper.colPtr[upper.cols] > STEP_WORK / 128;
  given ??= yield* fillReducingOrderInSteps(upper);
  let matrix = permute(upper, given);
  if (isLarge) yield;
  const [order, parent, hasMoved] = postordered(eliminationTree(matrix, upper.cols), given);
  if (isLarge) yield;
  if (hasMoved) matrix = permute(upper, order);
  if (isLarge) yield;
  return withCounts(upper, order, parent, matrix);
}

function postordered(tree: Int32Array, given: Int32Array): [order: Int32Array, parent: Int32Array, hasMoved: boolean] {
  const size = tree.length;
  const label = postorder(tree);
  const [order, parent] = integerArrays(2, size);
  let hasMoved = false;
  for (let k = 0; k < size; k++) {
    order[label[k]] = given[k];
    parent[label[k]] = tree[k] === NONE ? NONE : label[tree[k]];
    hasMoved ||= label[k] !== k;
  }
  return [order, parent, hasMoved];
}

function withCounts(
  { cols: size, colPtr }: Pattern,
  order: Int32Array,
  parent: Int32Array,
  matrix: Permuted,
): Symbolic {
  const { below, longestRow } = countEntries(matrix, parent);
  const diagonal = new Int32Array(size);
  let entries = 0;
  let flops = 0;
  for (let k = 0; k < size; k++) {
    diagonal[k] = colPtr[order[k] + 1] - 1;
    entries += below[k];
    flops += (below[k] * (below[k] + 1)) / 2;
  }
  if (entries > MAX_FACTOR_ENTRIES) throw tooLarge(size, entries);
  return { size, order, entries, flops, longestRow, below, parent, matrix, diagonal };
}

function tooLarge(size: number, entries: number): QpError {
  return new QpError(
    'too-large',
    `Factorising this problem's matrix of ${size} rows would take ${entries.toExponential(2)} entries; ` +
      `the limit is ${MAX_FACTOR_ENTRIES.toExponential()}. If you know a lower bound on the eigenvalues of H, ` +
      "give it as `assume: { leastEigenvalue }`. If H is F'F, give `F` in its place.",
  );
}
