// Runs a pass of assembly/passes/. Short operands are copied whole, which needs no plan.
import type { Csc } from '../types.js';
import { sharedMachine, WORKSPACE } from './blocks.js';
import {
  type Pass,
  passesOf,
  checkRange,
  clear,
  copyIn,
  copyOut,
  FIRST_PLACE,
  lengthOf,
  Mode,
  type Operand,
  shiftOf,
  TABLE,
  table,
} from './operands.js';
import { inPieces } from './pieces.js';
import { PIECE } from './sizes.js';
import { isInWorkspace } from './workspace.js';

export function runPass(
  pass: Pass,
  first: number,
  end: number,
  operands: Operand[],
  columns: Csc | undefined,
  carried: number,
): number {
  const { modes } = pass;
  const machine = sharedMachine();
  if (end > PIECE) return inPieces(pass, first, end, operands, columns, carried);
  for (let i = 0, free = FIRST_PLACE; i < operands.length; i++) {
    const operand = operands[i];
    const mode = modes[i];
    let at = typeof operand === 'number' ? operand : free;
    if (typeof operand !== 'number') {
      const shift = shiftOf(mode);
      const length = operand ? lengthOf(operand, shift) : end;
      const isWhole = mode & (Mode.WHOLE | Mode.ENTRIES);
      if (!isWhole) checkRange(first, mode & Mode.POINTERS ? end + 1 : end, length);
      if (operand && isInWorkspace(machine, operand)) {
        at = operand.byteOffset;
        if (mode & Mode.FRESH)
          clear(machine, isWhole ? at : at + (first << shift), isWhole ? length : end - first, shift);
      } else {
        if (length > PIECE) return inPieces(pass, first, end, operands, columns, carried);
        if (!operand || mode & Mode.FRESH) clear(machine, at, length, shift);
        else if (!(mode & Mode.WRITTEN)) copyIn(machine, at, operand, shift);
        free += ((length << shift) + 63) & ~63;
      }
    }
    machine.integers[TABLE / 4 + i] = table[i] = at;
  }
  const result = pass.call(passesOf(machine), first, end, carried);
  for (let i = 0; i < operands.length; i++) {
    const mode = modes[i];
    if (!(mode & Mode.OUTPUT) || table[i] >= WORKSPACE) continue;
    const operand = operands[i];
    if (typeof operand !== 'object') continue;
    const shift = shiftOf(mode);
    if (mode & (Mode.WHOLE | Mode.ENTRIES)) copyOut(machine, table[i], operand, shift, 0, lengthOf(operand, shift));
    else copyOut(machine, table[i] + (first << shift), operand, shift, first, end - first);
  }
  return result;
}
