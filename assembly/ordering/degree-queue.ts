// A priority queue for small whole numbers: a doubly linked list of the nodes of each degree.
import { cutIntegers, NO_INTEGERS, NONE } from '../arrays';

let head = NO_INTEGERS;
let next = NO_INTEGERS;
let previous = NO_INTEGERS;
/** One number: no node has a lower degree. */
let least = NO_INTEGERS;

export function cutQueue(size: i32): void {
  head = cutIntegers(size);
  next = cutIntegers(size);
  previous = cutIntegers(size);
  least = cutIntegers(1);
}

export function clearQueue(size: i32): void {
  head.fill(NONE, size);
  least[0] = 0;
}

export function enqueue(node: i32, degree: i32): void {
  const first = head[degree];
  next[node] = first;
  previous[node] = NONE;
  if (first != NONE) previous[first] = node;
  head[degree] = node;
  least[0] = min(least[0], degree);
}

/** `degree` is the one with which the node was put in. */
export function dequeue(node: i32, degree: i32): void {
  const before = previous[node];
  const after = next[node];
  if (after != NONE) previous[after] = before;
  if (before != NONE) next[before] = after;
  else head[degree] = after;
}

/** Removes a node of least degree. There must be one. */
export function takeLeast(): i32 {
  let degree = least[0];
  while (head[degree] == NONE) degree++;
  least[0] = degree;
  const node = head[degree];
  dequeue(node, degree);
  return node;
}
