// Brings vectors to a pass of assembly/passes/, and back. assembly/operands.ts has the rules.
import type { Csc } from '../types.js';
import { homeOf, SCRATCH, withScratch } from './blocks.js';
import type { Machine } from './machine.js';

type Vector = Float64Array | Int32Array | Int8Array | Uint8Array;

/** A number goes into the table as it is. */
type Operand = Vector | number | undefined;

export type Call = (
  kernels: Record<string, (...numbers: number[]) => number>,
  table: Int32Array,
  first: number,
  end: number,
  carried: number,
) => number;

/** The lowest two bits are the logarithm of the bytes in an entry. */
export enum Mode {
  BYTES = 0,
  INTEGERS = 2,
  DOUBLES = 3,
  CHANGED = 4,
  FRESH = 8,
  WHOLE = 16,
  /** The `colPtr` of the columns in the range, and their entries. */
  POINTERS = 32,
  ENTRIES = 64,
}

/** For each operand, the address of its entry 0. That may lie outside the memory, where only a piece has been copied. */
export const TABLE = SCRATCH;
const MOST_OPERANDS = 32;
const table = new Int32Array(MOST_OPERANDS);
/** The address of each operand's room, and the entries that it has room for. Those are 0 where it needs no copy. */
const places = new Int32Array(MOST_OPERANDS);
const rooms = new Int32Array(MOST_OPERANDS);

/** The length of a piece, and its entries unless one column has more. Both stay in the cache. */
const PIECE = 2 ** 13;
const PIECE_ENTRIES = 2 ** 15;

const shiftOf = (mode: number): number => mode & 3;

/** Gives the bytes of scratch space that it takes. */
function plan(operands: Operand[], modes: number[], columns: Csc | undefined, home?: Machine): number {
  let free = TABLE + 4 * MOST_OPERANDS;
  for (let i = 0; i < operands.length; i++) {
    const operand = operands[i];
    const mode = modes[i];
    let room = mode & (Mode.WHOLE | Mode.ENTRIES) ? Infinity : PIECE + 1;
    // Entries may repeat, so only a full matrix shows how long a column can be.
    if (mode & Mode.ENTRIES && columns!.isFull) room = Math.max(PIECE_ENTRIES, columns!.rows);
    if (typeof operand === 'number' || (home && operand?.buffer === home.buffer)) room = 0;
    else if (operand) room = Math.min(room, operand.length);
    places[i] = free;
    rooms[i] = room;
    free += 64 * Math.ceil((room * (1 << shiftOf(mode))) / 64);
  }
  return free - SCRATCH;
}

/** The machine in which the longest operand lives already, if it has room for the others. */
function machineFor(operands: Operand[], modes: number[], columns: Csc | undefined): Machine {
  let longest: Vector | undefined;
  for (const operand of operands) {
    if (typeof operand === 'object' && operand.length > (longest?.length ?? PIECE) && homeOf(operand))
      longest = operand;
  }
  const home = longest && homeOf(longest);
  if (home && plan(operands, modes, columns, home.machine) <= home.scratch) return home.machine;
  return withScratch(plan(operands, modes, columns));
}

function endOfPiece(first: number, end: number, columns: Csc | undefined): number {
  let last = Math.min(end, first + PIECE);
  while (columns && last > first + 1 && columns.colPtr[last] - columns.colPtr[first] > PIECE_ENTRIES)
    last = first + ((last - first) >> 1);
  return last;
}

function memoryFor({ doubles, integers, bytes }: Machine, shift: number): Vector {
  return shift === 3 ? doubles : shift === 2 ? integers : bytes;
}

function viewAt({ buffer }: Machine, shift: number, at: number, count: number): Vector {
  if (shift === 3) return new Float64Array(buffer, at, count);
  return shift === 2 ? new Int32Array(buffer, at, count) : new Int8Array(buffer, at, count);
}

/** Readies entries `from` up to `to` of operand i. Gives the address of its entry 0. */
function bringIn(
  machine: Machine,
  i: number,
  mode: number,
  vector: Vector | undefined,
  from: number,
  to: number,
): number {
  const shift = shiftOf(mode);
  const memory = memoryFor(machine, shift);
  if (vector && !(from >= 0 && to <= vector.length && (to - from <= rooms[i] || rooms[i] === 0)))
    throw new RangeError('A vector does not fit the range of its pass');
  if (vector && rooms[i] === 0) {
    if (mode & Mode.FRESH) vector.fill(0, from, to);
    return vector.byteOffset;
  }
  const at = places[i] >>> shift;
  if (!vector || mode & Mode.FRESH) memory.fill(0, at, at + to - from);
  else if (from > 0 || vector.length > Math.max(to, PIECE)) memory.set(vector.subarray(from, to), at);
  else memory.set(vector, at);
  return places[i] - from * (1 << shift);
}

export function runPass(
  call: Call,
  first: number,
  end: number,
  operands: Operand[],
  modes: number[],
  columns: Csc | undefined,
  carried: number,
): number {
  const machine = machineFor(operands, modes, columns);
  for (let from = first, isOver = false; !isOver;) {
    const to = endOfPiece(from, end, columns);
    const start = columns ? columns.colPtr[from] : 0;
    const stop = columns ? columns.colPtr[to] : 0;
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      const mode = modes[i];
      if (typeof operand === 'number') table[i] = operand;
      else if (mode & Mode.ENTRIES) table[i] = bringIn(machine, i, mode, operand, start, stop);
      else if (!(mode & Mode.WHOLE))
        table[i] = bringIn(machine, i, mode, operand, from, mode & Mode.POINTERS ? to + 1 : to);
      else if (from === first) table[i] = bringIn(machine, i, mode, operand, 0, operand!.length);
      machine.integers[TABLE / 4 + i] = table[i];
    }
    carried = call(machine.kernels as unknown as Parameters<Call>[0], table, from, to, carried);
    isOver = to >= end || Number.isNaN(carried);
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      const mode = modes[i];
      if (!(mode & (Mode.CHANGED | Mode.FRESH)) || typeof operand !== 'object' || rooms[i] === 0) continue;
      const shift = shiftOf(mode);
      if (mode & Mode.ENTRIES) operand.set(viewAt(machine, shift, places[i], stop - start), start);
      else if (!(mode & Mode.WHOLE)) operand.set(viewAt(machine, shift, places[i], to - from), from);
      else if (isOver) operand.set(viewAt(machine, shift, places[i], operand.length));
    }
    from = to;
  }
  return carried;
}
