// Columns by about their number of entries. One whose number changes is added again, so `takeColumn` passes over the old.
import { cutIntegers, NO_INTEGERS, NONE } from '../arrays';
import { counts, item, nextLink, prepend } from './remainder';

const CLASSES = 44;

/** The chain of each class, and the class that each column was last added to. */
let chains = NO_INTEGERS;
let listedIn = NO_INTEGERS;

export function cutColumnQueue(cols: i32): void {
  chains = cutIntegers(CLASSES);
  listedIn = cutIntegers(cols);
}

export function clearColumnQueue(cols: i32): void {
  chains.fill(NONE, CLASSES);
  listedIn.fill(0, cols);
}

export function addColumn(j: i32): void {
  const count = counts[j];
  const kind = count < 16 ? count : 43 - clz(count);
  if (count == 0 || listedIn[j] == kind) return;
  listedIn[j] = kind;
  chains[kind] = prepend(j, chains[kind]);
}

export function takeColumn(): i32 {
  for (let kind = 1; kind < CLASSES; kind++) {
    for (let link = chains[kind]; link != NONE; link = chains[kind]) {
      const j = item[link];
      chains[kind] = nextLink[link];
      if (listedIn[j] != kind) continue;
      listedIn[j] = 0;
      if (counts[j] > 0) return j;
    }
  }
  return NONE;
}
