// The graph of a partly eliminated matrix, which takes no more space than the matrix did.
//
// A node is a variable until it is eliminated. Then it is an element, which stands for the clique that its elimination
// filled in. An element lists its variables. A variable lists its elements, then the variables next to it.
import type { Pattern } from '../csc.js';
import { integerArrays } from '../factor/workspace.js';

export interface QuotientGraph {
  /** Node i's list is pool[start[i] .. start[i] + length[i]), which is empty once the node has been absorbed. */
  readonly pool: Int32Array;
  readonly start: Int32Array;
  readonly length: Int32Array;
  /** The pool is free from here on. */
  used: number;
  /** How many of a variable's list are elements. */
  readonly elements: Int32Array;
  /** How many variables a supervariable stands for. Negated while it is in the pivot's element; 0 once it is gone. */
  readonly weight: Int32Array;
  /** The variables of a supervariable form a ring. */
  readonly ring: Int32Array;
  /** For a variable, a bound on the weight of its neighbours. For an element, the weight of its variables. */
  readonly degree: Int32Array;
}

/** The graph of `upper` without the nodes whose degree is above `limit`. */
export function createGraph({ cols, colPtr, rowIdx }: Pattern, degrees: Int32Array, limit: number): QuotientGraph {
  const [start, length, elements, weight, ring, degree] = integerArrays(6, cols);
  const pool = new Int32Array(3 * colPtr[cols]);
  let used = 0;
  for (let i = 0; i < cols; i++) {
    start[i] = used;
    ring[i] = i;
    if (degrees[i] > limit) continue;
    weight[i] = 1;
    used += degrees[i];
  }
  for (let j = 0; j < cols; j++) {
    if (weight[j] === 0) continue;
    for (let p = colPtr[j], diagonal = colPtr[j + 1] - 1; p < diagonal; p++) {
      const i = rowIdx[p];
      if (weight[i] === 0) continue;
      pool[start[i] + length[i]++] = j;
      pool[start[j] + length[j]++] = i;
    }
  }
  degree.set(length);
  return { pool, start, length, used, elements, weight, ring, degree };
}

/** Makes room for one more list. Live lists never outgrow the first graph, so dropping the dead ones is enough. */
export function reserve(graph: QuotientGraph, room: number): void {
  const { pool, start, length } = graph;
  if (graph.used + room <= pool.length) return;
  const old = pool.slice();
  let used = 0;
  for (let i = 0; i < start.length; i++) {
    const from = start[i];
    start[i] = used;
    for (let p = from, end = from + length[i]; p < end; p++) pool[used++] = old[p];
  }
  graph.used = used;
}
