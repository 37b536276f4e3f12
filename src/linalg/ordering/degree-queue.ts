// A priority queue for small whole numbers: a doubly linked list of the nodes of each degree.
import { integerArrays, NONE } from '../factor/workspace.js';

export interface DegreeQueue {
  readonly head: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** No node has a lower degree. */
  least: number;
}

export function createQueue(size: number): DegreeQueue {
  const [head, next, previous] = integerArrays(3, size);
  return { head: head.fill(NONE), next, previous, least: 0 };
}

export function enqueue(queue: DegreeQueue, node: number, degree: number): void {
  const { head, next, previous } = queue;
  const first = head[degree];
  next[node] = first;
  previous[node] = NONE;
  if (first !== NONE) previous[first] = node;
  head[degree] = node;
  if (degree < queue.least) queue.least = degree;
}

/** `degree` is the one with which the node was put in. */
export function dequeue({ head, next, previous }: DegreeQueue, node: number, degree: number): void {
  const before = previous[node];
  const after = next[node];
  if (after !== NONE) previous[after] = before;
  if (before !== NONE) next[before] = after;
  else head[degree] = after;
}

/** Removes a node of least degree. There must be one. */
export function takeLeast(queue: DegreeQueue): number {
  const { head } = queue;
  while (head[queue.least] === NONE) queue.least++;
  const node = head[queue.least];
  dequeue(queue, node, queue.least);
  return node;
}
