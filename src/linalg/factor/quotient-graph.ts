import type { Pattern } from '../csc.js';
import { integerArrays } from './workspace.js';

/**
 * The graph of a partly eliminated matrix, in no more space than the matrix took. A node is a variable until it is
 * eliminated. Then it is an element, which stands for the clique that its elimination filled in.
 * An element lists its variables. A variable lists its elements, then the variables next to it.
 */
export interface QuotientGraph {
  /** Node i's list is pool[start[i] .. start[i] + length[i]). */
  pool: Int32Array;
  /** The pool is free from here on. */
  used: number;
  readonly start: Int32Array;
  /** 0 for a node that has been absorbed. */
  readonly length: Int32Array;
  /** How many of a variable's list are elements. */
  readonly elements: Int32Array;
}

/** The graph of `upper` without the nodes whose degree is above `limit`. */
export function quotientGraph({ cols, colPtr, rowIdx }: Pattern, degrees: Int32Array, limit: number): QuotientGraph {
  const [start, length, elements] = integerArrays(3, cols);
  let used = 0;
  for (let i = 0; i < cols; i++) {
    start[i] = used;
    if (degrees[i] <= limit) used += degrees[i];
  }
  const pool = new Int32Array(used + (used >> 1) + cols);
  for (let j = 0; j < cols; j++) {
    if (degrees[j] > limit) continue;
    for (let p = colPtr[j], diagonal = colPtr[j + 1] - 1; p < diagonal; p++) {
      const i = rowIdx[p];
      if (degrees[i] > limit) continue;
      pool[start[i] + length[i]++] = j;
      pool[start[j] + length[j]++] = i;
    }
  }
  return { pool, used, start, length, elements };
}

/** Makes room for one more list. Live lists never outgrow the first graph, so dropping the dead ones is enough. */
export function reserve(graph: QuotientGraph, room: number): void {
  const { pool, start, length } = graph;
  if (graph.used + room <= pool.length) return;
  const compact = new Int32Array(pool.length);
  let used = 0;
  for (let i = 0; i < start.length; i++) {
    const from = start[i];
    start[i] = used;
    for (let p = from, end = from + length[i]; p < end; p++) compact[used++] = pool[p];
  }
  graph.pool = compact;
  graph.used = used;
}
