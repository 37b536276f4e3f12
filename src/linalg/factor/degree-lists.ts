import { integerArrays, NONE } from './workspace.js';

/** A priority queue for small whole numbers: one doubly linked list of nodes for each degree. */
export class DegreeLists {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number) {
    [this.head, this.next, this.previous] = integerArrays(3, size);
    this.head.fill(NONE);
  }

  insert(node: number, degree: number): void {
    const first = this.head[degree];
    this.next[node] = first;
    this.previous[node] = NONE;
    if (first !== NONE) this.previous[first] = node;
    this.head[degree] = node;
    if (degree < this.least) this.least = degree;
  }

  remove(node: number, degree: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.head[degree] = after;
  }

  /** Removes a node of least degree. There must be one. */
  takeLeast(): number {
    while (this.head[this.least] === NONE) this.least++;
    const node = this.head[this.least];
    this.remove(node, this.least);
    return node;
  }
}
