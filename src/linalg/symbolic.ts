import type { Pattern } from './csc.js';
import { eliminationTree, postorder, type Tree } from './factor/elimination-tree.js';
import { permute, type Permuted } from './factor/permute.js';
import type { SupernodalLayout } from './factor/supernodes.js';
import { integerArrays, NONE, STEP_WORK } from './factor/workspace.js';
import { fillReducingOrderInSteps } from './ordering.js';
import { complete, type Steps } from './steps.js';

/** What the pattern of a matrix tells about its factors. Arrays are in the order of elimination, a postorder. */
export interface Symbolic extends Tree {
  readonly size: number;
  /** order[k] is the index eliminated k-th. */
  readonly order: Int32Array;
  /** The multiply-adds of one factorisation. */
  readonly flops: number;
  readonly matrix: Permuted;
  /** Where each diagonal entry is among the values of the matrix as it was given. */
  readonly diagonal: Int32Array;
  /** Kept by `supernodalLayout`, for all the factors of this pattern. */
  layout?: SupernodalLayout;
}

/**
 * `upper` is the upper triangle with every diagonal entry present. The order that comes back has the same fill and,
 * rounding aside, the same pivots as the one given. `tree` is for an order whose tree is known.
 */
export function analyse(upper: Pattern, order?: Int32Array, tree?: Tree): Symbolic {
  return complete(analyseInSteps(upper, order, tree));
}

/** On a large pattern it pauses between its passes. */
export function* analyseInSteps(upper: Pattern, given?: Int32Array, tree?: Tree): Steps<Symbolic> {
  const isLarge = upper.colPtr[upper.cols] > STEP_WORK / 128;
  given ??= yield* fillReducingOrderInSteps(upper);
  const matrix = permute(upper, given);
  if (isLarge) yield;
  tree ??= eliminationTree(matrix, upper.cols);
  if (isLarge) yield;
  return inPostorder(upper, given, matrix, tree);
}

function inPostorder(upper: Pattern, given: Int32Array, permuted: Permuted, tree: Tree): Symbolic {
  const size = upper.cols;
  const label = postorder(tree.parent);
  const [order, parent, below, diagonal] = integerArrays(4, size);
  let hasMoved = false;
  let flops = 0;
  for (let k = 0; k < size; k++) {
    const j = label[k];
    order[j] = given[k];
    parent[j] = tree.parent[k] === NONE ? NONE : label[tree.parent[k]];
    below[j] = tree.below[k];
    diagonal[j] = upper.colPtr[given[k] + 1] - 1;
    flops += (below[j] * (below[j] + 1)) / 2;
    hasMoved ||= j !== k;
  }
  const matrix = hasMoved ? permute(upper, order) : permuted;
  return { size, order, entries: tree.entries, flops, longestRow: tree.longestRow, below, parent, matrix, diagonal };
}
