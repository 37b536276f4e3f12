// A pass with a long operand, whose range is cut into pieces that stay in the cache.
import type { Csc } from '../types.js';
import { homeOf, inLines, SCRATCH, SHARED_SCRATCH, sharedMachine, withScratch } from './blocks.js';
import type { Machine } from './machine.js';
import {
  type Pass,
  passesOf,
  checkRange,
  clear,
  copyIn,
  copyOut,
  FIRST_PLACE,
  Mode,
  MOST_OPERANDS,
  type Operand,
  shiftOf,
  table,
  TABLE,
  type Vector,
} from './operands.js';
import { PIECE, PIECE_ENTRIES } from './sizes.js';

/** The address of each operand's room. It is 0 for one that needs no copy. */
const places = new Int32Array(MOST_OPERANDS);

/** Gives the bytes of scratch space that it takes, where a piece has so many entries at most. */
function plan(operands: Operand[], modes: readonly number[], entries: number, home?: Machine): number {
  let free = FIRST_PLACE;
  for (let i = 0; i < operands.length; i++) {
    const operand = operands[i];
    const mode = modes[i];
    places[i] = typeof operand === 'number' || (home && operand?.buffer === home.buffer) ? 0 : free;
    if (typeof operand === 'number' || places[i] === 0) continue;
    const room = mode & Mode.WHOLE ? operand!.length : mode & Mode.ENTRIES ? entries : PIECE + 1;
    free += inLines(room * (1 << shiftOf(mode)));
  }
  return free - SCRATCH;
}

/** Of the machines in which operands live already, the one that has the least to copy, if it has room for that. */
function machineFor(operands: Operand[], modes: readonly number[], entries: number): Machine {
  let best: Machine | undefined;
  let least = Infinity;
  for (const operand of operands) {
    const home = typeof operand === 'object' && operand.length > PIECE ? homeOf(operand) : undefined;
    const bytes = home ? plan(operands, modes, entries, home.machine) : Infinity;
    if (home && bytes <= home.scratch && bytes < least) [best, least] = [home.machine, bytes];
  }
  const machine = best ?? sharedMachine();
  const fits = plan(operands, modes, entries, machine) <= SHARED_SCRATCH || best;
  return fits ? machine : withScratch(plan(operands, modes, entries));
}

function endOfPiece(first: number, end: number, columns: Csc | undefined): number {
  let last = Math.min(end, first + PIECE);
  while (columns && last > first + 1 && columns.colPtr[last] - columns.colPtr[first] > PIECE_ENTRIES)
    last = first + ((last - first) >> 1);
  return last;
}

function mostEntries(first: number, end: number, columns: Csc): number {
  let most = 0;
  for (let from = first, to; from < end; from = to) {
    to = endOfPiece(from, end, columns);
    most = Math.max(most, columns.colPtr[to] - columns.colPtr[from]);
  }
  return most;
}

/** Readies entries `from` up to `to` of an operand. Gives the address of its entry 0. */
function bringIn(
  machine: Machine,
  at: number,
  mode: number,
  vector: Vector | undefined,
  from: number,
  to: number,
): number {
  const shift = shiftOf(mode);
  if (vector) checkRange(from, to, vector.length);
  if (vector && at === 0) return mode & Mode.FRESH ? vector.fill(0, from, to).byteOffset : vector.byteOffset;
  if (!vector || mode & Mode.FRESH) clear(machine, at, to - from, shift);
  else if (!(mode & Mode.WRITTEN)) copyIn(machine, at, vector.subarray(from, to), shift);
  return at - from * (1 << shift);
}

export function inPieces(
  pass: Pass,
  first: number,
  end: number,
  operands: Operand[],
  columns: Csc | undefined,
  carried: number,
): number {
  const { modes } = pass;
  const machine = machineFor(operands, modes, columns ? mostEntries(first, end, columns) : 0);
  for (let from = first, isOver = false; !isOver;) {
    const to = endOfPiece(from, end, columns);
    const start = columns ? columns.colPtr[from] : 0;
    const stop = columns ? columns.colPtr[to] : 0;
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      const mode = modes[i];
      if (typeof operand === 'number') table[i] = operand;
      else if (mode & Mode.ENTRIES) table[i] = bringIn(machine, places[i], mode, operand, start, stop);
      else if (!(mode & Mode.WHOLE))
        table[i] = bringIn(machine, places[i], mode, operand, from, mode & Mode.POINTERS ? to + 1 : to);
      else if (from === first) table[i] = bringIn(machine, places[i], mode, operand, 0, operand!.length);
      machine.integers[TABLE / 4 + i] = table[i];
    }
    carried = pass.call(passesOf(machine), from, to, carried);
    isOver = to >= end || Number.isNaN(carried);
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      const mode = modes[i];
      if (!(mode & Mode.OUTPUT) || typeof operand !== 'object' || places[i] === 0) continue;
      if (mode & Mode.ENTRIES) copyOut(machine, places[i], operand, shiftOf(mode), start, stop - start);
      else if (!(mode & Mode.WHOLE)) copyOut(machine, places[i], operand, shiftOf(mode), from, to - from);
      else if (isOver) copyOut(machine, places[i], operand, shiftOf(mode), 0, operand.length);
    }
    from = to;
  }
  return carried;
}
