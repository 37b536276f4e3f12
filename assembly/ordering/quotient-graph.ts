// The graph of a partly eliminated matrix, which takes no more space than the matrix did.
//
// A node is a variable until it is eliminated. Then it is an element, which stands for the clique that its elimination
// filled in. An element lists its variables. A variable lists its elements, then the variables next to it.
import { cutIntegers, Integers, NO_INTEGERS } from '../arrays';

/** Node i's list is pool[start[i] .. start[i] + length[i]), which is empty once the node has been absorbed. */
export let pool = NO_INTEGERS;
export let start = NO_INTEGERS;
export let length = NO_INTEGERS;
/** One number: the pool is free from here on. */
export let used = NO_INTEGERS;
/** How many of a variable's list are elements. */
export let elements = NO_INTEGERS;
/** How many variables a supervariable stands for. Negated while it is in the pivot's element; 0 once it is gone. */
export let weight = NO_INTEGERS;
/** The variables of a supervariable form a ring. */
export let ring = NO_INTEGERS;
/** For a variable, a bound on the weight of its neighbours. For an element, the weight of its variables. */
export let degree = NO_INTEGERS;

let size = 0;
let poolLength = 0;

export function cutGraph(nodes: i32, entries: i32): void {
  size = nodes;
  poolLength = 3 * entries;
  start = cutIntegers(size);
  length = cutIntegers(size);
  used = cutIntegers(1);
  elements = cutIntegers(size);
  weight = cutIntegers(size);
  ring = cutIntegers(size);
  degree = cutIntegers(size);
  pool = cutIntegers(poolLength);
}

/** The graph of an upper triangle without the nodes whose degree is above `limit`. */
export function createGraph(colPtr: Integers, rowIdx: Integers, degrees: Integers, limit: i32): void {
  let free = 0;
  for (let i = 0; i < size; i++) {
    start[i] = free;
    ring[i] = i;
    length[i] = 0;
    elements[i] = 0;
    weight[i] = i32(degrees[i] <= limit);
    free += weight[i] * degrees[i];
  }
  // No entry of the pool is ever negative but for a moment in `makeRoom`.
  pool.fill(0, free);
  used[0] = free;
  for (let j = 0; j < size; j++) {
    if (weight[j] == 0) continue;
    for (let p = colPtr[j], diagonal = colPtr[j + 1] - 1; p < diagonal; p++) {
      const i = rowIdx[p];
      if (weight[i] == 0) continue;
      append(i, j);
      append(j, i);
    }
  }
  for (let i = 0; i < size; i++) degree[i] = length[i];
}

function append(node: i32, neighbour: i32): void {
  pool[start[node] + length[node]] = neighbour;
  length[node] += 1;
}

/** Makes room for one more list. Live lists never outgrow the first graph, so dropping the dead ones is enough. */
export function makeRoom(room: i32): void {
  const end = used[0];
  if (end + room <= poolLength) return;
  // The first entry of each live list gives way to a mark that names its node.
  for (let i = 0; i < size; i++) {
    if (length[i] == 0) continue;
    const first = start[i];
    start[i] = pool[first];
    pool[first] = ~i;
  }
  let free = 0;
  for (let p = 0; p < end; p++) {
    if (pool[p] >= 0) continue;
    const i = ~pool[p];
    pool[p] = start[i];
    start[i] = free;
    for (let t = 0; t < length[i]; t++) pool[free + t] = pool[p + t];
    free += length[i];
    p += length[i] - 1;
  }
  used[0] = free;
}
