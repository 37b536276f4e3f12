// What is left of a matrix during its elimination, by rows and by columns. Its residues are whole numbers.
import { cutIntegers, Integers, NO_INTEGERS, NONE } from '../arrays';

/** A row is long if it has this many times the mean number of entries. One look-up costs about as many reads. */
export const LONG = 32;

export function isLongRow(count: i32, rows: i32, entries: i32): bool {
  return f64(count) * rows > f64(LONG) * entries;
}

/** Row i is `length[i]` pairs of a column and a residue from `start[i]` on, with `room[i]` for them. */
export let columnAt = NO_INTEGERS;
export let residues = NO_INTEGERS;
export let start = NO_INTEGERS;
export let length = NO_INTEGERS;
export let room = NO_INTEGERS;
/** The entries that are not 0, in each row and in each column. Only a long row keeps any others. */
export let live = NO_INTEGERS;
export let counts = NO_INTEGERS;
export let isLong = NO_INTEGERS;
/** For each column, a chain of the rows that have, or once had, an entry in it. */
export let firstHolder = NO_INTEGERS;
/** The links of all chains. */
export let item = NO_INTEGERS;
export let nextLink = NO_INTEGERS;
/** To scan a long row at every pivot would take quadratic time. So a hash table has its row, column and offset. */
let table = NO_INTEGERS;
let slots = 0;
let capacity = 0;

enum Used {
  Entries,
  Links,
  Slots,
  Count,
}
let used = NO_INTEGERS;

/** It has room for `most` entries and as many links, and for half of `tableSlots`, a power of two, in long rows. */
export function cutRemainder(rows: i32, cols: i32, most: i32, tableSlots: i32): void {
  capacity = most;
  slots = tableSlots;
  counts = cutIntegers(cols);
  used = cutIntegers(Used.Count);
  length = cutIntegers(rows);
  room = cutIntegers(rows);
  live = cutIntegers(rows);
  start = cutIntegers(rows);
  isLong = cutIntegers(rows);
  firstHolder = cutIntegers(cols);
  columnAt = cutIntegers(most);
  residues = cutIntegers(most);
  item = cutIntegers(most);
  nextLink = cutIntegers(most);
  table = cutIntegers(3 * slots);
}

export function hasRoom(entries: f64, links: f64): bool {
  return f64(used[Used.Entries]) + entries <= capacity && f64(used[Used.Links]) + links <= capacity;
}

export function hasSlots(count: f64): bool {
  return 2 * (f64(used[Used.Slots]) + count) <= slots;
}

/** Gives the chain that begins with `value`, and goes on with the one given. */
export function prepend(value: i32, chain: i32): i32 {
  const link = used[Used.Links];
  used[Used.Links] = link + 1;
  item[link] = value;
  nextLink[link] = chain;
  return link;
}

/** The slot that holds entry j of the long row i, or else the empty one that would. */
function slotOf(i: i32, j: i32): Integers {
  const mixed = (i * 0x297a2d39 + j) * 0x2c1b3c6d;
  let slot = (mixed ^ (mixed >>> 15)) & (slots - 1);
  while (table[3 * slot] != NONE && (table[3 * slot] != i || table[3 * slot + 1] != j)) slot = (slot + 1) & (slots - 1);
  return table.from(3 * slot);
}

/** Where entry j of row i is stored, if it is. */
export function placeOf(i: i32, j: i32): i32 {
  if (isLong[i]) {
    const slot = slotOf(i, j);
    return slot[0] == NONE ? NONE : start[i] + slot[2];
  }
  for (let p = start[i], end = p + length[i]; p < end; p++) if (columnAt[p] == j) return p;
  return NONE;
}

export function entryAt(i: i32, j: i32): i32 {
  const place = placeOf(i, j);
  return place == NONE ? 0 : residues[place];
}

function moveRow(i: i32, more: i32): void {
  const place = used[Used.Entries];
  used[Used.Entries] = place + more;
  for (let t = 0, from = start[i], count = length[i]; t < count; t++) {
    columnAt[place + t] = columnAt[from + t];
    residues[place + t] = residues[from + t];
  }
  start[i] = place;
  room[i] = more;
}

/** Of an entry that is not 0, and that the row does not store. */
export function append(i: i32, j: i32, value: i32): void {
  const offset = length[i];
  if (offset == room[i]) moveRow(i, 2 * offset + 2);
  if (isLong[i]) {
    const slot = slotOf(i, j);
    slot[0] = i;
    slot[1] = j;
    slot[2] = offset;
    used[Used.Slots] += 1;
  }
  columnAt[start[i] + offset] = j;
  residues[start[i] + offset] = value;
  length[i] = offset + 1;
  live[i] += 1;
  counts[j] += 1;
  firstHolder[j] = prepend(i, firstHolder[j]);
}

/** Makes room for each row of a matrix with these entries. */
export function layOutRows(rows: i32, cols: i32, rowIdx: Integers, entries: i32): void {
  // These lie one after another.
  counts.fill(0, cols + Used.Count + 3 * rows);
  firstHolder.fill(NONE, cols);
  table.fill(NONE, 3 * slots);
  for (let p = 0; p < entries; p++) room[rowIdx[p]] += 1;
  for (let i = 0; i < rows; i++) {
    isLong[i] = i32(isLongRow(room[i], rows, entries));
    moveRow(i, room[i]);
  }
}
