// The operands of a pass, and how each kind goes into a machine and comes out. assembly/operands.ts has the rules.
import { SCRATCH } from './blocks.js';
import { integersAt, type Machine, take } from './machine.js';

export type Vector = Float64Array | Int32Array | Int8Array | Uint8Array;

/** A number goes into the table as it is. */
export type Operand = Vector | number | undefined;

type PassKernels = Record<string, (...numbers: number[]) => number>;

export interface Pass {
  /** Of its operands. */
  readonly modes: readonly number[];
  /** Calls its kernel, with `table` and `numbers`. */
  readonly call: (kernels: PassKernels, first: number, end: number, carried: number) => number;
}

export const passesOf = ({ kernels }: Machine): PassKernels => kernels as unknown as PassKernels;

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
  WRITTEN = 128,
  OUTPUT = CHANGED | FRESH | WRITTEN,
}

export const shiftOf = (mode: number): number => mode & 3;

export const MOST_OPERANDS = 32;
/** The addresses of the table's copy in the machine, and of the first operand. */
export const TABLE = SCRATCH;
export const FIRST_PLACE = TABLE + 4 * MOST_OPERANDS;
/** The address of entry 0 of each operand, which may lie outside the memory. */
export const table = new Int32Array(MOST_OPERANDS);
/** The other arguments. */
export const numbers = new Float64Array(MOST_OPERANDS);

/** Each kind has a branch of its own, in which V8 sees one type of array. */
export function lengthOf(vector: Vector, shift: number): number {
  return shift === 3 ? (vector as Float64Array).length : shift === 2 ? (vector as Int32Array).length : vector.length;
}

export function checkRange(from: number, to: number, length: number): void {
  if (!(from >= 0 && to <= length)) throw new RangeError('A vector does not cover the range of its pass');
}

/** All of a vector, to this address. */
export function copyIn({ doubles, integers, bytes }: Machine, at: number, vector: Vector, shift: number): void {
  if (shift === 3) doubles.set(vector, at >>> 3);
  else if (shift === 2) integers.set(vector, at >>> 2);
  else bytes.set(vector, at);
}

/** So many entries from this address, to those of a vector from `from` on. */
export function copyOut(
  machine: Machine,
  at: number,
  vector: Vector,
  shift: number,
  from: number,
  count: number,
): void {
  if (shift === 3) take(machine, at, vector as Float64Array, from, count);
  else vector.set(shift === 2 ? integersAt(machine, at, count) : new Int8Array(machine.buffer, at, count), from);
}

export function clear({ bytes }: Machine, at: number, count: number, shift: number): void {
  bytes.fill(0, at, at + count * (1 << shift));
}
