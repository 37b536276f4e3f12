// Sparse Gaussian elimination modulo a prime, where numbers cannot grow: X4 and D1 in docs/proofs/.
import { QpError } from '../error.js';
import { copyOf, copyOfIntegers, flags, integers, zeros } from './allocate.js';
import { type Csc, transpose } from './csc.js';
import { createBlock, enter, release, sharedMachine } from './machine/blocks.js';
import type { Kernels } from './machine/kernels.js';
import { integersAt } from './machine/machine.js';
import * as passes from './machine/passes.js';
import type { Row } from './rational-modular.js';
import type { Work } from './work.js';

/** Pivot t is row `rows[t]`, less multiples of the pivots before it, and times `scales[t]`, which leaves 1 in `columns[t]`. */
export interface Pivots {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly scales: Int32Array;
}

export interface Echelon {
  /** As many as the matrix has rank modulo the prime. */
  readonly pivots: Pivots;
  /** Column t holds the other entries of pivot t, by their columns. */
  readonly rests: Csc;
  /** Column t holds the multiples of pivot t that were taken away, by their rows. */
  readonly multiples: Csc;
  /** The entries that are left in each column. All are 0 unless some column could have no pivot. */
  readonly counts: Int32Array;
}

/** The work between two pauses, and the columns that one call loads. */
const BATCH = 1e5;
const LOADED = 2 ** 12;
/** Fill cannot be foreseen, so an elimination that runs out of room begins again with this many times as much. */
const GROWTH = 4;

/** Of a matrix of finite doubles, whose entries may repeat. Only the columns that `mayPivot` marks get pivots. */
export function* echelonOf(B: Csc, prime: number, mayPivot?: Uint8Array): Work<Echelon> {
  const lengths = integers(B.rows + 1);
  passes.countByRows(0, B.colPtr[B.cols], lengths, B.rowIdx);
  const inLongRows = passes.sumOfLong(1, B.rows + 1, lengths, B.rows, B.colPtr[B.cols], 0);
  const room = {
    most: B.colPtr[B.cols] + B.rows + B.cols + 16,
    // A long row often comes to meet every column.
    slots: inLongRows && 2 ** Math.ceil(Math.log2(4 * (inLongRows + B.cols))),
  };
  for (;;) {
    const outcome = yield* withinRoom(B, prime, room, mayPivot);
    if (typeof outcome !== 'string') return outcome;
    room[outcome] *= GROWTH;
  }
}

/** The entries of each list, and the slots of the table for long rows. */
interface Room {
  most: number;
  slots: number;
}

/** Up to this much room, the size of the block is an integer of 32 bits. A machine holds so many bytes. */
const MOST_ROOM = 3e7;
const MOST_BYTES = 2e9;

/** As in assembly/echelon/eliminate.ts. */
const NO_ROOM = -1;

/** The work is in assembly/echelon/. Gives what has run out, if anything has. */
function* withinRoom(B: Csc, prime: number, { most, slots }: Room, mayPivot?: Uint8Array): Work<Echelon | keyof Room> {
  const { rows, cols, colPtr, rowIdx, values } = B;
  const entries = colPtr[cols];
  const bytes = sharedMachine().kernels.locateEchelon(0, rows, cols, entries, most, slots, prime) >>> 0;
  const fits = most + slots <= MOST_ROOM && bytes <= MOST_BYTES;
  // No budget pays for what does not fit.
  yield fits ? 20 * (entries + rows + cols) : Infinity;
  if (!fits)
    throw new QpError('too-large', `Exact elimination would need more than ${MOST_ROOM.toExponential()} entries`);
  const block = createBlock(bytes, 0, true);
  const { machine } = block;
  const located = (): Kernels => {
    enter(block);
    machine.kernels.locateEchelon(block.at, rows, cols, entries, most, slots, prime);
    return machine.kernels;
  };
  /** The arrays of the block in turn, from the first of integers on. */
  const arrays = (...lengths: number[]): Int32Array[] => {
    let at = block.at + 8 * entries;
    return lengths.map((length) => integersAt(machine, (at += 4 * length) - 4 * length, length));
  };

  located();
  machine.doubles.set(values.subarray(0, entries), block.at / 8);
  const inputs = [rowIdx.subarray(0, entries), colPtr, mayPivot ?? flags(cols).fill(1)];
  arrays(entries, cols + 1, cols).forEach((array, k) => array.set(inputs[k]));
  machine.kernels.startEchelon();
  for (let first = 0; first < cols; first += LOADED) machine.kernels.loadColumns(first, Math.min(cols, first + LOADED));
  let work: number;
  while ((work = located().takePivots(BATCH)) > 0) yield work;
  if (work < 0) {
    release(block);
    return work === NO_ROOM ? 'most' : 'slots';
  }

  const results = arrays(entries + 2 * cols + 1, 2, cols, cols, cols, cols + 1, most, most, cols + 1, most, most, cols);
  const [, [count], ofRows, ofColumns, scales] = results;
  const [restPtr, restColumns, rests, multiplePtr, multipleRows, multiples, counts] = results.slice(5);
  const packed = (height: number, pointers: Int32Array, indices: Int32Array, residues: Int32Array): Csc => ({
    rows: height,
    cols: count,
    colPtr: firstOf(pointers, count + 1),
    rowIdx: firstOf(indices, pointers[count]),
    values: copyOf(residues.subarray(0, pointers[count])),
  });
  const echelon = {
    pivots: { rows: firstOf(ofRows, count), columns: firstOf(ofColumns, count), scales: firstOf(scales, count) },
    counts: copyOfIntegers(counts),
    rests: packed(cols, restPtr, restColumns, rests),
    multiples: packed(rows, multiplePtr, multipleRows, multiples),
  };
  release(block);
  return echelon;
}

const firstOf = (list: Int32Array, count: number): Int32Array => copyOfIntegers(list.subarray(0, count));

/** The same for rows of integers. */
export function* eliminate(matrix: readonly Row<bigint>[], width: number, prime: number): Work<Echelon> {
  yield matrix.reduce((cost, { values }) => cost + 60 * values.length + 20, 0);
  const modulus = BigInt(prime);
  const colPtr = new Int32Array(matrix.length + 1);
  matrix.forEach(({ columns }, i) => (colPtr[i + 1] = colPtr[i] + columns.length));
  const [rowIdx, residues] = [integers(colPtr[matrix.length]), zeros(colPtr[matrix.length])];
  matrix.forEach(({ columns, values }, i) => {
    rowIdx.set(columns, colPtr[i]);
    values.forEach((value, p) => (residues[colPtr[i] + p] = Number(value % modulus)));
  });
  return yield* echelonOf(transpose({ rows: width, cols: matrix.length, colPtr, rowIdx, values: residues }), prime);
}
